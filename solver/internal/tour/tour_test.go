package tour

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func TestKicksAndDescentsKeepPinsAndCostAndLeaveNoGainfulReversal(t *testing.T) {
	for seed := range 200 {
		// With so few jobs, each is among the nearest of all others.
		problem, pinned := testproblem.Typical(5+seed%5), seed%3
		sequence := testproblem.Seeded(seed).Perm(len(problem.Jobs))
		testproblem.OnThread(t, func(thread *pool.Thread) {
			tour, rng := New(NewMap(thread, problem, pinned)), random.New(uint64(seed), 0, 0)
			tour.Load(sequence)
			tour.Kick(&rng)
			for cost := int64(-1); cost != tour.Cost(); tour.Descend(thread) {
				cost = tour.Cost()
				tour.WakeAll()
			}
			found := tour.Sequence(nil)
			if tour.Cost() != testproblem.NaiveCost(problem, found) || !slices.Equal(found[:pinned], sequence[:pinned]) {
				t.Errorf("seed %d: %v from %v has the cost %d", seed, found, sequence, tour.Cost())
			}
			for from := pinned; from < len(found); from++ {
				for to := from + 2; to <= len(found); to++ {
					turned := slices.Clone(found)
					if slices.Reverse(turned[from:to]); testproblem.NaiveCost(problem, turned) < tour.Cost() {
						t.Errorf("seed %d: reversing %d to %d of %v gains", seed, from, to, found)
					}
				}
			}
		})
	}
}
