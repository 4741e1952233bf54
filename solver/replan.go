package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
)

func (o Options) initialPlan() Plan { return planOrSequence(o.InitialPlan, o.InitialSequence) }

func planOrSequence(plan Plan, sequence []int) Plan {
	if len(plan) == 0 && len(sequence) > 0 {
		return Plan{sequence}
	}
	if len(plan) == 0 {
		return nil
	}
	return plan
}

// applyTo checks a problem and the options, and returns the plant with its pins and its initial plan.
func (o Options) applyTo(problem *Problem) (*model.Plant, error) {
	worst, err := problem.worstCost()
	if err != nil {
		return nil, err
	}
	plant := problem.plant()
	if err := cmp.Or(o.validate(), o.validatePlans(plant)); err != nil {
		return nil, err
	}
	for m, sequence := range planOrSequence(o.PinnedPlan, o.Pinned) {
		if m >= len(plant.Machines) {
			plant.Resources[m-len(plant.Machines)].Pinned = sequence
			continue
		}
		machine := &plant.Machines[m]
		machine.Pinned = sequence
		if at := slices.IndexFunc(sequence, func(job int) bool { return machine.Durations[job] == Ineligible }); at >= 0 {
			return nil, fmt.Errorf("job %d is pinned to machine %d, which cannot run it", sequence[at], m)
		}
	}
	if initial := o.initialPlan(); initial != nil {
		plant.Origins = model.OriginsIn(model.Plan(initial[:min(len(initial), len(plant.Machines))]), len(plant.Jobs))
		// No move can save more than the worst plan costs.
		plant.MoveWeight = min(o.MoveWeight, worst+1)
	}
	if model.SaturatingAdd(worst, model.SaturatingMul(plant.MoveWeight, int64(len(plant.Jobs)))) == math.MaxInt64 {
		return nil, ErrOverflow
	}
	if plant.IsShop() {
		return plant, checkShopPins(plant)
	}
	return plant, nil
}

func (o Options) validatePlans(plant *model.Plant) error {
	jobs, machines := len(plant.Jobs), len(plant.Machines)
	switch {
	case len(o.InitialSequence) > 0 && len(o.InitialPlan) > 0, len(o.Pinned) > 0 && len(o.PinnedPlan) > 0:
		return errors.New("give InitialSequence or InitialPlan, and Pinned or PinnedPlan, not both")
	case machines > 1 && len(o.InitialSequence)+len(o.Pinned) > 0:
		return errors.New("options InitialSequence and Pinned are for one machine: use InitialPlan and PinnedPlan")
	case max(len(o.InitialPlan), len(o.PinnedPlan), len(o.ResumePlan)) > plant.Lanes():
		return fmt.Errorf("a plan among the options has more than the problem's %d machines and resources", plant.Lanes())
	}
	return cmp.Or(
		distinctJobs("InitialSequence", o.InitialSequence, jobs),
		distinctJobs("Pinned", o.Pinned, jobs),
		distinctInPlan("InitialPlan", o.InitialPlan, plant),
		distinctInPlan("PinnedPlan", o.PinnedPlan, plant),
		distinctInPlan("ResumePlan", o.ResumePlan, plant),
	)
}

// distinctInPlan takes the machines together, and each resource alone.
func distinctInPlan(option string, plan Plan, plant *model.Plant) error {
	machines := min(len(plan), len(plant.Machines))
	err := distinctJobs(option, slices.Concat(plan[:machines]...), len(plant.Jobs))
	for _, sequence := range plan[machines:] {
		err = cmp.Or(err, distinctJobs(option, sequence, len(plant.Jobs)))
	}
	return err
}

func distinctJobs(option string, sequence []int, jobs int) error {
	seen := make([]bool, jobs)
	for at, job := range sequence {
		if job < 0 || job >= jobs {
			return fmt.Errorf("option %s[%d] is %d, but there are %d jobs", option, at, job, jobs)
		}
		if seen[job] {
			return fmt.Errorf("option %s[%d] repeats job %d", option, at, job)
		}
		seen[job] = true
	}
	return nil
}
