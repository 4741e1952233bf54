package parallel

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/bound/exact"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

func plainShop(rng *rand.Rand, jobs, machines int) *model.Plant {
	p := &model.Problem{}
	longest, tick := 1+rng.Int64N(30), 1+2*rng.Int64N(2)
	for range jobs {
		due := rng.Int64N(tick*longest*int64(jobs)/int64(2*machines)+4) - 3
		p.Jobs = append(
			p.Jobs,
			model.Job{ProcessingTime: tick * (1 + rng.Int64N(longest)), DueDate: due, Weight: rng.Int64N(6)},
		)
	}
	plant := testproblem.PlantOf(p)
	plant.Machines = slices.Repeat(plant.Machines, machines)
	return plant
}

func TestTheBoundRisesToTheBestPlanAndNoFurther(t *testing.T) {
	for seed := range testproblem.Seeds(1500) {
		rng := testproblem.Seeded(seed)
		plant := plainShop(rng, 1+seed%10, 2+rng.IntN(4))
		poor := testproblem.RandomPlan(rng, plant)
		var least int64
		testproblem.OnThread(
			t,
			func(thread *pool.Thread) { least = timing.Evaluate(plant, exact.Exhaust(thread, plant, poor)).Cost },
		)
		// One above the optimum rules out the most, and a narrow sweep at poor prices drops states even here.
		cost := []int64{timing.Evaluate(plant, poor).Cost, least + 1}[rng.IntN(2)]
		search, lowest := New(plant), cost
		search.width, search.sweepAt = 1, 1+rng.IntN(60)
		for !search.Done() {
			if _, found := search.Step(poor, cost); found != nil {
				lowest = min(lowest, timing.Evaluate(plant, found).Cost)
			}
			if search.Bound() > least {
				t.Fatalf("seed %d: the bound is %d, above the best plan's %d", seed, search.Bound(), least)
			}
		}
		if search.Bound() != least || lowest != least {
			t.Errorf("seed %d: it ends with the bound %d and the cost %d, want %d", seed, search.Bound(), lowest, least)
		}
	}
}

func TestTheSearchTakesNoPlantWithAFurtherFeature(t *testing.T) {
	closed := model.NewCalendar([]model.Period{{From: 1, To: 2}})
	for name, change := range map[string]func(*model.Plant){
		"a release":     func(p *model.Plant) { p.Jobs[1].Release = 1 },
		"a deadline":    func(p *model.Plant) { p.Jobs[1].Deadline = 9 },
		"a pin":         func(p *model.Plant) { p.Machines[1].Pinned = []int{0} },
		"a first setup": func(p *model.Plant) { p.Machines[1].InitialSetups = []int64{0, 1} },
		"a barred job":  func(p *model.Plant) { p.Machines[1].ForbiddenFirst = []bool{true, false} },
		"a speed":       func(p *model.Plant) { p.Machines[1].Durations = []int64{99, 99} },
		"no duration":   func(p *model.Plant) { p.Machines[0].Durations[0] = 0 },
		"a move weight": func(p *model.Plant) { p.MoveWeight = 1 },
		"a calendar":    func(p *model.Plant) { p.Machines[0].Calendar, p.Machines[1].Calendar = closed, closed },
		"setups": func(p *model.Plant) {
			p.Machines[0].Setups = [][]int64{{0, 1}, {1, 0}}
			p.Machines[1] = p.Machines[0]
		},
	} {
		plant := plainShop(testproblem.Seeded(1), 2, 2)
		change(plant)
		if New(plant) != nil {
			t.Errorf("it takes a plant with %s", name)
		}
	}
}
