package solver

import (
	"cmp"
	"slices"
)

var (
	firstPopulation = knob("POP0", 16)
	growth          = knob("GROW", 200)
	minDistance     = knob("DIST", 6)
	patience        = knob("PAT", 15)
	fixedShare      = knob("FIX", 0)
	migrantShare    = knob("MIG", 0)
	kickShare       = knob("KICK", 0)
	kWakeAll        = knob("WAKE", 0)
	kX              = knob("X", 0)
	kXL = knob("XL", 30)
	kSel = knob("SEL", 0)
	kTie = knob("TIE", 1)
	kILS            = knob("ILS", 0)
	kTour           = knob("TOUR", 1)
)

// breeder is ptm-plus for problems small enough for a population: new members
// inherit from two old ones, and the best that differ enough survive.
type breeder struct {
	*populations
	islands []colony
	// births lists the island and the slot of each member of this iteration.
	births    []birth
	nurseries []nursery
}

// colony is one island's population.
type colony struct {
	size              int
	parents, children []*offspring
	spare             []*offspring
	record            int64
	stalled           int
}

type birth struct {
	island, slot int
	child  *offspring
}

// offspring is a member with its arcs.
type offspring struct {
	member
	// before gives each job's predecessor, with the window's size for both ends.
	before []int32
	// survivor is set once the member is known to differ from all older ones.
	survivor bool
}

// nursery is one thread's scratch space.
type nursery struct {
	order, spare []int32
	taken        []bool
}

func newBreeder(p *populations) *breeder {
	b := &breeder{populations: p, islands: make([]colony, p.options.Islands), nurseries: make([]nursery, len(p.threads))}
	for i := range b.islands {
		b.islands[i].size = min(firstPopulation, p.options.PopulationSize)
	}
	for i := range b.nurseries {
		// The extra capacity keeps threads off each other's cache lines.
		size := p.window.size
		b.nurseries[i] = nursery{make([]int32, size, size+32), make([]int32, size, size+32), make([]bool, size, size+128)}
	}
	return b
}

func (b *breeder) newPopulation(iteration int) int {
	b.iteration, b.births = iteration, b.births[:0]
	for i := range b.islands {
		island := &b.islands[i]
		for len(island.spare) < island.size {
			island.spare = append(island.spare, &offspring{before: make([]int32, b.window.size+1)})
		}
		keep := len(island.spare) - island.size
		island.children = append(island.children[:0], island.spare[keep:]...)
		island.spare = island.spare[:keep]
		for slot, child := range island.children {
			b.births = append(b.births, birth{i, slot, child})
		}
	}
	return len(b.births)
}

func (b *breeder) localOpt(t *thread, task int) {
	rng := newRandom(b.options.Seed, b.iteration, task)
	d, n, birth := b.descender(t), &b.nurseries[t.index], b.births[task]
	if len(b.islands[birth.island].parents) < 2 {
		b.found(d, n, &rng, b.iteration == 0 && task == 0)
	} else {
		b.inherit(d, n, &rng, birth.island, birth.slot)
	}
	d.descend(t)
	for range kILS {
		copy(n.order, d.order())
		cost := d.cost()
		kick(d, &rng)
		d.descend(t)
		if d.cost() > cost {
			d.load(n.order)
		}
	}
	child := birth.child
	b.keep(d, &child.member, task)
	previous := int32(b.window.size)
	for _, job := range child.order {
		child.before[job], previous = previous, job
	}
	child.before[b.window.size], child.survivor = previous, false
}

// found loads a member that has no parents: the starting plan, or a random one.
func (b *breeder) found(d descender, n *nursery, rng *random, fromStart bool) {
	for i := range n.order {
		n.order[i] = int32(i)
	}
	if !fromStart {
		rng.shuffle(n.order)
	}
	d.load(n.order)
	for _, job := range n.order {
		d.wake(job)
	}
}

