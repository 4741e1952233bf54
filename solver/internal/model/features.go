package model

import "slices"

// Features is a set of the rules that a plant uses, or that a method supports.
// A method runs only where it names every feature, so a new one rules it out until it is told.
type Features uint32

// The features. The paper's problem has none beyond Setups, FirstSetups and Pins.
const (
	Setups Features = 1 << iota
	// FirstSetups come before a machine's first job.
	FirstSetups
	Pins
	// Machines means more than one.
	Machines
	// UnlikeMachines differ in their durations, setups, forbidden changes or calendars.
	UnlikeMachines
	Closures
	// UnbrokenJobs cannot pause for a closure.
	UnbrokenJobs
	Releases
	Deadlines
	ForbiddenChanges
	SetupWeight
	MoveWeight
	// Precedence keeps jobs after others, and after their waits.
	Precedence
	Appointments
	Resources
	MakespanWeight
	OwnSetups
	// Vehicles have a way home, a capacity, a time to be back or a cost of use.
	Vehicles
	Coordinates

	// AllFeatures is for the trainer of last resort. Every other method lists its own.
	AllFeatures Features = 1<<iota - 1
	// ShopFeatures link the machines, and FleetFeatures do not.
	ShopFeatures  = PlantFeatures | Precedence | Appointments | Resources | MakespanWeight | OwnSetups
	FleetFeatures = PlantFeatures | Vehicles | Coordinates
	// PlantFeatures leave each machine to be timed by itself.
	PlantFeatures = PaperFeatures | Machines | UnlikeMachines | Closures | UnbrokenJobs | Releases | Deadlines |
		ForbiddenChanges | SetupWeight | MoveWeight
	// PaperFeatures are those that a Problem can express.
	PaperFeatures = Setups | FirstSetups | Pins
)

// Within reports whether all of the features are supported.
func (f Features) Within(supported Features) bool { return f&^supported == 0 }

// Has reports whether any of some features is in the set.
func (f Features) Has(some Features) bool { return f&some != 0 }

func (f Features) when(used bool) Features {
	if used {
		return f
	}
	return 0
}

// Features lists what the plant uses.
func (p *Plant) Features() Features {
	features := Machines.when(len(p.Machines) > 1)
	features |= SetupWeight.when(p.SetupWeight > 0)
	features |= MoveWeight.when(p.MoveWeight > 0)
	features |= MakespanWeight.when(p.MakespanWeight > 0)
	features |= Resources.when(len(p.Resources) > 0)
	features |= Vehicles.when(p.IsFleet())
	features |= Coordinates.when(p.Machines[0].Map != nil)
	for _, link := range p.Links {
		features |= Precedence.when(len(link.After) > 0)
		features |= Appointments.when(link.Appointment != nil)
	}
	for _, task := range p.Jobs {
		features |= Releases.when(task.Release > 0)
		features |= Deadlines.when(task.Deadline != Never)
		features |= UnbrokenJobs.when(task.Unbroken)
	}

	first := &p.Machines[0]
	for i := range p.Machines {
		m := &p.Machines[i]
		known := i > 0 && shared(m.Setups, first.Setups) || features.Has(Setups)
		features |= Setups.when(!known && m.HasSetups())
		features |= FirstSetups.when(slices.ContainsFunc(m.InitialSetups, func(setup int64) bool { return setup > 0 }))
		features |= OwnSetups.when(m.OwnSetups != nil)
		features |= Pins.when(len(m.Pinned) > 0)
		features |= UnlikeMachines.when(!m.Alike(first))
		features |= Closures.when(!m.Calendar.AlwaysOpen())
		features |= ForbiddenChanges.when(m.Forbidden != nil || m.ForbiddenFirst != nil)
	}
	return features
}
