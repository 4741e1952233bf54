package lanes

import (
	"math"
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

// A bound that hides a move, or a sum that drifts, shows as a difference from timing the plan anew.
func TestEveryMoveHasItsTruePriceAndNoBoundHidesIt(t *testing.T) {
	priced := 0
	testproblem.OnThread(t, func(th *pool.Thread) {
		for seed := 0; seed < 600 && !t.Failed(); seed++ {
			draw, rng := testproblem.Seeded(seed), random.New(uint64(seed), 0, 0)
			plant := testproblem.Plant(draw, 2+seed%20)
			s := NewSearch(NewLayout(th, plant))
			s.Weights = Weights{Forbidden: 1000, Overrun: 16, Cost: 1, SetupTime: 0.25, Moved: 0.125}
			s.Load(testproblem.RandomPlan(draw, plant), nil)
			for range 60 {
				if s.Draw(&rng) && !math.IsInf(s.Price(math.MaxFloat64), 1) {
					priced++
					checkMove(t, seed, s)
				}
			}
		}
	})
	if priced < 10_000 {
		t.Errorf("only %d moves were priced", priced)
	}
}

func checkMove(t *testing.T, seed int, s *Search) {
	before, energy := s.Score(), s.Price(math.MaxFloat64)
	if again := s.Price(energy); again != energy {
		t.Errorf("seed %d: a move of %v is priced %v when that is the limit", seed, energy, again)
		return
	}
	promised := s.Priced()
	s.Apply()
	plan := s.CopyPlan(nil)
	after := naiveScore(s.plant, plan)
	change := after.Minus(before)
	if promised != after || s.Score() != after || s.Weights.energy(&change) != energy {
		t.Errorf("seed %d: promised %+v, kept %+v, and the plan has %+v", seed, promised, s.Score(), after)
	}
	for m, machine := range s.plant.Machines {
		if len(s.plant.Missing(plan)) > 0 || !slices.Equal(plan[m][:len(machine.Pinned)], machine.Pinned) {
			t.Errorf("seed %d: %v lacks a job or a pin", seed, plan)
		}
	}
}

func TestARebuiltPlanHasItsTrueScoreAndARefusedOneIsUndone(t *testing.T) {
	var stood, undone int
	testproblem.OnThread(t, func(th *pool.Thread) {
		for seed := 0; seed < 300 && !t.Failed(); seed++ {
			draw, rng := testproblem.Seeded(seed), random.New(uint64(seed), 0, 0)
			plant := testproblem.Plant(draw, 2+seed%20)
			s := NewSearch(NewLayout(th, plant))
			s.Weights = Strict
			s.Load(testproblem.RandomPlan(draw, plant), nil)
			for range 20 {
				before, score := s.CopyPlan(nil), s.Score()
				stands := s.Rebuild(&rng, 0)
				after := s.CopyPlan(nil)
				if timing.Check(plant, after) != nil || s.Score() != naiveScore(plant, after) ||
					score.CompareCost(s.Score()) < 0 {
					t.Errorf("seed %d: %v became %v, with the score %+v", seed, before, after, s.Score())
				}
				if stands {
					stood++
				} else if slices.EqualFunc(before, after, slices.Equal) {
					undone++
				}
			}
		}
	})
	if min(stood, undone) < 200 || stood+undone != 6000 {
		t.Errorf("of 6000, %d stood and %d were undone", stood, undone)
	}
}

// The plants of a later release will have features that the shifts do not know.
func TestMovesHaveTheirTruePriceWithoutTheFastPaths(t *testing.T) {
	testproblem.OnThread(t, func(th *pool.Thread) {
		for seed := range 50 {
			draw, rng := testproblem.Seeded(seed), random.New(uint64(seed), 0, 0)
			layout := NewLayout(th, testproblem.Plant(draw, 12))
			layout.shifts = false
			s := NewSearch(layout)
			s.Weights = Weights{Cost: 1}
			s.Load(testproblem.RandomPlan(draw, layout.Plant), nil)
			for range 30 {
				if s.Draw(&rng) && !math.IsInf(s.Price(math.MaxFloat64), 1) {
					checkMove(t, seed, s)
				}
			}
		}
	})
}

// naiveScore leaves out the makespan, which lanes do not keep.
func naiveScore(plant *model.Plant, plan model.Plan) timing.Score {
	score := testproblem.NaiveScore(plant, plan)
	score.Makespan = 0
	return score
}
