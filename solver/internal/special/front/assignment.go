package front

import "math"

// none is the partner of a job that has none.
const none = -1

// barred is the setup of an arc that may not be used. Twice that still fits 32 bits.
const barred = math.MaxInt32 / 4

// assignment gives each job a successor at the least total setup. It may hold subtours.
type assignment struct {
	total int32
	// cells holds the other slices, so that one copy does for all.
	cells []int32
	// leave and enter are the duals: no arc is shorter than their sum, and those in use are no longer.
	leave, enter   []int32
	next, previous []int32
	// fixed is barred for a job whose predecessor must stay, and else 0.
	fixed []int32
}

func (a *assignment) resize(stride int) {
	if cap(a.cells) < 5*stride {
		a.cells = make([]int32, 5*stride)
	}
	a.cells = a.cells[:5*stride]
	part := func(index int) []int32 { return a.cells[index*stride:][:stride] }
	a.leave, a.enter, a.next, a.previous, a.fixed = part(0), part(1), part(2), part(3), part(4)
}

// matrix holds the setups among the front's jobs, and room for the Hungarian method.
type matrix struct {
	// size counts the jobs and the depot, which is the last: the start as a row, and the tail as a column.
	size, stride int
	setups       []int32

	distance, via []int32
	// closed is barred for a job whose distance is final.
	closed  []int32
	reached []int32
	// scans counts the rows that were read, which measures the work.
	scans int
}

func (m *matrix) row(job int32) []int32 { return m.setups[int(job)*m.stride:][:m.stride] }

// augment gives a job a successor along a shortest path, unless that adds more than slack.
func (m *matrix) augment(a *assignment, job, slack int32) bool {
	for i := range m.distance {
		m.distance[i] = barred
	}
	copy(m.closed, a.fixed)
	m.reached = m.reached[:0]
	var nearest, length int32
	for from := job; from != none; from = a.previous[nearest] {
		m.scans++
		nearest, length = m.relax(m.row(from), a.enter, from, length-a.leave[from])
		if length > slack {
			return false
		}
		m.closed[nearest], m.reached = barred, append(m.reached, nearest)
	}

	for _, to := range m.reached[:len(m.reached)-1] {
		a.enter[to] -= length - m.distance[to]
		a.leave[a.previous[to]] += length - m.distance[to]
	}
	a.leave[job] += length
	a.total += length
	for to := nearest; to != none; {
		from := m.via[to]
		a.previous[to] = from
		to, a.next[from] = a.next[from], to
	}
	return true
}
