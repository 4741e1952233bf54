package list

import (
	"sort"

	"github.com/parptm/parptm/solver/internal/model"
)

// Weights turn a plan into the energy that is annealed.
type Weights struct {
	Forbidden, Overrun, Cost, SetupTime, Moved, Makespan float64
	// Flow is for the end of each job that has no successor. It gives a slope where the rest is flat.
	Flow float64
}

func (s *Search) energyOf(own *step) (energy float64) {
	job, w := &s.layout.Jobs[own.Job], &s.Weights
	if own.end > job.DueDate {
		energy = float64(w.Cost * float64(job.Weight*(own.end-job.DueDate)))
	}
	if job.Next == nil {
		energy += float64(w.Flow * float64(own.end))
	}
	if own.setup > 0 {
		energy += float64((w.SetupTime + float64(w.Cost*float64(s.layout.Plant.SetupWeight))) * float64(own.setup))
	}
	if own.end > job.Deadline || own.Start > job.Appointment {
		overrun := job.OverrunAt(own.end) + max(own.Start, job.Appointment) - job.Appointment
		energy += float64(w.Overrun * float64(overrun))
	}
	if own.forbidden {
		energy += w.Forbidden
	}
	return energy
}

// slopeOf is how a step's own energy grows with its end.
func (s *Search) slopeOf(own *step) (slope float64) {
	job, w := &s.layout.Jobs[own.Job], &s.Weights
	if own.end > job.DueDate {
		slope = float64(w.Cost * float64(job.Weight))
	}
	if job.Next == nil {
		slope += w.Flow
	}
	if own.end > job.Deadline || own.Start > job.Appointment {
		slope += w.Overrun
	}
	return slope
}

func (s *Search) makespanWeight() float64 {
	return s.Weights.Makespan + float64(s.Weights.Cost*float64(s.layout.Plant.MakespanWeight))
}

func (s *Search) moveWeight() float64 {
	return s.Weights.Moved + float64(s.Weights.Cost*float64(s.layout.Plant.MoveWeight))
}

// weigh passes each job's slope back to those that it waited for, as far as the cut.
func (s *Search) weigh() {
	rest, last := s.steps[s.cut:], s.makespanWeight()
	for at := range rest {
		s.notes[rest[at].Job].passed = 0
	}
	for at := len(rest) - 1; at >= 0; at-- { //nolint:modernize // an iterator would copy each step
		own := &rest[at]
		n := &s.notes[own.Job]
		if own.end == s.score.Makespan {
			n.passed += last
			last = 0
		}
		n.load = n.passed + s.slopeOf(own)
		if own.cause != None {
			s.notes[own.cause].passed += n.load
		}
	}
	s.work += len(rest) / 4
}

// countMoved is timing.Moved for the list with the trial's steps up to end. It is 0 while moves weigh nothing.
func (s *Search) countMoved(end int) (moved int64) {
	origins := s.layout.Plant.Origins
	if origins == nil || s.moveWeight() == 0 {
		return 0
	}
	for m := range s.kept {
		s.kept[m] = s.kept[m][:0]
	}

	for at := range s.steps {
		own := &s.steps[at]
		if s.cut <= at && at < end {
			own = &s.trial[at]
		}
		origin, kept := origins[own.Job], s.kept[own.Machine]
		switch {
		case origin.Machine == model.New:
		case origin.Machine != int(own.Machine):
			moved++
		case len(kept) == 0 || kept[len(kept)-1] < origin.Position:
			s.kept[own.Machine] = append(kept, origin.Position)
		default:
			kept[sort.SearchInts(kept, origin.Position)] = origin.Position
			moved++
		}
	}
	s.work += len(s.steps) / 4
	return moved
}
