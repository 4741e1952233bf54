package list

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// step is an entry that is placed.
type step struct {
	Entry
	duration, setup, end int64
	// open is the end in its machine's open time.
	open int64
	// cause is the job that it waited for, or None.
	cause     int32
	forbidden bool
	// energy is the search's. state is a hash of all lanes after the step.
	energy float64
	state  uint64
}

// lane is a machine or a resource, part of the way through a list.
type lane struct {
	free int64
	last int32
	// pins counts those that are still to come.
	pins int32
	hash uint64
}

// Floor is the shop, part of the way through a list.
type Floor struct {
	layout *Layout
	lanes  []lane
	state  uint64
	// ready is by job: when its successors may start, once it is placed.
	ready   []int64
	cursors []model.Cursor
	// wanted has the lanes of the resources that each job must take, or is nil.
	wanted [][]int32
	// held has the last step's resources.
	held  []hold
	hours []*model.Cursor
}

type hold struct {
	lane        int32
	setup, work bool
}

// NewFloor is empty.
func NewFloor(l *Layout) *Floor {
	f := &Floor{layout: l, lanes: make([]lane, len(l.lanes)), ready: make([]int64, len(l.Jobs)), wanted: l.pinnedTo}
	for _, calendar := range l.calendars {
		f.cursors = append(f.cursors, calendar.Cursor())
	}
	f.clear()
	return f
}

func (f *Floor) clear() {
	f.state = 0
	for i := range f.lanes {
		f.lanes[i] = lane{last: None, pins: int32(len(f.layout.lanes[i].pinned))}
	}
}

func (l *Layout) stepOf(job, machine int32) step {
	return step{Entry: Entry{Job: job, Machine: machine}, duration: l.machines[machine].Durations[job]}
}

// arrival is when a job could start for all that its predecessors say, and the one that it waits for.
func (f *Floor) arrival(job *Job) (ready int64, cause int32) {
	ready, cause = job.Release, None
	for _, before := range job.After {
		if moment := f.ready[before]; moment > ready {
			ready, cause = moment, before
		}
	}
	return ready, cause
}

// place times a step whose predecessors are placed. It returns false, and changes nothing, if pins keep it out.
func (f *Floor) place(s *step) bool {
	l := f.layout
	job, m, own := &l.Jobs[s.Job], &l.machines[s.Machine], &f.lanes[s.Machine]
	if own.pins > 0 && !f.admits(s.Machine, s.Job) {
		return false
	}
	s.setup, s.forbidden = 0, false
	if m.hasSetups {
		s.setup = m.Setup(int(own.last), int(s.Job))
	}
	if m.hasBans {
		s.forbidden = l.Plant.Forbids(m.Machine, int(own.last), int(s.Job))
	}

	ready, cause := f.arrival(job)
	if job.needs != nil {
		f.held = f.held[:0]
		if needs := job.needs[m.needKind]; needs != nil {
			return f.placeWithResources(s, needs, ready, cause)
		}
	}

	setUp, calendar := own.free+s.setup, l.lanes[s.Machine].calendar
	if calendar != alwaysOpen && s.setup > 0 {
		_, setUp = f.span(calendar, own.free, s.setup, false)
	}
	if setUp > ready {
		ready, cause = setUp, own.last
	}
	s.Start, s.end, s.open, s.cause = ready, ready+s.duration, ready+s.duration, cause
	if calendar != alwaysOpen {
		s.Start, s.end = f.span(calendar, ready, s.duration, job.Unbroken)
		s.open = s.end - f.cursors[calendar].Offset
	}
	f.occupy(s.Machine, s.Job, s.end)
	f.ready[s.Job], s.state = s.end+job.Wait, f.state
	return true
}

// span is timing.Span for one calendar.
func (f *Floor) span(calendar int32, ready, length int64, unbroken bool) (start, end int64) {
	cursor := &f.cursors[calendar]
	if cursor.From <= ready && ready+length < cursor.To {
		return ready, ready + length
	}
	f.hours = append(f.hours[:0], cursor)
	return timing.Span(f.hours, ready, length, unbroken)
}

// admits reports whether a lane's pins let a job come next.
func (f *Floor) admits(lane, job int32) bool {
	pinned, left := f.layout.lanes[lane].pinned, int(f.lanes[lane].pins)
	return left == 0 || pinned[len(pinned)-left] == int(job)
}

