package solver

import "math"

const (
	longestGraft = 30
	// longestChain is about the most arcs that assemble takes from the father.
	longestChain = 10
)

// nursery is one thread's space for crossing two members into order.
type nursery struct {
	window        *window
	order, chosen []int32
	next, loop    []int32
	taken         []bool
}

func newNursery(w *window) *nursery {
	// The extra capacity keeps threads off each other's cache lines.
	jobs := func(count int) []int32 { return make([]int32, count, count+32) }
	return &nursery{w, jobs(w.size), jobs(w.size), jobs(w.size + 1), jobs(w.size), make([]bool, w.size, w.size+128)}
}

// stranger returns a random order.
func (n *nursery) stranger(rng *random) []int32 {
	for i := range n.order {
		n.order[i] = int32(i)
	}
	rng.shuffle(n.order)
	return n.order
}

func (n *nursery) take(jobs []int32) {
	clear(n.taken)
	for _, job := range jobs {
		n.taken[job] = true
	}
}

// splice keeps a stretch of the mother at its positions, and fills the rest in
// the father's order.
func (n *nursery) splice(rng *random, mother, father []int32) {
	length := 1 + rng.below(len(mother)-1)
	from := rng.below(len(mother) - length + 1)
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

// graft moves a stretch of the father, whole, to where the mother has one of its jobs.
func (n *nursery) graft(rng *random, mother, father []int32) {
	length := 2 + rng.below(min(longestGraft, len(father)-1))
	stretch := father[rng.below(len(father)-length+1):][:length]
	n.take(stretch)
	anchor, order := stretch[rng.below(length)], n.order[:0]
	for _, job := range mother {
		if job == anchor {
			order = append(order, stretch...)
		} else if !n.taken[job] {
			order = append(order, job)
		}
	}
}

// assemble replaces a chain of the mother's arcs by the father's, after Nagata's
// edge assembly crossover, and joins the loops that this cuts off back in.
func (n *nursery) assemble(rng *random, mother, father *offspring) {
	size := int32(n.window.size)
	for job, before := range mother.before {
		n.next[before] = int32(job)
	}
	job := int32(rng.below(int(size)))
	for tried := int32(0); tried < size && mother.before[job] == father.before[job]; tried++ {
		job = (job + 1) % size
	}
	// open lacks a successor and job a predecessor, until the chain is closed.
	open := mother.before[job]
	for left := 2 + rng.below(longestChain); father.before[job] != open && (left > 0 || job == open); left-- {
		before := father.before[job]
		n.next[before], job = job, n.next[before]
	}
	n.next[open] = job

	order := n.order[:0]
	for job := n.next[size]; job != size; job = n.next[job] {
		order = append(order, job)
	}
	n.take(order)
	for at, first := range mother.order {
		loop := n.loop[:0]
		for job := first; !n.taken[job]; job = n.next[job] {
			loop, n.taken[job] = append(loop, job), true
		}
		if len(loop) > 0 {
			order = n.join(order, loop, at+loopSlack)
		}
	}
}

// loopSlack is how much later than in the mother a loop may start.
const loopSlack = 4

// join opens a loop and inserts it, at latest or before, where it adds least setup.
func (n *nursery) join(order, loop []int32, latest int) []int32 {
	setup, size := n.window.setup, n.window.size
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

// promise is the cost of order, or the greatest if it is too like a parent to be new.
func (n *nursery) promise(mother, father *offspring, ease int64) int64 {
	w := n.window
	now, cost := -ease, int64(0)
	var fromMother, fromFather int
	previous, stride := int32(w.size), int32(w.size+1)
	for _, job := range n.order {
		now += w.setup[previous*stride+job] + w.processing[job]
		if weight := w.weight[job]; weight > 0 {
			cost += weight * max(now-w.due[job], 0)
			fromMother += differs(mother.before[job], previous)
			fromFather += differs(father.before[job], previous)
		}
		previous = job
	}
	if min(fromMother, fromFather) < minNovelty {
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
