package exact

import (
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

func TestExhaustAndFloorAgreeWithTryingEveryPlan(t *testing.T) {
	testproblem.OnThread(t, func(th *pool.Thread) {
		for seed := range testproblem.Seeds(400) {
			rng := testproblem.Seeded(seed)
			plant := testproblem.Plant(rng, 1+seed%5)
			want, floor := testproblem.BestScore(plant), Floor(plant)
			got := testproblem.NaiveScore(plant, Exhaust(th, plant, testproblem.RandomPlan(rng, plant)))
			got.Makespan = want.Makespan
			if got != want {
				t.Errorf("seed %d: the score is %+v, want %+v", seed, got, want)
			}
			testproblem.EveryPlan(plant, func(s timing.Score) {
				if s.Forbidden < floor.Forbidden || s.Overrun < floor.Overrun || timing.Objective(plant, s) < floor.Cost {
					t.Errorf("seed %d: %+v beats the floor %+v", seed, s, floor)
				}
			})
		}
	})
}
