package solver_test

import (
	"fmt"
	"testing"

	"github.com/parptm/parptm/solver"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func exported(p *model.Problem) *solver.Problem {
	problem := &solver.Problem{Setups: p.Setups, Families: p.Families, InitialSetups: p.InitialSetups}
	for _, job := range p.Jobs {
		problem.Jobs = append(
			problem.Jobs,
			solver.Job{ProcessingTime: job.ProcessingTime, DueDate: job.DueDate, Weight: job.Weight},
		)
	}
	return problem
}

func TestAProofOnIterationsIsTheSameAtAnyNumberOfThreads(t *testing.T) {
	problem, ends := exported(testproblem.Typical(testproblem.Effort(24, 16))), map[string]bool{}
	for threads := 1; threads <= 3; threads++ {
		result, err := solver.Solve(
			t.Context(),
			problem,
			solver.Options{Iterations: 1 << 20, Islands: 2, Pool: solver.NewPool(threads)},
		)
		if err != nil || !result.Optimal || result.LowerBound != result.Cost {
			t.Fatalf("%+v, %v", result, err)
		}
		ends[fmt.Sprint(result.Sequence, result.Iterations)] = true
	}
	if len(ends) != 1 {
		t.Errorf("the runs differ: %v", ends)
	}
}

// On a straight road that starts at the depot, the best route takes the stops in order.
func TestARouteAlongARoadIsDrivenOnce(t *testing.T) {
	const stops = 200
	places := testproblem.Seeded(1).Perm(stops)
	problem := &solver.Problem{}
	for _, from := range places {
		problem.Jobs = append(problem.Jobs, solver.Job{Weight: 1})
		problem.InitialSetups = append(problem.InitialSetups, int64(from))
		var legs []int64
		for _, to := range places {
			legs = append(legs, int64(max(from-to, to-from)))
		}
		problem.Setups = append(problem.Setups, legs)
	}
	result, err := solver.Solve(t.Context(), problem, solver.Options{Iterations: 3, Pinned: []int{0}})
	if err != nil || result.Sequence[0] != 0 {
		t.Fatalf("%+v, %v", result, err)
	}
	result, err = solver.Solve(t.Context(), problem, solver.Options{Iterations: 3})
	if err != nil || result.Cost != stops*(stops-1)/2 {
		t.Errorf("the cost is %d: %v", result.Cost, err)
	}
}
