package runs

import (
	"context"
	"slices"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// HasPins reports whether the user holds any job in its place.
func HasPins(o api.Options) bool { return len(o.Pinned)+len(o.PinnedPlan) > 0 || o.PinUntil != nil }

// PinsLeft returns the pins that a run was given, without the work that has since ended or gone.
func PinsLeft(o api.Options, p *problem.Problem) (pins []api.MachinePlan) {
	given := o.PinnedPlan
	if len(o.Pinned) > 0 {
		given = []api.MachinePlan{{Sequence: o.Pinned}}
	}
	for _, own := range given {
		known, _ := p.Known(own.Sequence)
		if len(known) > 0 && laneNamed(p, own.ID) >= 0 {
			pins = append(pins, api.MachinePlan{ID: own.ID, Sequence: known})
		}
	}
	return pins
}

// The search without pins takes the part blamePart of the run's time, within these limits.
const (
	blamePart                   = 0.1
	shortestBlame, longestBlame = 50 * time.Millisecond, 2 * time.Second
)

// Warnings are those about a result: of options that had no effect, and whether pins are why it breaks rules.
func (a Attempt) Warnings(ctx context.Context, r solver.Result) []string {
	if keepsRules(r) || !HasPins(a.Order.Options) || r.StopReason == solver.StopCancelled {
		return idleWarnings(r)
	}
	return slices.Concat(idleWarnings(r), a.blamePins(ctx, r))
}

func keepsRules(r solver.Result) bool { return max(r.ForbiddenChanges, r.Overload, r.Overrun) == 0 }

// blamePins searches briefly with only the running work held.
func (a Attempt) blamePins(ctx context.Context, pinned solver.Result) []string {
	start, err := startOf(api.Options{}, nil, a.Problem)
	if err != nil {
		return nil
	}
	free, err := solver.Solve(ctx, a.Problem.Exact(), solver.Options{
		Pool: a.Pool, PinnedPlan: optional.Value(start).Pinned, ResumePlan: pinned.Plan,
		TimeLimit: min(max(time.Duration(float64(pinned.Elapsed)*blamePart), shortestBlame), longestBlame),
	})
	switch {
	case err != nil || free.StopReason == solver.StopCancelled:
		return nil
	case keepsRules(free):
		return []string{"the pins cause the broken rules: without them, a plan keeps every rule"}
	case free.Optimal:
		return []string{"no plan can keep the rules, even without the pins"}
	}
	return []string{"a short search without the pins found no plan that keeps the rules either"}
}
