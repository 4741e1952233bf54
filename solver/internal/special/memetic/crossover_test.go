package memetic

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/special/descent"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func TestEveryCrossIsAPermutation(t *testing.T) {
	testproblem.OnThread(t, func(th *pool.Thread) {
		for seed := range 300 {
			size, rng := 2+seed%40, random.New(uint64(seed), 0, 0)
			n := newCrosser(
				descent.NewWindow(
					th,
					testproblem.Awkward(testproblem.Seeded(seed), size),
					testproblem.Seeded(seed).Perm(size),
					0,
					size,
				),
			)
			var parents [2]*offspring
			for i := range parents {
				parents[i] = &offspring{Member: descent.Member{Permutation: engine.Identity(size)}, before: make([]int32, size+1)}
				if seed%10 > 0 {
					random.Shuffle(&rng, parents[i].Permutation)
				}
				parents[i].recordArcs()
			}
			for kind, cross := range []func(){
				func() { n.edgeAssembly(&rng, parents[0], parents[1]) },
				func() { n.blockCrossover(&rng, parents[0].Permutation, parents[1].Permutation) },
				func() { n.orderCrossover(&rng, parents[0].Permutation, parents[1].Permutation) },
			} {
				clear(n.order)
				cross()
				if !slices.Equal(slices.Sorted(slices.Values(n.order)), engine.Identity(size)) {
					t.Errorf("seed %d: cross %d gives %v", seed, kind, n.order)
				}
			}
		}
	})
}
