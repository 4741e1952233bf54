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
	if never := model.AllFeatures &^ (dropped | model.PaperFeatures | model.MoveWeight); never != 0 {
		t.Errorf("the features %b were never dropped", never)
	}
}
