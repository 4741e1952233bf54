package schedule

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

func locationOf(point *problem.Point) *api.Location {
	switch {
	case point == nil:
		return nil
	case point.OnGlobe:
		return &api.Location{Latitude: &point.Y, Longitude: &point.X}
	}
	return &api.Location{X: &point.X, Y: &point.Y}
}

// setsOut is the latest moment at which a vehicle can leave for its first stop.
func (t timed) setsOut(first solver.Slot) int64 {
	if t.closedTime(first.Machine, first.SetupStart, first.Start) > 0 || t.Shop() != nil {
		return first.SetupStart
	}
	return first.Start - first.Setup
}

// addStop gives a row what a driver needs.
func (t timed) addStop(row *api.ScheduledJob, at int) {
	slot := t.slots[at]
	job := t.Jobs[slot.Job]
	if fleet := t.Fleet(); fleet != nil && job.Load > 0 {
		row.Load = new(fleet.Load(job.Load))
	}
	if t.Route == nil {
		return
	}
	arrival := slot.SetupEnd
	if row.Previous == nil && t.setsOut(slot) != slot.SetupStart {
		arrival = slot.Start
	}
	row.Location = locationOf(job.At)
	row.Arrival, row.ArrivalAt = t.moment(&arrival)
	if limit := cmp.Or(job.Due, job.Deadline); limit != nil {
		row.LatestArrival, row.LatestArrivalAt = t.moment(new(min(*limit, *cmp.Or(job.Deadline, limit)) - t.duration(at)))
	}
}

// trips is by machine, and has nil for one that is idle or no vehicle.
func (t timed) trips() []*api.Trip {
	trips, driving := make([]*api.Trip, len(t.Machines())), make([]int64, len(t.Machines()))
	firsts := make([]solver.Slot, len(trips))
	for _, slot := range slices.Backward(t.slots) {
		firsts[slot.Machine], driving[slot.Machine] = slot, driving[slot.Machine]+slot.Setup
	}
	for _, r := range t.returns {
		fleet, vehicle := t.Fleet(), t.Vehicle(r.Machine)
		trip := &api.Trip{
			Period: t.period(t.setsOut(firsts[r.Machine]), r.End), Driving: t.Time(driving[r.Machine] + r.Setup),
			Load: fleet.Load(r.Load),
		}
		if t.Route != nil {
			trip.StartsFrom = optional.Of(t.Machines()[r.Machine].InitialFamily)
		}
		if fleet.Returns {
			trip.FinalSetup, trip.FinalSetupPeriod = new(t.Time(r.Setup)), new(t.period(r.Start, r.End))
		}
		if vehicle.Capacity != nil {
			trip.Capacity = new(fleet.Load(*vehicle.Capacity))
		}
		if vehicle.UseCost > 0 {
			trip.UseCost = new(t.Objective(vehicle.UseCost))
		}
		trip.AvailableUntil, trip.AvailableUntilAt = t.moment(vehicle.Until)
		trips[r.Machine] = trip
	}
	return trips
}

func (t timed) useCost() (cost int64) {
	for _, r := range t.returns {
		cost += t.Vehicle(r.Machine).UseCost
	}
	return cost
}

// vehicleViolations name each vehicle's last job.
func (t timed) vehicleViolations() (found []api.Violation) {
	for _, r := range t.returns {
		vehicle, name := t.Vehicle(r.Machine), t.Machines()[r.Machine].ID
		v := api.Violation{Job: t.Jobs[r.Last].ID, Machine: optional.Of(name)}
		if vehicle.Capacity != nil && r.Load > *vehicle.Capacity {
			fleet := t.Fleet()
			v.Rule, v.By = api.RuleCapacity, new(fleet.Load(r.Load-*vehicle.Capacity))
			v.Message = fmt.Sprintf("%s is overloaded by %s: it carries %s, and holds %s", name, *v.By, fleet.Load(r.Load),
				fleet.Load(*vehicle.Capacity))
			found = append(found, v)
		}
		if vehicle.Until != nil && r.End > *vehicle.Until {
			v.Rule, v.By = api.RuleHardDeadline, new(t.Time(r.End-*vehicle.Until))
			v.Message = fmt.Sprintf("%s ends %s after it is no longer available", name, t.amount(r.End-*vehicle.Until))
			found = append(found, v)
		}
	}
	return found
}

// amount writes a time exactly, but on a route to the minute.
func (t timed) amount(ticks int64) string {
	if t.Route != nil && ticks%t.TimeScale != 0 {
		return t.span(ticks)
	}
	return fmt.Sprintf("%s %s", t.Time(ticks), t.Unit)
}
