package proof

import "github.com/parptm/parptm/solver/internal/model"

// Floor is a score that no plan beats in any of its parts: that of the pinned
// jobs, and of each other job as if it came next with no setup. Its Cost bounds
// the objective.
func Floor(plant *model.Plant) model.Score {
	var floor model.Score
	free := plant.Missing(plant.Pinned())
	earliest := make([]int64, len(plant.Jobs))
	for _, job := range free {
		earliest[job] = model.Never
	}
	for m := range plant.Machines {
		machine := &plant.Machines[m]
		pinned := plant.Run(machine, machine.Pinned)
		floor = floor.Plus(pinned.Score)
		for _, job := range free {
			if task := &plant.Jobs[job]; machine.Durations[job] != model.Ineligible {
				start := max(pinned.Clock.Open, machine.Calendar.OpenTime(task.Release))
				end := machine.Calendar.Work(pinned.Clock.Period, start, machine.Durations[job], task.Unbroken)
				earliest[job] = min(earliest[job], machine.Calendar.Elapsed(end))
			}
		}
	}
	for _, job := range free {
		floor.Cost += plant.Jobs[job].CostAt(earliest[job])
		floor.Overrun += plant.Jobs[job].OverrunAt(earliest[job])
	}
	return floor
}
