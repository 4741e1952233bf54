package runs

import (
	"slices"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// keepRunning pins running work first on its machine, and on the resources that it holds.
func (s *Start) keepRunning(p *problem.Problem) error {
	held := map[int]string{}
	// A job that needs one resource by name chooses before those that take any of its group.
	for _, ofGroup := range []bool{false, true} {
		for j, job := range p.Jobs {
			if job.RunsOn == nil {
				continue
			}
			s.putFirst(p, *job.RunsOn, j)
			for _, need := range p.NeedsOn(*job.RunsOn, j) {
				if !need.Work || need.Any != ofGroup {
					continue
				}
				r := s.freeResource(p, j, need, held)
				if r < 0 {
					resource := p.Resources()[need.Resource]
					return fault.New(fault.Invalid, "%s is running and needs %s, which %s holds: mark one as done or open",
						fault.Quote(job.ID), fault.Quote(resource.ID), fault.Quote(held[need.Resource]))
				}
				held[r] = job.ID
				s.putFirst(p, len(p.Machines())+r, j)
			}
		}
	}
	return nil
}

// freeResource prefers one that is there now, and then the one of the initial plan. It is -1 if all are held.
func (s *Start) freeResource(p *problem.Problem, job int, need problem.Need, held map[int]string) int {
	best, bestRank := -1, -1
	for r := range p.Resources() {
		if held[r] != "" || !p.Serves(r, need) {
			continue
		}
		lane, rank := len(p.Machines())+r, 0
		if !slices.ContainsFunc(p.ClosedAt(lane), func(away [2]int64) bool { return away[0] <= p.Now && p.Now < away[1] }) {
			rank += 2
		}
		if s.Initial != nil && slices.Contains(s.Initial[lane], job) {
			rank++
		}
		if rank > bestRank {
			best, bestRank = r, rank
		}
	}
	return best
}

// putFirst takes the job from all lanes of the same kind. Its machine comes before its resources.
func (s *Start) putFirst(p *problem.Problem, lane, job int) {
	machines := len(p.Machines())
	for _, plan := range []solver.Plan{s.Pinned, s.Initial} {
		for other := range plan {
			isPeer := other < machines && lane < machines
			if other >= machines && lane >= machines {
				isPeer = other == lane || !s.startsWith(other, job) &&
					p.Serves(other-machines, problem.Need{Resource: lane - machines, Any: true})
			}
			if isPeer {
				plan[other] = slices.DeleteFunc(slices.Clone(plan[other]), func(own int) bool { return own == job })
			}
		}
		if plan != nil {
			plan[lane] = slices.Insert(plan[lane], 0, job)
		}
	}
}

func (s *Start) startsWith(lane, job int) bool { return slices.Index(s.Pinned[lane], job) == 0 }

// checkRunning refuses a whole plan that lets running work wait.
func checkRunning(p *problem.Problem, field string, plan solver.Plan) error {
	for _, sequence := range plan {
		for _, job := range sequence[min(len(sequence), 1):] {
			if p.Jobs[job].RunsOn != nil {
				return fault.New(fault.Invalid, "%s puts %s after other work, but it is running: put it first", field,
					fault.Quote(p.Jobs[job].ID))
			}
		}
	}
	return nil
}
