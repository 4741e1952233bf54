package solver

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/construct"
	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

// mustSolve checks what every result promises.
func mustSolve(t testing.TB, p *Problem, options Options, methods []method) Result {
	t.Helper()
	result, err := solve(t.Context(), p, options, methods)
	if err != nil {
		t.Fatal(err)
	}
	checkPlan(t, p, options, result)
	return result
}

func checkPlan(t testing.TB, p *Problem, options Options, result Result) {
	t.Helper()
	sorted := slices.Compact(slices.Sorted(slices.Values(result.Sequence)))
	if len(sorted) != len(p.Jobs) || len(result.Sequence) != len(p.Jobs) ||
		!slices.Equal(result.Sequence[:len(options.Pinned)], options.Pinned) {
		t.Fatalf("%v is not an order of %d jobs that starts with %v", result.Sequence, len(p.Jobs), options.Pinned)
	}
	if want := naiveCost(p, result.Sequence); result.Cost != want {
		t.Fatalf("the cost is given as %d, but is %d", result.Cost, want)
	}
}

func public(p *model.Problem) *Problem {
	converted := &Problem{Setups: p.Setups, Families: p.Families, InitialSetups: p.InitialSetups}
	for _, job := range p.Jobs {
		converted.Jobs = append(converted.Jobs, Job(job))
	}
	return converted
}

func typical(jobs int) *Problem { return public(testproblem.Typical(jobs)) }

func naiveCost(p *Problem, sequence []int) int64 {
	return testproblem.NaiveCost(p.plant().Paper(), sequence)
}

// dispatched is the best plan of the ATCS rule.
func dispatched(t testing.TB, p *model.Problem, fit bool) []int {
	best := engine.NewIncumbent(
		public(p).plant(),
		func(timing.Score) bool { return false },
		func(model.Plan, timing.Score) {},
	)
	construct.ATCS(pool.NewGroup(t.Context(), func(err error) { t.Error(err) }, pool.New(1), 1), p, nil, best, fit)
	return slices.Clone(best.Plan()[0])
}

// without leaves methods out of the portfolio.
func without(names ...string) []method {
	return slices.DeleteFunc(portfolio(), func(m method) bool { return slices.Contains(names, m.name) })
}

// only has one trainer, wherever it is supported, and the first plans.
func only(name string) (methods []method) {
	for _, m := range portfolio() {
		if m.role == starter && m.name != fluidMethod || m.role == trainer && m.name == name {
			m.suits = always
			methods = append(methods, m)
		}
	}
	return methods
}