// inherit keeps a stretch of one parent at its positions, fills the rest in the
// other's order, and wakes only the arcs that neither had.
func (b *breeder) inherit(d descender, n *nursery, rng *random, island, slot int) {
	parents, size := b.islands[island].parents, b.window.size
	pick := slot % len(parents)
	mother, father := parents[pick], parents[(pick+1+rng.below(len(parents)-1))%len(parents)]
	if kTour > 1 {
		father = parents[min(rng.below(len(parents)), rng.below(len(parents)))]
	}
	if b.options.Model == Cooperative && rng.below(1000) < migrantShare {
		if others := b.islands[rng.below(len(b.islands))].parents; len(others) > 0 {
			father = others[rng.below(len(others))]
		}
	}
	op := rng.below(100)
	bestCost := int64(1) << 62
	for try := range kBrood {
		switch {
		case op < kEAX:
			n.assemble(b.window, rng, mother, father)
		case op < kEAX+kX:
			n.graft(rng, father.order, mother.order)
		default:
			length := 1 + rng.below(size-1)
			from := rng.below(size - length + 1)
			n.cross(mother.order, father.order, from, from+length)
		}
		if kBrood == 1 {
			break
		}
		cost, fromM, fromF := int64(0), 0, 0
		previous, now := int32(size), int64(0)
		w := b.window
		for _, job := range n.order {
			now += w.setup[int(previous)*(size+1)+int(job)] + w.processing[job]
			cost += w.weight[job] * max(now-w.due[job], 0)
			if w.weight[job] > 0 {
				if mother.before[job] != previous {
					fromM++
				}
				if father.before[job] != previous {
					fromF++
				}
			}
			previous = job
		}
		if min(fromM, fromF) < kNovel {
			cost += 1 << 50
		}
		if cost < bestCost {
			bestCost = cost
			copy(n.spare, n.order)
		}
		if try == kBrood-1 {
			copy(n.order, n.spare)
		}
	}
	if rng.below(100) < fixedShare {
		b.fixed[island].impose(n.spare, n.order)
		n.order, n.spare = n.spare, n.order
	}
	d.load(n.order)
	previous, novel := int32(size), 0
	for _, job := range n.order {
		if mother.before[job] != previous && father.before[job] != previous {
			d.wake(job)
			novel++
		} else if kWakeAll > 0 && mother.before[job] != father.before[job] && rng.below(100) < kWakeAll {
			d.wake(job)
		}
		previous = job
	}
	if novel == 0 || rng.below(100) < kickShare {
		kick(d, rng)
	}
}

func (n *nursery) cross(mother, father []int32, from, to int) {
	clear(n.taken)
	for _, job := range mother[from:to] {
		n.taken[job] = true
	}
	copy(n.order[from:to], mother[from:to])
	at := 0
	for _, job := range father {
		if n.taken[job] {
			continue
		}
		if at == from {
			at = to
		}
		n.order[at] = job
		at++
	}
}

// survive keeps the best members, but no two alike. An island that has stopped
// gaining starts again, larger: small populations find good plans soon, and
// large ones find the best.
func (b *breeder) survive(t *thread, index int) {
	island := &b.islands[index]
	if kSel > 0 && len(island.parents) >= 2 {
		// each child competes with its nearest parent
		best := island.record
		for _, c := range island.children {
			near, nd := -1, 1000000
			for i, p := range island.parents {
				dist := 0
				for job, weight := range b.window.weight {
					if c.before[job] != p.before[job] && weight > 0 {
						dist++
					}
				}
				if dist < nd {
					near, nd = i, dist
				}
			}
			if p := island.parents[near]; c.cost < p.cost || c.cost == p.cost && c.span < p.span {
				island.parents[near], c = c, p
			}
			best = min(best, island.parents[near].cost)
			island.spare = append(island.spare, c)
		}
		if island.stalled++; best < island.record {
			island.record, island.stalled = best, 1
		}
		if island.stalled > patience {
			island.spare = append(island.spare, island.parents...)
			island.parents, island.stalled = island.parents[:0], 0
			island.size = min(island.size*growth/100, b.options.PopulationSize)
		}
		return
	}
	all := append(island.children, island.parents...)
	slices.SortStableFunc(all, func(x, y *offspring) int {
		return cmp.Or(cmp.Compare(x.cost, y.cost), cmp.Compare(x.span, y.span))
	})
	island.children, island.parents = all, island.parents[:0]
	for _, m := range all {
		if len(island.parents) < island.size && t.proceed() && !b.resemblesAny(m, island.parents) {
			island.parents = append(island.parents, m)
		} else {
			island.spare = append(island.spare, m)
		}
	}
	for _, m := range island.parents {
		m.survivor = true
	}
	if island.stalled++; island.stalled == 1 || all[0].cost < island.record {
		island.record, island.stalled = all[0].cost, 1
	}
	if island.stalled > patience {
		island.spare = append(island.spare, island.parents...)
		island.parents, island.stalled = island.parents[:0], 0
		island.size = min(island.size*growth/100, b.options.PopulationSize)
	}
}

