package runs

import (
	"cmp"
	"context"
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/fields"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/preview"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/schedule"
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
	// From is the best plan of earlier attempts, if any.
	From *problem.Plan
	// OnImprove receives each better plan, and the best one again when the lower bound rises.
	OnImprove func(solver.Result)
	// Share is nil unless the order spreads.
	Share *solver.Share
}

// Replays reports whether a later attempt starts from the beginning, as it must
// where iterations promise a result that does not depend on timing.
func (o Order) Replays() bool { return o.Options.Iterations != nil && !o.Spreads() }

// Spreads reports whether the run may have several workers.
func (o Order) Spreads() bool { return optional.Value(o.Options.Workers) > 1 }

// TimeLimit is for all attempts together.
func (o Order) TimeLimit() time.Duration { return duration(cmp.Or(o.Options.TimeLimit, &o.MaxSeconds)) }

// Solve runs the attempt until it ends or ctx does.
func (a Attempt) Solve(ctx context.Context) (solver.Result, error) {
	options, err := a.Order.solverOptions(a.Problem)
	if err == nil && a.From != nil && !a.Order.Replays() {
		options.ResumePlan, err = a.Problem.Sequences(*a.From)
	}
	if err != nil {
		return solver.Result{}, err
	}
	options.Pool, options.OnImprove = a.Pool, a.OnImprove
	options.OnBound = a.OnImprove
	options.Share = a.Share
	if a.Share != nil {
		a.Share.Late = a.Spent
	}
	options.TimeLimit = max(a.Order.TimeLimit()-a.Spent, 1)
	return solver.Solve(ctx, a.Problem.Exact(), options)
}

func (o Order) solverOptions(p *problem.Problem) (solver.Options, error) {
	options := searchOptions(o.Options)
	for _, goal := range []*json.Number{o.Options.Target, o.Bound} {
		if goal != nil {
			options.Target = new(max(p.CostAtMost(problem.Rat(*goal)), optional.Value(options.Target)))
		}
	}
	if o.Options.MoveWeight != nil {
		options.MoveWeight = p.CostAtLeast(problem.Rat(*o.Options.MoveWeight))
	}
	var err error
	if o.Start == nil {
		// An order in format 1 has its jobs by id alone.
		o.Start, err = startOf(o.Options, nil, p)
	}
	if o.Start != nil {
		options.InitialPlan, options.PinnedPlan = o.Start.Initial, o.Start.Pinned
	}
	return options, err
}

// Score ranks results as the solver does. It is a stored format.
type Score []int64

// Better reports whether s is ahead of other. Every score is ahead of none.
func (s Score) Better(other Score) bool { return other == nil || slices.Compare(s, other) < 0 }

// Score is a result's.
func (a Attempt) Score(r solver.Result) Score {
	moved, cost := int64(len(r.Moved)), r.Cost
	if weight := a.Order.Options.MoveWeight; weight != nil && moved > 0 {
		cost += min(a.Problem.CostAtLeast(problem.Rat(*weight)), (math.MaxInt64-cost)/int64(len(a.Problem.Jobs))) * moved
	}
	score := Score{r.ForbiddenChanges, r.Overrun, cost, r.SetupTime, moved, r.Makespan}
	// Other runs may have a score that an earlier release stored.
	if a.Problem.Fleet() != nil {
		return slices.Insert(score, 1, r.Overload)
	}
	return score
}

// Plan is a result's, in the user's ids.
func (a Attempt) Plan(r solver.Result) problem.Plan {
	plan := a.Problem.Plan(r.Plan)
	if start := a.Order.Start; start != nil && start.Initial != nil {
		plan.Placing.Moved = append([]string{}, start.Displaced...)
		for _, job := range r.Moved {
			plan.Placing.Moved = append(plan.Placing.Moved, a.Problem.Jobs[job].ID)
		}
	}
	return plan
}

// StopReason names the end of a solve as the API does. It is nil before the end.
func (a Attempt) StopReason(r solver.Result) *string {
	switch {
	case r.StopReason == solver.StopCancelled:
		return new(ReasonStopped)
	case r.StopReason == solver.StopTarget && a.Order.Bound != nil &&
		r.Cost <= a.Problem.CostAtMost(problem.Rat(*a.Order.Bound)):
		return new(reasonBound)
	default:
		return optional.Of(string(r.StopReason))
	}
}

// Result reports a run that took one attempt, without the attempt's Warnings.
func (a Attempt) Result(r solver.Result, known []api.Bound) (api.Result, error) {
	objective, plan := a.Problem.Objective(r.Cost), a.Plan(r)
	result := api.Result{
		Objective:         objective,
		Sequence:          plan.IDs,
		Optimal:           r.Optimal,
		StopReason:        a.StopReason(r),
		Iterations:        r.Iterations,
		ElapsedSeconds:    Seconds(r.Elapsed),
		CPUSeconds:        Seconds(r.CPU),
		TimeToBestSeconds: Seconds(r.TimeToBest),
		Bounds:            bounds.Deviations(objective, known),
		Baselines:         api.Baselines(a.Problem.Baselines()),
		TimeUnit:          string(a.Problem.Unit),
		Warnings:          a.Order.Warnings(a.Problem),
		Notices:           preview.Notices(a.Problem.Notices),
		Method:            r.Method,
	}
	result.LowerBound = new(a.Problem.Objective(r.LowerBound))
	result.GapPercent = bounds.Gap(objective, result.LowerBound)
	summary, err := schedule.Summarise(&a.Problem.Outline, plan)
	fields.Copy(&result, summary)
	return result, err
}

// idleWarnings tells of each option that had no effect.
func idleWarnings(r solver.Result) (warnings []string) {
	for _, name := range r.IdleOptions {
		field, _ := reflect.TypeFor[api.Options]().FieldByName(name)
		option, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		reason := "none of the methods that ran (" + strings.Join(r.Method, ", ") + ") reads it"
		if name == "MoveWeight" {
			reason = "there is no initial plan"
		}
		warnings = append(warnings, option+" had no effect: "+reason)
	}
	return warnings
}

// Seconds is a duration to the microsecond.
func Seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }

// Ended reports whether a status is final.
func Ended(status api.Status) bool { return status != api.StatusQueued && status != api.StatusRunning }
