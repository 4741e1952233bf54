// Package reduce drops the rules that cannot bind, so that they rule out no method and weaken no bound.
// Every plan has the same times and the same score in the reduced plant as in the given one.
package reduce

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
)

// Reduction is a plant with only the rules that some plan can feel.
type Reduction struct {
	Plant *model.Plant
	given *model.Plant
	// kept has each machine's index in the given plant. staff, if not nil, has the resources that each has to itself.
	kept  []int
	staff [][]int
}

// Of leaves the given plant as it is.
func Of(given *model.Plant) Reduction {
	plant := *given
	plant.Jobs = slices.Clone(given.Jobs)
	r := Reduction{Plant: &plant, given: given}
	r.dropUnusableMachines()

	dropVoidBans(&plant)
	dropVoidLimits(&plant)
	if plant.IsShop() {
		r.dropShopRules()
	}
	if plant.IsShop() || plant.Features().Has(model.Vehicles|model.Coordinates) {
		return r
	}
	if plant.Features().Has(model.Closures | model.Deadlines | model.Releases) {
		setups := setupRanges(&plant)
		dropEarlyReleases(&plant, setups)
		dropLateRules(&plant, setups)
	}

	features := plant.Features()
	if !features.Has(model.Setups | model.FirstSetups) {
		plant.SetupWeight = 0
	}
	for job := range plant.Jobs {
		plant.Jobs[job].Unbroken = plant.Jobs[job].Unbroken && features.Has(model.Closures)
	}
	return r
}

func (r *Reduction) dropUnusableMachines() {
	plant, given := r.Plant, r.Plant.Machines
	plant.Machines = nil
	// A job that comes from a dropped machine gets an index that none has.
	index := slices.Repeat([]int{len(given)}, len(given))
	for m, machine := range given {
		if slices.Max(machine.Durations) != model.Ineligible {
			index[m] = len(r.kept)
			r.kept = append(r.kept, m)
			plant.Machines = append(plant.Machines, machine)
		}
	}

	plant.Origins = slices.Clone(plant.Origins)
	for job, origin := range plant.Origins {
		if origin.Machine != model.New {
			plant.Origins[job].Machine = index[origin.Machine]
		}
	}
}

// dropVoidBans drops a machine's forbidden changes if none is between jobs that it can run.
func dropVoidBans(plant *model.Plant) {
	for m := range plant.Machines {
		machine := &plant.Machines[m]
		jobsOf, bansFirst := make([]int, len(machine.Forbidden)), false
		for job, duration := range machine.Durations {
			if duration == model.Ineligible {
				continue
			}
			bansFirst = bansFirst || plant.Forbids(machine, model.Start, job)
			if machine.Forbidden != nil {
				jobsOf[plant.Class(job)]++
			}
		}

		if !bansFirst {
			machine.ForbiddenFirst = nil
		}
		if !bansAny(machine.Forbidden, jobsOf) {
			machine.Forbidden = nil
		}
	}
}

// dropVoidLimits drops a way home that takes no time, and each capacity that holds all loads.
func dropVoidLimits(plant *model.Plant) {
	if model.Sum(plant.FinalSetups) == 0 {
		plant.FinalSetups = nil
	}
	loads := model.Sum(plant.Loads)
	for m := range plant.Machines {
		if machine := &plant.Machines[m]; model.Limit(machine.Capacity) >= loads {
			machine.Capacity = nil
		}
	}
}

func bansAny(forbidden [][]bool, jobsOf []int) bool {
	for from, row := range forbidden {
		for to, banned := range row {
			if banned && min(jobsOf[from], jobsOf[to]) > 0 && (from != to || jobsOf[from] > 1) {
				return true
			}
		}
	}
	return false
}

// Restore gives a plan the machines and resources of the given plant.
func (r Reduction) Restore(plan model.Plan) model.Plan {
	restored := make(model.Plan, r.given.Lanes())
	for lane, sequence := range plan {
		restored[r.givenLane(lane)] = slices.Clone(sequence)
	}
	if r.staff != nil {
		r.restoreStaff(restored)
	}
	return restored
}

// Narrow is the way back from Restore, also for a plan that lacks the last lanes.
func (r Reduction) Narrow(plan model.Plan) model.Plan {
	narrowed := make(model.Plan, r.Plant.Lanes())
	for lane := range narrowed {
		if given := r.givenLane(lane); given < len(plan) {
			narrowed[lane] = plan[given]
		}
	}
	return narrowed
}

func (r Reduction) givenLane(lane int) int {
	if lane < len(r.kept) {
		return r.kept[lane]
	}
	return len(r.given.Machines) + lane - len(r.kept)
}