func (b *breeder) resemblesAny(m *offspring, others []*offspring) bool {
	for _, other := range others {
		if !(m.survivor && other.survivor) && b.resemble(m, other) {
			return true
		}
	}
	return false
}

// resemble ignores the arcs into jobs without weight, which differ for free.
func (b *breeder) resemble(x, y *offspring) bool {
	distance := 0
	for job, weight := range b.window.weight {
		if x.before[job] != y.before[job] && weight > 0 {
			if distance++; distance >= minDistance {
				return false
			}
		}
	}
	return true
}

func (b *breeder) fixSet() {
	if fixedShare == 0 {
		return
	}
	orders := make([][][]int32, len(b.islands))
	for i, island := range b.islands {
		for _, m := range island.parents {
			orders[i] = append(orders[i], m.order)
		}
	}
	b.updateFixedSets(orders)
}

var kEAX, kBrood, kNovel, kEL = knob("EAX", 0), knob("BROOD", 1), knob("NOVEL", 4), knob("EL", 10)

func (n *nursery) graft(rng *random, donor, host []int32) {
	size := len(host)
	length := 2 + rng.below(min(kXL, size-1))
	from := rng.below(size - length + 1)
	clear(n.taken)
	for _, job := range donor[from : from+length] {
		n.taken[job] = true
	}
	anchor := donor[from+rng.below(length)]
	order := n.order[:0]
	for _, job := range host {
		if job == anchor {
			order = append(order, donor[from:from+length]...)
		} else if !n.taken[job] {
			order = append(order, job)
		}
	}
}

func (n *nursery) assemble(w *window, rng *random, mother, father *offspring) {
	size := w.size
	stride := int32(size + 1)
	var nextA, posA [200]int32
	var done [200]bool
	next := nextA[:size+1]
	for job, before := range mother.before {
		next[before] = int32(job)
	}
	for at, job := range mother.order {
		posA[job] = int32(at)
	}
	start := int32(rng.below(size))
	for range size {
		if mother.before[start] != father.before[start] {
			break
		}
		start = (start + 1) % int32(size)
	}
	// start loses its predecessor "open"; chain on
	open, job := mother.before[start], start
	limit := 2 + rng.below(kEL)
	for step := 0; ; step++ {
		p := father.before[job]
		if p == open || step >= limit && open != job {
			break
		}
		next[p], job = job, next[p]
	}
	next[open] = job
	order := n.order[:0]
	for j := next[size]; int(j) != size; j = next[j] {
		order, done[j] = append(order, j), true
	}
	for _, first := range mother.order {
		if done[first] {
			continue
		}
		var subA [200]int32
		sub, last := subA[:0], int32(0)
		for j := first; !done[j]; j = next[j] {
			sub, done[j], last = append(sub, j), true, max(last, posA[j])
		}
		best, bi, bk := int64(1)<<62, 0, 0
		for i := range min(len(order), max(int(last)-len(sub)+4, 0)) + 1 {
			a, b := int32(size), int32(size)
			if i > 0 {
				a = order[i-1]
			}
			if i < len(order) {
				b = order[i]
			}
			base := w.setup[a*stride+b]
			for k, u := range sub {
				v := next[u]
				if delta := w.setup[a*stride+v] + w.setup[u*stride+b] - w.setup[u*stride+v] - base; delta < best {
					best, bi, bk = delta, i, k
				}
			}
		}
		order = order[:len(order)+len(sub)]
		copy(order[bi+len(sub):], order[bi:])
		c := copy(order[bi:], sub[bk+1:])
		copy(order[bi+c:], sub[:bk+1])
	}
}
