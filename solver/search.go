package solver

import (
	"math"
	"time"

	"github.com/parptm/parptm/solver/internal/bound/exact"
	"github.com/parptm/parptm/solver/internal/bound/fluid"
	"github.com/parptm/parptm/solver/internal/construct"
	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/general"
	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/ptm"
	"github.com/parptm/parptm/solver/internal/special/descent"
	"github.com/parptm/parptm/solver/internal/special/memetic"
	"github.com/parptm/parptm/solver/internal/special/route"
	"github.com/parptm/parptm/solver/internal/special/tardy"
	"github.com/parptm/parptm/solver/internal/special/windows"
	"github.com/parptm/parptm/solver/internal/timing"
)

func (r *run) search() {
	if r.home != nil {
		r.group.Each(1, r.placeNewJobs)
	}
	if exact.Small(r.plant) && !r.meetsTarget(r.best.Score()) {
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
	r.best.Offer(search.CopyPlan(nil), engine.Rank{Iteration: -2})
	if plan := exact.Exhaust(t, r.plant, r.best.Plan()); plan != nil {
		r.best.Offer(plan, engine.Rank{Iteration: -1})
		r.exhausted = true
		// The best plan need not have the least objective where moves cost.
		if r.plant.MoveWeight > 0 {
			unweighted := *r.plant
			unweighted.MoveWeight, unweighted.Origins = 0, nil
			plan = exact.Exhaust(t, &unweighted, plan)
		}
		if plan != nil {
			r.raise(timing.Objective(r.plant, timing.Evaluate(r.plant, plan)))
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

func (r *run) trainWith(trainer engine.Trainer) {
	if trainer == nil {
		return
	}
	tidy, proving, trade := r.tidier(), r.newProving(), r.newTrade(trainer)
	for scouted := r.withScout(trainer); r.loop.Step(scouted); {
		trade.turn()
		proving.turn(trade.leads())
		tidy()
	}
	if windows, ok := trainer.(*windows.Trainer); ok && r.group.Stopped() {
		windows.Salvage()
	}
	// A third of the reserve is left for polishing.
	if deadline := r.loop.Settings.Deadline; time.Now().After(deadline) {
		trade.finish(deadline.Add(r.started.Add(r.options.TimeLimit).Sub(deadline) * 2 / 3))
	}
}

func (r *run) warm() bool { return r.home != nil || r.options.ResumePlan != nil }

// paperTrainer returns nil if the run ends meanwhile.
func (r *run) paperTrainer(problem *model.Problem) (trainer engine.Trainer) {
	settings, pinned := r.loop.Settings, r.plant.Machines[0].Pinned
	// Reversals untangle any start faster than the rule can be fitted.
	onMap := r.options.Algorithm == PTMPlus && r.hasMap(problem)
	construct.ATCS(r.group, problem, pinned, r.best, !onMap)
	if !onMap || !r.manyAreLate(problem) {
		return r.sequenceTrainer(problem)
	}
	r.group.Each(1, func(t *pool.Thread, _ int) {
		if m := route.NewMap(t, problem, len(pinned)); m != nil {
			trainer = route.NewTrainer(settings, m, r.best, r.group.Size())
		}
	})
	return trainer
}

// sequenceTrainer is for one machine that is no route. It returns nil if the run ends meanwhile.
func (r *run) sequenceTrainer(problem *model.Problem) (trainer engine.Trainer) {
	settings, pinned := r.loop.Settings, r.plant.Machines[0].Pinned
	if r.options.Algorithm == PTMPlus && r.suitsPouring(problem) {
		r.pour()
	}
	book := tardy.NewJobs(problem, pinned)
	if r.options.Algorithm == PTMPlus && book != nil && book.Size() >= tardyFrom && book.Suits(r.best.Plan()[0]) {
		return tardy.NewTrainer(settings, book, r.best)
	}
	if r.options.Algorithm == PTMPlus && r.suitsAnnealing(problem) {
		return windows.New(settings, problem, len(pinned), r.best, r.group.Size())
	}
	r.group.Each(1, func(t *pool.Thread, _ int) {
		workspace := descent.NewWorkspace(t, problem, len(pinned), r.best)
		if workspace == nil {
			return
		}
		fixed := engine.NewFixedSets(workspace.Names, settings, r.group.Stopped)
		if r.options.Algorithm == PTM {
			trainer = ptm.New(settings, ptm.OneMachine{Workspace: workspace}, fixed, r.warm())
		} else if workspace.Window.FindNeighbours(t) {
			trainer = memetic.New(settings, workspace, fixed, book, r.group.Size())
		}
	})
	return trainer
}

// suitsPouring reports whether the fluid's order makes a good start, and leaves time for the search.
func (r *run) suitsPouring(problem *model.Problem) bool {
	hurried := r.options.Iterations == 0 && r.options.TimeLimit < 4*fluid.Work(r.plant)
	return len(problem.Jobs) >= tardyFrom && !hurried && !problem.HasSetups()
}

func (r *run) suitsAnnealing(problem *model.Problem) bool {
	free := len(problem.Jobs) - len(r.plant.Machines[0].Pinned)
	if free <= breedPlainUpTo && !problem.HasSetups() {
		return false
	}
	hurried := r.options.Iterations == 0 && r.options.TimeLimit < breedLooseTime
	if free > breedLooseUpTo || free < construct.AnnealFrom || hurried {
		return free >= construct.AnnealFrom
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
func (r *run) plantTrainer() (trainer engine.Trainer) {
	r.group.Each(1, func(t *pool.Thread, _ int) { r.layout(t) })
	settings, layout := r.loop.Settings, r.arranged
	if layout == nil {
		return nil
	}
	construct.PlantATCS(r.group, r.plant, layout.MeanDuration, layout.MeanSetup, r.best)
	if r.options.Algorithm == PTM {
		fixed := engine.NewFixedSets(engine.OwnNumbers(len(r.plant.Jobs)), settings, r.group.Stopped)
		return ptm.New(settings, ptm.NewPlant(layout, r.best, r.group.Size()), fixed, r.warm())
	}
	r.group.Each(1, func(t *pool.Thread, _ int) { trainer = r.withLister(general.New(t, settings, layout, r.best)) })
	return trainer
}
