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

// StopReason says why a run ended.
type StopReason string

// The reasons for which a run ends.
const (
	StopOptimal    StopReason = "optimal"
	StopTarget     StopReason = "target"
	StopTimeLimit  StopReason = "time_limit"
	StopIterations StopReason = "iterations"
	StopStallLimit StopReason = "stall_limit"
	StopGap        StopReason = "gap"
	StopCancelled  StopReason = "cancelled"
)

// Result is the best plan of a run. Of two plans the better is the one with
// fewer ForbiddenChanges, then less Overrun, then a lower Cost (plus
// Options.MoveWeight for each moved job), then less SetupTime, then fewer Moved jobs.
type Result struct {
	// Sequence holds every index into Problem.Jobs once, in order of start.
	Sequence []int
	// Cost is the total weighted tardiness, plus the weight of the setups.
	Cost int64
	// Optimal is true if it is proved that no plan which keeps the pinned jobs
	// first is better by its broken rules or its cost.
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

	// Plan is each machine's sequence.
	Plan Plan
	// ForbiddenChanges is the number that the plan makes, and Overrun its total time past hard deadlines.
	ForbiddenChanges, Overrun int64
	// SetupTime is the sum of the setups.
	SetupTime int64
	// Moved lists the fewest jobs that must be taken out of the plan and the
	// initial one to make them equal, those that the initial plan lacks aside.
	Moved []int
	// LowerBound is at most the Cost of every plan that keeps the pinned jobs first,
	// and breaks the rules no more than this one. It never falls during a run.
	LowerBound int64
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
	plant, err := options.applyTo(problem)
	if err != nil {
		return Result{}, err
	}
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	searching, endSearch := context.WithCancelCause(ctx)
	defer endSearch(nil)

	r := newRun(plant, options, started)
	r.hire(searching, ctx, cancel)
	if limit := options.TimeLimit; limit > 0 {
		defer stopAt(started.Add(limit), cancel, StopTimeLimit).Stop()
		defer stopAt(r.loop.Settings.Deadline, endSearch, StopTimeLimit).Stop()
	}
	if limit := options.StallLimit; limit > 0 {
		r.stall = stopAt(started.Add(limit), endSearch, StopStallLimit)
		defer r.stall.Stop()
	}
	r.offerSimplePlans()
	search(r)
	r.polish(context.Cause(searching) == stopCause(StopTimeLimit)) //nolint:errorlint // a cause is never wrapped
	return r.finish(context.Cause(searching), context.Cause(ctx))
}

func stopAt(moment time.Time, cancel context.CancelCauseFunc, reason StopReason) *time.Timer {
	return time.AfterFunc(time.Until(moment), func() { cancel(stopCause(reason)) })
}
