package reduce

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// setupRange has the shortest and the longest setup into each class of job, after any other job.
type setupRange struct{ shortest, longest []int64 }

// setupRanges has one for each machine, and reads a matrix that they share only once.
func setupRanges(plant *model.Plant) []setupRange {
	ranges := make([]setupRange, len(plant.Machines))
	for m := range plant.Machines {
		machine := &plant.Machines[m]
		twin := slices.IndexFunc(plant.Machines, func(other model.Machine) bool { return other.SharesSetups(machine) })
		if twin < m {
			ranges[m] = ranges[twin]
		} else {
			ranges[m] = rangeOf(plant, machine.Setups)
		}
	}
	return ranges
}

func rangeOf(plant *model.Plant, setups [][]int64) (r setupRange) {
	r.shortest, r.longest = slices.Repeat([]int64{model.Never}, len(setups)), make([]int64, len(setups))
	for from, row := range setups {
		for to, setup := range row {
			if from != to || plant.Families != nil {
				r.shortest[to], r.longest[to] = min(r.shortest[to], setup), max(r.longest[to], setup)
			}
		}
	}
	return r
}

// into is the range of a job's setups, with that as the machine's first job.
func (r setupRange) into(plant *model.Plant, machine *model.Machine, job int) (shortest, longest int64) {
	first := machine.Setup(model.Start, job)
	if len(r.longest) == 0 {
		return 0, first
	}
	return min(first, r.shortest[plant.Class(job)]), max(first, r.longest[plant.Class(job)])
}

// dropEarlyReleases drops each release that has passed when any machine can be ready for its job.
func dropEarlyReleases(plant *model.Plant, setups []setupRange) {
	soonest := slices.Repeat([]int64{model.Never}, len(plant.Jobs))
	free := plant.Missing(plant.Pinned())
	for m := range plant.Machines {
		machine, progress := &plant.Machines[m], timing.Idle
		for _, job := range machine.Pinned {
			soonest[job] = machine.Calendar.StartAt(progress.Clock.Open + machine.Setup(progress.Last, job))
			progress.Append(plant, machine, job)
		}
		for _, job := range free {
			if machine.Durations[job] != model.Ineligible && plant.Jobs[job].Release > 0 {
				setup, _ := setups[m].into(plant, machine, job)
				soonest[job] = min(soonest[job], machine.Calendar.StartAt(progress.Clock.Open+setup))
			}
		}
	}

	for job := range plant.Jobs {
		if plant.Jobs[job].Release <= soonest[job] {
			plant.Jobs[job].Release = 0
		}
	}
}

// dropLateRules drops the closures and deadlines that come after the end of every plan.
func dropLateRules(plant *model.Plant, setups []setupRange) {
	ends := make([]int64, len(plant.Machines))
	for m := range plant.Machines {
		ends[m] = latestEnd(plant, &plant.Machines[m], setups[m])
	}

	latest := make([]int64, len(plant.Jobs))
	for m := range plant.Machines {
		machine := &plant.Machines[m]
		machine.Calendar = machine.Calendar.Until(ends[m])
		end := machine.Calendar.StartAt(ends[m])
		for job, duration := range machine.Durations {
			if duration != model.Ineligible {
				latest[job] = max(latest[job], end)
			}
		}
	}

	for job := range plant.Jobs {
		if plant.Jobs[job].Deadline >= latest[job] {
			plant.Jobs[job].Deadline = model.Never
		}
	}
}

// latestEnd is an open time by which a machine has ended even if it gets every job, each with its longest setup.
func latestEnd(plant *model.Plant, machine *model.Machine, setups setupRange) int64 {
	var release, work, unbroken int64
	for job, duration := range machine.Durations {
		if duration == model.Ineligible {
			continue
		}
		_, setup := setups.into(plant, machine, job)
		work += setup + duration
		release = max(release, plant.Jobs[job].Release)
		if plant.Jobs[job].Unbroken {
			unbroken = max(unbroken, duration)
		}
	}

	// An unbroken job may leave up to its own length unused before each closure.
	now := machine.Calendar.OpenTime(release)
	closes := machine.Calendar.Closes
	for period := machine.Calendar.PeriodOf(now); now+work >= closes[period]; period++ {
		work -= max(closes[period]-now-unbroken, 0)
		now = closes[period]
	}
	return now + work
}
