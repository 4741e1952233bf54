// Package solver orders jobs on one machine, with setup times that depend on
// the sequence, so that total weighted tardiness is least.
//
// It implements Bożejko and Wodecki's parallel population training
// metaheuristic ([PTM]) and a much stronger form of it ([PTMPlus]). It does no
// I/O. Start with [Solve].
package solver

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// StopReason says why a run ended.
type StopReason string

// The reasons for which a run ends.
const (
	StopOptimal    StopReason = "optimal"
	StopTarget     StopReason = "target"
	StopTimeLimit  StopReason = "time_limit"
	StopIterations StopReason = "iterations"
	StopStallLimit StopReason = "stall_limit"
	StopCancelled  StopReason = "cancelled"
)

// Result is the best plan of a run.
type Result struct {
	// Sequence holds every index into Problem.Jobs once.
	Sequence []int
	// Cost is the total weighted tardiness of Sequence.
	Cost int64
	// Optimal is true if no plan that keeps the pinned jobs first costs less:
	// the other jobs cost nothing, or were few enough for the exact method.
	Optimal bool
	// StopReason is empty while the run goes on.
	StopReason StopReason
	// Iterations is the number of finished turns of the island loop.
	Iterations int
	// Descents is the number of local searches made.
	Descents int64
	// Elapsed and TimeToBest count from the call of Solve.
	Elapsed, TimeToBest time.Duration
	// CPU is the time for which the run held pool threads, summed over them.
	CPU time.Duration
}

// stopCause ends a run's context for a reason of the run's own.
type stopCause StopReason

func (s stopCause) Error() string { return string(s) }

// Solve returns the best plan that it finds within the options' limits.
//
// Cancelling ctx is no error: Solve then returns the best plan so far, with
// [StopCancelled]. It fails only on an invalid problem or options, or if one of
// its goroutines panics.
func Solve(ctx context.Context, problem *Problem, options Options) (Result, error) {
	return solve(ctx, problem, options, (*run).search)
}

func solve(ctx context.Context, problem *Problem, options Options, search func(*run)) (Result, error) {
	r := &run{problem: problem, options: options.WithDefaults(), started: time.Now()}
	if err := problem.Validate(); err != nil {
		return Result{}, err
	}
	if err := r.options.validate(len(problem.Jobs)); err != nil {
		return Result{}, err
	}
	ctx, r.cancel = context.WithCancelCause(ctx)
	defer r.cancel(nil)
	r.crew = newCrew(ctx, r.cancel, r.options.Pool, r.options.Threads)
	if limit := r.options.TimeLimit; limit > 0 {
		timer := time.AfterFunc(limit-time.Since(r.started), func() { r.stop(StopTimeLimit) })
		defer timer.Stop()
	}
	if limit := r.options.StallLimit; limit > 0 {
		r.stall = time.AfterFunc(limit, func() { r.stop(StopStallLimit) })
		defer r.stall.Stop()
	}
	r.floor = problem.Cost(r.options.Pinned)
	r.goal = r.floor
	if r.options.Target != nil {
		r.goal = max(r.goal, *r.options.Target)
	}
	r.bestCost.Store(math.MaxInt64)

	r.offerSimplePlans()
	search(r)
	return r.finish(context.Cause(ctx))
}

// run is the state of one call of Solve.
type run struct {
	*crew
	problem *Problem
	options Options
	started time.Time
	cancel  context.CancelCauseFunc
	stall   *time.Timer
	// floor is the cost of the pinned jobs, which no plan can beat. goal is
	// the cost that ends the run.
	floor, goal int64
	proved      bool

	iterations atomic.Int64
	bestCost   atomic.Int64

	mutex    sync.Mutex
	best     []int
	bestRank rank
	bestAt   time.Duration
}

// rank orders tasks as one thread would take them. Of two equal plans the one
// of lower rank is kept, whichever came first.
type rank struct{ iteration, task int }

func (a rank) before(b rank) bool {
	return a.iteration < b.iteration || a.iteration == b.iteration && a.task < b.task
}

func (r *run) search() {
	switch free := len(r.problem.Jobs) - len(r.options.Pinned); {
	case free <= 1:
		r.proved = true
	case free <= exactLimit:
		r.each(1, r.solveExactly)
	default:
		r.dispatch()
		r.trainByOptions()
	}
}

func (r *run) stop(reason StopReason) { r.cancel(stopCause(reason)) }

func (r *run) over() bool { return r.stopped() || r.enough.Load() }

// worthOffering reports whether offer might keep a plan of this cost.
func (r *run) worthOffering(cost int64) bool { return cost <= max(r.bestCost.Load(), r.goal) }

// offer keeps a copy of plan if it is the best so far.
func (r *run) offer(plan []int, from rank) {
	cost := r.problem.Cost(plan)
	r.mutex.Lock()
	defer r.mutex.Unlock()
	best := r.bestCost.Load()
	// Within one iteration all plans that reach the goal count as equal, since
	// which of the later ones get made is a matter of timing.
	tied := cost == best || max(cost, best) <= r.goal && from.iteration == r.bestRank.iteration && from.iteration >= 0
	if tied && !from.before(r.bestRank) || !tied && cost > best {
		return
	}
	r.best, r.bestRank = slices.Clone(plan), from
	r.bestCost.Store(cost)
	if cost <= r.goal {
		r.enough.Store(true)
	}
	if cost >= best {
		return
	}
	r.bestAt = time.Since(r.started)
	if r.stall != nil {
		r.stall.Reset(r.options.StallLimit)
	}
	if r.options.OnImprove != nil {
		r.options.OnImprove(r.result())
	}
}

func (r *run) result() Result {
	return Result{
		Sequence: slices.Clone(r.best), Cost: r.bestCost.Load(),
		Iterations: int(r.iterations.Load()), Descents: r.descents(),
		Elapsed: time.Since(r.started), TimeToBest: r.bestAt, CPU: time.Duration(r.busy.Load()),
	}
}

func (r *run) finish(cause error) (Result, error) {
	if panicked, ok := errors.AsType[*panicError](cause); ok {
		return Result{}, panicked
	}
	result := r.result()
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
