package solver

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/model/reduce"
	"github.com/parptm/parptm/solver/internal/special/tabu"
	"github.com/parptm/parptm/solver/internal/special/tardy"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

// drawFor has only the features that a method supports, in a shape that it can take.
func drawFor(m method, seed int) *model.Plant {
	rng := testproblem.Seeded(seed)
	if m.supports.Within(model.PlantFeatures) {
		return testproblem.Only(testproblem.Plant(rng, 5), m.supports)
	}
	if m.supports.Within(model.FleetFeatures) {
		return testproblem.Fleet(rng, testproblem.Plant(rng, 5))
	}
	drawn := testproblem.Only(testproblem.Shop(rng, 4), m.supports)
	if m.supports.Has(model.Vehicles) {
		return testproblem.Fleet(rng, drawn)
	}
	if m.name == "flow" || m.name == "tabu" {
		testproblem.Route(rng, drawn, 2, m.name == "flow")
		drawn.MakespanWeight = int64(seed % 2)
	}
	for j := range drawn.Jobs {
		if m.name == "ordering" || m.supports.Within(tabu.Relaxes) && drawn.MakespanWeight > 0 {
			drawn.Jobs[j].Weight = 0
		}
	}
	return drawn
}

// canBegin is what a method needs beyond its features, whether it pays or not.
func canBegin(m method) func(*search) bool {
	return func(s *search) bool {
		switch m.name {
		case "route":
			return s.freeJobs() >= 3 && s.paper.Setups != nil && s.paper.Families == nil
		case "tardy-list":
			return tardy.NewJobs(s.paper, s.pinned()) != nil
		case "beam", "flow", "ordering", "tabu", "unlinked":
			return m.suits(s)
		default:
			return s.freeJobs() >= 3
		}
	}
}

// around is a portfolio in which a method runs wherever it can, with a trainer that covers for the rest.
func around(m method) []method {
	own := m
	own.suits = canBegin(m)
	rest := without(exhaustiveMethod, "lines", lagrangeMethod, fluidMethod, m.name)
	return append([]method{own}, rest...)
}

// solvePlant checks each result against a scorer that shares nothing with the solver.
func TestEveryMethodIsRightWithEveryFeatureThatItClaims(t *testing.T) {
	for _, m := range portfolio() {
		t.Run(m.name, func(t *testing.T) {
			t.Parallel()
			var seen model.Features
			for seed := 0; seed < testproblem.Effort(12, 3) || seen != m.supports && !testing.Short(); seed++ {
				if seed == 400 {
					t.Fatalf("it never ran with the features %b", m.supports&^seen)
				}
				drawn := drawFor(m, seed)
				publicPlant(drawn)
				features := reduce.Of(drawn).Plant.Features()
				if seed >= 12 && features.Within(seen) {
					continue
				}
				if checkMethod(t, seed, m, drawn) {
					seen |= features
				}
			}
		})
	}
}

func checkMethod(t *testing.T, seed int, m method, drawn *model.Plant) (ran bool) {
	r, got := solvePlant(t, drawn, func(o *Options) { o.Iterations, o.Islands, o.PopulationSize = 4, 1, 30 }, around(m))
	want := testproblem.BestScore(drawn)
	ran = slices.Contains(r.Method, m.name)
	// A list gives each job the resources that suit it best, and so cannot make every plan.
	misses := got.CompareCost(want) > 0 && drawn.Resources == nil
	if ran && (misses || r.LowerBound > timing.Objective(drawn, want)) {
		t.Errorf("seed %d: %v give %+v and the bound %d, want %+v", seed, r.Method, got, r.LowerBound, want)
	}
	return ran
}

func TestARuleThatCannotBindChangesNothing(t *testing.T) {
	const jobs, far = 30, 1 << 30
	nowhere := Machine{ProcessingTimes: slices.Repeat([]int64{Ineligible}, jobs)}
	options := Options{Iterations: 5, Islands: 2}
	want := mustSolve(t, typical(jobs), options, portfolio())
	for name, plant := range map[string]Plant{
		"a machine that no job may use": {Machines: []Machine{nowhere, {}}},
		"a far closure":                 {Machines: []Machine{{Closed: []Period{{far, far + 1}}}}},
		"far deadlines": {Rules: slices.Repeat([]JobRules{{HardDeadline: new(int64(far)), Unbroken: true}},
			jobs)},
		"no forbidden change": {Forbidden: make([][]bool, jobs)},
	} {
		p := typical(jobs)
		p.Plant = &plant
		got, err := Solve(t.Context(), p, options)
		same := slices.Equal(got.Sequence, want.Sequence) && slices.Equal(got.Method, want.Method)
		if err != nil || !same || got.LowerBound != want.LowerBound {
			t.Errorf("with %s the result is %+v (%v), want %+v", name, got, err, want)
		}
	}
}

func TestOptionsThatNoMethodReadsAreNamed(t *testing.T) {
	for jobs, want := range map[int][]string{30: {"MoveWeight"}, 300: {"PopulationSize", "MoveWeight"}} {
		r := mustSolve(t, typical(jobs), Options{Iterations: 1, PopulationSize: 10, MoveWeight: 5}, portfolio())
		if !slices.Equal(r.IdleOptions, want) {
			t.Errorf("%v leave %v idle, want %v", r.Method, r.IdleOptions, want)
		}
	}
}

func TestARunOnIterationsHasTheBoundOfALargePlant(t *testing.T) {
	p := typical(1000)
	p.Plant = &Plant{Machines: make([]Machine, 2)}
	for job := range p.Jobs {
		p.Jobs[job].DueDate /= 2
	}
	r, err := Solve(t.Context(), p, Options{Iterations: 2, Islands: 1})
	if err != nil || r.LowerBound < r.Cost/10 {
		t.Errorf("the bound is %d for a cost of %d (%v)", r.LowerBound, r.Cost, err)
	}
}
