package solver

import (
	"cmp"
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/island"
)

// offerSimplePlans gives the run a valid plan before anything can stop it: the
// user's own, the order as given, and the order by due date.
func (r *run) offerSimplePlans() {
	given := make([]int, len(r.problem.Jobs))
	for job := range given {
		given[job] = job
	}
	byDueDate := slices.Clone(given)
	slices.SortStableFunc(byDueDate, func(a, b int) int { return cmp.Compare(r.deadline(a), r.deadline(b)) })
	plans := [][]int{given, byDueDate}
	if len(r.options.InitialSequence) > 0 {
		plans = slices.Insert(plans, 0, r.complete(r.options.InitialSequence, byDueDate))
	}
	for task, plan := range plans {
		r.best.Offer(slices.Concat(r.options.Pinned, without(plan, r.options.Pinned, len(plan))), island.Rank{Iteration: -2, Task: task})
	}
}

func (r *run) deadline(job int) int64 {
	if r.problem.Jobs[job].Weight == 0 {
		return math.MaxInt64
	}
	return r.problem.Jobs[job].DueDate
}

// complete puts each job that a plan lacks before the first that is due later.
func (r *run) complete(partial, byDueDate []int) []int {
	missing := without(byDueDate, partial, len(byDueDate))
	plan := make([]int, 0, len(byDueDate))
	for _, job := range partial {
		for len(missing) > 0 && r.deadline(missing[0]) < r.deadline(job) {
			plan, missing = append(plan, missing[0]), missing[1:]
		}
		plan = append(plan, job)
	}
	return append(plan, missing...)
}

func without(jobs, excluded []int, total int) []int {
	isExcluded := make([]bool, total)
	for _, job := range excluded {
		isExcluded[job] = true
	}
	return slices.DeleteFunc(slices.Clone(jobs), func(job int) bool { return isExcluded[job] })
}
