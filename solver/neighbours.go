package solver

import "slices"

// neighbourCount is the number of likely successors and predecessors per job.
const neighbourCount = 8

// findNeighbours lists the shortest setups out of and into each job. Ties, which
// abound with families, go to the job that is due nearest. It returns false if
// the run ends meanwhile.
func (w *window) findNeighbours(t *thread) bool {
	stride := w.size + 1
	w.successors, w.predecessors = make([][]int32, stride), make([][]int32, stride)
	outOf, into := w.potentials()
	for job := range stride {
		if !t.proceed() {
			return false
		}
		w.successors[job] = w.nearest(job, func(other int) int64 { return w.setup[job*stride+other] - into[other] })
		w.predecessors[job] = w.nearest(job, func(other int) int64 { return w.setup[other*stride+job] - outOf[other] })
	}
	return true
}

// potentials returns the part of each job's setups that no order avoids: a job
// that is slow to reach from everywhere must still follow something.
func (w *window) potentials() (outOf, into []int64) {
	stride := w.size + 1
	outOf, into = make([]int64, stride), make([]int64, stride)
	for job := range w.size {
		into[job] = w.setup[w.size*stride+job]
		outOf[job] = w.setup[job*stride+(job+1)%w.size]
		for other := range w.size {
			if other != job {
				into[job] = min(into[job], w.setup[other*stride+job])
				outOf[job] = min(outOf[job], w.setup[job*stride+other])
			}
		}
	}
	return outOf, into
}

func (w *window) nearest(job int, setup func(other int) int64) []int32 {
	type candidate struct {
		setup, apart int64
		job          int32
	}
	var due int64
	if job < w.size {
		due = w.due[job]
	}
	best := make([]candidate, 0, neighbourCount+1)
	for other := range w.size {
		c := candidate{setup(other), max(w.due[other]-due, due-w.due[other]), int32(other)}
		at := len(best)
		for at > 0 && (c.setup < best[at-1].setup || c.setup == best[at-1].setup && c.apart < best[at-1].apart) {
			at--
		}
		if other != job && at < neighbourCount {
			best = slices.Insert(best, at, c)
			best = best[:min(len(best), neighbourCount)]
		}
	}
	jobs := make([]int32, len(best))
	for i, c := range best {
		jobs[i] = c.job
	}
	return jobs
}
