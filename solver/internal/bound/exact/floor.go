package exact

import (
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Floor is a score that no plan beats in any of its parts: that of the pinned
// jobs, and of each other job as if it came next with no setup. Its Cost bounds
// the objective.
func Floor(plant *model.Plant) timing.Score {
	var floor timing.Score
	if !plant.Features().Within(Supports) {
		return floor
	}

	free := plant.Missing(plant.Pinned())
	earliest := make([]int64, len(plant.Jobs))
	for _, job := range free {
		earliest[job] = model.Never
	}
	for m := range plant.Machines {
		machine := &plant.Machines[m]
		pinned := timing.Run(plant, machine, machine.Pinned)
		floor = floor.Plus(pinned.Score)
		for _, job := range free {
			if task := &plant.Jobs[job]; machine.Durations[job] != model.Ineligible {
				end := timing.Work(machine.Calendar, task, machine.Durations[job], pinned.Clock)
				earliest[job] = min(earliest[job], machine.Calendar.Elapsed(end))
			}
		}
	}
	for _, job := range free {
		floor.Cost += plant.Jobs[job].CostAt(earliest[job])
		floor.Overrun += plant.Jobs[job].OverrunAt(earliest[job])
	}
	if plant.IsFleet() {
		floor.Overload = leastOverload(plant)
	}
	return floor
}

// leastOverload is by how much all loads pass all capacities.
func leastOverload(plant *model.Plant) int64 {
	var room int64
	for m := range plant.Machines {
		room = model.SaturatingAdd(room, model.Limit(plant.Machines[m].Capacity))
	}
	return max(model.Sum(plant.Loads)-room, 0)
}
