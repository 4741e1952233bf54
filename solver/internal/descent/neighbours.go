package descent

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/tuning"
)

// FindNeighbours lists the shortest setups out of and into each job. Ties, which
// abound with families, go to the job that is due nearest. It returns false if
// the run ends meanwhile.
func (w *Window) FindNeighbours(t *pool.Thread) bool {
	stride := w.Size + 1
	w.successors, w.predecessors = make([][]int32, stride), make([][]int32, stride)
	outOf, into := w.potentials()
	for job := range stride {
		if !t.Proceed() {
			return false
		}
		w.successors[job] = w.nearest(job, func(other int) int64 { return w.Setup[job*stride+other] - into[other] })
		w.predecessors[job] = w.nearest(job, func(other int) int64 { return w.Setup[other*stride+job] - outOf[other] })
	}
	return true
}

// potentials returns the part of each job's setups that no order avoids: a job
// that is slow to reach from everywhere must still follow something.
func (w *Window) potentials() (outOf, into []int64) {
	stride := w.Size + 1
	outOf, into = make([]int64, stride), make([]int64, stride)
	for job := range w.Size {
		into[job] = w.Setup[w.Size*stride+job]
		outOf[job] = w.Setup[job*stride+(job+1)%w.Size]
		for other := range w.Size {
			if other != job {
				into[job] = min(into[job], w.Setup[other*stride+job])
				outOf[job] = min(outOf[job], w.Setup[job*stride+other])
			}
		}
	}
	return outOf, into
}

func (w *Window) nearest(job int, setup func(other int) int64) []int32 {
	type candidate struct {
		setup, apart int64
		job          int32
	}
	var due int64
	if job < w.Size {
		due = w.Due[job]
	}
	best := make([]candidate, 0, tuning.Neighbours+1)
	for other := range w.Size {
		c := candidate{setup(other), max(w.Due[other]-due, due-w.Due[other]), int32(other)}
		at := len(best)
		for at > 0 && (c.setup < best[at-1].setup || c.setup == best[at-1].setup && c.apart < best[at-1].apart) {
			at--
		}
		if other != job && at < tuning.Neighbours {
			best = slices.Insert(best, at, c)
			best = best[:min(len(best), tuning.Neighbours)]
		}
	}
	jobs := make([]int32, len(best))
	for i, c := range best {
		jobs[i] = c.job
	}
	return jobs
}
