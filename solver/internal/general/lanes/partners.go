package lanes

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
)

// findPartners lists for each job those with the shortest setup from it, unless that change is forbidden.
// Ties, which abound with families, go to the job that is due nearest. Its
// neighbours in the initial plan are partners too.
func (l *Layout) findPartners(t *pool.Thread) bool {
	l.partners = make([][]int32, len(l.Plant.Jobs))
	for job := range l.partners {
		if !t.Proceed() {
			return false
		}
		l.partners[job] = l.nearest(job)
	}
	jobAt := map[model.Origin]int{}
	for job, origin := range l.Plant.Origins {
		jobAt[origin] = job
	}
	for job, origin := range l.Plant.Origins {
		if next, found := jobAt[model.Origin{Machine: origin.Machine, Position: origin.Position + 1}]; found {
			l.partners[job] = append(l.partners[job], int32(next))
			l.partners[next] = append(l.partners[next], int32(job))
		}
	}
	return true
}

func (l *Layout) nearest(job int) []int32 {
	type candidate struct {
		setup int64
		apart float64
		job   int32
	}
	m, tasks := &l.machines[l.eligible[job][0]], l.Plant.Jobs
	best := make([]candidate, 0, Partners+1)
	for other := range tasks {
		// Reading a large matrix by columns would take longer than all the rest.
		setup := m.ListedSetup(job, other)
		if l.Plant.Forbids(m.Machine, job, other) {
			continue
		}
		if other == job || len(best) == Partners && setup > best[len(best)-1].setup {
			continue
		}
		apart := float64(tasks[other].DueDate) - float64(tasks[job].DueDate)
		c := candidate{setup, max(apart, -apart), int32(other)}
		at := len(best)
		for at > 0 && (c.setup < best[at-1].setup || c.setup == best[at-1].setup && c.apart < best[at-1].apart) {
			at--
		}
		if at < Partners {
			best = slices.Insert(best, at, c)
			best = best[:min(len(best), Partners)]
		}
	}
	jobs := make([]int32, len(best))
	for i, c := range best {
		jobs[i] = c.job
	}
	return jobs
}
