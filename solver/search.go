package solver

import (
	"math"
	"time"

	"github.com/parptm/parptm/solver/internal/anneal"
	"github.com/parptm/parptm/solver/internal/genetic"
	"github.com/parptm/parptm/solver/internal/island"
	"github.com/parptm/parptm/solver/internal/lanes"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/proof"
	"github.com/parptm/parptm/solver/internal/ptm"
	"github.com/parptm/parptm/solver/internal/tardy"
	"github.com/parptm/parptm/solver/internal/tour"
	"github.com/parptm/parptm/solver/internal/tuning"
)

func (r *run) search() {
	if r.home != nil {
		r.crew.Each(1, r.placeNewJobs)
	}
	if proof.Small(r.plant) && !r.meetsTarget(r.best.Score()) {
		r.finishers.Each(1, r.exhaust)
		return
	}
	r.train()
}

// exhaust starts from a local minimum, which rules most plans out.
func (r *run) exhaust(t *pool.Thread, _ int) {
	layout := r.layout(t)
	if layout == nil {
		return
	}
	search := lanes.NewSearch(layout)
	search.Load(r.best.Plan(), nil)
	search.DescendByInserts(t, r.plant.Missing(r.plant.Pinned()))
	r.best.Offer(search.CopyPlan(nil), island.Rank{Iteration: -2})
	if plan := proof.Exhaust(t, r.plant, r.best.Plan()); plan != nil {
		r.best.Offer(plan, island.Rank{Iteration: -1})
		r.exhausted = true
		// The best plan need not have the least objective where moves cost.
		if r.plant.MoveWeight > 0 {
			unweighted := *r.plant
			unweighted.MoveWeight, unweighted.Origins = 0, nil
			plan = proof.Exhaust(t, &unweighted, plan)
		}
		if plan != nil {
			r.raise(r.plant.Objective(r.plant.Score(plan)))
		}
	}
}

// train runs the island loop with the trainer that suits the options and the problem.
func (r *run) train() {
	if paper := r.plant.Paper(); paper != nil {
		r.trainWith(r.paperTrainer(paper))
	} else {
		r.trainWith(r.plantTrainer())
	}
}

func (r *run) trainWith(trainer island.Trainer) {
	if trainer == nil {
		return
	}
	tidy, proving, trade := r.tidier(), r.newProving(), r.newTrade(trainer)
	for scouted := r.withScout(trainer); r.loop.Step(scouted); {
		trade.turn()
		proving.turn(trade.leads())
		tidy()
	}
	if windows, ok := trainer.(*anneal.Windows); ok && r.crew.Stopped() {
		windows.Salvage()
	}
	// A third of the reserve is left for polishing.
	if deadline := r.loop.Settings.Deadline; time.Now().After(deadline) {
		trade.finish(deadline.Add(r.started.Add(r.options.TimeLimit).Sub(deadline) * 2 / 3))
	}
}

func (r *run) warm() bool { return r.home != nil || r.options.ResumePlan != nil }

// paperTrainer returns nil if the run ends meanwhile.
func (r *run) paperTrainer(problem *model.Problem) (trainer island.Trainer) {
	settings, pinned := r.loop.Settings, r.plant.Machines[0].Pinned
	// Reversals untangle any start faster than the rule can be fitted.
	onMap := r.options.Algorithm == PTMPlus && r.hasMap(problem)
	island.Dispatch(r.crew, problem, pinned, r.best, !onMap)
	if !onMap || !r.manyAreLate(problem) {
		return r.sequenceTrainer(problem)
	}
	r.crew.Each(1, func(t *pool.Thread, _ int) {
		if m := tour.NewMap(t, problem, len(pinned)); m != nil {
			trainer = anneal.NewRoute(settings, m, r.best, r.crew.Size())
		}
	})
	return trainer
}

