package route

import (
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func TestBreedingGains(t *testing.T) {
	const stops, size, apart = 60, 5, 10
	problem := testproblem.Drawn(1, stops, testproblem.Map, testproblem.Tight)
	testproblem.OnThread(t, func(thread *pool.Thread) {
		own, rng, home := New(NewMap(thread, problem, 0)), random.New(1, 0, 0), newPopulation(size)
		home.MakeRoom(size)
		for slot := range size {
			own.Shuffle(&rng, testproblem.Seeded(1).Perm(stops))
			own.Descend(thread)
			own.Save(&home.Children[slot].Plan)
		}
		home.Select(apart)
		first := home.Parents[0].Plan.Cost

		for range 10 {
			before := home.Parents[0].Plan.Cost
			home.MakeRoom(size + 2)
			for slot := range home.Children {
				home.breed(thread, own, &rng, slot)
				own.Save(&home.Children[slot].Plan)
			}
			home.Select(apart)
			if len(home.Parents) != size || home.Parents[0].Plan.Cost > before {
				t.Errorf("%d routes survive, and the best went from %d to %d", len(home.Parents), before, home.Parents[0].Plan.Cost)
			}
		}
		if home.Parents[0].Plan.Cost >= first {
			t.Errorf("the best route stays at %d", first)
		}
	})
}
