package fleet

import (
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

func TestEveryStepIsScoredAsTimingDoes(t *testing.T) {
	for seed := range testproblem.Seeds(200) {
		rng := testproblem.Seeded(seed)
		plant := testproblem.Fleet(rng, testproblem.Plant(rng, 12))
		testproblem.OnThread(t, func(thread *pool.Thread) {
			l := NewLayout(thread, plant)
			if seed%2 == 0 {
				for m := range l.vehicles {
					l.vehicles[m].from, l.vehicles[m].to = nil, nil
				}
			}
			s := newSearch(l)
			s.rng = new(random.New(uint64(seed), 0, 0))
			s.load(plant.Pinned(), nil)
			s.complete(thread, l.free)
			for step := 0; step < 40 && len(l.free) > 0; step++ {
				s.step(1000)
				plan := make(model.Plan, len(s.routes))
				for m := range plan {
					plan[m] = s.routes[m].appendStops(nil)
				}
				want := timing.Evaluate(plant, plan)
				want.Makespan = 0
				if plant.MoveWeight == 0 {
					want.Moved = 0
				}
				if err := timing.Check(plant, plan); err != nil || s.score != want {
					t.Errorf("seed %d: %v scores %+v, want %+v (%v)", seed, plan, s.score, want, err)
					return
				}
			}
		})
	}
}
