package memetic

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/special/descent"
)

// population is one island's population.
type population struct {
	size              int
	parents, children []*offspring
	spare             []*offspring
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
	// survivor is set once the member is known to differ from all older ones.
	survivor bool
}

func (o *offspring) recordArcs() {
	previous := int32(len(o.Order))
	for _, job := range o.Order {
		o.before[job], previous = previous, job
	}
	o.before[len(o.Order)], o.survivor = previous, false
}

// resembles ignores the arcs into jobs without weight, which differ for free.
func (o *offspring) resembles(other *offspring, weights []int64) bool {
	if o.survivor && other.survivor {
		return false
	}
	distance := 0
	for job, weight := range weights {
		if o.before[job] != other.before[job] && weight > 0 {
			distance++
			if distance >= MinDistance {
				return false
			}
		}
	}
	return true
}

// makeRoom returns room for this iteration's members.
func (c *population) makeRoom(jobs int) []*offspring {
	c.seeds, c.arrivals = append(c.arrivals, c.seeds...), nil
	for len(c.spare) < c.size {
		c.spare = append(c.spare, &offspring{before: make([]int32, jobs+1)})
	}
	keep := len(c.spare) - c.size
	c.children, c.spare = append(c.children[:0], c.spare[keep:]...), c.spare[:keep]
	return c.children
}

// selectSurvivors keeps the best of parents and children, but no two alike.
func (c *population) selectSurvivors(t *pool.Thread, weights []int64) {
	c.children = append(c.children, c.parents...)
	slices.SortStableFunc(c.children, func(x, y *offspring) int {
		return cmp.Or(cmp.Compare(x.Cost, y.Cost), cmp.Compare(x.Span, y.Span))
	})
	c.parents = c.parents[:0]
	for _, m := range c.children {
		alike := func(other *offspring) bool { return m.resembles(other, weights) }
		if len(c.parents) < c.size && t.Proceed() && !slices.ContainsFunc(c.parents, alike) {
			c.parents = append(c.parents, m)
		} else {
			c.spare = append(c.spare, m)
		}
	}
	for _, m := range c.parents {
		m.survivor = true
	}
	c.stalled++
	if c.stalled == 1 || c.children[0].Cost < c.record {
		c.record, c.stalled = c.children[0].Cost, 1
	}
}

// advance moves on to the next stage of easing, or restarts, when it is time. An
// elite round breeds the elites of the restarts since the last one. It returns the new elites.
func (c *population) advance(nextEase int64, largest int) (elites [][]int32) {
	c.seeds = nil
	c.age++
	switch {
	case c.ease > 0 && c.age%EaseSteps == 0:
		c.seeds = c.empty(c.size)
		c.ease /= 2
		if c.age == EaseStages*EaseSteps {
			c.ease = 0
		}
	case c.ease > 0 || c.stalled <= Patience:
	case c.eliteRound:
		elites = c.empty(KeptElites)
		*c.archive = append(*c.archive, elites...)
		c.size = min(c.size*Growth/100, largest)
		c.eliteRound = false
		c.age, c.ease = 0, nextEase
	default:
		elites = c.empty(Elites)
		*c.archive = append(*c.archive, elites...)
		c.age, c.ease = 0, nextEase
		if len(*c.archive)+Elites > c.size {
			c.seeds, *c.archive = *c.archive, nil
			c.ease = 0
			c.eliteRound = true
		}
	}
	return elites
}

// empty empties the population, and returns copies of its best orders.
func (c *population) empty(best int) (orders [][]int32) {
	for _, m := range c.parents[:min(best, len(c.parents))] {
		orders = append(orders, slices.Clone(m.Order))
	}
	c.spare = append(c.spare, c.parents...)
	c.parents, c.stalled = c.parents[:0], 0
	return orders
}
