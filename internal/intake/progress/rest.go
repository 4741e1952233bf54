package progress

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

// rest is the job with the steps that are left of it, if any are.
func (o *order) rest(
	whole *document.Instance, byID map[string]*order, now *document.Moment, log *notice.Log,
) (job document.Job, planned bool) {
	first := slices.IndexFunc(o.steps, isPlanned)
	if first < 0 {
		return job, false
	}
	job, steps := o.Job, slices.DeleteFunc(slices.Clone(o.steps), func(s document.Step) bool { return !isPlanned(s) })
	for at := range steps {
		steps[at] = shortened(steps[at], whole.Unit, log)
	}
	if o.has(problem.Held) {
		// Its end is not in this plan.
		job.Due, job.Deadline = nil, nil
	}

	next := &steps[0]
	next.Release, job.After = later(cmp.Or(next.Release, job.Release), readyAfter(o.steps[:first], now)), nil
	for _, id := range o.After {
		switch before := byID[id]; {
		case o.hasBegun() && before != nil:
		case before == nil || slices.ContainsFunc(before.steps, isPlanned):
			job.After = append(job.After, id)
		default:
			next.Release = later(next.Release, readyAfter(before.steps, now))
		}
	}
	if within := cmp.Or(job.StartWithin, whole.StartWithin); within != nil && job.Due != nil && !o.hasBegun() {
		next.Release = later(next.Release, shifted(job.Due, new(big.Rat).Neg(within.Rat())))
	}
	if next.Status == problem.Running {
		next.Release, next.StartAt, next.Pausable = &document.Moment{Ratio: cell.Zero}, nil, new(true)
	}

	if job.Operations == nil {
		job.Step = *next
	} else {
		job.Operations, job.Progress = steps, document.Progress{}
	}
	return job, true
}

// readyAfter is when the last of some steps that is done has waited, or nil.
func readyAfter(steps []document.Step, now *document.Moment) *document.Moment {
	for _, s := range slices.Backward(steps) {
		if s.Status == problem.Done && (s.Wait != nil || s.EndedAt != nil) {
			return shifted(cmp.Or(s.EndedAt, now), cmp.Or(s.Wait, &cell.Zero).Rat())
		}
		if s.Status == problem.Done {
			break
		}
	}
	return nil
}

func shifted(at *document.Moment, by *big.Rat) *document.Moment {
	sum, err := document.Exactly(new(big.Rat).Add(at.Rat(), by))
	if err != nil {
		return at // too large for any plan, which the build says
	}
	return &document.Moment{Ratio: sum}
}

func later(a, b *document.Moment) *document.Moment {
	if a == nil || b != nil && b.Rat().Cmp(a.Rat()) > 0 {
		return b
	}
	return a
}

// shortened has the time that is left on each of its machines.
func shortened(s document.Step, unit problem.Unit, log *notice.Log) document.Step {
	left := func(cell.Ratio) cell.Ratio { return *s.Remaining }
	switch {
	case s.Remaining != nil:
		s.Duration = s.Remaining
	case s.QuantityDone != nil && s.Quantity != nil && s.Quantity.Sign() > 0:
		rest := new(big.Rat).Sub(s.Quantity, s.QuantityDone)
		part := new(big.Rat).Quo(rest, s.Quantity)
		left = func(whole cell.Ratio) cell.Ratio {
			own, err := document.UpToSecond(new(big.Rat).Mul(whole.Rat(), part), unit)
			if err != nil {
				log.Failf("%s: the duration %v", s.Place, err)
			}
			return own
		}
		s.Quantity = rest
		if s.Duration != nil {
			s.Duration = new(left(*s.Duration))
		}
	default:
		return s
	}

	s.Durations = slices.Clone(s.Durations)
	for at, own := range s.Durations {
		s.Durations[at].Time, s.Duration = left(own.Time), nil
	}
	return s
}
