// Package schedule puts a plan in the API's terms.
package schedule

import (
	"encoding/json"
	"math/big"
	"slices"
	"sort"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// timed is a plan with its timetable.
type timed struct {
	*problem.Outline
	plan    problem.Plan
	slots   []solver.Slot
	returns []solver.Return
	date    func(ticks int64) *string
	// holds and orderOf are by job.
	holds   [][]solver.Hold
	orderOf []problem.Order
}

func timePlan(o *problem.Outline, plan problem.Plan) (timed, error) {
	slots, holds, err := o.Timetable(plan)
	t := timed{Outline: o, plan: plan, slots: slots, date: o.Dates(), holds: make([][]solver.Hold, len(o.Jobs))}
	t.returns = o.Returns(slots)
	for at, slot := range slots {
		// To the solver the past is a closed period.
		if slot.Start == o.Now && o.Now > 0 {
			slots[at].WaitedFor = solver.WaitNow
		}
	}
	for _, hold := range holds {
		t.holds[hold.Job] = append(t.holds[hold.Job], hold)
	}
	for _, order := range o.Orders() {
		t.orderOf = append(t.orderOf, slices.Repeat([]problem.Order{order}, order.Last-order.First+1)...)
	}
	return t, err
}

// Of times a plan, in the user's ids, units and dates.
func Of(o *problem.Outline, plan problem.Plan) (api.Schedule, error) {
	t, err := timePlan(o, plan)
	if err != nil {
		return api.Schedule{}, err
	}
	summary := t.summary()
	s := api.Schedule{
		Name:       o.Name,
		TimeUnit:   string(o.Unit),
		StartAt:    t.date(0),
		Violations: summary.Violations,
		Moved:      summary.Moved,
		LeftOut:    summary.LeftOut,
	}
	s.Now, s.NowAt = t.moment(optional.Of(o.Now))
	causes := t.causes()
	s.ShownUnit = optional.Of(string(o.ShownUnit))
	if o.Start != nil {
		s.TimeZone = optional.Of(o.Start.Zone)
	}
	_, makespan := t.totals()
	s.Jobs = make([]api.ScheduledJob, len(t.slots))
	last := make([]*api.ScheduledJob, len(o.Machines()))
	for at, slot := range t.slots {
		s.Jobs[at] = t.row(at)
		row := &s.Jobs[at]
		if before := last[slot.Machine]; before != nil {
			row.Previous, row.Position = &before.ID, before.Position+1
		}
		last[slot.Machine] = row
		t.addStop(row, at)
		if t.tardiness(slot) > 0 {
			s.Totals.TardyJobs++
			row.WhyLate = new(causes.whyLate(slot.Job))
		}
	}
	if shop := o.Shop(); shop != nil {
		if shop.MakespanWeight > 0 {
			s.Totals.MakespanCost = new(o.Objective(shop.MakespanWeight * makespan))
		}
		s.Orders, s.Resources = t.orders(s.Jobs), t.resources(makespan)
	}
	s.Objective, s.Totals.SetupTime, s.Totals.Makespan = o.Objective(t.cost()), summary.SetupTime, o.Time(makespan)
	s.Load = t.load(makespan)
	if o.Route != nil {
		s.Travel, s.Depot = new(true), locationOf(o.Route.Depot)
	}
	if cost := t.useCost(); cost > 0 {
		s.Totals.UseCost = new(o.Objective(cost))
	}
	if o.Plant != nil {
		viewEnd, trips := t.viewEnd(makespan), t.trips()
		for m, own := range t.sequences() {
			s.Machines = append(
				s.Machines,
				api.ScheduledMachine{ID: own.ID, Sequence: own.Sequence, Closed: t.closedAhead(m, viewEnd), Trip: trips[m]},
			)
		}
	}
	return s, nil
}

func (t timed) row(at int) api.ScheduledJob {
	slot := t.slots[at]
	job := t.Jobs[slot.Job]
	row := api.ScheduledJob{
		Position: 1, ID: job.ID, Family: optional.Of(job.Family), Machine: optional.Of(t.Machines()[slot.Machine].ID),
		Weight: problem.Decimal(big.NewRat(job.Weight, t.WeightScale)), Setup: t.Time(slot.Setup),
		Start: t.Time(slot.Start), StartAt: t.date(slot.Start), End: t.Time(slot.End), EndAt: t.date(slot.End),
		Waiting: t.Time(slot.Idle), Pauses: new(t.pauses(slot)),
		Tardiness: "0", Cost: "0", Running: optional.Of(job.RunsOn != nil),
	}
	row.WaitedFor = &api.Cause{Kind: string(slot.WaitedFor)}
	switch slot.WaitedFor {
	case solver.WaitMachine, solver.WaitClosed:
		row.WaitedFor.ID = row.Machine
	case solver.WaitPredecessor:
		row.WaitedFor.ID = &t.Jobs[slot.WaitedOn].ID
	case solver.WaitResource:
		row.WaitedFor.ID = &t.Resources()[slot.WaitedOn].ID
	}
	t.addShop(&row, slot.Job)
	row.Due, row.DueAt = t.moment(job.Due)
	row.Release, row.ReleaseAt = t.moment(optional.Of(job.Release))
	row.HardDeadline, row.HardDeadlineAt = t.moment(job.Deadline)
	if t.Plant != nil && slot.Setup > 0 {
		row.SetupPeriod = new(t.period(slot.SetupStart, slot.SetupEnd))
	}
	if late := t.tardiness(slot); late > 0 {
		row.Tardiness, row.Cost = t.Time(late), t.Objective(late*job.Weight)
		if placing := t.plan.Placing; placing != nil {
			_, anyway := slices.BinarySearch(placing.LateAnyway, at)
			row.LateEvenIfFirst = &anyway
		}
	}
	return row
}

func (t timed) moment(ticks *int64) (*json.Number, *string) {
	if ticks == nil {
		return nil, nil
	}
	return new(t.Time(*ticks)), t.date(*ticks)
}

func (t timed) period(from, to int64) api.Interval {
	return api.Interval{From: t.Time(from), To: t.Time(to), FromAt: t.date(from), ToAt: t.date(to)}
}

func (t timed) within(closed [][2]int64, from, to int64) []api.Interval {
	found := []api.Interval{}
	for _, period := range overlapping(closed, from, to) {
		found = append(found, t.period(period[0], period[1]))
	}
	return found
}

// viewEnd is how far a chart goes: to the last due date, unless that lies far beyond the work.
func (t timed) viewEnd(makespan int64) int64 {
	end := makespan
	for _, job := range t.Jobs {
		end = max(end, min(optional.Value(job.Due), 2*makespan-t.Now))
	}
	return end
}

// closedAhead has a lane's closed periods from now to a moment.
func (t timed) closedAhead(lane int, until int64) []api.Interval {
	closed := slices.Clone(overlapping(t.ClosedAt(lane), t.Now, max(until, t.Now)))
	if len(closed) > 0 {
		closed[0][0] = max(closed[0][0], t.Now)
	}
	return t.within(closed, t.Now, max(until, t.Now))
}

func overlapping(closed [][2]int64, from, to int64) [][2]int64 {
	closed = closed[sort.Search(len(closed), func(i int) bool { return closed[i][1] > from }):]
	return closed[:sort.Search(len(closed), func(i int) bool { return closed[i][0] >= to })]
}
