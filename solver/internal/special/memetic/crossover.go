package memetic

import (
	"math"

	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/special/descent"
)

// crosser is one thread's space for crossing two members into order.
type crosser struct {
	window        *descent.Window
	order, chosen []int32
	next, loop    []int32
	taken         []bool
}

func newCrosser(w *descent.Window) *crosser {
	// The extra capacity keeps threads off each other's cache lines.
	jobs := func(count int) []int32 { return make([]int32, count, count+32) }
	return &crosser{w, jobs(w.Size), jobs(w.Size), jobs(w.Size + 1), jobs(w.Size), make([]bool, w.Size, w.Size+128)}
}

// randomOrder returns a random order.
func (n *crosser) randomOrder(rng *random.Stream) []int32 {
	for i := range n.order {
		n.order[i] = int32(i)
	}
	random.Shuffle(rng, n.order)
	return n.order
}

func (n *crosser) take(jobs []int32) {
	clear(n.taken)
	for _, job := range jobs {
		n.taken[job] = true
	}
}

// orderCrossover keeps a stretch of the mother at its positions, and fills the rest in
// the father's order.
func (n *crosser) orderCrossover(rng *random.Stream, mother, father []int32) {
	length := 1 + rng.Below(len(mother)-1)
	from := rng.Below(len(mother) - length + 1)
	n.take(mother[from : from+length])
	copy(n.order[from:], mother[from:from+length])
	at := 0
	for _, job := range father {
		if n.taken[job] {
			continue
		}
		if at == from {
			at += length
		}
		n.order[at] = job
		at++
	}
}

// blockCrossover moves a stretch of the father, whole, to where the mother has one of its jobs.
func (n *crosser) blockCrossover(rng *random.Stream, mother, father []int32) {
	length := 2 + rng.Below(min(LongestBlock, len(father)-1))
	stretch := father[rng.Below(len(father)-length+1):][:length]
	n.take(stretch)
	anchor, order := stretch[rng.Below(length)], n.order[:0]
	for _, job := range mother {
		if job == anchor {
			order = append(order, stretch...)
		} else if !n.taken[job] {
			order = append(order, job)
		}
	}
}

// edgeAssembly replaces a chain of the mother's arcs by the father's, after Nagata's
// edge assembly crossover, and joins the subtours that this cuts off back in.
func (n *crosser) edgeAssembly(rng *random.Stream, mother, father *offspring) {
	size := int32(n.window.Size)
	for job, before := range mother.before {
		n.next[before] = int32(job)
	}
	job := int32(rng.Below(int(size)))
	for tried := int32(0); tried < size && mother.before[job] == father.before[job]; tried++ {
		job = (job + 1) % size
	}
	// open lacks a successor and job a predecessor, until the chain is closed.
	open := mother.before[job]
	for left := 2 + rng.Below(LongestChain); father.before[job] != open && (left > 0 || job == open); left-- {
		before := father.before[job]
		n.next[before], job = job, n.next[before]
	}
	n.next[open] = job

	order := n.order[:0]
	for job := n.next[size]; job != size; job = n.next[job] {
		order = append(order, job)
	}
	n.take(order)
	for at, first := range mother.Permutation {
		loop := n.loop[:0]
		for job := first; !n.taken[job]; job = n.next[job] {
			loop, n.taken[job] = append(loop, job), true
		}
		if len(loop) > 0 {
			order = n.join(order, loop, at+SubtourSlack)
		}
	}
}

// join opens a subtour and inserts it, at latest or before, where it adds least setup.
func (n *crosser) join(order, loop []int32, latest int) []int32 {
	setup, size := n.window.Setup, n.window.Size
	stride := size + 1
	least, bestAt, bestLast := int64(math.MaxInt64/2), 0, 0
	// The loop's own room in order stands for the end meanwhile.
	places := order[:len(order)+1]
	places[len(order)] = int32(size)
	places = places[:min(len(order), latest)+1]
	for i, last := range loop {
		first, before := int(n.next[last]), size*stride
		out := setup[int(last)*stride:][:stride]
		toBeat := least + out[first]
		for at, after := range places {
			if added := setup[before+first] + out[after] - setup[before+int(after)]; added < toBeat {
				toBeat, least, bestAt, bestLast = added, added-out[first], at, i
			}
			before = int(after) * stride
		}
	}
	order = order[:len(order)+len(loop)]
	copy(order[bestAt+len(loop):], order[bestAt:])
	head := copy(order[bestAt:], loop[bestLast+1:])
	copy(order[bestAt+head:], loop[:bestLast+1])
	return order
}

// costIfNovel is the cost of order, or the greatest if it is too like a parent to be new.
func (n *crosser) costIfNovel(mother, father *offspring, ease int64) int64 {
	w := n.window
	now, cost := -ease, int64(0)
	var fromMother, fromFather int
	previous, stride := int32(w.Size), int32(w.Size+1)
	for _, job := range n.order {
		now += w.Setup[previous*stride+job] + w.Processing[job]
		if weight := w.Weight[job]; weight > 0 {
			cost += weight * max(now-w.Due[job], 0)
			fromMother += differs(mother.before[job], previous)
			fromFather += differs(father.before[job], previous)
		}
		previous = job
	}
	if min(fromMother, fromFather) < MinNovelty {
		return math.MaxInt64
	}
	return cost
}

func differs(a, b int32) int {
	if a != b {
		return 1
	}
	return 0
}
