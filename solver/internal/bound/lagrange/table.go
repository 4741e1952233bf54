package lagrange

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
)

// none is the next job of a path that ends.
const none = -1

// table holds the cheapest way on from each state of a graph, the state's own
// cost less its price included. The second cheapest has another next job.
type table struct {
	*graph
	best, second, next []int32
	// seen is the graph's version for which dead states were last barred.
	seen   int
	lowest [8]int32
}

func newTable(g *graph) *table {
	size := len(g.jobs) * g.stride
	return &table{
		graph:  g,
		best:   make([]int32, size),
		second: make([]int32, size),
		next:   slices.Repeat([]int32{none}, size),
	}
}

// after is the way on from a state that was reached from job i, and so may not return to it.
func (t *table) after(state int32, i int) int32 {
	if t.next[state] == int32(i) {
		return t.second[state]
	}
	return t.best[state]
}

// fill runs the programme backward. It reports false if the run ends, or if values get out of range.
func (t *table) fill(thread *pool.Thread, prices []int32) bool {
	n := len(t.jobs)
	t.lowest = [8]int32{}
	var stepwise []int
	for from := t.horizon - blockSize; from >= 0; from -= blockSize {
		rows := t.rows[from/blockSize*n:][:n]
		stepwise = stepwise[:0]
		for i, r := range rows {
			switch {
			case r.live:
				t.fillBlock(i, from, r, prices[i])
			case t.seen != t.version:
				t.bar(i*t.stride + from)
			}
			if r.live && (r.short > 0 || t.wait[i] != nil) {
				stepwise = append(stepwise, i)
			}
		}
		for index := from + blockSize - 1; index >= from && len(stepwise) > 0; index-- {
			for _, i := range stepwise {
				t.fillState(i, index, rows[i], prices[i])
			}
		}
		if slices.Min(t.lowest[:]) < lowestValue || from%(16*blockSize) == 0 && !thread.Proceed() {
			return false
		}
	}
	t.seen = t.version
	return true
}

func (t *table) bar(first int) {
	for state := first; state < first+blockSize; state++ {
		t.best[state], t.second[state] = barred, barred
	}
}

// fillBlock follows the long arcs, whose ends are all known.
func (t *table) fillBlock(i, from int, r row, price int32) {
	if hasVectorKernel {
		fillBlockVector(t, &t.arcs[i*len(t.jobs)], &t.followers[r.from], int(r.long), from, i*t.stride+from, int32(i), price)
		return
	}
	t.fillBlockPortable(i, from, r, price)
}

func (t *table) fillBlockPortable(i, from int, r row, price int32) {
	var best, second, next [blockSize]int32
	for k := range blockSize {
		second[k], next[k] = barred, none
	}
	arcs := t.arcsFrom(i)
	for _, j := range t.followers[r.from:][:r.long] {
		a := arcs[j]
		to := int(a.offset) + from
		bests, seconds, nexts := (*[blockSize]int32)(
			t.best[to:],
		), (*[blockSize]int32)(
			t.second[to:],
		), (*[blockSize]int32)(
			t.next[to:],
		)
		for k := range blockSize {
			value := bests[k]
			if nexts[k] == int32(i) {
				value = seconds[k]
			}
			value += a.toll
			if value >= second[k] {
				continue
			}
			second[k] = max(best[k], value)
			if value < best[k] {
				best[k], next[k] = value, int32(j)
			}
		}
	}
	for k := range blockSize {
		state := i*t.stride + from + k
		own := t.cost[state] - price
		t.best[state], t.second[state], t.next[state] = best[k]+own, second[k]+own, next[k]
		t.lowest[k%8] = min(t.lowest[k%8], best[k]+own)
	}
}

// fillState follows what stays within a block: a wait, or the short arcs.
func (t *table) fillState(i, index int, r row, price int32) {
	state := i*t.stride + index
	if later := t.settle(i, index) - index; later > 0 {
		t.best[state], t.second[state], t.next[state] = t.best[state+later], t.second[state+later], t.next[state+later]
		return
	}
	best, second, next := t.best[state], t.second[state], t.next[state]
	own, arcs := t.cost[state]-price, t.arcsFrom(i)
	for _, j := range t.followers[r.from+int32(r.long):][:r.short] {
		value := min(t.after(arcs[j].offset+int32(index), i)+arcs[j].toll, barred) + own
		if value >= second {
			continue
		}
		second = max(best, value)
		if value < best {
			best, next = value, int32(j)
		}
	}
	t.best[state], t.second[state], t.next[state] = best, second, next
	t.lowest[0] = min(t.lowest[0], best)
}

// trace returns the value of a machine's cheapest path, and counts its visits.
func (t *table) trace(own *start, visits []int) (value int32) {
	job, index, previous := none, 0, none
	for j, a := range own.first {
		if a.step != noArc && t.best[a.offset]+a.toll < value {
			job, index, value = j, int(a.step), t.best[a.offset]+a.toll
		}
	}
	for job != none {
		index = t.settle(job, index)
		if index >= t.horizon {
			break
		}
		visits[job]++
		next, least, arcs := none, int32(0), t.arcsFrom(job)
		for _, j := range t.followersOf(t.rowAt(job, index)) {
			if on := t.after(arcs[j].offset+int32(index), job) + arcs[j].toll; on < least && int(j) != previous {
				next, least = int(j), on
			}
		}
		if next != none {
			index += int(arcs[next].step)
		}
		previous, job = job, next
	}
	return value
}
