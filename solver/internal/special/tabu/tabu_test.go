package tabu

import (
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

// jobShop has due dates for odd seeds, and else a choice of machines.
func jobShop(seed int) *list.Layout {
	rng := testproblem.Seeded(seed)
	plant := testproblem.Only(testproblem.Shop(rng, 3*(2+seed%13)), Supports)
	testproblem.Route(rng, plant, 3, false)
	plant.MakespanWeight = int64(1 - seed%2)
	for j := range plant.Jobs {
		if seed%2 == 0 {
			plant.Jobs[j].Weight, plant.Jobs[j].DueDate = 0, model.Never
			plant.Machines[rng.IntN(len(plant.Machines))].Durations[j] = rng.Int64N(12)
		}
	}
	return list.NewLayout(plant)
}

func improve(t *testing.T, l *list.Layout) (record int64, best []list.Entry) {
	arranged, err := list.Arrange(l, nil)
	if err != nil {
		t.Fatal(err)
	}
	s := newSearch(l)
	testproblem.OnThread(t, func(thread *pool.Thread) {
		best = s.Improve(thread, new(random.Stream), arranged.Entries, shop.Lesson{Work: 30_000})
	})
	return s.record, best
}

func TestTheGraphsCostIsThePlansWithEitherKernel(t *testing.T) {
	defer func(has bool) { hasVectorKernels = has }(hasVectorKernels)
	vector, suited := hasVectorKernels, 0
	for seed := range testproblem.Seeds(200) {
		l := jobShop(seed)
		if !Suits(l) {
			continue
		}
		suited++
		hasVectorKernels = vector
		record, best := improve(t, l)
		want := testproblem.NaiveScore(l.Plant, list.NewFloor(l).Plan(best)).Cost

		hasVectorKernels = false
		if portable, _ := improve(t, l); record != want || portable != want {
			t.Fatalf("seed %d: the cost is given as %d and %d, but is %d", seed, record, portable, want)
		}
	}
	if suited < testproblem.Seeds(200)*3/4 {
		t.Errorf("only %d shops suit it", suited)
	}
}
