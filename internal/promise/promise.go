// Package promise finds when one more job can end in a plan that is otherwise kept.
package promise

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// For takes a problem whose last job is the one that the plan lacks. fixed has what must stay first on each lane.
func For(p *problem.Problem, plan, fixed solver.Plan) api.Promise {
	orders := p.Orders()
	order, date := orders[len(orders)-1], p.Dates()
	answer := api.Promise{TimeUnit: string(p.Unit), Warnings: []string{}}

	polite := newSearch(p, plan, fixed, false)
	if polite.add(order) {
		last := polite.slots[order.Last]
		answer.End, answer.EndAt, answer.Machine = new(p.Time(last.End)), date(last.End),
			optional.Of(p.Machines()[last.Machine].ID)
	}
	answer.Exact = order.First == order.Last && !polite.cutShort

	rush := newSearch(p, plan, fixed, true)
	before := rush.slots
	if !rush.add(order) {
		return answer
	}
	last := rush.slots[order.Last]
	answer.Rush = &api.Rush{End: p.Time(last.End), EndAt: date(last.End),
		Machine: optional.Of(p.Machines()[last.Machine].ID), Delays: []string{}}
	for _, other := range orders[:len(orders)-1] {
		if due := p.Jobs[other.Last].Due; due != nil && rush.slots[other.Last].End > max(*due, before[other.Last].End) {
			answer.Rush.Delays = append(answer.Rush.Delays, other.ID)
		}
	}
	return answer
}

// timedPerSearch is the number of operations that one search may time, over all the places that it tries.
const timedPerSearch = 400_000

// search adds operations to a plan, one by one.
type search struct {
	*problem.Problem
	exact       *solver.Problem
	plan, fixed solver.Plan
	// rush lets other jobs become late.
	rush bool
	// slots, by job, are the plan's. limit is the latest end that harms a job no further.
	slots []solver.Slot
	limit []int64
	// latest is no earlier than the latest end of a job that harms none.
	latest []int64
	hours  []hours

	// These are for the operation in hand.
	tries     int
	bestPlan  solver.Plan
	bestSlots []solver.Slot
	bestEnd   int64
	cutShort  bool
}

func newSearch(p *problem.Problem, plan, fixed solver.Plan, rush bool) *search {
	s := &search{Problem: p, exact: p.Exact(), plan: plan, fixed: make(solver.Plan, len(plan)), rush: rush}
	copy(s.fixed, fixed)
	s.slots = s.time(plan)
	for m := range p.Machines() {
		s.hours = append(s.hours, hoursOf(p.Closed(m)))
	}
	for j, job := range p.Jobs {
		limit := min(*cmp.Or(job.Due, new(never)), *cmp.Or(p.Deadline(job), new(never)))
		switch {
		case rush:
			limit = never
		case s.slots[j].Machine < 0:
			limit = *cmp.Or(p.Deadline(job), new(never))
		}
		s.limit = append(s.limit, max(limit, s.slots[j].End))
	}
	return s
}

// time gives the machine -1 to a job that the plan lacks.
func (s *search) time(plan solver.Plan) []solver.Slot {
	slots := slices.Repeat([]solver.Slot{{Machine: -1}}, len(s.Jobs))
	for _, slot := range s.exact.Timetable(plan) {
		slots[slot.Job] = slot
	}
	return slots
}

func (s *search) add(order problem.Order) bool {
	for job := order.First; job <= order.Last; job++ {
		s.tries, s.bestPlan, s.bestEnd = max(timedPerSearch/len(s.Jobs)/(order.Last-order.First+1), 2), nil, never
		s.findLatest()
		s.tryPlaces(job)
		if s.bestPlan == nil {
			return false
		}
		s.plan, s.slots = s.bestPlan, s.bestSlots
	}
	return true
}

// try keeps a plan if it is the best so far, and does no harm.
func (s *search) try(plan solver.Plan, job int) {
	s.tries--
	slots := s.time(plan)
	if slots[job].End >= s.bestEnd {
		return
	}
	for j, slot := range slots {
		appointment := s.Jobs[j].StartAt
		missed := appointment != nil && slot.Start > max(*appointment, s.slots[j].Start) && !s.rush
		if slot.End > s.limit[j] || missed || slot.Forbidden && !s.slots[j].Forbidden {
			return
		}
	}
	if s.burdensVehicle(plan) {
		return
	}
	if s.Shop() == nil || s.exact.CheckPlan(plan) == nil {
		s.bestPlan, s.bestSlots, s.bestEnd = plan, slots, slots[job].End
	}
}

// burdensVehicle reports whether a plan overloads one further, or unless it is a rush brings it home later than it may.
func (s *search) burdensVehicle(plan solver.Plan) bool {
	if s.Fleet() == nil {
		return false
	}
	before := make([]solver.Return, len(s.hours))
	for _, r := range s.exact.Returns(s.exact.Timetable(s.plan)) {
		before[r.Machine] = r
	}
	return slices.ContainsFunc(s.exact.Returns(s.exact.Timetable(plan)), func(r solver.Return) bool {
		vehicle, was := s.Vehicle(r.Machine), before[r.Machine]
		return r.Load > max(*cmp.Or(vehicle.Capacity, &r.Load), was.Load) ||
			!s.rush && r.End > max(*cmp.Or(vehicle.Until, &r.End), was.End)
	})
}
