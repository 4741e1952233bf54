package construct

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// lookahead holds the two scales of the ATCS rule, or factors on them.
type lookahead struct{ slack, setup float64 }

// fitting looks for the factors at which a dispatch rule gives its best plan. On
// thousands of jobs that gains more than seconds of moves do.
type fitting struct {
	group *pool.Group
	best  *engine.Incumbent
	// dispatch returns nil if the run ends meanwhile.
	dispatch func(*pool.Thread, lookahead) model.Plan

	tried    []lookahead
	fittest  lookahead
	cheapest timing.Score
}

func newFitting(group *pool.Group, best *engine.Incumbent, dispatch func(*pool.Thread, lookahead) model.Plan) *fitting {
	return &fitting{group: group, best: best, dispatch: dispatch, cheapest: timing.Worst}
}

// try offers the plans of those factors that are new, and reports whether one is the fittest.
func (f *fitting) try(factors ...lookahead) (gained bool) {
	factors = slices.DeleteFunc(factors, func(factor lookahead) bool { return slices.Contains(f.tried, factor) })
	scores := slices.Repeat([]timing.Score{timing.Worst}, len(factors))
	f.group.Each(len(factors), func(t *pool.Thread, task int) {
		if plan := f.dispatch(t, factors[task]); plan != nil {
			scores[task] = timing.Evaluate(f.best.Plant(), plan)
			f.best.Offer(plan, engine.Rank{Iteration: -2, Task: len(f.tried) + task})
		}
	})
	f.tried = append(f.tried, factors...)

	for i, score := range scores {
		if score.CompareCost(f.cheapest) < 0 {
			f.fittest, f.cheapest, gained = factors[i], score, true
		}
	}
	return gained
}

// climb is a compass search from the fittest factors, in ever smaller steps.
func (f *fitting) climb(withSetups bool) {
	for _, step := range [...]float64{4, 2, 1.375} {
		for gained := true; gained && len(f.tried) < MostDispatches; {
			at := f.fittest
			around := []lookahead{{at.slack * step, at.setup}, {at.slack / step, at.setup}}
			if withSetups {
				around = append(around, lookahead{at.slack, at.setup * step}, lookahead{at.slack, at.setup / step})
			}
			gained = f.try(around...)
		}
	}
}

// slackFor is a first guess at the factor on the slack's scale, which must grow with the plan.
func slackFor(jobs int) float64 { return float64(jobs/JobsPerSlack + 1) }
