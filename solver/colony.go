package solver

import (
	"cmp"
	"slices"
)

const (
	// minDistance is the fewest arcs in which two survivors differ.
	minDistance = 6
	// An island starts with firstPopulation members. An epoch ends after patience
	// iterations without gain, and leaves its best heirs for a final.
	firstPopulation = 30
	patience        = 15
	heirs           = 6
	// A final leaves finalHeirs for the next, and the island grows to growth
	// hundredths of its members.
	finalHeirs = 3
	growth     = 150
	// An epoch starts with the due dates put off by up to mostEase hundredths of
	// the mean setup. That is halved every easeSteps iterations, easeStages times.
	mostEase   = 250
	easeSteps  = 16
	easeStages = 3
)

// colony is one island's population under the breeder.
type colony struct {
	size              int
	parents, children []*offspring
	spare             []*offspring
	// record is the best cost since the last restart, stalled iterations ago.
	record  int64
	stalled int

	// ease lets an epoch find the plans that pay off only once their setups are
	// nearly perfect, which the true due dates would weed out long before.
	ease int64
	age  int
	// founders start the next iteration in place of random members.
	founders [][]int32
	// archive holds the heirs for the next final. Cooperative islands share theirs.
	archive *[][]int32
	final   bool
}

// offspring is a member with its arcs.
type offspring struct {
	member
	// before gives each job's predecessor, with the window's size for both ends.
	before []int32
	// survivor is set once the member is known to differ from all older ones.
	survivor bool
}

func (o *offspring) recordArcs() {
	previous := int32(len(o.order))
	for _, job := range o.order {
		o.before[job], previous = previous, job
	}
	o.before[len(o.order)], o.survivor = previous, false
}

// resembles ignores the arcs into jobs without weight, which differ for free.
func (o *offspring) resembles(other *offspring, weights []int64) bool {
	if o.survivor && other.survivor {
		return false
	}
	distance := 0
	for job, weight := range weights {
		if o.before[job] != other.before[job] && weight > 0 {
			if distance++; distance >= minDistance {
				return false
			}
		}
	}
	return true
}

// conceive returns room for this iteration's members.
func (c *colony) conceive(jobs int) []*offspring {
	for len(c.spare) < c.size {
		c.spare = append(c.spare, &offspring{before: make([]int32, jobs+1)})
	}
	keep := len(c.spare) - c.size
	c.children, c.spare = append(c.children[:0], c.spare[keep:]...), c.spare[:keep]
	return c.children
}

// cull keeps the best of parents and children, but no two alike.
func (c *colony) cull(t *thread, weights []int64) {
	c.children = append(c.children, c.parents...)
	slices.SortStableFunc(c.children, func(x, y *offspring) int {
		return cmp.Or(cmp.Compare(x.cost, y.cost), cmp.Compare(x.span, y.span))
	})
	c.parents = c.parents[:0]
	for _, m := range c.children {
		alike := func(other *offspring) bool { return m.resembles(other, weights) }
		if len(c.parents) < c.size && t.proceed() && !slices.ContainsFunc(c.parents, alike) {
			c.parents = append(c.parents, m)
		} else {
			c.spare = append(c.spare, m)
		}
	}
	for _, m := range c.parents {
		m.survivor = true
	}
	if c.stalled++; c.stalled == 1 || c.children[0].cost < c.record {
		c.record, c.stalled = c.children[0].cost, 1
	}
}

// grow moves on to the next stage or epoch when it is time. A final breeds the
// heirs of the epochs since the last one.
func (c *colony) grow(nextEase int64, largest int) {
	c.founders = nil
	switch c.age++; {
	case c.ease > 0 && c.age%easeSteps == 0:
		c.founders = c.disband(c.size)
		if c.ease /= 2; c.age == easeStages*easeSteps {
			c.ease = 0
		}
	case c.ease > 0 || c.stalled <= patience:
	case c.final:
		*c.archive = append(*c.archive, c.disband(finalHeirs)...)
		c.size, c.final = min(c.size*growth/100, largest), false
		c.age, c.ease = 0, nextEase
	default:
		*c.archive = append(*c.archive, c.disband(heirs)...)
		if c.age, c.ease = 0, nextEase; len(*c.archive)+heirs > c.size {
			c.founders, *c.archive, c.ease, c.final = *c.archive, nil, 0, true
		}
	}
}

// disband empties the population, and returns copies of its best orders.
func (c *colony) disband(best int) (orders [][]int32) {
	for _, m := range c.parents[:min(best, len(c.parents))] {
		orders = append(orders, slices.Clone(m.order))
	}
	c.spare = append(c.spare, c.parents...)
	c.parents, c.stalled = c.parents[:0], 0
	return orders
}
