package flow

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func TestAnInsertTakesTheBestPlace(t *testing.T) {
	for seed := range testproblem.Seeds(200) {
		rng, orders := testproblem.Seeded(seed), 2+seed%6
		plant := testproblem.Only(testproblem.Shop(rng, 3*orders), Supports)
		testproblem.Route(rng, plant, 3, true)
		plant.MakespanWeight = 1
		for j := range plant.Jobs {
			plant.Jobs[j].Weight, plant.Jobs[j].DueDate = 0, model.Never
		}
		l := list.NewLayout(plant)
		s, _ := Of(l).Method().New().(*search)
		s.load(rng.Perm(orders))

		for range 5 {
			order, want := s.remove(rng.IntN(orders)), int64(model.Never)
			for place := range orders {
				entries := s.write(nil, slices.Insert(slices.Clone(s.sequence), place, order))
				want = min(want, testproblem.NaiveScore(plant, list.NewFloor(l).Plan(entries)).Makespan)
			}
			if got := s.insert(new(random.Stream), order); got != want {
				t.Fatalf("seed %d: the makespan is %d, want %d", seed, got, want)
			}
		}
	}
}
