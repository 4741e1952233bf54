package solver

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/testproblem"
)

// plain has no setups, and due dates that spread over the whole plan.
func plain(jobs, machines int) *Problem {
	rng, p := testproblem.Seeded(jobs), &Problem{}
	for range jobs {
		p.Jobs = append(
			p.Jobs,
			Job{ProcessingTime: 1 + rng.Int64N(40), DueDate: rng.Int64N(int64(18 * jobs / machines)), Weight: 1 + rng.Int64N(9)},
		)
	}
	if machines > 1 {
		p.Plant = &Plant{Machines: make([]Machine, machines)}
	}
	return p
}

func TestThreadsDoNotChangeAResultWithoutSetups(t *testing.T) {
	for _, p := range []*Problem{plain(160, 1), plain(420, 1), plain(40, 3)} {
		var plans []Plan
		for _, threads := range []int{1, 3} {
			result, err := Solve(
				t.Context(),
				p,
				Options{Iterations: testproblem.Effort(9, 2), Islands: 2, Seed: 4, Pool: NewPool(threads)},
			)
			if err != nil || result.LowerBound == 0 || result.LowerBound > result.Cost {
				t.Fatalf("%v, and %+v", err, result)
			}
			plans = append(plans, result.Plan)
		}
		if !slices.EqualFunc(plans[0], plans[1], slices.Equal) {
			t.Errorf("one thread gives %v, and three give %v", plans[0], plans[1])
		}
	}
}
