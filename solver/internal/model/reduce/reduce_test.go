package reduce

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

func TestEveryPlanKeepsItsScore(t *testing.T) {
	var dropped model.Features
	for seed := range 4000 {
		rng := testproblem.Seeded(seed)
		given := testproblem.Plant(rng, 1+seed%6)
		if seed%3 == 0 {
			idle := given.Machines[0]
			idle.Durations, idle.Pinned = slices.Repeat([]int64{model.Ineligible}, len(given.Jobs)), nil
			given.Machines = append(given.Machines, idle)
		}
		r := Of(given)
		dropped |= given.Features() &^ r.Plant.Features()

		for range 5 {
			plan := testproblem.RandomPlan(rng, given)
			narrowed := r.Narrow(plan)
			got, want := timing.Evaluate(r.Plant, narrowed), testproblem.NaiveScore(given, plan)
			if got != want || !slices.EqualFunc(r.Restore(narrowed), plan, slices.Equal) {
				t.Fatalf("seed %d: the score of %v is %+v, want %+v", seed, plan, got, want)
			}
		}
	}
	if never := model.PlantFeatures &^ (dropped | model.PaperFeatures | model.MoveWeight); never != 0 {
		t.Errorf("the features %b were never dropped", never)
	}
}

func TestAShopWhoseLinksCannotBindBecomesAPlant(t *testing.T) {
	var dropped model.Features
	for seed := range testproblem.Seeds(3000) {
		rng := testproblem.Seeded(seed)
		given := testproblem.Only(testproblem.Shop(rng, 1+seed%6), model.PlantFeatures|model.Resources|model.OwnSetups)
		r := Of(given)
		if r.Plant.IsShop() {
			continue
		}
		dropped |= given.Features()
		plan := testproblem.RandomPlan(rng, r.Plant)
		restored := r.Restore(plan)
		if err := timing.Check(given, restored); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if got, want := timing.Evaluate(r.Plant, plan), testproblem.NaiveScore(given, restored); got != want {
			t.Fatalf("seed %d: the score of %v is %+v, want %+v", seed, restored, got, want)
		}
	}
	if !dropped.Has(model.Resources) || !dropped.Has(model.OwnSetups) {
		t.Errorf("only shops with the features %b became plants", dropped)
	}
}
