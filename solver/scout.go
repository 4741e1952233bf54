package solver

import (
	"slices"
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/special/beam"
	"github.com/parptm/parptm/solver/internal/special/descent"
	"github.com/parptm/parptm/solver/internal/timing"
)

// scouting adds a turn of the beam search to iterations, as their first member, and gives the trainer its plans.
type scouting struct {
	engine.Host
	run       *run
	window    *descent.Window
	descender descent.Descender
	search    *beam.Search
	// start is the plan that the window was cut from.
	start []int

	// best is the cost at the iteration's start, so that timing changes nothing.
	best int64
	// members is 1 in every period-th iteration until the search is done, and else 0.
	members, period, iteration int
	// credit is the work that the search may still do.
	credit time.Duration
	found  [][]int
}

// withScout returns the trainer as it is, unless a beam search suits the problem and the time.
func (r *run) withScout(trainer engine.Trainer) engine.Trainer {
	host, hosts := trainer.(engine.Host)
	problem, pinned := r.plant.Paper(), len(r.plant.Machines[0].Pinned)
	if !hosts || !problem.HasSetups() || len(problem.Jobs)-pinned > beamUpTo {
		return trainer
	}
	budget := r.options.TimeLimit
	if r.options.Iterations > 0 {
		budget = host.IterationWork() * time.Duration(min(r.options.Iterations, 1<<30))
	}
	s := &scouting{Host: host, run: r, start: r.best.Plan()[0], period: 1}
	r.group.Each(1, func(t *pool.Thread, _ int) { s.prepare(t, problem, pinned, budget/beamHurry) })
	if s.search == nil {
		return trainer
	}
	return s
}

func (s *scouting) prepare(t *pool.Thread, problem *model.Problem, pinned int, budget time.Duration) {
	if beam.LeastWork(len(s.start)-pinned) > budget {
		return
	}
	s.window = descent.NewWindow(t, problem, s.start, pinned, len(s.start))
	if s.window == nil || !s.window.FindNeighbours(t) {
		return
	}
	s.descender = descent.New(s.window)
	descent.LoadAwake(s.descender, engine.Identity(s.window.Size))
	s.descender.Descend(t)
	variant := 0
	if share := s.run.options.Share; share != nil {
		variant = share.Number
	}
	s.search = beam.New(t, s.window, s.descender.Permutation(), variant, budget)
}

func (s *scouting) NewPopulation(iteration int) int {
	s.best, s.iteration, s.members = s.run.best.Score().Cost, iteration, 0
	if s.search != nil && iteration%s.period == 0 {
		s.members = 1
		s.credit += s.IterationWork()
	}
	return s.members + s.Host.NewPopulation(iteration)
}

func (s *scouting) LocalOpt(t *pool.Thread, member int) {
	if member >= s.members {
		s.Host.LocalOpt(t, member-s.members)
		return
	}
	for (s.credit > 0 || s.run.loop.Settings.Overtime(t)) && !s.search.Done() && t.Proceed() {
		work, orders := s.search.Step(t)
		if s.credit -= work; orders != nil {
			s.descend(t, orders)
		}
	}
	if s.search.Done() {
		s.search = nil
	}
}

// descend offers a sweep's orders, and lets the search rest longer if they are poor.
func (s *scouting) descend(t *pool.Thread, orders [][]int32) {
	s.period = min(2*s.period, longestBeamRest)
	for _, order := range orders {
		descent.LoadAwake(s.descender, order)
		s.descender.Descend(t)
		t.Descents.Add(1)
		sequence := slices.Clone(s.start)
		s.window.Place(sequence[len(sequence)-s.window.Size:], s.descender.Permutation())
		s.run.best.Offer(model.Plan{sequence}, engine.Rank{Iteration: s.iteration, Task: -1})
		s.found = append(s.found, sequence)
		if cost := timing.Evaluate(s.run.plant, model.Plan{sequence}).Cost; float64(cost) <= float64(s.best)*(1+beamMiss) {
			s.period = 1
		}
	}
}

func (s *scouting) FixSet() {
	s.Host.FixSet()
	for _, sequence := range s.found {
		s.Welcome(sequence)
	}
	s.found = nil
}
