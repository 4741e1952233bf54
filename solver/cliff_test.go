package solver

import (
	"context"
	"flag"
	"fmt"
	"testing"
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/special/descent"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

var (
	cliffTime = flag.Duration("cliff-time", 2*time.Second, "the time limit of the benchmarks on drawn instances")
	cliffSeed = flag.Int("cliff-seed", 1, "the seed from which they are drawn")
)

// BenchmarkCliffs compares a run with one of a tenth of its time, and with a
// descent over the whole plan that has all of it. A ratio above 1 is a cliff.
func BenchmarkCliffs(b *testing.B) {
	for _, setups := range []testproblem.Setups{testproblem.NoSetups, testproblem.Families, testproblem.Matrix,
		testproblem.Map} {
		for _, due := range []testproblem.DueDates{testproblem.Loose, testproblem.Tight} {
			for _, jobs := range []int{100, 200, 450, 1000, 2000, 5000} {
				b.Run(fmt.Sprintf("%s/%s/%d", setups, due.Name, jobs), func(b *testing.B) {
					p := testproblem.Drawn(*cliffSeed*jobs, jobs, setups, due)
					short := mustSolve(b, public(p), Options{TimeLimit: *cliffTime / 10}, portfolio()).Cost
					long := mustSolve(b, public(p), Options{TimeLimit: *cliffTime}, portfolio()).Cost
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
	plan := dispatched(b, p, true)
	var window *descent.Window
	testproblem.OnThread(b, func(t *pool.Thread) {
		window = descent.NewWindow(t, p, plan, 0, len(plan))
		window.FindNeighbours(t)
	})

	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	d, order := descent.New(window), engine.Identity(window.Size)
	pool.NewGroup(ctx, func(err error) { b.Error(err) }, pool.New(1), 1).Each(1, func(t *pool.Thread, _ int) {
		for cost := int64(-1); cost != d.Cost() && t.Proceed(); order = d.Permutation() {
			cost = d.Cost()
			descent.LoadAwake(d, order)
			d.Descend(t)
		}
	})
	window.Place(plan, d.Permutation())
	return timing.Tardiness(p, plan)
}

// BenchmarkReversals gives what they gain on routes with due dates and service times.
func BenchmarkReversals(b *testing.B) {
	for _, due := range []testproblem.DueDates{testproblem.Loose, testproblem.Tight} {
		for _, jobs := range []int{100, 200, 450, 1000} {
			b.Run(fmt.Sprintf("%s/%d", due.Name, jobs), func(b *testing.B) {
				p, options := public(testproblem.Drawn(*cliffSeed*jobs, jobs, testproblem.Map, due)), Options{TimeLimit: *cliffTime}
				with, without := mustSolve(b, p, options, portfolio()), mustSolve(b, p, options, without("route"))
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(ratio(with.Cost, without.Cost), "of-without")
			})
		}
	}
}
