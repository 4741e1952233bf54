package lanes

import (
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
)

// block is the stops of a lane from first to last. If it is empty, it marks the gap before first.
type block struct {
	lane        *lane
	first, last int
}

func (b block) size() int { return b.last - b.first + 1 }

func gapAfter(l *lane, stop int) block { return block{l, stop + 1, stop} }

// exchange sets up the move in which two blocks change places, and the first
// may be reversed. With an empty block that is an insert. It reports whether
// there is such a move.
func (s *Search) exchange(a, b block, reversed bool) bool {
	s.editing, s.shifted = 0, a.size()+b.size()
	if a.lane != b.lane {
		s.replace(a, b, false)
		s.replace(b, a, reversed)
		return true
	}
	l := a.lane
	reversedB := false
	if b.last < a.first {
		a, b = b, a
		reversed, reversedB = false, reversed
	}
	if a.last >= b.first || a.last+1 == b.first && min(a.size(), b.size()) == 0 && !reversed && !reversedB {
		return false
	}
	e := s.edit(l, a.first-1)
	e.add(l, b.first, b.last, reversedB)
	e.add(l, a.last+1, b.first-1, false)
	e.add(l, a.first, a.last, reversed)
	e.add(l, b.last+1, l.last(), false)
	return true
}

func (s *Search) replace(old, by block, reversed bool) {
	e := s.edit(old.lane, old.first-1)
	e.add(by.lane, by.first, by.last, reversed)
	e.add(old.lane, old.last+1, old.lane.last(), false)
}

// reverse sets up the move that turns a block round.
func (s *Search) reverse(b block) bool {
	s.editing, s.shifted = 0, b.size()
	s.replace(b, b, true)
	return b.size() > 1
}

func (s *Search) blockOf(job int) block {
	at := s.places[job]
	return block{&s.lanes[at.lane], int(at.stop), int(at.stop)}
}

// Reinsert moves a job to its best place, and reports whether that gained.
func (s *Search) Reinsert(job int) bool {
	own := s.blockOf(job)
	var best block
	var least float64
	for _, m := range s.layout.eligible[job] {
		l := &s.lanes[m]
		for after := l.pinned; after <= l.last(); after++ {
			if !s.exchange(own, gapAfter(l, after), false) {
				continue
			}
			if energy := s.Price(least); energy < least {
				best, least = gapAfter(l, after), energy
			}
		}
	}
	if best.lane == nil || !s.exchange(own, best, false) || s.Price(0) >= 0 {
		return false
	}
	s.Apply()
	return true
}

// DescendByInserts reinserts each of the jobs in turn, until none gains.
func (s *Search) DescendByInserts(t *pool.Thread, jobs []int) {
	s.Weights, s.Rough = Strict, false
	for gained := true; gained; {
		gained = false
		for _, job := range jobs {
			if !t.Proceed() {
				return
			}
			gained = s.Reinsert(job) || gained
		}
	}
}

// runsOn reports whether a lane's machine can run a job.
func (l *lane) runsOn(job int) bool { return l.Durations[job] != model.Ineligible }
