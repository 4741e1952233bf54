package timing_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/parptm/parptm/solver/internal/model"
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

func TestThePapersFastPathAgrees(t *testing.T) {
	for seed := range 500 {
		rng := testproblem.Seeded(seed)
		p, sequence := testproblem.Awkward(rng, 1+seed%9), rng.Perm(1+seed%9)
		want := timing.Evaluate(testproblem.PlantOf(p), model.Plan{sequence}).Cost
		if got := timing.Tardiness(p, sequence); got != want {
			t.Fatalf("seed %d: the cost is %d, want %d", seed, got, want)
		}
	}
}

func TestCheckNamesWhatIsNoPlan(t *testing.T) {
	plant := &model.Plant{Jobs: make([]model.Task, 3), Machines: []model.Machine{
		{Durations: []int64{1, 1, 1}, Pinned: []int{1}},
		{Durations: []int64{model.Ineligible, 1, 1}},
	}}
	for want, plan := range map[string]model.Plan{
		"<nil>":        {{1, 0}, {2}},
		"machines":     {{1, 0, 2}},
		"pinned":       {{0, 1}, {2}},
		"no job 3":     {{1, 0}, {3}},
		"twice":        {{1, 0, 2}, {2}},
		"cannot run":   {{1}, {0, 2}},
		"2 never runs": {{1, 0}, nil},
	} {
		if got := fmt.Sprint(timing.Check(plant, plan)); !strings.Contains(got, want) {
			t.Errorf("%v gives %s, want %s", plan, got, want)
		}
	}
}
