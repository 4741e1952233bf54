package timing

import (
	"fmt"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
)

// Deadlock is a cycle of jobs, each of which waits for the next.
type Deadlock struct{ Jobs []int }

func (d *Deadlock) Error() string { return fmt.Sprintf("the jobs %v wait for each other", d.Jobs) }

// Span times work that goes on only while all the calendars are open. Unbroken work waits until it fits.
func Span(hours []*model.Cursor, ready, length int64, unbroken bool) (start, end int64) {
	start = model.Never
	for {
		from, to := ready, int64(model.Never)
		for _, cursor := range hours {
			cursor.Reach(from)
			from, to = max(from, cursor.From), min(to, cursor.To)
		}

		switch {
		case to <= from:
			ready = from
		case length <= to-from:
			return min(start, from), from + length
		case unbroken:
			ready = to
		default:
			start, length, ready = min(start, from), length-(to-from), to
		}
	}
}

// Hold is a resource's part in a job.
type Hold struct {
	Job, Resource int
	Setup, Work   bool
}

// event is a job's setup, or its work.
type event struct {
	job     int
	working bool
}

// held is a hold, with the event that frees its resource for it.
type held struct {
	Hold
	after event
}

// absent is the job before the first of a sequence.
const absent = model.Start

type mark uint8

const (
	untimed mark = iota
	underWay
	timed
)

// timer times each event once, after those that it waits for.
type timer struct {
	plant *model.Plant
	// All of these are by job. A job that the plan lacks has the machine absent, and holds up nothing.
	slots        []Slot
	previous     []int
	holds        [][]held
	setups, work []mark

	// cursors are by lane.
	cursors []model.Cursor
	hours   []*model.Cursor
	// path has the jobs whose timing is under way.
	path     []int
	deadlock *Deadlock
}

func newTimer(plant *model.Plant, plan model.Plan) *timer {
	n := len(plant.Jobs)
	t := &timer{
		plant: plant, slots: slices.Repeat([]Slot{{Machine: absent}}, n), previous: make([]int, n),
		holds: make([][]held, n), setups: make([]mark, n), work: make([]mark, n), cursors: plant.Cursors(),
	}
	for lane, sequence := range plan {
		if lane < len(plant.Machines) {
			t.addMachine(lane, sequence)
		} else {
			t.addResource(lane-len(plant.Machines), sequence)
		}
	}
	return t
}

func (t *timer) addMachine(m int, sequence []int) {
	machine, last := &t.plant.Machines[m], absent
	for _, job := range sequence {
		t.slots[job] = Slot{
			Job: job, Machine: m, Setup: machine.Setup(last, job), Forbidden: t.plant.Forbids(machine, last, job),
		}
		t.previous[job], last = last, job
	}
}

// addResource passes over the jobs that do not need it.
func (t *timer) addResource(resource int, sequence []int) {
	last := event{job: absent}
	for _, job := range sequence {
		slot := &t.slots[job]
		if slot.Machine == absent {
			continue
		}
		for _, need := range t.plant.Needs(job, slot.Machine) {
			if need.Applies(slot.Setup) && need.Has(resource) {
				hold := Hold{job, resource, need.Setup && slot.Setup > 0, need.Work}
				t.holds[job] = append(t.holds[job], held{hold, last})
				last = event{job, need.Work}
				break
			}
		}
	}
}

// run times the whole plan.
func (t *timer) run() error {
	for job := range t.slots {
		t.endOf(event{job, true})
	}
	if t.deadlock != nil {
		return t.deadlock
	}
	return nil
}

func (t *timer) endOf(e event) int64 {
	if e.job == absent || t.slots[e.job].Machine == absent {
		return 0
	}
	slot := &t.slots[e.job]
	state, end, timeIt := &t.setups[e.job], &slot.SetupEnd, (*timer).timeSetup
	if e.working {
		state, end, timeIt = &t.work[e.job], &slot.End, (*timer).timeWork
	}

	switch *state {
	case untimed:
		*state, t.path = underWay, append(t.path, e.job)
		timeIt(t, slot)
		*state, t.path = timed, t.path[:len(t.path)-1]
	case underWay:
		if t.deadlock == nil {
			t.deadlock = &Deadlock{slices.Compact(slices.Clone(t.path[slices.Index(t.path, e.job):]))}
		}
	case timed:
	}
	return *end
}

