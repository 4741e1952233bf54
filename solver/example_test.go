package solver_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/parptm/parptm/solver"
)

func ExampleSolve() {
	problem := &solver.Problem{
		Jobs: []solver.Job{
			{ProcessingTime: 81, DueDate: 120, Weight: 4},
			{ProcessingTime: 40, DueDate: 60, Weight: 1},
		},
		Setups:        [][]int64{{0, 7}, {30, 0}},
		InitialSetups: []int64{5, 0},
	}
	result, err := solver.Solve(context.Background(), problem, solver.Options{TimeLimit: time.Second})
	if err != nil {
		log.Fatal(err)
	}
	// Job 0 ends at 5+81, on time, and job 1 at 86+7+40, which is 73 late.
	fmt.Println(result.Sequence, result.Cost, result.Optimal)
	// Output: [0 1] 73 true
}
