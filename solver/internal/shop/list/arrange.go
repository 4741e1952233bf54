package list

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Arrangement is a whole plan that is made from a wish.
type Arrangement struct {
	Entries []Entry
	Plan    model.Plan
	// Repaired is set if the wish's sequences could not all be kept.
	Repaired bool
}

// arranger places the jobs that wait for nothing, whichever is ready first.
type arranger struct {
	*Floor
	Arrangement
	// machines, followers, predecessors and leaders are by job. Followers come next in a wished sequence.
	// The last two count the jobs that are not yet placed, before it by precedence and by the wish.
	machines              []int32
	followers             [][]int32
	predecessors, leaders []int32
	// due is when a job that the wish lacks should go in.
	due  []int64
	done []bool
	free candidates
	// parked jobs are kept out by pins.
	parked []int32
}

// Arrange completes a plan that may lack jobs and resources, have jobs where they cannot run, or wait for itself.
// A resource that it lacks goes to the job that is ready first. It fails only if the plant's pins cannot be kept.
func Arrange(l *Layout, wish model.Plan) (Arrangement, error) {
	a := newArranger(l, wish)
	for len(a.Entries) < len(l.Jobs) {
		switch {
		case len(a.free) > 0:
			job := a.free.pop()
			if !a.done[job] && !a.take(job) {
				a.parked = append(a.parked, job)
			}
		case a.force():
		case wish == nil:
			return Arrangement{}, a.deadlock()
		default:
			// The wish has made a job need a resource that is pinned to one behind it.
			arranged, err := Arrange(l, nil)
			arranged.Repaired = true
			return arranged, err
		}
	}
	return a.Arrangement, nil
}

func newArranger(l *Layout, wish model.Plan) *arranger {
	n := len(l.Jobs)
	a := &arranger{
		Floor: NewFloor(l), machines: slices.Repeat([]int32{None}, n), followers: make([][]int32, n),
		predecessors: make([]int32, n), leaders: make([]int32, n), done: make([]bool, n), due: l.LatestStarts(1),
	}
	a.Arrangement.Plan = make(model.Plan, len(l.lanes))
	wish = a.withPins(wish)
	a.wanted = l.resourcesIn(wish)
	for _, sequence := range wish {
		for at := 1; at < len(sequence); at++ {
			a.followers[sequence[at-1]] = append(a.followers[sequence[at-1]], int32(sequence[at]))
			a.leaders[sequence[at]]++
		}
	}
	for j := range slices.Backward(l.Jobs) {
		a.predecessors[j] = int32(len(l.Jobs[j].After))
		a.offer(int32(j))
	}
	return a
}

// withPins puts the pins first, drops what cannot be, and notes each job's machine.
func (a *arranger) withPins(wish model.Plan) model.Plan {
	l := a.layout
	plan, pinned := l.Plant.Pinned(), make([]bool, len(l.Jobs))
	for lane, sequence := range plan {
		for _, job := range sequence {
			if lane < len(l.machines) {
				a.machines[job] = int32(lane)
			} else {
				pinned[job] = true
			}
		}
	}

	for lane, sequence := range wish {
		for _, job := range sequence {
			switch {
			case lane >= len(l.machines) && a.machines[job] != None && !pinned[job]:
				plan[lane] = append(plan[lane], job)
			case lane < len(l.machines) && a.machines[job] == None && l.CanRun(int32(job), int32(lane)):
				plan[lane], a.machines[job] = append(plan[lane], job), int32(lane)
			}
		}
	}
	return plan
}

func (a *arranger) offer(job int32) {
	if a.predecessors[job] > 0 || a.leaders[job] > 0 || a.done[job] {
		return
	}
	ready, _ := a.arrival(&a.layout.Jobs[job])
	if m := a.machines[job]; m != None {
		ready = max(ready, a.lanes[m].free)
	} else {
		ready = max(ready, a.due[job])
	}
	a.free.push(candidate{ready, job})
}

func (a *arranger) take(job int32) bool {
	machine := a.machines[job]
	if machine == None {
		machine = a.bestMachine(job, a.layout.quickest(int(job)), 0)
	}
	if machine == None {
		machine = a.bestMachine(job, a.layout.Jobs[job].Machines, 0)
	}
	if machine == None {
		return false
	}
	s, freesPins := a.layout.stepOf(job, machine), a.lanes[machine].pins > 0
	if !a.place(&s) {
		return false
	}
	a.Entries, a.done[job] = append(a.Entries, s.Entry), true
	a.addTo(a.Arrangement.Plan, s.Entry)

	for _, next := range a.layout.Jobs[job].Next {
		a.predecessors[next]--
		a.offer(next)
	}
	for _, next := range a.followers[job] {
		a.leaders[next]--
		a.offer(next)
	}
	if freesPins {
		for _, waiting := range a.parked {
			a.offer(waiting)
		}
		a.parked = a.parked[:0]
	}
	return true
}

