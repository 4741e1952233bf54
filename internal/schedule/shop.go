package schedule

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/solver"
)

// addShop gives a row its job's attributes, and in a shop its job and its resources.
func (t timed) addShop(row *api.ScheduledJob, job int) {
	order := t.orderOf[job]
	if attributes := t.Jobs[order.Last].Attributes; attributes != nil {
		row.Attributes = &attributes
	}
	if t.Shop() == nil {
		return
	}
	row.Job, row.Resources = &order.ID, &[]string{}
	for _, hold := range t.holds[job] {
		*row.Resources = append(*row.Resources, t.Resources()[hold.Resource].ID)
	}
}

// pauses are the periods in which the machine is closed, or a resource of the work is away.
func (t timed) pauses(slot solver.Slot) []api.Interval {
	closed := slices.Clone(overlapping(t.Closed(slot.Machine), slot.Start, slot.End))
	for _, hold := range t.holds[slot.Job] {
		if hold.Work {
			closed = append(closed, overlapping(t.ClosedAt(len(t.Machines())+hold.Resource), slot.Start, slot.End)...)
		}
	}
	slices.SortFunc(closed, func(a, b [2]int64) int { return cmp.Compare(a[0], b[0]) })

	var joined [][2]int64
	for _, period := range closed {
		if last := len(joined) - 1; last >= 0 && period[0] <= joined[last][1] {
			joined[last][1] = max(joined[last][1], period[1])
		} else {
			joined = append(joined, period)
		}
	}
	return t.within(joined, slot.Start, slot.End)
}

// orders is nil where no job has operations.
func (t timed) orders(rows []api.ScheduledJob) (orders []api.ScheduledOrder) {
	if t.OperationCount() == nil {
		return nil
	}
	rowOf := make([]*api.ScheduledJob, len(t.Jobs))
	for at, slot := range t.slots {
		rowOf[slot.Job] = &rows[at]
	}
	for _, own := range t.Orders() {
		first, last := rowOf[own.First], rowOf[own.Last]
		order := api.ScheduledOrder{
			ID: own.ID, Start: first.Start, StartAt: first.StartAt, End: last.End, EndAt: last.EndAt, Due: last.Due,
			DueAt: last.DueAt, Tardiness: last.Tardiness, Weight: last.Weight, Cost: last.Cost,
			Attributes: t.Jobs[own.Last].Attributes, WhyLate: last.WhyLate,
		}
		for _, row := range rowOf[own.First : own.Last+1] {
			order.Operations = append(order.Operations, row.ID)
		}
		orders = append(orders, order)
	}
	return orders
}

func (t timed) resourceSequences() (plan []api.MachinePlan) {
	for r, resource := range t.Resources() {
		own := api.MachinePlan{ID: resource.ID, Sequence: []string{}}
		for _, at := range t.plan.Placing.Resources[r] {
			own.Sequence = append(own.Sequence, t.plan.IDs[at])
		}
		plan = append(plan, own)
	}
	return plan
}

func (t timed) resources(makespan int64) (resources []api.ScheduledResource) {
	for r, own := range t.resourceSequences() {
		resource := api.ScheduledResource{
			ID: own.ID, Sequence: own.Sequence, Duties: []api.Duty{}, Closed: t.closedAhead(len(t.Machines())+r, makespan),
		}
		for _, at := range t.plan.Placing.Resources[r] {
			resource.Duties = append(resource.Duties, t.duty(t.slots[at], r))
		}
		resources = append(resources, resource)
	}
	return resources
}

func (t timed) duty(slot solver.Slot, resource int) api.Duty {
	holds := t.holds[slot.Job]
	hold := holds[slices.IndexFunc(holds, func(h solver.Hold) bool { return h.Resource == resource })]
	from, to := slot.Start, slot.SetupEnd
	if hold.Setup {
		from = slot.SetupStart
	}
	if hold.Work {
		to = slot.End
	}
	return api.Duty{ID: t.Jobs[slot.Job].ID, Setup: hold.Setup, Work: hold.Work, Period: t.period(from, to)}
}
