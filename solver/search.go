package solver

import (
	"github.com/parptm/parptm/solver/internal/anneal"
	"github.com/parptm/parptm/solver/internal/genetic"
	"github.com/parptm/parptm/solver/internal/island"
	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/ptm"
	"github.com/parptm/parptm/solver/internal/tuning"
)

func (r *run) search() {
	switch free := len(r.problem.Jobs) - len(r.options.Pinned); {
	case free <= 1:
		r.proved = true
	case free <= exactLimit:
		r.crew.Each(1, r.solveExactly)
	default:
		island.Dispatch(r.crew, r.problem, r.options.Pinned, r.best)
		r.train()
	}
}

func (r *run) suitsAnnealing() bool {
	free := len(r.problem.Jobs) - len(r.options.Pinned)
	hurried := r.options.Iterations == 0 && r.options.TimeLimit < tuning.BreedLooseTime
	if free > tuning.BreedLooseUpTo || free < tuning.AnnealFrom || hurried {
		return free >= tuning.AnnealFrom
	}
	plan, tardy := r.best.Plan(), 0
	for at, end := range r.problem.Completions(plan) {
		if r.problem.Jobs[plan[at]].CostAt(end) > 0 {
			tardy++
		}
	}
	return tardy > len(plan)/5
}

// train picks the trainer for the algorithm and the problem's size.
func (r *run) train() {
	if r.options.Algorithm == PTMPlus && r.suitsAnnealing() {
		r.annealWindows()
		return
	}
	var ground *island.Ground
	r.crew.Each(1, func(t *pool.Thread, _ int) {
		ground = island.NewGround(t, r.problem, len(r.options.Pinned), r.best)
		if ground != nil && r.options.Algorithm == PTMPlus && !ground.Window.FindNeighbours(t) {
			ground = nil
		}
	})
	if ground == nil {
		return
	}
	settings := r.loop.Settings
	fixed := island.NewFixedSets(ground.Window.Size, settings, r.crew.Stopped)
	if r.options.Algorithm == PTM {
		r.loop.Train(ptm.New(settings, ground, fixed, len(r.options.InitialSequence) > 0))
	} else {
		r.loop.Train(genetic.New(settings, ground, fixed, r.crew.Size()))
	}
}

func (r *run) annealWindows() {
	windows := anneal.NewWindows(r.loop.Settings, r.problem, len(r.options.Pinned), r.best, r.crew.Size())
	r.loop.Train(windows)
	if r.crew.Stopped() {
		windows.Salvage()
	}
}
