package ordering

import (
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func TestExchangesKeepPrecedenceAndTheCost(t *testing.T) {
	testproblem.OnThread(t, func(thread *pool.Thread) {
		for seed := range testproblem.Seeds(200) {
			n := 2 + seed%20
			plant := testproblem.Only(testproblem.Shop(testproblem.Seeded(seed), n), Supports)
			s, _ := Method(list.NewLayout(plant)).New().(*search)
			sequence := []int32{int32(n)}
			for job := range int32(n + 1) {
				sequence = append(sequence, job)
			}
			s.load(sequence)

			for turn := range 10 {
				s.kick(new(random.New(1, seed, turn)))
				kicked := s.cost
				s.descend(thread)
				plan := model.Plan{nil}
				for _, job := range s.sequences[0][1 : n+1] {
					plan[0] = append(plan[0], int(job))
				}
				if want := testproblem.NaiveScore(plant, plan); want.Forbidden > 0 || s.cost != want.SetupTime || kicked < s.cost {
					t.Errorf("seed %d: %d became %d, and %v has %+v", seed, kicked, s.cost, plan, want)
					return
				}
			}
		}
	})
}
