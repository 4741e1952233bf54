package runs

import (
	"cmp"
	"context"
	"encoding/json"
	"math"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// The stop reasons that the service has beyond the solver's.
const (
	ReasonStopped = "stopped"
	reasonBound   = "bound"
)

// Attempt is one go at an order.
type Attempt struct {
	Order   Order
	Problem *problem.Problem
	Pool    *solver.Pool
	// Spent comes off the time limit.
	Spent time.Duration
	// From is the best sequence of earlier attempts, if any.
	From      []string
	OnImprove func(solver.Result)
}

// Replays reports whether a later attempt starts from the beginning, as it must
// where iterations promise a result that does not depend on timing.
func (o Order) Replays() bool { return o.Options.Iterations != nil }

// Solve runs the attempt until it ends or ctx does.
func (a Attempt) Solve(ctx context.Context) (solver.Result, error) {
	if a.From != nil && !a.Order.Replays() {
		a.Order.Options.InitialSequence = a.From
	}
	options, err := a.Order.solverOptions(&a.Problem.Outline)
	if err != nil {
		return solver.Result{}, err
	}
	options.Pool, options.OnImprove = a.Pool, a.OnImprove
	options.TimeLimit = max(cmp.Or(options.TimeLimit, duration(&a.Order.MaxSeconds))-a.Spent, 1)
	return solver.Solve(ctx, a.Problem.Exact(), options)
}

func (o Order) solverOptions(outline *problem.Outline) (solver.Options, error) {
	options := searchOptions(o.Options)
	for _, goal := range []*json.Number{o.Options.Target, o.Bound} {
		if goal != nil {
			options.Target = new(max(outline.CostAtMost(problem.Rat(*goal)), optional.Value(options.Target)))
		}
	}
	var initialErr, pinnedErr error
	options.InitialSequence, initialErr = outline.Indexes("initial_sequence", o.Options.InitialSequence, false)
	options.Pinned, pinnedErr = outline.Indexes("pinned", o.Options.Pinned, false)
	return options, cmp.Or(initialErr, pinnedErr)
}

// StopReason names the end of a solve as the API does. It is nil before the end.
func (a Attempt) StopReason(r solver.Result) *string {
	switch {
	case r.StopReason == solver.StopCancelled:
		return new(ReasonStopped)
	case r.StopReason == solver.StopTarget && a.Order.Bound != nil && r.Cost <= a.Problem.CostAtMost(problem.Rat(*a.Order.Bound)):
		return new(reasonBound)
	default:
		return optional.Of(string(r.StopReason))
	}
}

// Result reports a run that took one attempt.
func (a Attempt) Result(r solver.Result, known []api.Bound) api.Result {
	objective := a.Problem.Objective(r.Cost)
	return api.Result{
		Objective: objective, Sequence: a.Problem.Plan(r.Sequence).IDs, Optimal: r.Optimal, StopReason: a.StopReason(r),
		Iterations: r.Iterations, ElapsedSeconds: Seconds(r.Elapsed), CPUSeconds: Seconds(r.CPU), TimeToBestSeconds: Seconds(r.TimeToBest),
		Bounds: bounds.Deviations(objective, known), Baselines: api.Baselines(a.Problem.Baselines()),
	}
}

// Seconds is a duration to the microsecond.
func Seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }

// Summarise gives the figures of one option set's results.
func Summarise(options api.Options, results []api.Result) api.OptionSetSummary {
	var wall, cpu float64
	for _, r := range results {
		wall, cpu = wall+r.ElapsedSeconds, cpu+r.CPUSeconds
	}
	return api.OptionSetSummary{
		Options: options, Runs: len(results), Bounds: bounds.Summarise(results),
		WallSeconds: math.Round(wall*1e6) / 1e6, CPUSeconds: math.Round(cpu*1e6) / 1e6,
	}
}

// Ended reports whether a status is final.
func Ended(status api.Status) bool { return status != api.StatusQueued && status != api.StatusRunning }
