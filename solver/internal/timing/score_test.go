package timing_test

import (
	"testing"

	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

func TestScoreEqualsFollowingThePlanTickByTick(t *testing.T) {
	for seed := range 3000 {
		rng := testproblem.Seeded(seed)
		plant := testproblem.Plant(rng, 1+seed%14)
		plan := testproblem.RandomPlan(rng, plant)
		if got, want := timing.Evaluate(plant, plan), testproblem.NaiveScore(plant, plan); got != want {
			t.Fatalf("seed %d: the score is %+v, want %+v", seed, got, want)
		}
	}
}