// timeSetup starts it when the machine and the setup's resources are free.
func (t *timer) timeSetup(slot *Slot) {
	ready := t.endOf(event{t.previous[slot.Job], true})
	slot.WaitedFor = Machine
	if t.previous[slot.Job] == absent && slot.Setup == 0 {
		slot.WaitedFor = Now
	}
	for _, hold := range t.holds[slot.Job] {
		if hold.Setup {
			slot.await(&ready, t.endOf(hold.after), Resource, hold.Resource)
		}
	}

	slot.SetupStart, slot.SetupEnd = ready, ready
	if slot.Setup > 0 {
		slot.SetupStart, slot.SetupEnd = Span(t.hoursOf(slot, false), ready, slot.Setup, false)
		if _, alone := Span(t.hours[:1], ready, slot.Setup, false); alone < slot.SetupEnd {
			t.blameAbsence(slot, false, ready, alone)
		}
	}
}

// timeWork starts it when the setup has ended, the job has arrived, and its resources are free.
func (t *timer) timeWork(slot *Slot) {
	task, ready := &t.plant.Jobs[slot.Job], t.endOf(event{slot.Job, false})
	slot.await(&ready, task.Release, Release, 0)
	for _, before := range t.plant.Link(slot.Job).After {
		if t.slots[before].Machine != absent {
			slot.await(&ready, t.endOf(event{before, true})+t.plant.Links[before].Wait, Predecessor, before)
		}
	}
	for _, hold := range t.holds[slot.Job] {
		if hold.Work {
			slot.await(&ready, t.endOf(hold.after), Resource, hold.Resource)
		}
	}

	duration := t.plant.Machines[slot.Machine].Durations[slot.Job]
	slot.Start, slot.End = Span(t.hoursOf(slot, true), ready, duration, task.Unbroken)
	if slot.Start == ready {
		return
	}
	slot.WaitedFor, slot.WaitedOn = Closed, 0
	if start, end := Span(t.hours[:1], ready, duration, task.Unbroken); start < slot.Start {
		t.blameAbsence(slot, true, start, max(end, start+1))
	}
}

// await puts ready off until a moment, and then names the cause.
func (s *Slot) await(ready *int64, moment int64, cause Cause, on int) {
	if moment > *ready {
		*ready, s.WaitedFor, s.WaitedOn = moment, cause, on
	}
}

// blameAbsence names the resource that is there least between two moments, when the machine alone would have served.
func (t *timer) blameAbsence(slot *Slot, working bool, from, to int64) {
	least := int64(model.Never)
	for _, hold := range t.holds[slot.Job] {
		calendar := t.plant.Resources[hold.Resource].Calendar
		if there := calendar.OpenTime(to) - calendar.OpenTime(from); hold.serves(working) && there < least {
			least, slot.WaitedFor, slot.WaitedOn = there, Resource, hold.Resource
		}
	}
}

func (h Hold) serves(working bool) bool { return working && h.Work || !working && h.Setup }

// hoursOf has the calendars of the machine, and of all that the setup or the work holds.
func (t *timer) hoursOf(slot *Slot, working bool) []*model.Cursor {
	t.hours = append(t.hours[:0], &t.cursors[slot.Machine])
	for _, hold := range t.holds[slot.Job] {
		if hold.serves(working) {
			t.hours = append(t.hours, &t.cursors[len(t.plant.Machines)+hold.Resource])
		}
	}
	return t.hours
}

func (t *timer) score() (score Score) {
	for job := range t.slots {
		if slot := &t.slots[job]; slot.Machine != absent {
			score.AddJob(t.plant, job, slot.Setup, slot.Start, slot.End, slot.Forbidden)
		}
	}
	return score
}
