// Package construct makes first plans: by due date, and by the ATCS dispatch rule.
package construct

import (
	"math"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Supports every feature under which any order is a plan. Package timing scores it.
const Supports = model.PlantFeatures

// Soonest adds each job in turn to the machine on which it ends soonest, among those that it overloads least.
func Soonest(p *model.Plant, plan model.Plan, jobs []int) model.Plan {
	plan = plan.Clone()
	progress, rooms := make([]timing.Progress, len(plan)), make([]int64, len(plan))
	for m, sequence := range plan {
		progress[m] = timing.Run(p, &p.Machines[m], sequence)
		rooms[m] = model.Limit(p.Machines[m].Capacity) - timing.LoadOf(p, sequence)
	}
	for _, job := range jobs {
		best, least, soonest, load := 0, int64(model.Never), int64(model.Never), p.Load(job)
		for m := range p.Machines {
			machine, excess := &p.Machines[m], max(load-max(rooms[m], 0), 0)
			if machine.Durations[job] == model.Ineligible || excess > least ||
				excess == least && machine.Calendar.Elapsed(progress[m].Clock)+machine.Durations[job] >= soonest {
				continue
			}
			end := machine.Calendar.Elapsed(timing.Append(p, machine, progress[m], job).Clock)
			if excess < least || end < soonest {
				best, least, soonest = m, excess, end
			}
		}
		plan[best], rooms[best] = append(plan[best], job), rooms[best]-load
		progress[best].Append(p, &p.Machines[best], job)
	}
	return plan
}

// Frugal returns plans in which each job in turn goes to the machine with the least load plus some multiple
// of its duration there. Where many jobs wait, a slow machine delays them all. It returns none for like machines.
func Frugal(p *model.Plant, jobs []int) (plans []model.Plan) {
	if !durationsDiffer(p) {
		return nil
	}
	for _, thrift := range [...]float64{1, 4.5, 20, 90} {
		plans = append(plans, frugal(p, jobs, thrift))
	}
	return plans
}

// durationsDiffer reports whether any job takes longer on one of its machines than on another.
func durationsDiffer(p *model.Plant) bool {
	shortest := p.ShortestDurations()
	for m := range p.Machines {
		for job, duration := range p.Machines[m].Durations {
			if duration > shortest[job] {
				return true
			}
		}
	}
	return false
}

func frugal(p *model.Plant, jobs []int, thrift float64) model.Plan {
	plan := p.Pinned()
	progress, loads := make([]timing.Progress, len(plan)), make([]float64, len(plan))
	for m, sequence := range plan {
		progress[m] = timing.Run(p, &p.Machines[m], sequence)
		loads[m] = float64(p.Machines[m].Calendar.StartAt(progress[m].Clock.Open))
	}

	for _, job := range jobs {
		best, least := 0, math.Inf(1)
		for m, load := range loads {
			duration := p.Machines[m].Durations[job]
			price := load + float64(thrift*float64(duration))
			if price < least && duration != model.Ineligible {
				best, least = m, price
			}
		}
		plan[best] = append(plan[best], job)
		progress[best].Append(p, &p.Machines[best], job)
		loads[best] = float64(p.Machines[best].Calendar.StartAt(progress[best].Clock.Open))
	}
	return plan
}
