package timing

import (
	"fmt"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
)

// Check names what keeps a plan from being one of the plant's: each job runs once, on a machine that
// can run it, and the pinned jobs come first.
func Check(plant *model.Plant, plan model.Plan) error {
	if len(plan) != len(plant.Machines) {
		return fmt.Errorf("the plan has %d machines, not %d", len(plan), len(plant.Machines))
	}

	planned := make([]bool, len(plant.Jobs))
	for m, sequence := range plan {
		machine := &plant.Machines[m]
		if !slices.Equal(sequence[:min(len(machine.Pinned), len(sequence))], machine.Pinned) {
			return fmt.Errorf("machine %d does not start with its pinned jobs", m)
		}
		for _, job := range sequence {
			switch {
			case job < 0 || job >= len(planned):
				return fmt.Errorf("there is no job %d", job)
			case planned[job]:
				return fmt.Errorf("job %d runs twice", job)
			case machine.Durations[job] == model.Ineligible:
				return fmt.Errorf("machine %d cannot run job %d", m, job)
			}
			planned[job] = true
		}
	}

	if job := slices.Index(planned, false); job >= 0 {
		return fmt.Errorf("job %d never runs", job)
	}
	return nil
}
