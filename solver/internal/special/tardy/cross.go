package tardy

import "slices"

// Cross cuts two sequences wherever they have done the same jobs, and takes the
// cheaper side of each piece. So it costs no more than either (partition crossover).
func (b *Jobs) Cross(first, second []int) []int {
	child := slices.Clone(first)
	// ahead counts +1 for a job that only the first has done, and -1 for the second.
	ahead := make([]int8, len(first))
	var ends, costs [2]int64
	from, apart := 0, 0
	for at := range first {
		for side, job := range [2]int{first[at], second[at]} {
			own := b.problem.Jobs[job]
			ends[side] += own.ProcessingTime
			costs[side] += own.CostAt(ends[side])
			ahead[job] += int8(1 - 2*side)
			if ahead[job] == 0 {
				apart--
			} else {
				apart++
			}
		}
		if apart > 0 {
			continue
		}
		if costs[1] < costs[0] {
			copy(child[from:], second[from:at+1])
		}
		from, costs = at+1, [2]int64{}
	}
	return child
}
