package lanes

import (
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Weights turn the parts of a change of score into one number, its energy.
type Weights struct{ Forbidden, Overrun, Cost, SetupTime, Moved float64 }

// Strict weights rank changes as scores rank plans.
var Strict = Weights{Forbidden: 1e80, Overrun: 1e60, Cost: 1e40, SetupTime: 1e20, Moved: 1}

// The conversions forbid fused multiply-adds, which round differently by CPU.
func (w *Weights) energy(change *timing.Score) float64 {
	return float64(w.Forbidden*float64(change.Forbidden)) + float64(w.Overrun*float64(change.Overrun)) +
		float64(w.Cost*float64(change.Cost)) + float64(w.SetupTime*float64(change.SetupTime)) +
		float64(w.Moved*float64(change.Moved))
}

// Search is one plan under change. It belongs to one thread at a time.
type Search struct {
	Weights Weights
	// Rough lets an estimate, and not only a bound, rule a move out.
	Rough bool

	layout *Layout
	plant  *model.Plant
	lanes  []lane
	places []place
	// free lists the jobs from which moves start. If focused is set, inFocus marks them.
	free    []int32
	focused bool
	inFocus []bool
	score   timing.Score

	edits   [2]edit
	editing int
	// shifted is the most jobs by which the edits can change the moved count.
	shifted int
	change  timing.Score
	ends    []int

	rebuilding rebuilding
}

// NewSearch has no plan until Load.
func NewSearch(layout *Layout) *Search {
	s := &Search{layout: layout, plant: layout.Plant, lanes: make([]lane, len(layout.machines))}
	s.places, s.inFocus = make([]place, len(s.plant.Jobs)), make([]bool, len(s.plant.Jobs))
	for m := range s.lanes {
		own := &layout.machines[m]
		s.lanes[m] = lane{machine: own, index: m, pinned: len(own.Pinned), stops: []stop{{job: model.Start}}}
	}
	s.rebuilding = rebuilding{
		out: lane{machine: &machine{kind: -1}}, before: make([][]int, len(s.lanes)), same: make([]int, len(s.lanes)),
	}
	return s
}

// Load takes a whole plan. Only the machines for which open is true will change; nil opens all.
func (s *Search) Load(plan model.Plan, open []bool) {
	s.free, s.focused, s.score = s.free[:0], false, timing.Score{}
	for m := range s.lanes {
		l := &s.lanes[m]
		l.jobs = append(l.jobs[:0], plan[m]...)
		l.open = open == nil || open[m]
		if s.plant.Origins != nil {
			l.moved = s.countMoved(m, l.jobs)
		}
		s.refresh(l, 0)
		s.score = s.score.Plus(s.scoreOf(l))
		for _, job := range l.jobs[l.pinned:] {
			if l.open {
				s.free = append(s.free, int32(job))
			}
		}
	}
}

// Score is the plan's.
func (s *Search) Score() timing.Score { return s.score }

// CopyPlan reuses room, which may be nil.
func (s *Search) CopyPlan(room model.Plan) model.Plan {
	if room == nil {
		room = make(model.Plan, len(s.lanes))
	}
	for m := range s.lanes {
		room[m] = append(room[m][:0], s.lanes[m].jobs...)
	}
	return room
}

func (s *Search) scoreOf(l *lane) timing.Score {
	return l.stops[l.last()].score().Plus(timing.Moves(s.plant, l.moved))
}

// Price returns the energy of the move that was drawn, or +Inf once it is known to pass limit.
func (s *Search) Price(limit float64) float64 {
	edits := s.edits[:s.editing]
	var total float64
	if s.score.Moved > 0 {
		undone := timing.Moves(s.plant, -min(s.shifted, int(s.score.Moved)))
		total = s.Weights.energy(&undone)
	}
	// Sums are made afresh, since taking a huge weight out again would lose the small ones.
	var energies [2]float64
	for i := range edits {
		energies[i] = s.walk(&edits[i], false, limit)
	}
	if total+energies[0]+energies[1] > limit {
		return math.Inf(1)
	}
	first := 0
	if len(edits) == 2 && energies[1] < energies[0] {
		first = 1
	}
	for turn := range edits {
		i := first ^ turn
		energies[i] = s.walk(&edits[i], true, limit-total-energies[1-i])
		if total+energies[0]+energies[1] > limit {
			return math.Inf(1)
		}
	}
	s.change = timing.Score{}
	for i := range edits {
		e := &edits[i]
		e.build()
		if s.plant.Origins != nil {
			e.moved = s.countMoved(e.lane.index, e.jobs)
		}
		s.change = s.change.Plus(e.progress.Score).Plus(timing.Moves(s.plant, e.moved-e.lane.moved))
	}
	return s.Weights.energy(&s.change)
}

// Priced is the score after the move that Price has just given an energy.
func (s *Search) Priced() timing.Score { return s.score.Plus(s.change) }

// Apply makes the move that Price has just given an energy.
func (s *Search) Apply() {
	for i := range s.edits[:s.editing] {
		e := &s.edits[i]
		l := e.lane
		s.score = s.score.Minus(s.scoreOf(l))
		l.jobs, e.jobs = e.jobs, l.jobs
		l.moved = e.moved
		s.refresh(l, e.keep)
		if s.focused {
			s.wakeJoints(e)
		}
		s.score = s.score.Plus(s.scoreOf(l))
	}
}

// Focus makes Draw start its moves from some jobs only, and from those that later moves touch. No jobs means all.
func (s *Search) Focus(jobs []int32) {
	clear(s.inFocus)
	all := len(s.free)
	for _, job := range jobs {
		s.wake(s.blockOf(int(job)).lane, int(s.places[job].stop))
	}
	if len(s.free) > all {
		s.free, s.focused = slices.Delete(s.free, 0, all), true
	}
}

func (s *Search) wake(l *lane, stop int) {
	if stop <= l.pinned || stop > l.last() {
		return
	}
	if job := l.stops[stop].job; !s.inFocus[job] {
		s.inFocus[job], s.free = true, append(s.free, job)
	}
}

// wakeJoints takes the jobs at the new arcs of an edit that has been made.
func (s *Search) wakeJoints(e *edit) {
	stop := e.keep
	for _, p := range e.pieces[:e.count] {
		s.wake(e.lane, stop)
		s.wake(e.lane, stop+1)
		stop += p.last - p.first + 1
	}
}

// Place is a job's machine, and the moment at which it ends.
type Place struct {
	Machine int
	End     int64
}

// CopyPlaces has each job's. It reuses room, which may be nil.
func (s *Search) CopyPlaces(room []Place) []Place {
	room = room[:0]
	for _, at := range s.places {
		room = append(room, Place{int(at.lane), s.lanes[at.lane].endOf(int(at.stop))})
	}
	return room
}
