package construct

import (
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Soonest adds each job in turn to the machine on which it ends soonest.
func Soonest(p *model.Plant, plan model.Plan, jobs []int) model.Plan {
	plan = plan.Clone()
	progress := make([]timing.Progress, len(plan))
	for m, sequence := range plan {
		progress[m] = timing.Run(p, &p.Machines[m], sequence)
	}
	for _, job := range jobs {
		best, soonest := 0, int64(model.Never)
		for m := range p.Machines {
			machine := &p.Machines[m]
			if machine.Durations[job] == model.Ineligible {
				continue
			}
			if end := machine.Calendar.Elapsed(timing.Append(p, machine, progress[m], job).Clock); end < soonest {
				best, soonest = m, end
			}
		}
		plan[best] = append(plan[best], job)
		progress[best] = timing.Append(p, &p.Machines[best], progress[best], job)
	}
	return plan
}
