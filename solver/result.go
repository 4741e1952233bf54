package solver

import (
	"errors"
	"slices"
	"time"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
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
// fewer ForbiddenChanges, then less Overload, then less Overrun, then a lower Cost (plus
// Options.MoveWeight for each moved job), then less SetupTime, then fewer Moved jobs,
// then a shorter Makespan.
type Result struct {
	// Sequence holds every index into Problem.Jobs once, in order of start.
	Sequence []int
	// Cost is the total weighted tardiness, plus the weights of the setups and the makespan, and the costs of use.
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

	// Plan is each machine's sequence, and then each resource's.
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

	// Method names the methods that have run, in the order in which they began. A later release may have others.
	Method []string
	// IdleOptions names the fields of Options that were changed from their defaults to no effect, such as
	// PopulationSize where no method has a population. It is empty while the run goes on.
	IdleOptions []string

	// Makespan is when the last machine ends.
	Makespan int64
	// Overload is the sum of the loads past the machines' capacities.
	Overload int64
}

// result scores the plan anew, on the problem as it was given.
func (r *run) result(reduced model.Plan) Result {
	plan := r.reduction.Restore(reduced)
	score := timing.Evaluate(r.given, plan)
	result := Result{
		Plan: Plan(plan), Cost: timing.Objective(r.given, score), Moved: timing.Moved(r.given, plan),
		ForbiddenChanges: score.Forbidden, Overrun: score.Overrun, SetupTime: score.SetupTime, Makespan: score.Makespan,
		Overload:   score.Overload,
		LowerBound: r.floor.Cost, Iterations: r.loop.Iterations(), Descents: r.group.Descents(),
		Elapsed: time.Since(r.started), TimeToBest: r.bestAt, CPU: r.group.CPU() + r.finishers.CPU(),
	}
	for _, m := range *r.ran {
		result.Method = append(result.Method, m.name)
	}

	if len(reduced) == 1 {
		result.Sequence = slices.Clone(reduced[0])
		return result
	}
	for _, slot := range timing.Timetable(r.given, plan) {
		result.Sequence = append(result.Sequence, slot.Job)
	}
	return result
}

// finish takes the causes for which the search and the whole run ended, if they did.
func (r *run) finish(searchCause, cause error) (Result, error) {
	if panicked, ok := errors.AsType[*pool.PanicError](cause); ok {
		return Result{}, panicked
	}
	score := r.best.Score()
	result := r.result(r.best.Plan())
	result.IdleOptions = r.idleOptions()

	own, stoppedItself := errors.AsType[stopCause](searchCause)
	switch {
	case r.exhausted || r.settles(score):
		result.Optimal, result.StopReason = true, StopOptimal
	case r.meetsTarget(score):
		result.StopReason = StopTarget
	case r.reaches(score, r.closest):
		result.StopReason = StopGap
	case r.options.Iterations > 0 && result.Iterations == r.options.Iterations:
		result.StopReason = StopIterations
	case stoppedItself:
		result.StopReason = StopReason(own)
	default:
		result.StopReason = StopCancelled
	}
	return result, nil
}

func (r *run) idleOptions() (idle []string) {
	given, usual := r.options, Options{Pool: r.options.Pool, Threads: r.options.Threads}.WithDefaults()
	breeds := slices.ContainsFunc(*r.ran, func(m method) bool { return m.breeds })
	for _, option := range []struct {
		name string
		idle bool
	}{
		{"PopulationSize", !breeds && given.PopulationSize != usual.PopulationSize},
		{"FixThreshold", !breeds && given.FixThreshold != usual.FixThreshold},
		{"MaxAge", !breeds && given.MaxAge != usual.MaxAge},
		{"Algorithm", !r.hasRun("ptm") && (r.exhausted || r.hasVehicles()) && given.Algorithm != usual.Algorithm},
		{"Model", r.exhausted && given.Model != usual.Model},
		{"MoveWeight", given.MoveWeight > 0 && given.initialPlan() == nil},
	} {
		if option.idle {
			idle = append(idle, option.name)
		}
	}
	return idle
}
