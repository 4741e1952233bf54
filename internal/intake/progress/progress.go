// Package progress takes what is done out of an instance, and leaves what is still to be planned.
package progress

import (
	"cmp"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

// Rest is what is left of an instance.
type Rest struct {
	// Instance has only open and running work, with the times that are left. It shares much with the whole one.
	*document.Instance
	LeftOut []problem.LeftOut
	// Ended has the work that is done, the last to end last.
	Ended []Ended
	// Kept has each job's index in the whole instance.
	Kept []int
}

// Ended is a job or an operation that is done.
type Ended struct {
	document.Step
	// Job is its order's index in the whole instance.
	Job int
}

type order struct {
	document.Job
	// steps are its operations, or itself, each with a status.
	steps []document.Step
}

// Of names faults in the log.
func Of(whole *document.Instance, log *notice.Log) Rest {
	live := *whole
	rest, now := Rest{Instance: &live}, cmp.Or(whole.Now, &document.Moment{Ratio: cell.Zero})
	if whole.StartWithin == nil && !slices.ContainsFunc(whole.Jobs, hasProgress) {
		for at := range whole.Jobs {
			rest.Kept = append(rest.Kept, at)
		}
		return rest
	}

	orders, byID := make([]*order, len(whole.Jobs)), map[string]*order{}
	for at, job := range whole.Jobs {
		orders[at] = &order{job, stepsOf(job, log)}
		if byID[job.ID] != nil {
			log.Failf("%s: the id %s is a duplicate of %s: give each job its own", job.Place, fault.Quote(job.ID),
				byID[job.ID].Place)
		}
		byID[job.ID] = orders[at]
	}
	holdSuccessors(orders, byID)

	live.Jobs = nil
	for at, o := range orders {
		rest.noteFinished(o, at, now)
		if job, planned := o.rest(whole, byID, now, log); planned {
			live.Jobs, rest.Kept = append(live.Jobs, job), append(rest.Kept, at)
		}
	}
	slices.SortStableFunc(rest.Ended, func(a, b Ended) int { return a.EndedAt.Rat().Cmp(b.EndedAt.Rat()) })
	rest.narrowMatrix(whole)
	rest.tell(log)
	return rest
}

func hasProgress(job document.Job) bool {
	isGiven := func(s document.Step) bool { return s.Progress != document.Progress{} }
	return job.StartWithin != nil || isGiven(job.Step) || slices.ContainsFunc(job.Operations, isGiven)
}

// stepsOf gives each step its status. Those before one that is running or done are done.
func stepsOf(job document.Job, log *notice.Log) []document.Step {
	if job.Operations == nil {
		return []document.Step{settled(job.Step, log)}
	}
	steps, begun := slices.Clone(job.Operations), 0
	for at := range steps {
		steps[at].Quantity, steps[at].Family = cmp.Or(steps[at].Quantity, job.Quantity), cmp.Or(steps[at].Family, job.Family)
		steps[at] = settled(steps[at], log)
		if steps[at].Status == problem.Running || steps[at].Status == problem.Done {
			begun = at
		}
	}
	for at := range steps[:begun] {
		if steps[at].Status != problem.Cancelled {
			steps[at].Status = problem.Done
		}
	}

	// What a job says of its progress is about its first step that is not done.
	next := slices.IndexFunc(steps, func(s document.Step) bool {
		return s.Status != problem.Done && s.Status != problem.Cancelled
	})
	if job.Status == problem.Done || next < 0 {
		next = len(steps) - 1
	}
	own := &steps[next]
	own.Machine, own.EndedAt = cmp.Or(own.Machine, job.Machine), cmp.Or(own.EndedAt, job.EndedAt)
	own.Remaining, own.QuantityDone = cmp.Or(own.Remaining, job.Remaining), cmp.Or(own.QuantityDone, job.QuantityDone)
	if job.Status == problem.Running && own.Status.IsPlanned() {
		own.Status = problem.Running
	}
	*own = settled(*own, log)

	held := false
	for at := range steps {
		held = held || steps[at].Status == problem.Held
		switch status := &steps[at].Status; {
		case *status == problem.Done || *status == problem.Cancelled:
		case !job.Status.IsPlanned():
			*status = job.Status
		case held:
			*status = problem.Held
		}
	}
	return steps
}

// settled takes work of which all is made for done.
func settled(s document.Step, log *notice.Log) document.Step {
	switch {
	case s.QuantityDone == nil || !s.Status.IsPlanned() || s.Remaining != nil:
	case s.Quantity == nil:
		log.Failf("%s has a quantity_done, but no quantity: give that too, or give remaining", s.Place)
		s.QuantityDone = nil
	case s.QuantityDone.Sign() > 0 && s.QuantityDone.Cmp(s.Quantity) >= 0:
		s.Status = problem.Done
	}
	return s
}

func (o *order) has(status problem.Status) bool {
	return slices.ContainsFunc(o.steps, func(s document.Step) bool { return s.Status == status })
}

func (o *order) hasBegun() bool { return o.has(problem.Running) || o.has(problem.Done) }

// holdSuccessors holds each job that has not begun, and is after one that is held.
func holdSuccessors(orders []*order, byID map[string]*order) {
	successors := map[*order][]*order{}
	var held []*order
	for _, o := range orders {
		for _, id := range o.After {
			successors[byID[id]] = append(successors[byID[id]], o)
		}
		if o.has(problem.Held) {
			held = append(held, o)
		}
	}
	for ; len(held) > 0; held = held[1:] {
		for _, o := range successors[held[0]] {
			if o.hasBegun() || !slices.ContainsFunc(o.steps, isPlanned) {
				continue
			}
			for at := range o.steps {
				if isPlanned(o.steps[at]) {
					o.steps[at].Status = problem.Held
				}
			}
			held = append(held, o)
		}
	}
}

func isPlanned(s document.Step) bool { return s.Status.IsPlanned() }

// noteFinished names a whole job once, if all its steps have one status.
func (r *Rest) noteFinished(o *order, index int, now *document.Moment) {
	alike := !slices.ContainsFunc(o.steps, func(s document.Step) bool { return s.Status != o.steps[0].Status })
	if alike && !isPlanned(o.steps[0]) {
		r.LeftOut = append(r.LeftOut, problem.LeftOut{ID: strings.Clone(o.ID),
			Status: problem.Status(strings.Clone(string(o.steps[0].Status)))})
	}
	for _, s := range o.steps {
		if !alike && !isPlanned(s) {
			r.LeftOut = append(r.LeftOut, problem.LeftOut{ID: o.ID + "/" + s.ID,
				Status: problem.Status(strings.Clone(string(s.Status)))})
		}
		if s.Status == problem.Done {
			s.EndedAt = cmp.Or(s.EndedAt, now)
			r.Ended = append(r.Ended, Ended{s, index})
		}
	}
}

func (r *Rest) narrowMatrix(whole *document.Instance) {
	n := len(whole.Jobs)
	if len(r.Kept) == n {
		return
	}
	if whole.Initial != nil {
		r.Initial = r.Row(whole.Initial, 0)
	}
	if whole.Final != nil {
		r.Final = r.Row(whole.Final, 0)
	}
	if whole.Matrix != nil {
		r.Matrix = &document.Series{Scale: whole.Matrix.Scale, Overflowed: whole.Matrix.Overflowed}
		for _, from := range r.Kept {
			r.Matrix.Values = append(r.Matrix.Values, r.Row(whole.Matrix, from*n).Values...)
		}
	}
}

// Row has the entries for the jobs that are kept, of a row that starts at an offset.
func (r *Rest) Row(all *document.Series, offset int) *document.Series {
	row := &document.Series{Scale: all.Scale, Overflowed: all.Overflowed}
	for _, job := range r.Kept {
		row.Values = append(row.Values, all.Values[offset+job])
	}
	return row
}

func (r *Rest) tell(log *notice.Log) {
	ids := map[problem.Status][]string{}
	for _, own := range r.LeftOut {
		ids[own.Status] = append(ids[own.Status], own.ID)
	}
	for _, status := range problem.Statuses {
		if ids[status] != nil {
			log.Ignoref(notice.Status, "this work is %s, and was left out: %s", status, fault.Some(ids[status]))
		}
	}
	if len(r.Jobs) == 0 {
		log.Failf("every job is done, held or cancelled, so there is nothing to plan")
	}
}
