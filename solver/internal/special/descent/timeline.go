package descent

import "slices"

// lane is the integer type of the move arithmetic: 32 bits where a window's
// sums fit, which the vector kernels need, and 64 bits otherwise.
type lane interface{ int32 | int64 }

// padding lets a kernel read and write a whole vector past the last entry.
const padding = 16

// cachedArcs is the number of rows, and of columns, of shifts that are kept.
const cachedArcs = 64

// timeline is one order of a window's jobs, with the running sums that price a
// move in constant time.
//
// Cut c lies between positions c-1 and c. Every move removes three or four
// cuts' arcs and shifts the stretches between them, each by a constant.
type timeline[T lane] struct {
	// Indexed by cut.
	right []int32 // the job after the cut: the order, then size
	left  []int32 // the offset in setup of the row of the job before the cut
	end   []T     // when the job before the cut completes
	lead  []T     // minus the time at which the job after the cut starts

	// Indexed by position, the tail included.
	lateness, weightAt []T

	// Sums over the positions before a cut.
	sumWeight, sumTardyWeight, sumCost []T
	sumEarly                           []T // of weight·lateness over early jobs, so at most 0

	size, length int // without and with the tail
	// plain is set if all setups are 0.
	vector, plain bool

	position, rowAt                []int32
	setup, processing, due, weight []T
	rows, columns                  arcCache[T]
	version                        int
}

type arcCache[T lane] struct {
	shifts [cachedArcs][]T
	tags   [cachedArcs]int
}

func newTimeline[T lane](w *Window, setup []T, vector bool) timeline[T] {
	size, length := w.Size, len(w.Due)
	values := func() []T { return make([]T, length+padding) }
	t := timeline[T]{
		right:          make([]int32, size+padding),
		left:           make([]int32, size+padding),
		position:       make([]int32, size+padding),
		end:            values(),
		lead:           values(),
		lateness:       values(),
		weightAt:       values(),
		sumWeight:      values(),
		sumTardyWeight: values(),
		sumCost:        values(),
		sumEarly:       values(),
		size:           size,
		length:         length,
		vector:         vector,
		plain:          !slices.ContainsFunc(setup, func(time T) bool { return time != 0 }),
		rowAt:          w.rowAt,
		setup:          setup,
		processing:     convert[T](nil, w.Processing),
		due:            convert[T](nil, w.Due),
		weight:         convert[T](nil, w.Weight),
	}
	for i := range min(cachedArcs, size+1) {
		t.rows.shifts[i], t.columns.shifts[i] = values(), values()
	}
	t.right[size], t.position[size] = int32(size), int32(size)
	t.left[0] = w.rowAt[size]
	return t
}

func (t *timeline[T]) Permutation() []int32 { return t.right[:t.size] }

func (t *timeline[T]) Cost() int64 { return int64(t.sumCost[t.length]) }

func (t *timeline[T]) Load(order []int32) {
	copy(t.right, order[:t.size])
	t.refresh(0)
}

// refresh recomputes everything from a position on.
func (t *timeline[T]) refresh(from int) {
	t.version += t.size + 1
	size := t.size
	now, row := t.end[from], t.left[from]
	lateness, weightAt := t.lateness[:t.length], t.weightAt[:t.length]
	for at := from; at < size; at++ {
		job := t.right[at]
		now += t.setup[row+job]
		t.lead[at] = -now
		now += t.processing[job]
		row = t.rowAt[job]
		t.end[at+1], t.left[at+1], t.position[job] = now, row, int32(at)
		lateness[at], weightAt[at] = now-t.due[job], t.weight[job]
	}
	now += t.setup[row+int32(size)]
	t.lead[size] = -now
	for at := size; at < len(lateness); at++ {
		lateness[at], weightAt[at] = now-t.due[at], t.weight[at]
	}

	weight, tardyWeight, cost, early := t.sumWeight[from], t.sumTardyWeight[from], t.sumCost[from], t.sumEarly[from]
	sumWeight, sumTardyWeight := t.sumWeight[1:][:len(lateness)], t.sumTardyWeight[1:][:len(lateness)]
	sumCost, sumEarly := t.sumCost[1:][:len(lateness)], t.sumEarly[1:][:len(lateness)]
	for at := from; at < len(lateness); at++ {
		w, late := weightAt[at], lateness[at]
		tardy := w &^ sign(late-1)
		weight, tardyWeight = weight+w, tardyWeight+tardy
		cost, early = cost+tardy*late, early+(w-tardy)*late
		sumWeight[at], sumTardyWeight[at], sumCost[at], sumEarly[at] = weight, tardyWeight, cost, early
	}
}

// sign returns -1 for a negative value and 0 otherwise.
func sign[T lane](value T) T { return T(int64(value) >> 63) }

// shift is how much later the job after cut b would start if it followed the
// job before cut a.
func (t *timeline[T]) shift(a, b int) T {
	return t.end[a] + t.setup[t.left[a]+t.right[b]] + t.lead[b]
}

// shiftsFrom returns shift(a, c) for every cut c.
func (t *timeline[T]) shiftsFrom(a int) []T {
	slot := a & (cachedArcs - 1)
	if t.rows.tags[slot] != t.version+a {
		t.rows.tags[slot] = t.version + a
		t.gather(t.rows.shifts[slot], t.setup[t.left[a]:], t.right, t.lead, t.end[a])
	}
	return t.rows.shifts[slot]
}

// shiftsTo returns shift(c, b) for every cut c.
func (t *timeline[T]) shiftsTo(b int) []T {
	slot := b & (cachedArcs - 1)
	if t.columns.tags[slot] != t.version+b {
		t.columns.tags[slot] = t.version + b
		t.gather(t.columns.shifts[slot], t.setup[t.right[b]:], t.left, t.end, t.lead[b])
	}
	return t.columns.shifts[slot]
}
