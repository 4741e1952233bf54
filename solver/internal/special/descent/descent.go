package descent

import "github.com/parptm/parptm/solver/internal/engine/pool"

// Descender takes orders of one window's jobs to local minima. It allocates
// nothing once made, and belongs to one thread.
type Descender interface {
	Load(order []int32)
	// Ease puts off every due date by so much, from the next load on.
	Ease(by int64)
	// Permutation is valid until the next change.
	Permutation() []int32
	Cost() int64
	// Span is when the window's last job completes.
	Span() int64
	// TardyWeightAhead is the weight now tardy from the middle of the window on.
	TardyWeightAhead() int64
	// Wake queues the cut before a job for descend. The window's size stands
	// for the last cut.
	Wake(job int32)
	// Exchange swaps the blocks i to j and j to k, and wakes the new cuts.
	Exchange(i, j, k int)
	// Descend takes the best move at each queued cut, and queues the cuts of
	// that move, until none is left. It returns the number of cuts tried.
	Descend(t *pool.Thread) int
	// DescendByInserts is the paper's LocalOpt: it takes the best of all insert
	// moves until none gains.
	DescendByInserts(t *pool.Thread)
}

// New picks the narrowest arithmetic that the window fits.
func New(w *Window) Descender {
	if w.narrow != nil {
		return newDescent(w, w.narrow, hasVectorKernels)
	}
	return newDescent(w, w.Setup, false)
}

type descent[T lane] struct {
	timeline[T]
	window  *Window
	queue   []int32 // a ring
	queued  []bool
	head    int
	waiting int
	scratch []int32
	eased   int64
}

func newDescent[T lane](w *Window, setup []T, vector bool) *descent[T] {
	return &descent[T]{
		timeline: newTimeline(w, setup, vector), window: w,
		queue: make([]int32, w.Size+1), queued: make([]bool, w.Size+1), scratch: make([]int32, w.Size),
	}
}

func (d *descent[T]) Ease(by int64) {
	if by == d.eased {
		return
	}
	d.eased = by
	for job, due := range d.window.Due {
		d.due[job] = T(due + min(by, d.window.horizon-due))
	}
}

// LoadAwake loads an order of which no cut has been tried.
func LoadAwake(d Descender, order []int32) {
	d.Load(order)
	for _, job := range order {
		d.Wake(job)
	}
}

func (d *descent[T]) Span() int64 { return int64(d.end[d.size]) }

func (d *descent[T]) TardyWeightAhead() int64 {
	return int64(d.sumTardyWeight[d.length] - d.sumTardyWeight[d.size/2])
}

func (d *descent[T]) Wake(job int32) {
	if d.queued[job] {
		return
	}
	at := d.head + d.waiting
	if at >= len(d.queue) {
		at -= len(d.queue)
	}
	d.queue[at], d.queued[job] = job, true
	d.waiting++
}

func (d *descent[T]) nextCut() int {
	job := d.queue[d.head]
	d.head++
	if d.head == len(d.queue) {
		d.head = 0
	}
	d.queued[job] = false
	d.waiting--
	return int(d.position[job])
}

func (d *descent[T]) Exchange(i, j, k int) { d.take(move[T]{i: i, j: j, k: k}) }

func (d *descent[T]) take(m move[T]) {
	d.apply(m, d.scratch)
	d.Wake(d.right[m.i])
	d.Wake(d.right[m.k])
	if m.swap {
		d.Wake(d.right[m.i+1])
		d.Wake(d.right[m.k+1])
	} else {
		d.Wake(d.right[m.i+m.k-m.j])
	}
}

func (d *descent[T]) Descend(t *pool.Thread) (tried int) {
	for d.waiting > 0 {
		tried++
		if tried%64 == 0 && !t.Proceed() {
			break
		}
		if best := d.bestMoveAt(d.nextCut()); best.score < 0 {
			d.take(best)
		}
	}
	return tried
}

// bestMoveAt tries the moves that remove a cut's arc: inserts and swaps of the
// jobs on either side, and exchanges that give either a shorter setup.
func (d *descent[T]) bestMoveAt(cut int) (best move[T]) {
	before, after := int32(d.size), d.right[cut]
	if cut > 0 {
		before = d.right[cut-1]
		d.scanExchanges(cut-1, cut, &best)
		d.scanSwaps(cut-1, &best)
	}
	if cut < d.size {
		d.scanExchanges(cut, cut+1, &best)
		d.scanSwaps(cut, &best)
	}
	current := d.setup[d.left[cut]+after]
	for _, job := range d.window.successors[before] {
		if d.setup[d.left[cut]+job] < current {
			d.scanExchanges(cut, int(d.position[job]), &best)
		}
	}
	for _, job := range d.window.predecessors[after] {
		if d.setup[d.rowAt[job]+after] < current {
			d.scanExchanges(int(d.position[job])+1, cut, &best)
		}
	}
	return best
}

func (d *descent[T]) DescendByInserts(t *pool.Thread) {
	for {
		var best move[T]
		for at := range d.size {
			if at%64 == 0 && !t.Proceed() {
				return
			}
			d.scanExchanges(at, at+1, &best)
		}
		if best.score >= 0 {
			return
		}
		d.apply(best, d.scratch)
	}
}
