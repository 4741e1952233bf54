package read

import (
	"slices"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
)

func isPlanned(status string) bool {
	return status == "" || status == mapping.Open || status == mapping.Running
}

// isMade reports whether nothing is left of some work.
func (w work) isMade() bool {
	return w.left != nil && w.left.Sign() == 0 || w.remaining != nil && w.remaining.Numerator == 0 ||
		w.left == nil && w.done != nil && w.quantity != nil && w.done.Sign() > 0 && w.done.Cmp(w.quantity) >= 0
}

// leaveOutFinished returns the orders that are still to be planned, each with the steps that are left of it.
func (r *reader) leaveOutFinished() (planned []*order) {
	successors := map[*order][]*order{}
	var held []*order
	for _, o := range r.orders {
		o.dropFinishedSteps()
		if o.status == mapping.Held {
			held = append(held, o)
		}
		for _, before := range o.after {
			successors[before] = append(successors[before], o)
		}
	}
	for ; len(held) > 0; held = held[1:] {
		for _, o := range successors[held[0]] {
			if isPlanned(o.status) {
				o.status, held = mapping.Held, append(held, o)
			}
		}
	}

	ids := map[string][]string{}
	for _, o := range r.orders {
		ids[o.status] = append(ids[o.status], o.id)
		if isPlanned(o.status) {
			planned = append(planned, o)
		}
	}
	for _, status := range []string{mapping.Done, mapping.Held, mapping.Cancelled} {
		if ids[status] != nil {
			r.Log.Ignoref(notice.Status, "these orders are %s, and were left out: %s", status, fault.Some(ids[status]))
		}
	}
	if running := ids[mapping.Running]; running != nil {
		r.Log.Lackf(mapping.Running, "these orders are running, but are planned like open ones, with what is left of "+
			"them: %s; pin them to keep them first on their machines", fault.Some(running))
	}
	if planned == nil {
		r.Log.Failf("every order is done, held or cancelled, so there is nothing to plan")
	}
	return planned
}

// dropFinishedSteps gives the order its steps' status. Those before one that is done or running are done.
func (o *order) dropFinishedSteps() {
	if isPlanned(o.status) && o.isMade() {
		o.status = mapping.Done
	}
	if len(o.steps) == 0 || !isPlanned(o.status) {
		return
	}

	first, last := 0, o.steps[len(o.steps)-1].status
	for at, s := range o.steps {
		switch {
		case s.status == mapping.Done || s.over(work{quantity: o.quantity}).isMade():
			first = at + 1
		case s.status == mapping.Running:
			first, o.status = at, mapping.Running
		}
	}
	o.steps = slices.DeleteFunc(o.steps[first:], func(s *step) bool { return s.status == mapping.Cancelled })
	switch {
	case len(o.steps) == 0 && last == mapping.Cancelled:
		o.status = mapping.Cancelled
	case len(o.steps) == 0:
		o.status = mapping.Done
	case slices.ContainsFunc(o.steps, func(s *step) bool { return s.status == mapping.Held }):
		o.status = mapping.Held
	}
}
