package descent

import (
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
)

// FindNeighbours lists the shortest setups out of and into each job. Ties, which
// abound with families, go to the job that is due nearest. It returns false if
// the run ends meanwhile.
func (w *Window) FindNeighbours(t *pool.Thread) bool {
	stride := w.Size + 1
	outOf, into := w.potentials()
	after, before := make([]shortlist, stride), make([]shortlist, stride)
	// No setup above a list's bar gets on it, which rules out nearly all at a glance.
	bars := slices.Repeat([]int64{math.MaxInt64}, stride)
	dues := append(slices.Clone(w.Due[:w.Size]), 0)
	for from := range stride {
		if !t.Proceed() {
			return false
		}
		bar := int64(math.MaxInt64)
		for to, setup := range w.row(from) {
			if setup-into[to] > bar && setup-outOf[from] > bars[to] {
				continue
			}
			apart := max(dues[to]-dues[from], dues[from]-dues[to])
			if to != from && to < w.Size {
				bar = after[from].offer(candidate{setup - into[to], apart, int32(to)})
			}
			if to != from && from < w.Size {
				bars[to] = before[to].offer(candidate{setup - outOf[from], apart, int32(from)})
			}
		}
	}
	w.successors, w.predecessors = jobsOf(after), jobsOf(before)
	return true
}

// potentials returns the part of each job's setups that no order avoids: a job
// that is slow to reach from everywhere must still follow something.
func (w *Window) potentials() (outOf, into []int64) {
	stride := w.Size + 1
	outOf, into = make([]int64, stride), make([]int64, stride)
	copy(into, w.row(w.Size)[:w.Size])
	for from := range w.Size {
		row := w.row(from)[:w.Size]
		least := row[(from+1)%w.Size]
		for to, setup := range row {
			if to != from {
				into[to], least = min(into[to], setup), min(least, setup)
			}
		}
		outOf[from] = least
	}
	return outOf, into
}

type candidate struct {
	setup, apart int64
	job          int32
}

func (c candidate) beats(other candidate) bool {
	return c.setup < other.setup || c.setup == other.setup && c.apart < other.apart
}

// shortlist holds the best candidates so far, in order.
type shortlist struct {
	best  [Neighbours]candidate
	count int
}

// offer returns the longest setup that can still get on the list.
func (s *shortlist) offer(c candidate) (bar int64) {
	last := len(s.best) - 1
	if s.count <= last || c.beats(s.best[last]) {
		at := min(s.count, last)
		for ; at > 0 && c.beats(s.best[at-1]); at-- {
			s.best[at] = s.best[at-1]
		}
		s.best[at], s.count = c, min(s.count+1, len(s.best))
	}
	if s.count <= last {
		return math.MaxInt64
	}
	return s.best[last].setup
}

func jobsOf(lists []shortlist) [][]int32 {
	jobs, all := make([][]int32, len(lists)), make([]int32, 0, len(lists)*Neighbours)
	for i := range lists {
		from := len(all)
		for _, c := range lists[i].best[:lists[i].count] {
			all = append(all, c.job)
		}
		jobs[i] = all[from:]
	}
	return jobs
}
