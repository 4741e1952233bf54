package solver

import (
	"fmt"
	"slices"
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
	{testproblem.Matrix, testproblem.Tight, 200, 120},
	{testproblem.Matrix, testproblem.Tight, 1000, 48},
	{testproblem.Families, testproblem.Loose, 1000, 48},
	{testproblem.NoSetups, testproblem.Loose, 1000, 300},
	{testproblem.Map, testproblem.Tight, 450, 150},
}

// BenchmarkThreads does the same work on one thread and on two, in turn, and gives the median ratio of the times.
func BenchmarkThreads(b *testing.B) {
	for _, s := range searches {
		b.Run(fmt.Sprintf("%s/%s/%d", s.setups, s.due.Name, s.jobs), func(b *testing.B) {
			p := public(testproblem.Drawn(s.jobs, s.jobs, s.setups, s.due))
			var ratios []float64
			for b.Loop() {
				var took [2]time.Duration
				for i := range took {
					options := Options{Threads: i + 1, Islands: 2, Iterations: s.iterations, NoProof: true}
					took[i] = mustSolve(b, p, options, (*run).search).Elapsed
				}
				ratios = append(ratios, float64(took[0])/float64(took[1]))
			}
			slices.Sort(ratios)
			b.ReportMetric(ratios[len(ratios)/2], "times-as-fast")
		})
	}
}
