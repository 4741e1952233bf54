package tardy

import (
	"math"
	"slices"
)

// relaxation builds a plan from its end, and knows only the length of its backlog: the tardy
// jobs whose due dates are still to be passed. So a path may place one job and pass
// another, which prices discourage. Lengths are rounded to cells, so it bounds nothing.
type relaxation struct {
	*Jobs
	cell int64
	// backlogs is the number of lengths that a backlog can have.
	backlogs int
	layers   []layer
	cells    []int32
	// A path earns a job's price by placing it late, and pays it by passing it.
	prices []float32
}

// layer is the moment at which a job is the next to be due.
type layer struct {
	// end is the time without a backlog. After deadline the job cannot be on time.
	end, deadline int64
	// With a backlog from least up to enough, one of the candidates must be placed.
	least, enough int
	// The first few candidates are regular: they lead out of a block of backlogs, and not past the longest.
	candidates []candidate
	regular    int
	// rest is the least value of the path from each backlog on.
	rest []float32
}

// candidate is a job that would cost so much at a backlog of enough, and slope more for each cell less.
type candidate struct {
	job, cells  int32
	cost, slope float32
}

var impossible = float32(math.Inf(1))

func newRelaxation(l *List) *relaxation {
	r := &relaxation{Jobs: l.Jobs, cell: max(l.meanLength()/BacklogCells, 1)}
	r.layers, r.cells, r.prices = make([]layer, l.Size()+1), make([]int32, l.Size()), make([]float32, l.Size())
	r.layers[l.Size()].end = l.start
	for job, length := range slices.Backward(l.length) {
		r.cells[job] = int32(max((length+r.cell/2)/r.cell, 1))
		r.layers[job] = layer{end: r.layers[job+1].end + length, deadline: min(max(l.due[job], l.start), l.end)}
	}
	var longest int64
	for _, own := range l.entries {
		longest = max(longest, r.layers[own.next].end-own.end)
	}
	r.backlogs = int((longest + BacklogRoom*l.meanLength()) / r.cell)
	r.findBands()
	return r
}

// findBands leaves out the backlogs that would have had to grow in the layer before.
func (r *relaxation) findBands() {
	all := 0
	for job := r.Size() - 1; job >= 0; job-- {
		own := &r.layers[job]
		all += int(r.cells[job])
		own.enough = min(max(int((own.end-own.deadline+r.cell-1)/r.cell), 0), all, r.backlogs)
		if job > 0 {
			own.least = min(max(int((own.end-r.layers[job-1].deadline)/r.cell)-BacklogSlip, 0), own.enough)
		}
	}
}

// solve fills in every layer's rest.
func (r *relaxation) solve() {
	if r.layers[0].rest == nil {
		for job := range r.layers {
			r.layers[job].rest = slices.Repeat([]float32{impossible}, r.backlogs)
		}
		r.layers[r.Size()].rest[0] = 0
	}
	for job := r.Size() - 1; job >= 0; job-- {
		own, next, cells := &r.layers[job], r.layers[job+1].rest, int(r.cells[job])
		copy(own.rest[own.enough:], next[own.enough:])
		if from := max(cells, own.enough); from < r.backlogs {
			lower(own.rest[from:], next[from-cells:], r.prices[job])
		}
		r.place(own)
	}
}

// place fills in the backlogs that must grow, the longest first.
func (r *relaxation) place(own *layer) {
	var block [lanes]float32
	for top := own.enough; top > own.least; top -= lanes {
		from := max(top-lanes, own.least)
		placeBlock(&block, own.rest[from:], own.candidates[:own.regular], r.prices, float32(own.enough-from))
		for backlog := top - 1; backlog >= from; backlog-- {
			_, value := r.cheapest(own, own.candidates[own.regular:], backlog)
			own.rest[backlog] = min(value, block[backlog-from])
		}
	}
}

func (r *relaxation) setCandidates(own *layer, jobs []int32) {
	var others []candidate
	for _, job := range jobs {
		weight, end := float32(r.weight[job]), own.end-int64(own.enough)*r.cell
		c := candidate{job, r.cells[job], weight * float32(end-r.due[job]), weight * float32(r.cell)}
		if c.cells >= lanes && own.enough+int(c.cells)+lanes <= r.backlogs {
			own.candidates = append(own.candidates, c)
		} else {
			others = append(others, c)
		}
	}
	own.regular = len(own.candidates)
	own.candidates = append(own.candidates, others...)
}

// cheapest is the job that leaves the least value, or none.
func (r *relaxation) cheapest(own *layer, candidates []candidate, backlog int) (best int32, least float32) {
	best, least = none, impossible
	rest, lack := own.rest[backlog:], float32(own.enough-backlog)
	for _, c := range candidates {
		if int(c.cells) >= len(rest) {
			continue
		}
		if value := c.value(r.prices, lack) + rest[c.cells]; value < least {
			best, least = c.job, value
		}
	}
	return best, least
}

func (c candidate) value(prices []float32, lack float32) float32 {
	return c.cost - prices[c.job] + float32(c.slope*lack)
}

// surplus follows solve. It gives how much more often the best path passes each job than it places it, or nil if there
// is no path.
func (r *relaxation) surplus() []float64 {
	if r.layers[0].rest[0] == impossible {
		return nil
	}
	surplus, backlog := make([]float64, r.Size()), 0
	for job := range surplus {
		own := &r.layers[job]
		for backlog < own.enough {
			late, _ := r.cheapest(own, own.candidates, backlog)
			surplus[late]--
			backlog += int(r.cells[late])
		}
		if own.rest[backlog] < r.layers[job+1].rest[backlog] {
			surplus[job]++
			backlog -= int(r.cells[job])
		}
	}
	return surplus
}
