package windows

import (
	"cmp"
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func TestWindowsStayWideWhileTheyGain(t *testing.T) {
	const jobs, wide, narrow = 1200, 2, 6
	problem := testproblem.Drawn(1, jobs, testproblem.Families, testproblem.Tight)
	shuffled := testproblem.Seeded(1).Perm(jobs)
	byDueDate := slices.SortedFunc(
		slices.Values(shuffled),
		func(x, y int) int { return cmp.Compare(problem.Jobs[x].DueDate, problem.Jobs[y].DueDate) },
	)
	a := &Trainer{
		settings: engine.Settings{Islands: 1, Iterations: 10},
		problem:  problem,
		to:       jobs,
		plans:    model.Plan{shuffled},
	}

	// Only the first iteration gains.
	for iteration, want := range []int{wide, wide, narrow, narrow} {
		if got := a.NewPopulation(iteration); got != want {
			t.Errorf("iteration %d has %d windows, want %d", iteration, got, want)
		}
		a.plans[0] = byDueDate
		a.FixSet()
	}
}
