package read

import (
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

func isPlanned(status string) bool { return problem.Status(status).IsPlanned() }

// isMade reports whether nothing is left of some work.
func (w work) isMade() bool {
	return w.left != nil && w.left.Sign() == 0 || w.remaining != nil && w.remaining.Numerator == 0 ||
		w.left == nil && w.done != nil && w.quantity != nil && w.done.Sign() > 0 && w.done.Cmp(w.quantity) >= 0
}

// progress names a machine only if the row does.
func (w work) progress() document.Progress {
	own := document.Progress{Status: problem.Status(w.status), EndedAt: w.endedAt}
	if isPlanned(w.status) && w.isMade() {
		own.Status = problem.Done
	}
	if (own.Status == problem.Running || own.Status == problem.Done) && len(w.options) == 1 {
		own.Machine = w.options[0].machine.ID
	}
	return own
}

// resolveIfNeeded lets work that is not planned lack its times and its machines.
func (r *reader) resolveIfNeeded(id string, w, product work, planned bool) document.Step {
	progress, log := w.progress(), r.Log
	if !planned || !progress.Status.IsPlanned() {
		r.Log = &notice.Log{}
	}
	step := r.resolve(id, w, product)
	if r.Log != log && r.Log.Failed() {
		step = document.Step{Place: step.Place, ID: id, Family: step.Family, Wait: step.Wait}
	}
	step.Progress, r.Log = progress, log
	return step
}

// begun is the index of the last step that is running or done, or 0.
func (o *order) begun() (last int) {
	for at, s := range o.steps {
		if status := s.over(work{quantity: o.quantity}).progress().Status; status == problem.Running ||
			status == problem.Done {
			last = at
		}
	}
	return last
}

func (r row) status() (status string, endedAt *document.Moment) {
	// A blank says nothing, so that an earlier plan may.
	if f := r.field(mapping.Status); !f.isNone() {
		status = f.word(mapping.Open, mapping.Running, mapping.Done, mapping.Held, mapping.Cancelled)
	}
	// Whether these are filled counts even without a start.
	_, endedAt, ended := r.field(mapping.EndedAt).written()
	_, _, started := r.field(mapping.StartedAt).written()
	if ended && r.Start != nil {
		endedAt = r.field(mapping.EndedAt).moment(document.StartOfDay)
	}
	switch {
	case ended:
		return mapping.Done, endedAt
	case started && isPlanned(status):
		return mapping.Running, nil
	}
	return status, nil
}