// force lets a job jump its queues: one that the others wait for, if it can, and else any, on any machine.
func (a *arranger) force() bool {
	a.Repaired, a.wanted = true, a.layout.pinnedTo
	for job := range a.done {
		if a.done[job] || a.leaders[job] > 0 || a.predecessors[job] == 0 {
			continue
		}
		if a.take(a.firstAncestor(int32(job))) {
			return true
		}
	}

	for j := range int32(len(a.done)) {
		for _, machine := range a.layout.Jobs[j].Machines {
			if a.done[j] || a.predecessors[j] > 0 {
				break
			}
			wished := a.machines[j]
			a.machines[j] = machine
			if a.take(j) {
				return true
			}
			a.machines[j] = wished
		}
	}
	return false
}

func (a *arranger) firstAncestor(job int32) int32 {
	for a.predecessors[job] > 0 {
		job = a.unplacedPredecessor(job)
	}
	return job
}

func (a *arranger) unplacedPredecessor(job int32) int32 {
	after := a.layout.Jobs[job].After
	return after[slices.IndexFunc(after, func(before int32) bool { return !a.done[before] })]
}

// deadlock follows what a job waits for, until that comes round.
func (a *arranger) deadlock() error {
	var path []int
	for job := slices.Index(a.done, false); ; job = int(a.blocker(int32(job))) {
		if at := slices.Index(path, job); at >= 0 {
			return &timing.Deadlock{Jobs: path[at:]}
		}
		path = append(path, job)
	}
}

// blocker is a predecessor, or the next pin of a machine or a resource that the job needs.
func (a *arranger) blocker(job int32) int32 {
	if a.predecessors[job] > 0 {
		return a.unplacedPredecessor(job)
	}
	own := &a.layout.Jobs[job]
	lanes := own.Machines[:1]
	if own.needs != nil {
		for _, n := range own.needs[a.layout.machines[lanes[0]].needKind] {
			lanes = slices.Concat(lanes, n.lanes)
		}
	}
	for _, lane := range lanes {
		if pinned := a.layout.lanes[lane].pinned; !a.admits(lane, job) {
			return int32(pinned[len(pinned)-int(a.lanes[lane].pins)])
		}
	}
	return job
}

// opening has the pinned jobs and all that they wait for.
func opening(l *Layout) []Entry {
	pinned := slices.Concat(l.Plant.Pinned()...)
	if len(pinned) == 0 {
		return nil
	}
	whole, _ := Arrange(l, nil) // the run has checked its pins
	needed := make([]bool, len(l.Jobs))
	for _, job := range pinned {
		needed[job] = true
	}
	for at, entry := range slices.Backward(whole.Entries) {
		if needed[entry.Job] && l.pinnedTo != nil {
			// Without the jobs between them, one might need a resource that is pinned.
			return whole.Entries[:at+1]
		}
		for _, before := range l.Jobs[entry.Job].After {
			needed[before] = needed[before] || needed[entry.Job]
		}
	}
	return slices.DeleteFunc(whole.Entries, func(entry Entry) bool { return !needed[entry.Job] })
}

// LatestStarts is when each job must start for none to be late, if work takes lead times its duration.
// Without a due date, a job has one that is after all others.
func (l *Layout) LatestStarts(lead float64) []int64 {
	var last int64
	for j := range l.Jobs {
		if due := l.Jobs[j].DueDate; due != model.Never {
			last = max(last, due)
		}
	}
	last = model.SaturatingAdd(last, int64(l.MeanDuration*float64(len(l.Jobs))))

	starts := make([]int64, len(l.Jobs))
	for _, j := range slices.Backward(l.Order) {
		job := &l.Jobs[j]
		end := min(job.DueDate, job.Deadline, last)
		for _, next := range job.Next {
			end = min(end, starts[next]-job.Wait-int64((lead-1)*float64(l.Jobs[next].Shortest)))
		}
		starts[j] = min(end-job.Shortest, job.Appointment)
	}
	return starts
}

type candidate struct {
	ready int64
	job   int32
}

// candidates has the one that is ready first at its end.
type candidates []candidate

func (c *candidates) push(own candidate) {
	at, _ := slices.BinarySearchFunc(*c, own, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.ready, a.ready), cmp.Compare(b.job, a.job))
	})
	*c = slices.Insert(*c, at, own)
}

func (c *candidates) pop() int32 {
	last := (*c)[len(*c)-1]
	*c = (*c)[:len(*c)-1]
	return last.job
}
