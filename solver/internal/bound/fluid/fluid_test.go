package fluid

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func pricesPoured(thread *pool.Thread, jobs int) []float64 {
	plant := testproblem.PlantOf(testproblem.Drawn(jobs, jobs, testproblem.NoSetups, testproblem.Tight))
	prices, _ := newFluid(thread, plant, testproblem.RandomPlan(testproblem.Seeded(jobs), plant)).sinkhorn(thread)
	return prices
}

func TestTheKernelsPourToTheSamePrices(t *testing.T) {
	testproblem.OnThread(t, func(thread *pool.Thread) {
		for jobs := 1; jobs < 14; jobs++ {
			had := hasVectorKernel
			hasVectorKernel = false
			portable := pricesPoured(thread, jobs)
			hasVectorKernel = had
			if vector := pricesPoured(thread, jobs); !slices.Equal(portable, vector) {
				t.Errorf("%d jobs have the prices %v and %v", jobs, portable, vector)
			}
		}
	})
}

func BenchmarkFluid(b *testing.B) {
	testproblem.BothKernels(b, &hasVectorKernel, func(thread *pool.Thread) { pricesPoured(thread, 1000) })
}
