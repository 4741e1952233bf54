package solver

import (
	"fmt"
	"slices"
	"testing"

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
	{testproblem.Matrix, testproblem.Tight, 200, 120},
	{testproblem.Matrix, testproblem.Tight, 1000, 48},
	{testproblem.Families, testproblem.Loose, 1000, 48},
	{testproblem.NoSetups, testproblem.Loose, 1000, 80},
	{testproblem.Map, testproblem.Tight, 450, 150},
}

// BenchmarkThreads does the same work on one thread and on two, in turn, and gives the median ratio of the times.
func BenchmarkThreads(b *testing.B) {
	for _, s := range searches {
		b.Run(fmt.Sprintf("%s/%s/%d", s.setups, s.due.Name, s.jobs), func(b *testing.B) {
			p := public(testproblem.Drawn(s.jobs, s.jobs, s.setups, s.due))
			var ratios []float64
			for b.Loop() {
				ratios = append(ratios, searchTime(b, p, 1, s.iterations)/searchTime(b, p, 2, s.iterations))
			}
			slices.Sort(ratios)
			b.ReportMetric(ratios[len(ratios)/2], "times-as-fast")
		})
	}
}

// searchTime leaves out the first plans and the polishing, which a run of one iteration has too.
func searchTime(b *testing.B, p *Problem, threads, iterations int) float64 {
	options := Options{Threads: threads, Islands: 2, Iterations: 1, NoProof: true}
	fixed := mustSolve(b, p, options, (*run).search).Elapsed
	options.Iterations += iterations
	return (mustSolve(b, p, options, (*run).search).Elapsed - fixed).Seconds()
}
