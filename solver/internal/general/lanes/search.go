package lanes

import (
	"math"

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
	// free lists the jobs that may move.
	free  []int32
	score timing.Score

	edits   [2]edit
	editing int
	// shifted is the most jobs by which the edits can change the moved count.
	shifted int
	change  timing.Score
	ends    []int
}

// NewSearch has no plan until Load.
func NewSearch(layout *Layout) *Search {
	s := &Search{layout: layout, plant: layout.Plant, lanes: make([]lane, len(layout.machines))}
	s.places = make([]place, len(s.plant.Jobs))
	for m := range s.lanes {
		own := &layout.machines[m]
		s.lanes[m] = lane{machine: own, index: m, pinned: len(own.Pinned), stops: []stop{{job: model.Start}}}
	}
	return s
}

// Load takes a whole plan. Only the machines for which open is true will change; nil opens all.
func (s *Search) Load(plan model.Plan, open []bool) {
	s.free, s.score = s.free[:0], timing.Score{}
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
	last := &l.stops[l.last()]
	own := timing.Score{Forbidden: last.forbidden, Overrun: last.overrun, SetupTime: last.setups}
	own.Cost = last.tardiness + s.plant.SetupWeight*last.setups
	return own.Plus(timing.Moves(s.plant, l.moved))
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
		s.change = s.change.Plus(e.change).Plus(timing.Moves(s.plant, e.moved-e.lane.moved))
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
		s.score = s.score.Plus(s.scoreOf(l))
	}
}
