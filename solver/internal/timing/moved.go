package timing

import (
	"sort"

	"github.com/parptm/parptm/solver/internal/model"
)

// Moved lists the fewest jobs that must be taken out of a plan and the initial
// one to make them equal, new jobs aside.
func Moved(p *model.Plant, plan model.Plan) (moved []int) {
	if p.Origins == nil {
		return nil
	}
	for m, sequence := range plan[:min(len(plan), len(p.Machines))] {
		moved = AppendMoved(moved, p, m, sequence)
	}
	return moved
}

// AppendMoved is Moved for one machine of a plant that has Origins.
func AppendMoved(moved []int, p *model.Plant, m int, sequence []int) []int {
	stays := longestKept(p, m, sequence)
	for at, job := range sequence {
		if !stays[at] && p.Origins[job].Machine != model.New {
			moved = append(moved, job)
		}
	}
	return moved
}

// longestKept marks a longest subsequence that is on its machine and in its order.
func longestKept(p *model.Plant, m int, sequence []int) []bool {
	const none = -1
	// ends[k] is where the best subsequence of k+1 jobs ends.
	var ends []int
	previous := make([]int, len(sequence))
	for at, job := range sequence {
		origin := p.Origins[job]
		if origin.Machine != m {
			continue
		}
		length := sort.Search(len(ends), func(k int) bool { return p.Origins[sequence[ends[k]]].Position > origin.Position })
		previous[at] = none
		if length > 0 {
			previous[at] = ends[length-1]
		}
		if length == len(ends) {
			ends = append(ends, at)
		}
		ends[length] = at
	}
	stays := make([]bool, len(sequence))
	if len(ends) > 0 {
		for at := ends[len(ends)-1]; at != none; at = previous[at] {
			stays[at] = true
		}
	}
	return stays
}
