package general

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

func TestAChildIsAPlanWithItsFathersRegion(t *testing.T) {
	novel := 0
	testproblem.OnThread(t, func(th *pool.Thread) {
		for seed := 0; seed < 500 && !t.Failed(); seed++ {
			draw, rng := testproblem.Seeded(seed), random.New(uint64(seed), 0, 0)
			plant := testproblem.Plant(draw, 2+seed%20)
			search, c := lanes.NewSearch(lanes.NewLayout(th, plant)), newCrosser(plant)
			var mother, father member
			for _, parent := range []*member{&mother, &father} {
				search.Load(testproblem.RandomPlan(draw, plant), nil)
				parent.record(search)
			}

			c.cross(&rng, &mother, &father)
			if err := timing.Check(plant, c.plan); err != nil {
				t.Errorf("seed %d: %v", seed, err)
			}
			for job, place := range father.places {
				if c.region.holds(place) && !slices.Contains(c.plan[place.Machine], job) {
					t.Errorf("seed %d: job %d is not on its father's machine", seed, job)
				}
			}
			if !slices.Equal(c.before, mother.before) && !slices.Equal(c.before, father.before) {
				novel++
			}
		}
	})
	if novel < 200 {
		t.Errorf("only %d children differ from both parents", novel)
	}
}
