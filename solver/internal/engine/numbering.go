package engine

import "slices"

// Numbering relates the numbers that members give their jobs to the problem's.
// Each share of a run has its own.
type Numbering struct {
	jobs    []int
	numbers []int32
}

// NewNumbering numbers the jobs in their order.
func NewNumbering(jobs []int) Numbering {
	n := Numbering{jobs: jobs}
	if len(jobs) > 0 {
		n.numbers = make([]int32, slices.Max(jobs)+1)
	}
	for number, job := range jobs {
		n.numbers[job] = int32(number)
	}
	return n
}

// OwnNumbers is for members that name so many jobs as the problem does.
func OwnNumbers(count int) Numbering {
	jobs := make([]int, count)
	for job := range jobs {
		jobs[job] = job
	}
	return NewNumbering(jobs)
}

// Jobs translates a member's order for the problem.
func (n Numbering) Jobs(order []int32) []int {
	jobs := make([]int, len(order))
	for at, number := range order {
		jobs[at] = n.jobs[number]
	}
	return jobs
}

// Permutation is the way back from Jobs. It returns nil unless it is given each of the numbered jobs once.
func (n Numbering) Permutation(jobs []int) []int32 {
	if len(jobs) != len(n.jobs) {
		return nil
	}
	order, seen := make([]int32, len(jobs)), make([]bool, len(jobs))
	for at, job := range jobs {
		if n.lacks(job) || seen[n.numbers[job]] {
			return nil
		}
		order[at], seen[n.numbers[job]] = n.numbers[job], true
	}
	return order
}

func (n Numbering) lacks(job int) bool {
	return job < 0 || job >= len(n.numbers) || n.jobs[n.numbers[job]] != job
}

// Identity is the permutation that changes nothing.
func Identity(size int) []int32 {
	order := make([]int32, size)
	for i := range order {
		order[i] = int32(i)
	}
	return order
}
