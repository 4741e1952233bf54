package solver

import (
	"cmp"
	"slices"
)

// minDistance is the fewest arcs in which two survivors differ.
const minDistance = 6

// colony is one island's population under the breeder.
type colony struct {
	size              int
	parents, children []*offspring
	spare             []*offspring
	// record is the best cost since the last restart, stalled iterations ago.
	record  int64
	stalled int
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

// restart forgets all members. Small populations find good plans soon, and
// large ones find the best.
func (c *colony) restart(size int) {
	c.spare = append(c.spare, c.parents...)
	c.parents, c.stalled, c.size = c.parents[:0], 0, size
}
