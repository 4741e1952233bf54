package solver

import (
	"errors"
	"fmt"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Resource is one person or tool.
type Resource struct {
	// Group, if not empty, is shared by the resources that can stand in for each other.
	Group string
	// Closed is laid out like a machine's.
	Closed []Period
}

// Need is for one resource, during a job's setup, its work, or both. A setup of 0 needs nobody. A job's needs and its
// machine's add up, and those that one resource can serve are for the same one, which is then held throughout.
type Need struct {
	// Resource is an index into Plant.Resources. With Any, each of its group will do.
	Resource    int
	Any         bool
	Setup, Work bool
}

// Unlisted in Setups stands for the next job's entry in [Plant.OwnSetups].
const Unlisted = -1

// Hold is a resource's part in a job.
type Hold struct {
	Job, Resource int
	Setup, Work   bool
}

// DeadlockError names jobs of which each waits for the next, and the last for the first.
type DeadlockError struct{ Jobs []int }

func (e *DeadlockError) Error() string { return fmt.Sprintf("the jobs %v wait for each other", e.Jobs) }

// SurplusError names a job in the sequence of a resource that it does not need.
type SurplusError struct{ Job, Resource int }

func (e *SurplusError) Error() string {
	return fmt.Sprintf("job %d does not need resource %d", e.Job, e.Resource)
}

func publicError(err error) error {
	if deadlock, ok := errors.AsType[*timing.Deadlock](err); ok {
		return &DeadlockError{deadlock.Jobs}
	}
	if surplus, ok := errors.AsType[*timing.Surplus](err); ok {
		return &SurplusError{surplus.Job, surplus.Resource}
	}
	return err
}

// Holds lists what each job has of a plan's resources, by job.
func (p *Problem) Holds(plan Plan) (holds []Hold) {
	for _, hold := range timing.Holds(p.plant(), model.Plan(plan)) {
		holds = append(holds, Hold(hold))
	}
	return holds
}

// CheckPlan returns a [*DeadlockError] or a [*SurplusError] for a plan that has one. The plan may lack jobs and
// resources. It must have no job twice on its machines, and none on a machine that cannot run it.
func (p *Problem) CheckPlan(plan Plan) error {
	return publicError(timing.CheckPart(p.plant(), model.Plan(plan)))
}

// CheckPins is CheckPlan for [Options.PinnedPlan]. It also fails if the pins leave another job no way to go before
// one of them that waits for it.
func (p *Problem) CheckPins(pins Plan) error {
	_, err := Options{PinnedPlan: pins}.WithDefaults().applyTo(p)
	return err
}

// Complete returns a whole plan that keeps as much of a given one as it can. A job that the plan lacks is placed, a
// resource that it lacks goes to the job that is ready first, and a deadlock is broken.
func (p *Problem) Complete(plan Plan) Plan {
	return Plan(completeShop(list.NewLayout(p.plant()), model.Plan(plan)))
}

func completeShop(l *list.Layout, plan model.Plan) model.Plan {
	if timing.Check(l.Plant, plan) == nil {
		return plan.Clone()
	}
	arranged, _ := list.Arrange(l, plan) // only pins can make it fail, and those are checked
	return arranged.Plan
}

// dispatchShop lets each machine that is free take the waiting job that comes first in a sequence.
func dispatchShop(l *list.Layout, sequence []int) model.Plan {
	return list.NewFloor(l).Plan(list.NewDispatcher(l).Dispatch(list.InOrder(len(l.Jobs), sequence), nil))
}

func (p *Plant) isShop() bool {
	appointed := slices.ContainsFunc(p.Rules, func(rules JobRules) bool { return rules.StartAt != nil })
	return appointed || p.After != nil || len(p.Resources) > 0 || p.OwnSetups != nil || p.MakespanWeight > 0
}

// addShop links the jobs and machines of a plant.
func (p *Plant) addShop(plant *model.Plant, calendars calendars) {
	groups := map[string][]int{}
	for r, resource := range p.Resources {
		plant.Resources = append(plant.Resources, model.Resource{Calendar: calendars.of(resource.Closed)})
		if resource.Group != "" {
			groups[resource.Group] = append(groups[resource.Group], r)
		}
	}
	convert := func(needs []Need) (converted []model.Need) {
		for _, need := range needs {
			own := model.Need{Resources: groups[p.Resources[need.Resource].Group], Setup: need.Setup, Work: need.Work}
			if !need.Any || own.Resources == nil {
				own.Resources = []int{need.Resource}
			}
			converted = append(converted, own)
		}
		return model.MergeNeeds(converted)
	}

	plant.MakespanWeight, plant.Links = p.MakespanWeight, make([]model.Link, len(plant.Jobs))
	for j, after := range p.After {
		plant.Links[j].After = after
	}
	for j, needs := range p.Needs {
		plant.Links[j].Needs = convert(needs)
	}
	for j, rules := range p.Rules {
		plant.Links[j].Wait, plant.Links[j].Appointment = rules.Wait, rules.StartAt
		if rules.StartAt != nil {
			plant.Jobs[j].Release = max(plant.Jobs[j].Release, *rules.StartAt)
		}
	}
	for m, machine := range p.Machines {
		plant.Machines[m].Needs = convert(machine.Needs)
	}
}

// validateShop checks all but that precedence has no cycle.
func (p *Plant) validateShop(jobs int) error {
	for j, after := range p.After {
		if at := slices.IndexFunc(after, func(job int) bool { return job < 0 || job >= jobs }); at >= 0 {
			return fmt.Errorf("entry After[%d][%d] is %d, but there are %d jobs", j, at, after[at], jobs)
		}
	}
	needs := slices.Concat(p.Needs...)
	for _, machine := range p.Machines {
		needs = append(needs, machine.Needs...)
	}
	for _, need := range needs {
		if need.Resource < 0 || need.Resource >= len(p.Resources) || !need.Setup && !need.Work {
			return fmt.Errorf("the need %+v is for none of the %d Resources, or for no time", need, len(p.Resources))
		}
	}
	for r, resource := range p.Resources {
		if err := validateClosed(resource.Closed); err != nil {
			return fmt.Errorf("on Resources[%d], %w", r, err)
		}
	}

	waitsBackwards := slices.ContainsFunc(p.Rules, func(rules JobRules) bool { return rules.Wait < 0 })
	if waitsBackwards || p.MakespanWeight < 0 || slices.ContainsFunc(p.OwnSetups, func(s int64) bool { return s < 0 }) {
		return errors.New("a Wait, an entry of OwnSetups or the MakespanWeight is negative")
	}
	return errors.Join(sized("After", p.After, jobs), sized("Needs", p.Needs, jobs), sized("OwnSetups", p.OwnSetups, jobs))
}

// precedenceCycle returns nil if there is none.
func precedenceCycle(plant *model.Plant) error {
	order := plant.PrecedenceOrder()
	if len(order) == len(plant.Jobs) {
		return nil
	}
	// places counts from 1 on the path, and is -1 for a job that is on no cycle.
	places := make([]int, len(plant.Jobs))
	for _, job := range order {
		places[job] = -1
	}
	var path []int
	job := slices.Index(places, 0)
	for places[job] == 0 {
		path = append(path, job)
		places[job] = len(path)
		after := plant.Links[job].After
		job = after[slices.IndexFunc(after, func(before int) bool { return places[before] >= 0 })]
	}
	return &DeadlockError{path[places[job]-1:]}
}

// checkShopPins fails unless some plan keeps them.
func checkShopPins(plant *model.Plant) error {
	pinned := plant.Pinned()
	if len(slices.Concat(pinned...)) == 0 {
		return nil
	}
	if err := timing.CheckPart(plant, pinned); err != nil {
		return publicError(err)
	}
	_, err := list.Arrange(list.NewLayout(plant), nil)
	return publicError(err)
}