func (f *Floor) occupy(index, job int32, until int64) {
	const multiplier = 0x9e3779b97f4a7c15
	own := &f.lanes[index]
	hash := (uint64(until) + uint64(job)<<40 + f.layout.lanes[index].salt) * multiplier
	hash ^= hash >> 29
	f.state += hash - own.hash
	own.free, own.last, own.hash, own.pins = until, job, hash, max(own.pins-1, 0)
}

// Time fills in a list's starts, and returns its score but for the moved jobs. That is timing.Worst if it breaks a pin.
func (f *Floor) Time(entries []Entry) (score timing.Score) {
	f.clear()
	for i, entry := range entries {
		s := f.layout.stepOf(entry.Job, entry.Machine)
		if !f.place(&s) {
			return timing.Worst
		}
		entries[i].Start = s.Start
		score.AddJob(f.layout.Plant, int(s.Job), s.setup, s.Start, s.end, s.forbidden)
	}
	score.Cost += f.layout.Plant.MakespanWeight * score.Makespan
	return score
}

// Score is Time with the moved jobs, and with all that a fleet adds.
func (f *Floor) Score(entries []Entry) timing.Score {
	plant, score := f.layout.Plant, f.Time(entries)
	if score != timing.Worst && plant.IsFleet() {
		return timing.Evaluate(plant, f.Plan(entries))
	}
	if plant.Origins == nil || score == timing.Worst {
		return score
	}
	moves := timing.Moves(plant, len(timing.Moved(plant, f.Plan(entries))))
	score.Moved, score.Cost = moves.Moved, score.Cost+moves.Cost
	return score
}

// Plan is that of a list which keeps the pins.
func (f *Floor) Plan(entries []Entry) model.Plan {
	f.clear()
	plan := make(model.Plan, len(f.lanes))
	for _, entry := range entries {
		s := f.layout.stepOf(entry.Job, entry.Machine)
		f.place(&s)
		f.addTo(plan, entry)
	}
	return plan
}

// addTo adds the step that was placed last.
func (f *Floor) addTo(plan model.Plan, entry Entry) {
	plan[entry.Machine] = append(plan[entry.Machine], int(entry.Job))
	for _, taken := range f.held {
		plan[taken.lane] = append(plan[taken.lane], int(entry.Job))
	}
}

// Sort puts a list in order of start, as far as that changes no sequence.
func (f *Floor) Sort(entries []Entry) {
	f.clear()
	// Each entry gets a start that is no earlier than those of the jobs that must stay before it.
	latest, starts := make([]int64, len(f.lanes)), make([]int64, len(entries))
	for i, entry := range entries {
		s := f.layout.stepOf(entry.Job, entry.Machine)
		f.place(&s)
		start := max(s.Start, latest[s.Machine])
		for _, before := range f.layout.Jobs[s.Job].After {
			start = max(start, starts[before])
		}
		for _, taken := range f.held {
			start = max(start, latest[taken.lane])
		}

		entries[i].Start, starts[s.Job], latest[s.Machine] = start, start, start
		for _, taken := range f.held {
			latest[taken.lane] = start
		}
	}

	// Few entries are out of place.
	for i, entry := range entries {
		at := i
		for ; at > 0 && i-at < nearlySorted && entries[at-1].Start > entry.Start; at-- {
			entries[at] = entries[at-1]
		}
		entries[at] = entry
		if i-at == nearlySorted {
			SortByStart(entries)
			return
		}
	}
}

// SortByStart keeps the order of entries that start together.
func SortByStart(entries []Entry) {
	slices.SortStableFunc(entries, func(a, b Entry) int { return cmp.Compare(a.Start, b.Start) })
}

// EarliestEnds has each job's end if it and its predecessors each went first, on the machine that suits it best.
func (l *Layout) EarliestEnds() []int64 {
	f, ends := NewFloor(l), slices.Repeat([]int64{model.Never}, len(l.Jobs))
	twins := l.Plant.Twins()
	for _, j := range l.Order {
		for _, m := range l.Jobs[j].Machines {
			if twins[m] {
				continue
			}
			s := l.stepOf(int32(j), m)
			if ready, _ := f.arrival(&l.Jobs[j]); ready+s.duration >= ends[j] || !f.place(&s) {
				continue
			}
			ends[j], f.lanes[m] = min(ends[j], s.end), lane{last: None}
			for _, taken := range f.held {
				f.lanes[taken.lane] = lane{last: None}
			}
		}
		f.ready[j] = ends[j] + l.Jobs[j].Wait
	}
	return ends
}
