package construct

import (
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// PlantATCS offers plans in which the machine that is free first takes the most urgent job, by the ATCS index.
// Waiting counts like a setup, and so does the time that the job would save on its quickest machine.
func PlantATCS(group *pool.Group, best *engine.Incumbent) {
	plant := best.Plant()
	duration, setup := plant.Means()
	duration = max(duration, 1)
	setup = max(setup, duration/10, 1)

	f := newFitting(group, best, func(t *pool.Thread, factor lookahead) model.Plan {
		return dispatchPlant(t, plant, lookahead{factor.slack * duration, factor.setup * setup})
	})
	f.try(lookahead{4, 0.3}, lookahead{4, 0.1}, lookahead{16, 0.3}, lookahead{16, 0.1})
}

// dispatcher ranks the waiting jobs.
type dispatcher struct {
	plant    *model.Plant
	scales   lookahead
	shortest []int64
	// urgency is the logarithm of a job's weight for each unit of time.
	urgency []float64
}

func dispatchPlant(t *pool.Thread, plant *model.Plant, scales lookahead) model.Plan {
	plan := plant.Pinned()
	queue := plant.Missing(plan)
	progress, free := make([]timing.Progress, len(plan)), make([]int64, len(plan))
	for m := range plan {
		progress[m] = timing.Run(plant, &plant.Machines[m], plan[m])
		free[m] = plant.Machines[m].Calendar.StartAt(progress[m].Clock.Open)
	}
	d := dispatcher{plant: plant, scales: scales, shortest: plant.ShortestDurations()}
	for job, task := range plant.Jobs {
		d.urgency = append(d.urgency, model.Logarithm((float64(task.Weight)+1e-9)/(float64(d.shortest[job])+1e-9)))
	}

	for len(queue) > 0 {
		if !t.Proceed() {
			return nil
		}
		m := slices.Index(free, slices.Min(free))
		machine := &plant.Machines[m]
		at := d.mostUrgent(machine, progress[m].Last, free[m], queue)
		if at < 0 {
			free[m] = model.Never
			continue
		}
		plan[m] = append(plan[m], queue[at])
		progress[m].Append(plant, machine, queue[at])
		free[m] = machine.Calendar.StartAt(progress[m].Clock.Open)
		queue = slices.Delete(queue, at, at+1)
	}
	return plan
}

// mostUrgent returns -1 if the machine can run no job of the queue.
func (d *dispatcher) mostUrgent(machine *model.Machine, last int, now int64, queue []int) int {
	const forbidden, hard = 1e12, 5
	plant, urgency, scales := d.plant, d.urgency, d.scales
	best, bestIndex := -1, math.Inf(-1)
	for at, job := range queue {
		duration, task := machine.Durations[job], &plant.Jobs[job]
		if duration == model.Ineligible {
			continue
		}
		end := float64(now + duration)
		index := urgency[job] - max(float64(task.DueDate)-end, 0)/scales.slack
		if task.Deadline != model.Never {
			index = max(index, max(urgency[job], 0)+hard-max(float64(task.Deadline)-end, 0)/scales.slack)
		}
		if index <= bestIndex {
			continue
		}
		index -= float64(max(machine.ListedSetup(last, job), task.Release-now)+duration-d.shortest[job]) / scales.setup
		if plant.Forbids(machine, last, job) {
			index -= forbidden
		}
		if index > bestIndex {
			best, bestIndex = at, index
		}
	}
	return best
}
