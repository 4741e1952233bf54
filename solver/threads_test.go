package solver

import (
	"fmt"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/parptm/parptm/solver/internal/testproblem"
)

// searches has a problem for each search on one machine, with the iterations of about a second.
var searches = []struct {
	setups           testproblem.Setups
	due              testproblem.DueDates
	jobs, iterations int
}{
	{testproblem.Matrix, testproblem.Loose, 60, 300},
	{testproblem.Matrix, testproblem.Tight, 60, 300},
	{testproblem.Matrix, testproblem.Tight, 200, 180},
	{testproblem.Matrix, testproblem.Tight, 1000, 48},
	{testproblem.Families, testproblem.Loose, 1000, 48},
	{testproblem.NoSetups, testproblem.Loose, 1000, 40},
	{testproblem.Map, testproblem.Tight, 450, 150},
}

// BenchmarkThreads gives the work of two threads against one, in a time limit and on iterations. Two
// runs that share nothing show what the machine allows. Each figure is a median.
func BenchmarkThreads(b *testing.B) {
	for _, s := range searches {
		b.Run(fmt.Sprintf("%s/%s/%d", s.setups, s.due.Name, s.jobs), func(b *testing.B) {
			p := public(testproblem.Drawn(s.jobs, s.jobs, s.setups, s.due))
			var timed, counted, apart []float64
			for b.Loop() {
				timed = append(timed, descentsInTime(b, p, 2)/descentsInTime(b, p, 1))
				together := searchTime(b, p, 2, s.iterations)
				alone := searchTime(b, p, 1, s.iterations)
				counted = append(counted, alone/together)
				apart = append(apart, alone*rateOfTwoRuns(b, p, s.iterations))
			}
			b.ReportMetric(median(timed), "in-time")
			b.ReportMetric(median(counted), "on-iterations")
			b.ReportMetric(median(apart), "two-runs")
		})
	}
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// descentsInTime has an island for each thread, as a run has by default.
func descentsInTime(b *testing.B, p *Problem, threads int) float64 {
	result := mustSolve(b, p, Options{Threads: threads, TimeLimit: 3 * time.Second, NoProof: true}, portfolio())
	return float64(result.Descents)
}

// searchTime leaves out the polishing and the first plans, which a run of one iteration has too.
func searchTime(b *testing.B, p *Problem, threads, iterations int) float64 {
	timeOf := func(iterations int) time.Duration {
		return mustSolve(
			b,
			p,
			Options{Threads: threads, Islands: 2, Iterations: iterations, NoProof: true},
			portfolio(),
		).Elapsed
	}
	return (timeOf(1+iterations) - timeOf(1)).Seconds()
}

func rateOfTwoRuns(b *testing.B, p *Problem, iterations int) float64 {
	var times [2]float64
	var runs sync.WaitGroup
	for i := range times {
		runs.Go(func() { times[i] = searchTime(b, p, 1, iterations) })
	}
	runs.Wait()
	return 1/times[0] + 1/times[1]
}
