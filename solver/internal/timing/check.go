package timing

import (
	"fmt"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
)

// Check names what keeps a plan from being one of the plant's: each job runs once, on a machine that
// can run it and with the resources that it needs, the pinned jobs come first, and nothing waits for itself.
func Check(plant *model.Plant, plan model.Plan) error {
	if len(plan) != plant.Lanes() {
		return fmt.Errorf("the plan has %d machines and resources, not %d", len(plan), plant.Lanes())
	}

	planned := make([]bool, len(plant.Jobs))
	for m, sequence := range plan[:len(plant.Machines)] {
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
	if !plant.IsShop() {
		return nil
	}
	return checkShop(plant, plan)
}

func checkShop(plant *model.Plant, plan model.Plan) error {
	for r, sequence := range plan[len(plant.Machines):] {
		pinned := plant.Resources[r].Pinned
		if !slices.Equal(sequence[:min(len(pinned), len(sequence))], pinned) {
			return fmt.Errorf("resource %d does not start with its pinned jobs", r)
		}
		if slices.ContainsFunc(sequence, func(job int) bool { return job < 0 || job >= len(plant.Jobs) }) {
			return fmt.Errorf("resource %d has a job that the plant lacks", r)
		}
	}

	t := newTimer(plant, plan)
	if err := t.checkHolds(plan); err != nil {
		return err
	}
	for job, slot := range t.slots {
		needed := 0
		for _, need := range plant.Needs(job, slot.Machine) {
			if need.Applies(slot.Setup) {
				needed++
			}
		}
		if len(t.holds[job]) < needed {
			return fmt.Errorf("job %d lacks a resource", job)
		}
	}
	return t.run()
}

// Surplus is a job in the sequence of a resource that it does not need, or not once more.
type Surplus struct{ Job, Resource int }

func (s *Surplus) Error() string {
	return fmt.Sprintf("job %d does not need resource %d", s.Job, s.Resource)
}

// CheckPart finds a Surplus or a Deadlock in a plan that may lack jobs and resources.
func CheckPart(plant *model.Plant, plan model.Plan) error {
	t := newTimer(plant, plan)
	if err := t.checkHolds(plan); err != nil {
		return err
	}
	return t.run()
}

func (t *timer) checkHolds(plan model.Plan) error {
	// open has the needs of each job that no resource has taken yet.
	open := make([][]model.Need, len(t.slots))
	for job, slot := range t.slots {
		if len(t.holds[job]) > 0 {
			open[job] = slices.Clone(t.plant.Needs(job, slot.Machine))
		}
	}

	for resource, sequence := range plan[min(len(plan), len(t.plant.Machines)):] {
		for _, job := range sequence {
			at := slices.IndexFunc(open[job], func(need model.Need) bool {
				return need.Applies(t.slots[job].Setup) && need.Has(resource)
			})
			if at < 0 {
				return &Surplus{job, resource}
			}
			open[job] = slices.Delete(open[job], at, at+1)
		}
	}
	return nil
}
