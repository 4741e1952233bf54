package lanes

import (
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// piece is the stops of a lane from first to last.
type piece struct {
	lane        *lane
	first, last int
	reversed    bool
}

// edit gives a lane its first keep jobs, and then the pieces.
type edit struct {
	lane   *lane
	keep   int
	pieces [4]piece
	count  int
	// progress is what walk found, with the change of score. Price sets jobs and moved.
	progress timing.Progress
	jobs     []int
	moved    int
}

func (s *Search) edit(l *lane, keep int) *edit {
	e := &s.edits[s.editing]
	s.editing++
	e.lane, e.keep, e.count = l, keep, 0
	return e
}

func (e *edit) add(l *lane, first, last int, reversed bool) {
	if first <= last {
		e.pieces[e.count] = piece{l, first, last, reversed}
		e.count++
	}
}

func (e *edit) build() {
	e.jobs = append(e.jobs[:0], e.lane.jobs[:e.keep]...)
	for _, p := range e.pieces[:e.count] {
		from := len(e.jobs)
		e.jobs = append(e.jobs, p.lane.jobs[p.first-1:p.last]...)
		if p.reversed {
			slices.Reverse(e.jobs[from:])
		}
	}
}

// walk returns an edit's energy. Unless exact is set, it bounds each stretch
// that only shifts, in constant time. It may give up with +Inf past limit.
func (s *Search) walk(e *edit, exact bool, limit float64) float64 {
	l, progress := e.lane, &e.progress
	kept, end := &l.stops[e.keep], &l.stops[l.last()]
	change := &progress.Score
	progress.Clock, progress.Last = kept.clock(), int(kept.job)
	change.Forbidden, change.Overrun = kept.forbidden-end.forbidden, kept.overrun-end.overrun
	change.Cost, change.SetupTime = kept.cost-end.cost, kept.setups-end.setups

	for i := range e.count {
		p := &e.pieces[i]
		at, direction, count := p.first, 1, p.last-p.first+1
		shifts := s.layout.shifts && !p.reversed && p.lane.kind == l.kind
		if p.reversed {
			at, direction = p.last, -1
		} else if shifts {
			count = 1
		}
		for ; count > 0; count-- {
			job := p.lane.jobs[at-1]
			if !l.runsOn(job) {
				return math.Inf(1)
			}
			progress.Append(s.plant, l.Machine, job)
			at += direction
		}
		if !shifts || p.first == p.last {
			continue
		}

		first, last := &p.lane.stops[p.first], &p.lane.stops[p.last]
		progress.Last = int(last.job)
		change.Forbidden += last.forbidden - first.forbidden
		change.SetupTime += last.setups - first.setups
		change.Overrun += last.overrun - first.overrun
		change.Cost += last.cost - first.cost
		if !exact {
			s.boundShift(p, progress)
			continue
		}
		allowed := int64(model.Never)
		if i == e.count-1 && progress.Clock.Open > first.end {
			allowed = s.allowedCost(change, limit)
		}
		if !s.retime(p, progress, allowed) {
			return math.Inf(1)
		}
	}
	return s.Weights.energy(change)
}

// allowedCost is how much more tardiness keeps a change within limit, or a little more.
func (s *Search) allowedCost(change *timing.Score, limit float64) int64 {
	return int64(max(min((limit-s.Weights.energy(change))/s.Weights.Cost, 1<<62), -1)) + 1
}
