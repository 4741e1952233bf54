package problem

import (
	"encoding/json"
	"slices"

	"github.com/parptm/parptm/solver"
)

// Shop is what a plant has beyond jobs that each run alone on one machine. Its JSON is a stored format.
type Shop struct {
	Resources []Resource `json:"resources,omitempty"`
	// MakespanWeight is in parts of Outline.WeightScale.
	MakespanWeight int64 `json:"makespan_weight,omitempty"`
}

// Resource is one person or tool.
type Resource struct {
	ID       string `json:"id"`
	Group    string `json:"group,omitempty"`
	Calendar int    `json:"calendar"`
}

// Need is laid out as solver.Need.
type Need struct {
	Resource int  `json:"resource"`
	Any      bool `json:"any,omitempty"`
	Setup    bool `json:"setup,omitempty"`
	Work     bool `json:"work,omitempty"`
}

// Shop is nil for an instance that is none.
func (o *Outline) Shop() *Shop {
	if o.Plant == nil {
		return nil
	}
	return o.Plant.Shop
}

// Resources may be empty.
func (o *Outline) Resources() []Resource {
	if o.Shop() == nil {
		return nil
	}
	return o.Shop().Resources
}

// Order is a job as the user wrote it: the entries of Outline.Jobs from First to Last.
type Order struct {
	ID          string
	First, Last int
}

// Orders has an entry for each job, with operations or without.
func (o *Outline) Orders() (orders []Order) {
	for j, job := range o.Jobs {
		switch last := len(orders) - 1; {
		case job.Order == "":
			orders = append(orders, Order{job.ID, j, j})
		case last >= 0 && orders[last].ID == job.Order:
			orders[last].Last = j
		default:
			orders = append(orders, Order{job.Order, j, j})
		}
	}
	return orders
}

// OperationCount is nil unless a job has operations. A plain job then counts as one.
func (o *Outline) OperationCount() *int {
	if !slices.ContainsFunc(o.Jobs, func(job Job) bool { return job.Order != "" }) {
		return nil
	}
	return new(len(o.Jobs))
}

// storedOutline keeps a shop's or a fleet's jobs under a name of their own. A release that knows neither then finds
// no jobs, and fails, where it would time them wrongly.
type storedOutline struct {
	*plainOutline
	Operations []Job `json:"operations,omitempty"`
}

type plainOutline Outline

// MarshalJSON writes the stored format.
func (o Outline) MarshalJSON() ([]byte, error) {
	stored := storedOutline{plainOutline: (*plainOutline)(&o)}
	if o.Shop() != nil || o.Fleet() != nil {
		stored.Operations, o.Jobs = o.Jobs, nil
	}
	return json.Marshal(stored)
}

// UnmarshalJSON reads every stored format.
func (o *Outline) UnmarshalJSON(data []byte) error {
	stored := storedOutline{plainOutline: (*plainOutline)(o)}
	err := json.Unmarshal(data, &stored)
	if stored.Operations != nil {
		o.Jobs = stored.Operations
	}
	return err
}

func exactNeeds(needs []Need) (exact []solver.Need) {
	for _, need := range needs {
		exact = append(exact, solver.Need(need))
	}
	return exact
}

func (p *Problem) addExactShop(plant *solver.Plant, calendars [][]solver.Period) {
	shop := p.Shop()
	plant.MakespanWeight, plant.OwnSetups = shop.MakespanWeight, p.Setups.Own
	for _, resource := range shop.Resources {
		own := solver.Resource{Group: resource.Group, Closed: calendars[resource.Calendar]}
		plant.Resources = append(plant.Resources, own)
	}
	for m, machine := range p.Plant.Machines {
		plant.Machines[m].Needs = exactNeeds(machine.Needs)
	}
	for j, job := range p.Jobs {
		plant.After, plant.Needs = append(plant.After, job.After), append(plant.Needs, exactNeeds(job.Needs))
		plant.Rules[j].Wait, plant.Rules[j].StartAt = job.Wait, job.StartAt
	}
}

// Cycle writes jobs that wait for each other, back to the first.
func (o *Outline) Cycle(jobs []int) string {
	var ids []string
	for _, job := range slices.Concat(jobs, jobs[:1]) {
		ids = append(ids, o.Jobs[job].ID)
	}
	return CycleOf(ids)
}

// CycleOf takes names of which each waits for the next, and shortens a long list of them.
func CycleOf(ids []string) string {
	const most = 12
	if len(ids) > most {
		ids = slices.Concat(ids[:most-2], []string{"…"}, ids[len(ids)-1:])
	}
	text := ids[0] + " waits for " + ids[1]
	for _, id := range ids[2:] {
		text += ", which waits for " + id
	}
	return text
}
