// Package solver puts jobs in sequence on one machine or a whole plant, with
// setup times that depend on the sequence, so that total weighted tardiness is least.
//
// It implements Bożejko and Wodecki's parallel population training
// metaheuristic ([PTM]) and a much stronger form of it ([PTMPlus]). It does no
// I/O. Start with [Solve].
package solver

import (
	"context"
	"time"
)

// stopCause ends a run's context for a reason of the run's own.
type stopCause StopReason

func (s stopCause) Error() string { return string(s) }

// Solve returns the best plan that it finds within the options' limits.
//
// Cancelling ctx is no error: Solve then returns the best plan so far, with
// [StopCancelled]. It fails only on an invalid problem or options, or if one of
// its goroutines panics.
func Solve(ctx context.Context, problem *Problem, options Options) (Result, error) {
	return solve(ctx, problem, options, portfolio())
}

func solve(ctx context.Context, problem *Problem, options Options, methods []method) (Result, error) {
	started := time.Now()
	options = options.WithDefaults()
	plant, err := options.applyTo(problem)
	if err != nil {
		return Result{}, err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	searching, endSearch := context.WithCancelCause(ctx)
	defer endSearch(nil)

	r := newRun(plant, options, methods, started)
	r.hire(searching, ctx, cancel)
	if limit := options.TimeLimit; limit > 0 {
		defer stopAt(started.Add(limit), cancel, StopTimeLimit).Stop()
		defer stopAt(r.settings.Deadline, endSearch, StopTimeLimit).Stop()
	}
	if limit := options.StallLimit; limit > 0 {
		r.stall = stopAt(started.Add(limit), endSearch, StopStallLimit)
		defer r.stall.Stop()
	}
	r.solve()
	r.polish(context.Cause(searching) == stopCause(StopTimeLimit)) //nolint:errorlint // a cause is never wrapped
	return r.finish(context.Cause(searching), context.Cause(ctx))
}

func stopAt(moment time.Time, cancel context.CancelCauseFunc, reason StopReason) *time.Timer {
	return time.AfterFunc(time.Until(moment), func() { cancel(stopCause(reason)) })
}
