package memetic

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/special/descent"
)

// population is one island's population.
type population struct {
	meta.Population[offspring]
	// record is the best cost since the last restart, stalled iterations ago.
	record  int64
	stalled int

	// ease lets a restart find the plans that pay off only once their setups are
	// nearly perfect, which the true due dates would weed out long before.
	ease int64
	age  int
	// seeds start the next iteration in place of random members.
	seeds [][]int32
	// archive holds the elites for the next elite round. Cooperative islands share theirs.
	archive    *[][]int32
	eliteRound bool

	fronts fronts
	// champion has the best pieces of all members, where there are no setups.
	champion descent.Member
	// arrivals come from other searches, and join the next iteration's seeds.
	arrivals [][]int32
}

// offspring is a member with its arcs.
type offspring struct {
	descent.Member
	// before gives each job's predecessor, with the window's size for both ends.
	before []int32
}

func (o *offspring) recordArcs() {
	if o.before == nil {
		o.before = make([]int32, len(o.Permutation)+1)
	}
	previous := int32(len(o.Permutation))
	for _, job := range o.Permutation {
		o.before[job], previous = previous, job
	}
	o.before[len(o.Permutation)] = previous
}

// distance counts up to MinDistance arcs. It ignores those into jobs without weight, which differ for free.
func (o *offspring) distance(other *offspring, weights []int64) (arcs int) {
	for job := 0; job < len(weights) && arcs < MinDistance; job++ {
		if o.before[job] != other.before[job] && weights[job] > 0 {
			arcs++
		}
	}
	return arcs
}

func newPopulation(size int, weights []int64, archive *[][]int32) population {
	return population{archive: archive, Population: meta.Population[offspring]{
		Size:     size,
		Compare:  func(a, b *offspring) int { return cmp.Or(cmp.Compare(a.Cost, b.Cost), cmp.Compare(a.Span, b.Span)) },
		Distance: func(a, b *offspring) int { return a.distance(b, weights) },
	}}
}

// makeRoom starts a generation.
func (c *population) makeRoom() {
	c.seeds, c.arrivals = append(c.arrivals, c.seeds...), nil
	c.MakeRoom(c.Size)
}

// selectSurvivors keeps the best of parents and children, but no two alike.
func (c *population) selectSurvivors() {
	c.Select(MinDistance)
	c.stalled++
	if best := c.Parents[0].Plan.Cost; c.stalled == 1 || best < c.record {
		c.record, c.stalled = best, 1
	}
}

// advance moves on to the next stage of easing, or restarts, when it is time. An
// elite round breeds the elites of the restarts since the last one. It returns the new elites.
func (c *population) advance(nextEase int64, largest int) (elites [][]int32) {
	c.seeds = nil
	c.age++
	switch {
	case c.ease > 0 && c.age%EaseSteps == 0:
		c.seeds = c.empty(c.Size)
		c.ease /= 2
		if c.age == EaseStages*EaseSteps {
			c.ease = 0
		}
	case c.ease > 0 || c.stalled <= Patience:
	case c.eliteRound:
		elites = c.empty(KeptElites)
		*c.archive = append(*c.archive, elites...)
		c.Size = min(c.Size*Growth/100, largest)
		c.eliteRound = false
		c.age, c.ease = 0, nextEase
	default:
		elites = c.empty(Elites)
		*c.archive = append(*c.archive, elites...)
		c.age, c.ease = 0, nextEase
		if len(*c.archive)+Elites > c.Size {
			c.seeds, *c.archive = *c.archive, nil
			c.ease = 0
			c.eliteRound = true
		}
	}
	return elites
}

// empty empties the population, and returns copies of its best orders.
func (c *population) empty(best int) (orders [][]int32) {
	for _, m := range c.Parents[:min(best, len(c.Parents))] {
		orders = append(orders, slices.Clone(m.Plan.Permutation))
	}
	c.Clear()
	c.stalled = 0
	return orders
}
