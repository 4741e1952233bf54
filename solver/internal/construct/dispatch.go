package construct

import (
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// PlantATCS offers plans in which the machine that is free first takes the
// most urgent job, by the ATCS index with waiting counted like a setup.
func PlantATCS(group *pool.Group, plant *model.Plant, meanDuration, meanSetup float64, best *engine.Incumbent) {
	f := newFitting(group, best, func(t *pool.Thread, factor lookahead) model.Plan {
		return dispatchPlant(t, plant, lookahead{factor.slack * max(meanDuration, 1), factor.setup * max(meanSetup, meanDuration/10, 1)})
	})
	f.try(lookahead{4, 0.3}, lookahead{4, 0.1}, lookahead{16, 0.3}, lookahead{16, 0.1})
}

func dispatchPlant(t *pool.Thread, plant *model.Plant, scales lookahead) model.Plan {
	plan := plant.Pinned()
	queue := plant.Missing(plan)
	progress, free := make([]timing.Progress, len(plan)), make([]int64, len(plan))
	urgency := make([]float64, len(plant.Jobs))
	for m := range plan {
		progress[m] = timing.Run(plant, &plant.Machines[m], plan[m])
		free[m] = plant.Machines[m].Calendar.StartAt(progress[m].Clock.Open)
	}
	for _, job := range queue {
		shortest := int64(model.Never)
		for m := range plan {
			if duration := plant.Machines[m].Durations[job]; duration != model.Ineligible {
				shortest = min(shortest, duration)
			}
		}
		urgency[job] = model.Logarithm((float64(plant.Jobs[job].Weight) + 1e-9) / (float64(shortest) + 1e-9))
	}
	for len(queue) > 0 {
		if !t.Proceed() {
			return nil
		}
		m := slices.Index(free, slices.Min(free))
		machine := &plant.Machines[m]
		at := mostUrgent(plant, machine, progress[m].Last, free[m], queue, urgency, scales)
		if at < 0 {
			free[m] = model.Never
			continue
		}
		plan[m] = append(plan[m], queue[at])
		progress[m] = timing.Append(plant, machine, progress[m], queue[at])
		free[m] = machine.Calendar.StartAt(progress[m].Clock.Open)
		queue = slices.Delete(queue, at, at+1)
	}
	return plan
}

// mostUrgent returns -1 if the machine can run no job of the queue.
func mostUrgent(plant *model.Plant, machine *model.Machine, last int, now int64, queue []int, urgency []float64, scales lookahead) int {
	const forbidden, hard = 1e12, 5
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
		index -= float64(max(machine.Setup(last, job), task.Release-now)) / scales.setup
		if plant.Forbids(machine, last, job) {
			index -= forbidden
		}
		if index > bestIndex {
			best, bestIndex = at, index
		}
	}
	return best
}
