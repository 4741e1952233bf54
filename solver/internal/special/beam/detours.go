package beam

import (
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
)

// ranked is the number of a job's best arcs, in and out, that the beam keeps track of. The assembly spells out each.
const ranked = 6

// A waiting job has a bit for each ranked arc that is still open: those in from 0, and those out from outShift.
// Its other bits stay set until it is done.
const outShift = 8

// step is what some jobs lose when their arcs of one rank go.
type step struct{ in, out [lanes]float32 }

// detours say what the cheapest path that uses an arc, or does a job late, costs
// beyond the cheapest of all. The relaxation itself would just leave such a job out.
type detours struct {
	// overdue is, by tick and job, the detour of doing the job from then on.
	overdue []float32
	// steps has an entry for each vector of jobs.
	steps [][ranked]step
	// spoils has, for a job that is done and any other, the bits of the other's ranked arcs that are gone.
	spoils []uint32
}

func (r *relaxation) detours(t *pool.Thread) *detours {
	d := &detours{overdue: slices.Repeat([]float32{never}, r.rows*r.stride), spoils: make([]uint32, (r.size+1)*r.stride)}
	d.steps = make([][ranked]step, r.stride/lanes)
	arcs, column := r.traceDetours(t, d.overdue), make([]float32, r.size+1)
	for job := range r.stride {
		settleOverdue(d.overdue[job:], r.stride)
	}
	for job := range r.size {
		for other := range column {
			column[other] = arcs[other*r.stride+job]
		}
		in, out := d.rank(r.grid, job, 0, column), d.rank(r.grid, job, outShift, r.rowOf(arcs, job)[:r.size+1])
		for rank := range ranked {
			own := &d.steps[job/lanes][rank]
			own.in[job%lanes], own.out[job%lanes] = in[rank], out[rank]
		}
		d.spoils[job*r.stride+job] = math.MaxUint32
	}
	// The end stays open as a successor, when the start is gone as a predecessor.
	for job := range r.size {
		d.spoils[r.size*r.stride+job] &= 1<<outShift - 1
	}
	return d
}

// traceDetours goes forward in time. It returns each arc's detour, and fills in that of each start.
func (r *relaxation) traceDetours(t *pool.Thread, starts []float32) (arcs []float32) {
	arcs = slices.Repeat([]float32{never}, len(r.outOf))
	ends := slices.Repeat([]float32{never}, r.size+1)
	for tick := 0; tick < r.ticks && t.Proceed(); tick++ {
		ends[r.size] = never
		if tick == 0 {
			ends[r.size] = 0
		}
		for job, length := range r.length[:r.size] {
			if began := tick - max(int(length+0.5), 1); began >= 0 {
				ends[job] = starts[began*r.stride+job]
			}
		}
		from, delay, started := r.rowOf(r.from, tick), r.rowOf(r.delay, tick), r.rowOf(starts, tick)
		for previous, before := range ends {
			if before < never {
				lowerDetours(
					r.rowOf(arcs, previous),
					started,
					r.rowOf(r.outOf, previous),
					from,
					delay,
					before-r.after[tick*r.stride+previous],
				)
			}
		}
	}
	return arcs
}

// settleOverdue turns the detours of a job's starts into the least from each tick on, less the least of all.
func settleOverdue(column []float32, stride int) {
	last := (len(column) - 1) / stride * stride
	for last > 0 && column[last] == never {
		last -= stride
	}
	for at := last - stride; at >= 0; at -= stride {
		column[at] = min(column[at], column[at+stride])
	}
	least, most := column[0], column[last]
	if least == never {
		least, most = 0, 0
	}
	for at := 0; at < len(column); at += stride {
		column[at] = min(column[at], most) - least
	}
}

// rank returns the steps between the detours of a job's best arcs on one side, whose bits start at shift.
func (d *detours) rank(g *grid, job, shift int, arcs []float32) (steps [ranked]float32) {
	others := make([]int, 0, ranked+2)
	for other, detour := range arcs {
		at := len(others)
		for at > 0 && detour < arcs[others[at-1]] {
			at--
		}
		if at <= ranked && detour < never {
			others = slices.Insert(others, at, other)
			others = others[:min(len(others), ranked+1)]
		}
	}
	for rank := range len(others) - 1 {
		steps[rank] = arcs[others[rank+1]] - arcs[others[rank]]
		d.spoils[others[rank]*g.stride+job] |= 1 << (shift + rank)
	}
	return steps
}
