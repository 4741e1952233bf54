package prices

import (
	"testing"

	"github.com/parptm/parptm/solver/internal/bound/heads"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

func TestNoPlanBeatsTheBounds(t *testing.T) {
	raised := 0
	testproblem.OnThread(t, func(thread *pool.Thread) {
		for seed := range testproblem.Seeds(160) {
			plant := testproblem.Shop(testproblem.Seeded(seed), 2+seed%3)
			l := list.NewLayout(plant)
			simple := heads.Of(l)
			bound := simple.Floor.Cost
			// Longer cells round more.
			l.MeanDuration *= float64(1 + seed%4*4)
			ascent := New(l, simple.Heads, int64(20+seed%40))
			for step := 0; ascent != nil && step < 60; step++ {
				bound = max(bound, simple.Floor.Cost-simple.Tardiness+ascent.Step(thread, 2*simple.Tardiness+50))
			}
			if bound > simple.Floor.Cost {
				raised++
			}

			floor := simple.Floor
			testproblem.EveryPlan(plant, func(s timing.Score) {
				if timing.Objective(plant, s) < bound || s.Forbidden < floor.Forbidden || s.Overrun < floor.Overrun ||
					s.Makespan < floor.Makespan || s.SetupTime < floor.SetupTime {
					t.Errorf("seed %d: %+v beats the bound %d or the floor %+v", seed, s, bound, floor)
				}
			})
		}
	})
	if raised < 8 && !testing.Short() {
		t.Errorf("prices raised only %d bounds", raised)
	}
}
