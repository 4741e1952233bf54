package testproblem

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
)

// Only takes out of a drawn plant each feature that is not supported.
func Only(plant *model.Plant, supported model.Features) *model.Plant {
	if !supported.Has(model.UnlikeMachines) {
		plant.Machines = slices.Repeat(plant.Machines[:1], len(plant.Machines))
		for m := range plant.Machines[1:] {
			plant.Machines[m+1].Pinned = nil
		}
	}
	if !supported.Has(model.Machines) {
		plant.Machines, plant.Origins, plant.MoveWeight = plant.Machines[:1], nil, 0
	}
	for m := range plant.Machines {
		machine := &plant.Machines[m]
		clearUnless(supported, model.Setups, &machine.Setups)
		clearUnless(supported, model.Setups, &plant.Families)
		clearUnless(supported, model.FirstSetups, &machine.InitialSetups)
		clearUnless(supported, model.Pins, &machine.Pinned)
		clearUnless(supported, model.ForbiddenChanges, &machine.Forbidden)
		clearUnless(supported, model.ForbiddenChanges, &machine.ForbiddenFirst)
		clearUnless(supported, model.Resources, &machine.Needs)
		clearUnless(supported, model.OwnSetups, &machine.OwnSetups)
		if !supported.Has(model.Closures) {
			machine.Calendar = model.NewCalendar(nil)
		}
	}
	for j := range plant.Jobs {
		clearUnless(supported, model.Releases, &plant.Jobs[j].Release)
		clearUnless(supported, model.UnbrokenJobs, &plant.Jobs[j].Unbroken)
		if !supported.Has(model.Deadlines) {
			plant.Jobs[j].Deadline = model.Never
		}
	}
	for j := range plant.Links {
		clearUnless(supported, model.Precedence, &plant.Links[j].After)
		clearUnless(supported, model.Appointments, &plant.Links[j].Appointment)
		clearUnless(supported, model.Resources, &plant.Links[j].Needs)
	}
	clearUnless(supported, model.Resources, &plant.Resources)
	clearUnless(supported, model.MakespanWeight, &plant.MakespanWeight)
	clearUnless(supported, model.SetupWeight, &plant.SetupWeight)
	clearUnless(supported, model.MoveWeight, &plant.MoveWeight)
	return plant
}

func clearUnless[T any](supported, feature model.Features, value *T) {
	if !supported.Has(feature) {
		*value = *new(T)
	}
}
