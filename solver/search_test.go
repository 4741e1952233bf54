package solver

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

func TestEverySearchKeepsPinsAndRepeatsOnAnyNumberOfThreads(t *testing.T) {
	for _, c := range []struct {
		name             string
		setups           testproblem.Setups
		due              testproblem.DueDates
		jobs, iterations int
		model            Model
	}{
		{"fronts", testproblem.Matrix, testproblem.Loose, 40, 12, Cooperative},
		{"a population with a beam", testproblem.Matrix, testproblem.Tight, 30, 12, Cooperative},
		{"pieces", testproblem.NoSetups, testproblem.Tight, 90, 5, Cooperative},
		{"a cooled route", testproblem.Map, testproblem.Tight, 150, 2, Cooperative},
		{"a population of routes", testproblem.Map, testproblem.Tight, 50, 4, Cooperative},
		{"independent populations of routes", testproblem.Map, testproblem.Tight, 30, 4, Independent},
	} {
		p := public(testproblem.Drawn(1, c.jobs, c.setups, c.due))
		options := Options{Iterations: c.iterations, Islands: 3, Model: c.model, Pinned: []int{5, 2}, Pool: NewPool(1)}
		one := mustSolve(t, p, options, portfolio())
		options.Pool = NewPool(5)
		if five := mustSolve(
			t,
			p,
			options,
			portfolio(),
		); !slices.Equal(one.Sequence, five.Sequence) ||
			one.Descents != five.Descents {
			t.Errorf(
				"%s: one thread gives %d after %d descents, and five give %d after %d",
				c.name,
				one.Cost,
				one.Descents,
				five.Cost,
				five.Descents,
			)
		}
	}
}

func TestTheBeamSearchBeatsWindowsAlone(t *testing.T) {
	if testing.Short() {
		t.Skip("the first sweep for 150 jobs is long without the kernels")
	}
	p, options := public(
		testproblem.Drawn(1, 150, testproblem.Matrix, testproblem.Tight),
	), Options{
		Iterations: 120,
		Islands:    2,
		NoProof:    true,
	}
	if with, without := mustSolve(
		t,
		p,
		options,
		portfolio(),
	), mustSolve(
		t,
		p,
		options,
		without("beam"),
	); with.Cost >= without.Cost {
		t.Errorf("the cost is %d with the beam search, and %d without", with.Cost, without.Cost)
	}
}

func TestAFittedRuleBeatsThePublishedScalesOnManyJobs(t *testing.T) {
	p := testproblem.Drawn(1, 1000, testproblem.Families, testproblem.Tight)
	if fitted, published := timing.Tardiness(
		p,
		dispatched(t, p, true),
	), timing.Tardiness(
		p,
		dispatched(t, p, false),
	); float64(
		fitted,
	) > 0.95*float64(
		published,
	) {
		t.Errorf("the fitted rule's plan costs %d, and the published one's %d", fitted, published)
	}
}
