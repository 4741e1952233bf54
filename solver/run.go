package solver

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/parptm/parptm/solver/internal/island"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/pool"
)

// run is the state of one call of Solve.
type run struct {
	problem *model.Problem
	options Options
	crew    *pool.Crew
	loop    *island.Loop
	best    *island.Incumbent
	started time.Time
	stall   *time.Timer
	// floor is the cost of the pinned jobs, which no plan can beat. goal is
	// the cost that ends the run.
	floor, goal int64
	proved      bool
	bestAt      time.Duration
}

func newRun(ctx context.Context, cancel context.CancelCauseFunc, problem *model.Problem, options Options, started time.Time) *run {
	r := &run{problem: problem, options: options, started: started}
	r.crew = pool.NewCrew(ctx, cancel, options.Pool.threads, options.Threads)
	r.loop = &island.Loop{Crew: r.crew, Settings: island.Settings{
		Seed: options.Seed, Islands: options.Islands, PopulationSize: options.PopulationSize,
		MaxAge: options.MaxAge, FixThreshold: options.FixThreshold, Cooperative: options.Model == Cooperative,
		Iterations: options.Iterations, Started: started, Deadline: started.Add(options.TimeLimit),
	}}
	r.floor = problem.Cost(options.Pinned)
	r.goal = r.floor
	if options.Target != nil {
		r.goal = max(r.goal, *options.Target)
	}
	r.best = island.NewIncumbent(problem, r.goal, r.gained)
	return r
}

func (r *run) gained(plan []int, cost int64) {
	r.bestAt = time.Since(r.started)
	if cost <= r.goal {
		r.crew.SetEnough(true)
	}
	if r.stall != nil {
		r.stall.Reset(r.options.StallLimit)
	}
	if r.options.OnImprove != nil {
		r.options.OnImprove(r.result(plan, cost))
	}
}

func (r *run) result(plan []int, cost int64) Result {
	return Result{
		Sequence: slices.Clone(plan), Cost: cost,
		Iterations: r.loop.Iterations(), Descents: r.crew.Descents(),
		Elapsed: time.Since(r.started), TimeToBest: r.bestAt, CPU: r.crew.CPU(),
	}
}

func (r *run) finish(cause error) (Result, error) {
	if panicked, ok := errors.AsType[*pool.PanicError](cause); ok {
		return Result{}, panicked
	}
	result := r.result(r.best.Plan(), r.best.Cost())
	own, stoppedItself := errors.AsType[stopCause](cause)
	switch {
	case r.proved || result.Cost == r.floor:
		result.Optimal, result.StopReason = true, StopOptimal
	case result.Cost <= r.goal:
		result.StopReason = StopTarget
	case r.options.Iterations > 0 && result.Iterations == r.options.Iterations:
		result.StopReason = StopIterations
	case stoppedItself:
		result.StopReason = StopReason(own)
	default:
		result.StopReason = StopCancelled
	}
	return result, nil
}
