package timing

import "github.com/parptm/parptm/solver/internal/model"

// Completions is the fast path for the paper's problem. It returns the end of the job at each position.
func Completions(p *model.Problem, sequence []int) []int64 {
	completions := make([]int64, len(sequence))
	previous, now := model.Start, int64(0)
	for at, job := range sequence {
		now += p.ListedSetup(previous, job) + p.Jobs[job].ProcessingTime
		completions[at] = now
		previous = job
	}
	return completions
}

// Tardiness is a sequence's total weighted tardiness in the paper's problem.
func Tardiness(p *model.Problem, sequence []int) (cost int64) {
	for at, end := range Completions(p, sequence) {
		cost += p.Jobs[sequence[at]].CostAt(end)
	}
	return cost
}

// ManyAreLate reports whether over a fifth of the jobs are. With fewer, short setups count for more than due dates.
func ManyAreLate(p *model.Problem, sequence []int) bool {
	late := 0
	for at, end := range Completions(p, sequence) {
		if p.Jobs[sequence[at]].CostAt(end) > 0 {
			late++
		}
	}
	return late > len(p.Jobs)/5
}
