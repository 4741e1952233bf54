package ptm

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

// agreeing is a terrain whose members all have job 3 first, and differ in the rest.
type agreeing struct{ fixedFirst []int32 }

func (a *agreeing) Descend(_ *pool.Thread, fixed *engine.FixedSet, _ *random.Stream, from engine.Rank) []int32 {
	if from.Task == 0 {
		a.fixedFirst = append(a.fixedFirst, fixed.At(0))
	}
	turn := int32(from.Task)
	return []int32{3, turn % 3, (turn + 1) % 3, (turn + 2) % 3}
}

func train(t *testing.T, settings engine.Settings, terrain Terrain, jobs int) {
	group := pool.NewGroup(t.Context(), func(err error) { t.Error(err) }, pool.New(1), 1)
	trainer := New(settings, terrain, engine.NewFixedSets(engine.OwnNumbers(jobs), settings, group.Stopped), false)
	loop := engine.Loop{Group: group, Settings: settings}
	for more := true; more; {
		more = loop.Step(trainer)
	}
}

var settings = engine.Settings{
	Islands:        2,
	PopulationSize: 6,
	MaxAge:         2,
	FixThreshold:   0.7,
	Cooperative:    true,
	Iterations:     3,
}

func TestAJobOnWhichTheMembersAgreeIsFixedForTheNext(t *testing.T) {
	terrain := &agreeing{}
	train(t, settings, terrain, 4)
	if want := []int32{engine.Free, 3, 3}; !slices.Equal(terrain.fixedFirst, want) {
		t.Errorf("the first position has %v, want %v", terrain.fixedFirst, want)
	}
}

func TestMembersOnAPlantAreLocalMinimaOfInserts(t *testing.T) {
	for seed := range 40 {
		rng := testproblem.Seeded(seed)
		plant := testproblem.Plant(rng, 7)
		best := engine.NewIncumbent(plant, func(timing.Score) bool { return false }, func(model.Plan, timing.Score) {})
		best.Offer(testproblem.RandomPlan(rng, plant), engine.Rank{})
		testproblem.OnThread(t, func(th *pool.Thread) {
			train(t, settings, NewPlant(lanes.NewLayout(th, plant), best, 1), len(plant.Jobs))
		})

		for _, plan := range inserts(best.Plan()) {
			if timing.Check(plant, plan) == nil && testproblem.NaiveScore(plant, plan).Less(best.Score()) {
				t.Fatalf("seed %d: %v beats %v", seed, plan, best.Plan())
			}
		}
	}
}

func inserts(plan model.Plan) (plans []model.Plan) {
	for from, sequence := range plan {
		for at, job := range sequence {
			rest := plan.Clone()
			rest[from] = slices.Delete(rest[from], at, at+1)
			for to := range rest {
				for place := range len(rest[to]) + 1 {
					moved := rest.Clone()
					moved[to] = slices.Insert(moved[to], place, job)
					plans = append(plans, moved)
				}
			}
		}
	}
	return plans
}
