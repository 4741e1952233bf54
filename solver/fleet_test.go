package solver

import (
	"reflect"
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func TestSmallFleetsGetTheirBestScore(t *testing.T) {
	for seed := range testproblem.Seeds(160) {
		rng := testproblem.Seeded(seed)
		drawn := testproblem.Fleet(rng, testproblem.Plant(rng, 5))
		r, got := solvePlant(t, drawn, func(o *Options) { o.Iterations = 1 }, portfolio())
		if want := testproblem.BestScore(drawn); got.CompareCost(want) != 0 || !r.Optimal {
			t.Errorf("seed %d: %v give %+v, want %+v", seed, r.Method, got, want)
		}
	}
}

// town has stops with windows on a map, and so many vans that hold 20 each.
func town(stops, vans int) *Problem {
	rng := testproblem.Seeded(stops)
	p := &Problem{Plant: &Plant{SetupWeight: 1, Map: &Map{Speed: 1, Steps: 1, Step: 1}}}
	for range stops {
		opens := rng.Int64N(2000)
		p.Jobs, p.Plant.Loads = append(p.Jobs, Job{ProcessingTime: 10}), append(p.Plant.Loads, 1+rng.Int64N(3))
		p.Plant.Rules = append(p.Plant.Rules, JobRules{ReleaseDate: opens, HardDeadline: new(opens + 400)})
		p.Plant.Map.Points = append(p.Plant.Map.Points, Point{200 * rng.Float64(), 200 * rng.Float64()})
	}
	p.InitialSetups, p.Plant.FinalSetups = p.Plant.Map.From(Point{100, 100}), p.Plant.Map.From(Point{100, 100})
	p.Plant.Machines = slices.Repeat([]Machine{{Capacity: new(int64(20)), AvailableUntil: new(int64(2600))}}, vans)
	return p
}

func solveTown(t *testing.T, p *Problem, options Options) Result {
	t.Helper()
	r, err := Solve(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestALargeFleetKeepsItsRulesOnAnyThreads(t *testing.T) {
	p := town(testproblem.Effort(2500, 300), testproblem.Effort(270, 36))
	one := solveTown(t, p, Options{Iterations: 2, Islands: 2, Threads: 1})
	two := solveTown(t, p, Options{Iterations: 2, Islands: 2, Threads: 2})
	if one.Overload+one.Overrun > 0 || !reflect.DeepEqual(one.Plan, two.Plan) {
		t.Errorf("the costs are %d and %d, with the overload %d and the overrun %d", one.Cost, two.Cost, one.Overload,
			one.Overrun)
	}
}

func TestTooFewVansAreOverloadedNoMoreThanTheyMust(t *testing.T) {
	p := town(100, 8)
	r := solveTown(t, p, Options{Iterations: 4, Islands: 2})
	if want := model.Sum(p.Plant.Loads) - 8*20; r.Overload != want || r.Overrun > 0 {
		t.Errorf("the overload is %d and the overrun %d, want %d and 0", r.Overload, r.Overrun, want)
	}
}

func TestAFleetThatIsPlannedAgainKeepsItsRoutes(t *testing.T) {
	p := town(100, 13)
	first := solveTown(t, p, Options{Iterations: 6, Islands: 2})
	initial := Plan(model.Plan(first.Plan).Clone())
	longest := slices.IndexFunc(initial, func(route []int) bool { return len(route) > 3 })
	initial[longest] = initial[longest][2:]

	for weight, most := range map[int64]int{0: 50, 1000: 0} {
		r := solveTown(t, p, Options{Iterations: 2, Islands: 2, Seed: 5, InitialPlan: initial, MoveWeight: weight})
		if len(r.Moved) > most || r.Cost > first.Cost || r.Overload+r.Overrun > 0 {
			t.Errorf("with a weight of %d, %d stops move, and the cost goes from %d to %d",
				weight, len(r.Moved), first.Cost, r.Cost)
		}
	}
}
