package reduce

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
)

// mostClasses bounds the side of a matrix that stands in for own setups.
const mostClasses = 1000

// dropShopRules makes a shop a plant if nothing links its machines.
func (r *Reduction) dropShopRules() {
	plant := r.Plant
	if len(plant.Resources) > 0 && r.staffMachines() {
		plant.Resources, plant.Links = nil, slices.Clone(plant.Links)
		for job := range plant.Links {
			plant.Links[job].Needs = nil
		}
		for m := range plant.Machines {
			plant.Machines[m].Needs = nil
		}
	}
	features := plant.Features()
	if features.Has(model.OwnSetups) && features.Within(model.PlantFeatures|model.Vehicles|model.OwnSetups) {
		listOwnSetups(plant)
	}
	if plant.Features().Within(model.FleetFeatures) {
		plant.Links = nil
	}
}

// staffMachines gives each machine resources of its own, and reports whether there are enough that are always there.
func (r *Reduction) staffMachines() bool {
	plant := r.Plant
	staff, taken := make([][]int, len(plant.Machines)), make([]bool, len(plant.Resources))
	for m := range plant.Machines {
		for job, duration := range plant.Machines[m].Durations {
			if duration == model.Ineligible {
				continue
			}
			for _, need := range plant.Needs(job, m) {
				if slices.ContainsFunc(staff[m], func(own int) bool { return slices.Contains(need.Resources, own) }) {
					continue
				}
				at := slices.IndexFunc(need.Resources, func(resource int) bool {
					return !taken[resource] && plant.Resources[resource].Calendar.AlwaysOpen()
				})
				if at < 0 {
					return false
				}
				staff[m], taken[need.Resources[at]] = append(staff[m], need.Resources[at]), true
			}
		}
	}

	if slices.ContainsFunc(plant.Resources, func(resource model.Resource) bool { return len(resource.Pinned) > 0 }) {
		return false
	}
	r.staff = staff
	return true
}

// restoreStaff fills in the sequences of the resources that staffMachines gave out.
func (r Reduction) restoreStaff(plan model.Plan) {
	for at, m := range r.kept {
		last := model.Start
		for _, job := range plan[m] {
			setup := r.given.Machines[m].Setup(last, job)
			for _, need := range r.given.Needs(job, m) {
				own := slices.IndexFunc(r.staff[at], func(own int) bool { return slices.Contains(need.Resources, own) })
				if lane := len(r.given.Machines) + r.staff[at][own]; need.Applies(setup) {
					plan[lane] = append(plan[lane], job)
				}
			}
			last = job
		}
	}
}

// listOwnSetups splits the families by their jobs' own setups, if that leaves few.
func listOwnSetups(plant *model.Plant) {
	type class struct {
		family int
		setup  int64
	}
	// examples has the first job of each class, and the last.
	var examples [][2]int
	classes, families := map[class]int{}, make([]int, len(plant.Jobs))
	for job, setup := range plant.Machines[0].OwnSetups {
		own := class{plant.Class(job), setup}
		if _, known := classes[own]; !known {
			classes[own], examples = len(examples), append(examples, [2]int{job, job})
		}
		families[job], examples[classes[own]][1] = classes[own], job
	}
	if len(examples) > mostClasses {
		return
	}

	given := slices.Clone(plant.Machines)
	for m := range given {
		machine := &plant.Machines[m]
		machine.Families, machine.OwnSetups = families, nil
		if twin := slices.IndexFunc(given[:m], func(o model.Machine) bool { return o.SharesChanges(&given[m]) }); twin >= 0 {
			machine.Setups, machine.Forbidden = plant.Machines[twin].Setups, plant.Machines[twin].Forbidden
			continue
		}
		machine.Setups = tabulate(examples, given[m].Setup)
		if machine.Forbidden != nil {
			machine.Forbidden = tabulate(examples, func(from, to int) bool { return plant.Forbids(&given[m], from, to) })
		}
	}
	plant.Families = families
}

func tabulate[T any](examples [][2]int, change func(from, to int) T) (table [][]T) {
	for _, from := range examples {
		row := make([]T, len(examples))
		for at, to := range examples {
			row[at] = change(from[0], to[1])
		}
		table = append(table, row)
	}
	return table
}
