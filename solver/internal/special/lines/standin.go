package lines

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
)

// standIn is one machine with its jobs as the paper's problem. Due dates are in open time, and a forbidden change
// takes the longest setup that its job can have. The other rules are left out.
func standIn(plant *model.Plant, machine *model.Machine, jobs []int, numberOf []int) *model.Plant {
	own := model.Machine{Calendar: model.NewCalendar(nil), Pinned: pick(numberOf, machine.Pinned)}
	alone := &model.Plant{}
	for _, job := range jobs {
		task := model.Task{DueDate: plant.Jobs[job].DueDate, Weight: plant.Jobs[job].Weight, Deadline: model.Never}
		if task.Weight > 0 && task.DueDate > 0 {
			task.DueDate = machine.Calendar.OpenTime(task.DueDate)
		}
		alone.Jobs = append(alone.Jobs, task)
		own.Durations = append(own.Durations, machine.Durations[job])
		own.InitialSetups = append(own.InitialSetups, machine.Setup(model.Start, job))
	}

	own.Setups = withLongBans(machine.Setups, machine.Forbidden)
	switch {
	case plant.Families != nil:
		alone.Families = pick(plant.Families, jobs)
		own.Families = alone.Families
	case own.Setups != nil && len(jobs) < len(plant.Jobs):
		own.Setups = pick(own.Setups, jobs)
		for from, row := range own.Setups {
			own.Setups[from] = pick(row, jobs)
		}
	}
	alone.Machines = []model.Machine{own}
	return alone
}

// withLongBans copies only the rows that change. No setup passes the longest in its column, so no cost overflows.
func withLongBans(setups [][]int64, forbidden [][]bool) [][]int64 {
	if setups == nil || forbidden == nil {
		return setups
	}
	longest := make([]int64, len(setups))
	for from, row := range setups {
		for to, setup := range row {
			if from != to {
				longest[to] = max(longest[to], setup)
			}
		}
	}

	priced := slices.Clone(setups)
	for from, row := range forbidden {
		if row != nil {
			priced[from] = slices.Clone(setups[from])
		}
		for to, banned := range row {
			if banned {
				priced[from][to] = longest[to]
			}
		}
	}
	return priced
}

func pick[T any](all []T, indexes []int) []T {
	picked := make([]T, len(indexes))
	for at, index := range indexes {
		picked[at] = all[index]
	}
	return picked
}

func withClosuresAlone(plant *model.Plant) *model.Plant {
	bare := &model.Plant{Families: plant.Families}
	for _, task := range plant.Jobs {
		bare.Jobs = append(bare.Jobs, model.Task{DueDate: task.DueDate, Weight: task.Weight, Deadline: model.Never})
	}
	for _, m := range plant.Machines {
		bare.Machines = append(
			bare.Machines,
			model.Machine{Changeovers: m.Changeovers, Durations: m.Durations, Calendar: m.Calendar},
		)
	}
	return bare
}
