package general

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/random"
)

// population is that of all cooperative islands, or of one independent island.
type population struct {
	meta.Population[member]
	rules ruleWeights
}

// bench is one thread's room for making a child.
type bench struct {
	*chain
	crosser *crosser
	loose   []int32
}

// found makes the plans that the founders have cooled the first parents.
func (a *Trainer) found(size int) {
	for founders := range slices.Chunk(a.walkers, size) {
		home := &population{rules: founders[0].rules}
		home.Population = meta.Population[member]{
			Size: size, Fills: true, Compare: (*member).compare, Distance: (*member).distance,
		}
		home.MakeRoom(size)
		for i, founder := range founders {
			founder.Load(founder.best, nil)
			home.Children[i].Plan.record(founder.Search)
		}
		home.Select(1)
		a.populations = append(a.populations, home)
	}
}

// breed makes one child: it crosses two parents, and anneals the arcs that are loose.
func (a *Trainer) breed(t *pool.Thread, rng *random.Stream, island, slot int) *member {
	if a.benches[t.Index] == nil {
		a.benches[t.Index] = &bench{chain: newChain(a.layout), crosser: newCrosser(a.layout.Plant)}
	}
	b, home := a.benches[t.Index], a.populations[island]
	if slot == 0 && a.welcomesLeader(home) {
		b.Load(a.leader, nil)
	} else {
		mother, father := home.Mother(slot), home.Father(rng, slot)
		b.crosser.cross(rng, mother, father)
		b.loose = b.crosser.loose(mother, father, a.fixed.Of(island), b.loose)
		b.start(b.crosser.plan, nil)
		b.Focus(b.loose)
		a.repair(t, rng, b.chain, home.rules)
	}

	child := &home.Children[slot].Plan
	child.record(b.Search)
	home.Measure(slot)
	return child
}

// repair leaves the chain at its best plan.
func (a *Trainer) repair(t *pool.Thread, rng *random.Stream, c *chain, rules ruleWeights) {
	const stages = 8
	heat, pull := RepairHeat*meta.Power(HeatSpread, rng.Fraction()), drawPull(rng)
	for stage := range stages {
		progress := float64(stage) / (stages - 1)
		temperature := a.hot * heat * meta.Power(RepairCooling, progress) * min(4*(1-progress), 1)
		c.Weights = a.weights(rules, pull, temperature, progress)
		c.anneal(t, rng, temperature, meta.TurnMoves/Children/stages)
	}
	c.Load(c.best, nil)
}

// welcomesLeader keeps the best plan of earlier cycles out until the population can stand up to it, unless
// it keeps the rules better.
func (a *Trainer) welcomesLeader(home *population) bool {
	first := home.Parents[0].Plan.score
	ripe := a.settings.Cooperative && a.cycle.Progress(0) > Welcome
	return a.leaderScore.CompareRules(first) < 0 || ripe && a.leaderScore.CompareCost(first) < 0
}

// Survive selects a population's next parents. They may lie ever closer, so that many shapes of a plan are
// refined before one wins.
func (a *Trainer) Survive(_ *pool.Thread, island int) {
	if island >= len(a.populations) {
		return
	}
	home := a.populations[island]
	home.rules.adapt(home.Children[0].Plan.score)

	left := (1 - a.cycle.Progress(1)) / (1 - Founding)
	home.Select(max(int(Distance*left*float64(len(a.layout.Plant.Jobs))), 1))
}

// vote fixes the arcs on which most parents agree.
func (a *Trainer) vote() {
	arcs := make([][][]int32, len(a.populations))
	for island, home := range a.populations {
		for _, parent := range home.Parents {
			arcs[island] = append(arcs[island], parent.Plan.before)
		}
	}
	a.fixed.Update(arcs)
}
