package solver

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/parptm/parptm/solver/internal/descent"
	"github.com/parptm/parptm/solver/internal/island"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

var (
	cliffTime = flag.Duration("cliff-time", 3*time.Second, "the longer time limit of BenchmarkCliffs")
	cliffSeed = flag.Int("cliff-seed", 1, "the seed from which BenchmarkCliffs draws its instances")
)

// BenchmarkCliffs compares a run with one of a tenth of its time, and with a
// descent over the whole plan that has all of it. A ratio above 1 is a cliff.
func BenchmarkCliffs(b *testing.B) {
	for _, setups := range []testproblem.Setups{testproblem.NoSetups, testproblem.Families, testproblem.Matrix, testproblem.Map} {
		for _, due := range []testproblem.DueDates{testproblem.Loose, testproblem.Tight} {
			for _, jobs := range []int{100, 200, 450, 1000, 2000, 5000} {
				b.Run(fmt.Sprintf("%s/%s/%d", setups, due.Name, jobs), func(b *testing.B) {
					p := testproblem.Drawn(*cliffSeed*jobs, jobs, setups, due)
					short := mustSolve(b, public(p), Options{TimeLimit: *cliffTime / 10}, (*run).search).Cost
					long := mustSolve(b, public(p), Options{TimeLimit: *cliffTime}, (*run).search).Cost
					b.ReportMetric(0, "ns/op")
					b.ReportMetric(float64(long), "cost")
					b.ReportMetric(ratio(long, short), "of-short")
					b.ReportMetric(ratio(long, descendWhole(b, p, *cliffTime)), "of-descent")
				})
			}
		}
	}
}

func ratio(cost, other int64) float64 { return float64(cost+1) / float64(other+1) }

// descendWhole starts from the best dispatch rule. Only the descent itself counts against the limit.
func descendWhole(b *testing.B, p *model.Problem, limit time.Duration) int64 {
	fail := func(err error) { b.Error(err) }
	best := island.NewIncumbent(public(p).plant(), func(model.Score) bool { return false }, func(model.Plan, model.Score) {})
	island.Dispatch(pool.NewCrew(b.Context(), fail, pool.New(1), 1), p, nil, best, true)
	plan := slices.Clone(best.Plan()[0])
	var window *descent.Window
	testproblem.OnThread(b, func(t *pool.Thread) {
		window = descent.NewWindow(t, p, plan, 0, len(plan))
		window.FindNeighbours(t)
	})

	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	d, order := descent.New(window), descent.Identity(window.Size)
	pool.NewCrew(ctx, fail, pool.New(1), 1).Each(1, func(t *pool.Thread, _ int) {
		for cost := int64(-1); cost != d.Cost() && t.Proceed(); order = d.Order() {
			cost = d.Cost()
			descent.LoadAwake(d, order)
			d.Descend(t)
		}
	})
	window.Place(plan, d.Order())
	return p.Cost(plan)
}
