package problem

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver"
)

// Plant is what an outline has beyond one machine that never stops. Its JSON is a stored format.
type Plant struct {
	// Machines has one entry without an id if the instance names none.
	Machines []Machine `json:"machines"`
	// Calendars lists closed periods, as pairs of ticks. Machines with the same share one.
	Calendars [][][2]int64 `json:"calendars"`
	// SetupWeight is in parts of Outline.WeightScale.
	SetupWeight int64 `json:"setup_weight,omitempty"`
	// Horizon is the tick up to which shifts are laid out, or 0 without shifts.
	// A job that ends after it breaks a rule.
	Horizon int64 `json:"horizon,omitempty"`
	// Shop is nil in format 2.
	Shop *Shop `json:"shop,omitempty"`
	// Fleet is nil before format 6.
	Fleet *Fleet `json:"fleet,omitempty"`
}

// Machine is one line or vehicle.
type Machine struct {
	ID            string `json:"id,omitempty"`
	InitialFamily string `json:"initial_family,omitempty"`
	Calendar      int    `json:"calendar"`
	Needs         []Need `json:"needs,omitempty"`
}

// MachineTimes are one machine's part of Setups, laid out as in solver.Machine.
type MachineTimes struct {
	Durations, Initial []int64
	Matrix             [][]int64
	Forbidden          [][]bool
	ForbiddenFirst     []bool
}

// Machines has at least one entry.
func (o *Outline) Machines() []Machine {
	if o.Plant == nil {
		return []Machine{{}}
	}
	return o.Plant.Machines
}

// NamesMachines reports whether the instance lists its machines.
func (o *Outline) NamesMachines() bool { return o.Machines()[0].ID != "" }

// Closed returns a machine's closed periods.
func (o *Outline) Closed(machine int) [][2]int64 {
	if o.Plant == nil {
		return nil
	}
	return o.Plant.Calendars[o.Plant.Machines[machine].Calendar]
}

// Deadline is the tick by which a job must end, if there is one.
func (o *Outline) Deadline(job Job) *int64 {
	if o.Plant == nil || o.Plant.Horizon == 0 {
		return job.Deadline
	}
	return new(min(o.Plant.Horizon, *cmp.Or(job.Deadline, &o.Plant.Horizon)))
}

// CanRun reports whether a machine may take a job.
func (p *Problem) CanRun(machine, job int) bool {
	if p.Plant == nil || p.Setups.Machines[machine].Durations == nil {
		return true
	}
	return p.Setups.Machines[machine].Durations[job] != solver.Ineligible
}

func (p *Problem) exactPlant() *solver.Plant {
	if p.Plant == nil {
		return nil
	}
	plant := &solver.Plant{Forbidden: p.Setups.Forbidden, SetupWeight: p.Plant.SetupWeight}
	for _, job := range p.Jobs {
		plant.Rules = append(
			plant.Rules,
			solver.JobRules{ReleaseDate: job.Release, HardDeadline: p.Deadline(job), Unbroken: job.Unbroken},
		)
	}
	calendars := make([][]solver.Period, len(p.Plant.Calendars))
	for i, closed := range p.Plant.Calendars {
		calendars[i] = slices.Grow(calendars[i], len(closed))
		for _, period := range closed {
			calendars[i] = append(calendars[i], solver.Period{From: period[0], To: period[1]})
		}
	}
	for m, own := range p.Setups.Machines {
		plant.Machines = append(plant.Machines, solver.Machine{
			ProcessingTimes: own.Durations, Setups: own.Matrix, InitialSetups: own.Initial,
			Forbidden: own.Forbidden, ForbiddenFirst: own.ForbiddenFirst, Closed: calendars[p.Plant.Machines[m].Calendar],
		})
	}
	if p.Fleet() != nil {
		p.addExactFleet(plant)
	}
	if p.Shop() != nil {
		p.addExactShop(plant, calendars)
	}
	return plant
}
