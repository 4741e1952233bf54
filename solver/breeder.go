package solver

import "math"

const (
	// A member is the cheapest of brood crosses of its parents, before its descent.
	brood = 10
	// A cross counts only if it differs from both parents in minNovelty arcs.
	minNovelty = 4
	// Of 100 members, so many are assembled, and so many grafted. The rest are spliced.
	assembledShare = 70
	graftedShare   = 15
	// Of 100 members, so many keep the fixed jobs at their positions.
	fixedShare = 3
	// The best voters of each island decide which jobs are fixed.
	voters = 10
)

// breeder is ptm-plus for problems small enough for a population: new members
// inherit from two old ones, and the best that differ enough survive.
type breeder struct {
	*populations
	islands []colony
	// births lists the members of this iteration.
	births    []birth
	nurseries []*nursery
	meanSetup int64
}

type birth struct {
	island, slot int
	child        *offspring
}

func newBreeder(p *populations) *breeder {
	b := &breeder{populations: p, islands: make([]colony, p.options.Islands)}
	b.meanSetup = sum(p.window.setup) / int64(len(p.window.setup))
	for i := range b.islands {
		b.islands[i].size = min(firstPopulation, p.options.PopulationSize)
		if b.islands[i].archive = new([][]int32); p.options.Model == Cooperative {
			b.islands[i].archive = b.islands[0].archive
		}
	}
	b.islands[0].founders = [][]int32{identity(p.window.size)}
	for range p.threads {
		b.nurseries = append(b.nurseries, newNursery(p.window))
	}
	return b
}

func (b *breeder) newPopulation(iteration int) int {
	b.iteration, b.births = iteration, b.births[:0]
	for i := range b.islands {
		for slot, child := range b.islands[i].conceive(b.window.size) {
			b.births = append(b.births, birth{i, slot, child})
		}
	}
	return len(b.births)
}

func (b *breeder) localOpt(t *thread, task int) {
	rng := newRandom(b.options.Seed, b.iteration, task)
	d, n, birth := b.descender(t), b.nurseries[t.index], b.births[task]
	island := &b.islands[birth.island]
	d.ease(island.ease)
	switch {
	case birth.slot < len(island.founders):
		loadAwake(d, island.founders[birth.slot])
	case len(island.parents) < 2:
		loadAwake(d, n.stranger(&rng))
	default:
		b.inherit(d, n, &rng, birth)
	}
	d.descend(t)
	b.keep(t, d, &birth.child.member)
	if birth.child.recordArcs(); island.ease == 0 {
		b.offerMember(&birth.child.member, task)
	}
}

// inherit loads a cross of two parents, and wakes only the arcs that neither had.
func (b *breeder) inherit(d descender, n *nursery, rng *random, birth birth) {
	island := &b.islands[birth.island]
	count := len(island.parents)
	mother, father := island.parents[birth.slot%count], island.parents[(birth.slot+1+rng.below(count-1))%count]
	if b.meanSetup == 0 {
		// Without setups arcs mean nothing: any cut may gain, and only kicks bring novelty.
		n.splice(rng, mother.order, father.order)
		loadAwake(d, n.order)
		kick(d, rng)
		kick(d, rng)
		return
	}
	kind, least := rng.below(100), int64(math.MaxInt64)
	for range brood {
		switch {
		case kind < assembledShare:
			n.assemble(rng, mother, father)
		case kind < assembledShare+graftedShare:
			n.graft(rng, mother.order, father.order)
		default:
			n.splice(rng, mother.order, father.order)
		}
		if cost := n.promise(mother, father, island.ease); cost <= least {
			least, n.order, n.chosen = cost, n.chosen, n.order
		}
	}
	order := n.chosen
	if rng.below(100) < fixedShare {
		order = n.order
		b.fixed[birth.island].impose(order, n.chosen)
	}
	d.load(order)
	previous, inherited := int32(len(order)), true
	for _, job := range order {
		if mother.before[job] != previous && father.before[job] != previous {
			d.wake(job)
			inherited = false
		}
		previous = job
	}
	if inherited {
		kick(d, rng)
	}
}

func (b *breeder) survive(t *thread, island int) {
	b.islands[island].cull(t, b.window.weight[:b.window.size])
}

func (b *breeder) fixSet() {
	orders, rng := make([][][]int32, len(b.islands)), newRandom(b.options.Seed, b.iteration, -1)
	for i := range b.islands {
		island := &b.islands[i]
		for _, m := range island.parents[:min(voters, len(island.parents))] {
			orders[i] = append(orders[i], m.order)
		}
		island.grow(saturatingMul(b.meanSetup, int64(rng.below(mostEase+1)))/100, b.options.PopulationSize)
	}
	b.updateFixedSets(orders)
}
