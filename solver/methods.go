package solver

import (
	"github.com/parptm/parptm/solver/internal/bound/exact"
	"github.com/parptm/parptm/solver/internal/bound/fluid"
	"github.com/parptm/parptm/solver/internal/construct"
	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/fleet"
	"github.com/parptm/parptm/solver/internal/general"
	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/ptm"
	"github.com/parptm/parptm/solver/internal/special/beam"
	"github.com/parptm/parptm/solver/internal/special/descent"
	"github.com/parptm/parptm/solver/internal/special/lines"
	"github.com/parptm/parptm/solver/internal/special/memetic"
	"github.com/parptm/parptm/solver/internal/special/parallel"
	"github.com/parptm/parptm/solver/internal/special/route"
	"github.com/parptm/parptm/solver/internal/special/tardy"
	"github.com/parptm/parptm/solver/internal/special/windows"
)

// This file builds the portfolio's methods. Each leaves the team as it is if the run ends meanwhile.

func dispatch(s *search) {
	if s.paper == nil {
		construct.PlantATCS(s.group, s.best)
		return
	}
	// Reversals untangle any start faster than the rule can be fitted.
	fit := wantsPaper(s) || !route.OnMap(s.paper, s.freeJobs())
	construct.ATCS(s.group, s.paper, s.pinned(), s.best, fit)
}

// solveFluid gives a plant of any size a bound, and a plan that is close to the best where setups are short.
func solveFluid(s *search) {
	var bound int64
	s.alone(func(t *pool.Thread) {
		var order []int
		bound, order = fluid.Bound(t, s.plant, s.best.Plan())
		if order != nil && !wantsPaper(s) {
			s.best.Offer(construct.Soonest(s.plant, s.plant.Pinned(), order), engine.Rank{Iteration: -3, Task: 1})
		}
	})
	s.raise(bound)
}

// exhaust starts from a local minimum, which rules most plans out.
func exhaust(s *search) {
	s.finishers.Each(1, func(t *pool.Thread, _ int) {
		if !s.hasVehicles() {
			layout := s.layout(t)
			if layout == nil {
				return
			}
			descender := lanes.NewSearch(layout)
			descender.Load(s.best.Plan(), nil)
			descender.DescendByInserts(t, s.plant.Missing(s.plant.Pinned()))
			s.best.Offer(descender.CopyPlan(nil), engine.Rank{Iteration: -2})
		}

		plan := exact.Exhaust(t, s.plant, s.best.Plan())
		if plan == nil {
			return
		}
		s.best.Offer(plan, engine.Rank{Iteration: -1})
		s.exhausted = true
		s.raise(exact.LeastObjective(t, s.plant, plan))
	})
}

func beginPaper(s *search) {
	warm := s.options.initialPlan() != nil || s.options.ResumePlan != nil
	s.alone(func(t *pool.Thread) {
		if s.plant.IsShop() {
			fixed := s.fixedSets(engine.OwnNumbers(len(s.plant.Jobs)))
			s.team.Trainer = ptm.New(s.settings, ptm.NewShop(s.lists(), s.best), fixed, warm)
			return
		}
		if s.paper == nil {
			if layout := s.layout(t); layout != nil {
				fixed := s.fixedSets(engine.OwnNumbers(len(s.plant.Jobs)))
				s.team.Trainer = ptm.New(s.settings, ptm.NewPlant(layout, s.best, t.Peers()), fixed, warm)
			}
			return
		}
		if workspace := descent.NewWorkspace(t, s.paper, len(s.pinned()), s.best); workspace != nil {
			s.team.Trainer = ptm.New(s.settings, ptm.OneMachine{Workspace: workspace}, s.fixedSets(workspace.Names), warm)
		}
	})
}

func beginRoute(s *search) {
	s.alone(func(t *pool.Thread) {
		if m := route.NewMap(t, s.paper, len(s.pinned())); m != nil {
			s.team.Trainer = route.NewTrainer(s.settings, m, s.best, t.Peers())
		}
	})
}

func beginTardyList(s *search) {
	s.team.Trainer = tardy.NewTrainer(s.settings, tardy.NewJobs(s.paper, s.pinned()), s.best)
}

func beginMemetic(s *search) {
	s.alone(func(t *pool.Thread) {
		workspace := descent.NewWorkspace(t, s.paper, len(s.pinned()), s.best)
		if workspace == nil || !workspace.Window.FindNeighbours(t) {
			return
		}
		plainJobs := tardy.NewJobs(s.paper, s.pinned())
		s.team.Trainer = memetic.New(s.settings, workspace, s.fixedSets(workspace.Names), plainJobs, t.Peers())
	})
}

func beginWindows(s *search) {
	s.team.Trainer = windows.New(s.settings, s.paper, len(s.pinned()), s.best, s.group.Size())
}

func beginLines(s *search) {
	repair := func(t *pool.Thread, plan model.Plan) model.Plan {
		if layout := s.layout(t); layout != nil {
			return general.Repair(t, layout, plan)
		}
		return plan
	}
	s.lines = lines.New(s.group, s.settings, s.best, s.recruit, repair)
	if s.lines != nil {
		s.team.Trainer = s.lines
	}
}

// recruit applies the portfolio to a stand-in, whose bounds say nothing of the plant.
func (s *search) recruit(settings engine.Settings, best *engine.Incumbent) *engine.Team {
	plant := best.Plant()
	standIn := &search{
		plant: plant, features: plant.Features(), paper: plant.Paper(), options: s.options, settings: settings,
		group: s.group, best: best, raise: func(int64) {}, methods: s.methods, ran: s.ran,
	}
	standIn.start()
	return standIn.nextTeam()
}

func beginGeneral(s *search) {
	// The best plan of the specialists is better than any that the general trainer could cool in a short time.
	refines := s.lines != nil && s.lines.Led()
	s.alone(func(t *pool.Thread) {
		if layout := s.layout(t); layout != nil {
			s.team.Trainer = general.New(t, s.settings, layout, s.best, refines)
		}
	})
}

// beginAssigning gives the general trainer the first part of the run, in which it finds each job's machine.
func beginAssigning(s *search) {
	s.takeFirstPart(assigningPart)
	beginGeneral(s)
}

func insertStops(s *search) {
	s.alone(func(t *pool.Thread) {
		s.roads = fleet.NewLayout(t, s.plant)
		if s.roads != nil {
			fleet.Insert(t, s.roads, s.best)
		}
	})
}

func beginFleet(s *search) {
	if s.roads != nil {
		warm := s.options.initialPlan() != nil || s.options.ResumePlan != nil
		s.team.Trainer = fleet.New(s.settings, s.roads, s.best, s.group.Size(), warm)
	}
}

func beginBeam(s *search) {
	host, _ := s.team.Trainer.(engine.Host)
	s.alone(func(t *pool.Thread) {
		if helper := beam.NewHelper(t, s.settings, host, s.best, s.options.TimeLimit); helper != nil {
			s.team.Helper = helper
		}
	})
}

func beginParallel(s *search) {
	if helper := parallel.NewHelper(s.best, s.raise); helper != nil {
		s.team.Helper = helper
	}
}
