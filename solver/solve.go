// Package solver orders jobs on one machine, with setup times that depend on
// the sequence, so that total weighted tardiness is least.
//
// It implements Bożejko and Wodecki's parallel population training
// metaheuristic ([PTM]) and a much stronger form of it ([PTMPlus]). It does no
// I/O. Start with [Solve].
package solver

import (
	"context"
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
	started := time.Now()
	options = options.WithDefaults()
	if err := problem.Validate(); err != nil {
		return Result{}, err
	}
	if err := options.validate(len(problem.Jobs)); err != nil {
		return Result{}, err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	r := newRun(ctx, cancel, problem.model(), options, started)
	if limit := options.TimeLimit; limit > 0 {
		timer := time.AfterFunc(limit-time.Since(started), func() { cancel(stopCause(StopTimeLimit)) })
		defer timer.Stop()
	}
	if limit := options.StallLimit; limit > 0 {
		r.stall = time.AfterFunc(limit, func() { cancel(stopCause(StopStallLimit)) })
		defer r.stall.Stop()
	}
	r.offerSimplePlans()
	search(r)
	return r.finish(context.Cause(ctx))
}