// sequenceTrainer is for one machine that is no route. It returns nil if the run ends meanwhile.
func (r *run) sequenceTrainer(problem *model.Problem) (trainer island.Trainer) {
	settings, pinned := r.loop.Settings, r.plant.Machines[0].Pinned
	if r.options.Algorithm == PTMPlus && r.suitsPouring(problem) {
		r.pour()
	}
	book := tardy.NewBook(problem, pinned)
	if r.options.Algorithm == PTMPlus && book != nil && book.Size() >= tuning.TardyFrom && book.Suits(r.best.Plan()[0]) {
		return anneal.NewTardy(settings, book, r.best)
	}
	if r.options.Algorithm == PTMPlus && r.suitsAnnealing(problem) {
		return anneal.NewWindows(settings, problem, len(pinned), r.best, r.crew.Size())
	}
	r.crew.Each(1, func(t *pool.Thread, _ int) {
		ground := island.NewGround(t, problem, len(pinned), r.best)
		if ground == nil {
			return
		}
		fixed := island.NewFixedSets(ground.Names, settings, r.crew.Stopped)
		if r.options.Algorithm == PTM {
			trainer = ptm.New(settings, ptm.OneMachine{Ground: ground}, fixed, r.warm())
		} else if ground.Window.FindNeighbours(t) {
			trainer = genetic.New(settings, ground, fixed, book, r.crew.Size())
		}
	})
	return trainer
}

// suitsPouring reports whether the fluid's order makes a good start, and leaves time for the search.
func (r *run) suitsPouring(problem *model.Problem) bool {
	hurried := r.options.Iterations == 0 && r.options.TimeLimit < 4*proof.FluidWork(r.plant)
	return len(problem.Jobs) >= tuning.TardyFrom && !hurried && !problem.HasSetups()
}

func (r *run) suitsAnnealing(problem *model.Problem) bool {
	free := len(problem.Jobs) - len(r.plant.Machines[0].Pinned)
	if free <= tuning.BreedPlainUpTo && !problem.HasSetups() {
		return false
	}
	hurried := r.options.Iterations == 0 && r.options.TimeLimit < tuning.BreedLooseTime
	if free > tuning.BreedLooseUpTo || free < tuning.AnnealFrom || hurried {
		return free >= tuning.AnnealFrom
	}
	return r.manyAreLate(problem)
}

// hasMap reports whether travel is about symmetric, and takes longer than the stops.
func (r *run) hasMap(problem *model.Problem) bool {
	if problem.Setups == nil || problem.Families != nil || len(r.plant.Missing(r.plant.Pinned())) < 3 {
		return false
	}
	var travel, skew, work float64
	for from, job := range problem.Jobs {
		to := (from + len(problem.Jobs)/2) % len(problem.Jobs)
		there, back := float64(problem.Setup(from, to)), float64(problem.Setup(to, from))
		travel, skew, work = travel+there, skew+math.Abs(there-back), work+float64(job.ProcessingTime)
	}
	return skew < travel/10 && travel > work
}

// manyAreLate reports whether over a fifth of the jobs are, in the best plan.
func (r *run) manyAreLate(problem *model.Problem) bool {
	late := 0
	sequence := r.best.Plan()[0]
	for at, end := range problem.Completions(sequence) {
		if problem.Jobs[sequence[at]].CostAt(end) > 0 {
			late++
		}
	}
	return late > len(problem.Jobs)/5
}

// plantTrainer returns nil if the run ends meanwhile.
func (r *run) plantTrainer() (trainer island.Trainer) {
	r.crew.Each(1, func(t *pool.Thread, _ int) { r.layout(t) })
	settings, layout := r.loop.Settings, r.arranged
	if layout == nil {
		return nil
	}
	island.DispatchPlant(r.crew, r.plant, layout.MeanDuration, layout.MeanSetup, r.best)
	if r.options.Algorithm == PTM {
		fixed := island.NewFixedSets(island.OwnNumbers(len(r.plant.Jobs)), settings, r.crew.Stopped)
		return ptm.New(settings, ptm.NewPlant(layout, r.best, r.crew.Size()), fixed, r.warm())
	}
	r.crew.Each(1, func(t *pool.Thread, _ int) { trainer = r.withLister(anneal.NewPlant(t, settings, layout, r.best)) })
	return trainer
}
