package general

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
)

// This file divides a large plant's machines among islands and shares. That adds their work up, and hides the moves
// between the parts for one iteration.

// divides reports whether the plant is large enough for the islands to work on one plan together.
func (a *Trainer) divides() bool {
	plant, islands := a.layout.Plant, a.settings.Islands
	roomy := len(plant.Machines) >= MachinesPerPart*islands && len(plant.Jobs) >= DivideFrom
	return a.settings.Cooperative && islands > 1 && roomy
}

func (a *Trainer) divideMachines() {
	rng := random.New(a.settings.Seed, a.iteration, -1)
	machines := slices.Clone(a.machines)
	random.Shuffle(&rng, machines)
	for _, own := range a.walkers {
		own.open = make([]bool, len(a.shared))
	}
	for turn, m := range machines {
		a.walkers[turn%len(a.walkers)].open[m] = true
	}
}

func (a *Trainer) joinMachines() {
	var room model.Plan
	for _, own := range a.walkers {
		room = own.CopyPlan(room)
		for m, open := range own.open {
			if open {
				a.shared[m] = append(a.shared[m][:0], room[m]...)
			}
		}
	}
	a.best.Offer(a.shared, engine.Rank{Iteration: a.iteration, Task: len(a.walkers)})
}

// MostParts leaves each island of each part its machines.
func (a *Trainer) MostParts() int {
	plant := a.layout.Plant
	return min(len(plant.Machines)/(MachinesPerPart*a.settings.Islands), len(plant.Jobs)/SmallestPlantPart)
}

// Current is the shared plan, or else the best one.
func (a *Trainer) Current() (model.Plan, []engine.Stretch) {
	plan := a.shared
	if plan == nil {
		plan = a.best.Plan()
	}
	var stretches []engine.Stretch
	for _, m := range a.machines {
		stretches = append(stretches, engine.Stretch{Machine: int(m), Jobs: plan[m]})
	}
	return plan, stretches
}

// Take deals the machines out anew in each round, so that any two meet.
func (a *Trainer) Take(plan model.Plan, part engine.Part) {
	rng, machines := random.New(0, part.Round, -1), engine.Identity(len(plan))
	random.Shuffle(&rng, machines)
	a.machines = machines[part.Index*len(plan)/part.Count : (part.Index+1)*len(plan)/part.Count]
	a.shared, a.divided = plan, true
	a.populations, a.size, a.walkers = nil, 0, a.walkers[:a.settings.Islands]
	for _, own := range a.walkers {
		own.heat, own.chill = Heat, Chill
	}
}
