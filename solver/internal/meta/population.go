// Package meta has the parts of metaheuristics that know no model: a population, cooling, and a beam's selection.
package meta

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/random"
)

// Member is one plan of a population.
type Member[Plan any] struct {
	Plan Plan
	// place counts from 1 among the parents, and is 0 for a child.
	place int
	// toParents has a parent's distances to those before it, and a child's to all, once it is measured.
	toParents []int
	// toSurvivors is filled during a selection.
	toSurvivors []int
}

// Population keeps the best plans that lie far enough apart.
type Population[Plan any] struct {
	Size int
	// Compare puts the better plan first.
	Compare  func(a, b *Plan) int
	Distance func(a, b *Plan) int
	// Fills makes the most distant plans survive too, where too few lie far enough apart.
	Fills bool

	// Parents has the best first.
	Parents, Children []*Member[Plan]
	// spare holds those that did not survive, for their room.
	spare []*Member[Plan]
	// born counts the children of earlier generations.
	born int
}

// MakeRoom starts a generation. A child's plan is the zero value, or an old one whose room it may use.
func (p *Population[Plan]) MakeRoom(children int) {
	p.born += len(p.Children)
	for len(p.spare) < children {
		p.spare = append(p.spare, &Member[Plan]{})
	}
	keep := len(p.spare) - children
	p.Children, p.spare = append(p.Children[:0], p.spare[keep:]...), p.spare[:keep]
	for _, child := range p.Children {
		child.place, child.toParents = 0, child.toParents[:0]
	}
}

// Mother gives the parents their turns, over the generations.
func (p *Population[Plan]) Mother(child int) *Plan {
	return &p.Parents[(p.born+child)%len(p.Parents)].Plan
}

// Father is any other parent, if there is one.
func (p *Population[Plan]) Father(rng *random.Stream, child int) *Plan {
	return p.Mother(child + 1 + rng.Below(len(p.Parents)-1))
}

// Measure finds a child's distances in its own task, which leaves little for Select. It is optional.
func (p *Population[Plan]) Measure(child int) {
	own := p.Children[child]
	for _, parent := range p.Parents {
		own.toParents = append(own.toParents, p.Distance(&own.Plan, &parent.Plan))
	}
}

// Select makes the best of parents and children the parents, but no two that are less than so far apart.
func (p *Population[Plan]) Select(apart int) {
	candidates := slices.Concat(p.Children, p.Parents)
	slices.SortStableFunc(candidates, func(a, b *Member[Plan]) int { return p.Compare(&a.Plan, &b.Plan) })

	var survivors, crowded []*Member[Plan]
	for _, own := range candidates {
		if len(survivors) < p.Size && p.keepsAway(own, survivors, apart) {
			survivors = append(survivors, own)
		} else {
			crowded = append(crowded, own)
		}
	}

	if p.Fills && len(survivors) < p.Size {
		slices.SortStableFunc(crowded, func(a, b *Member[Plan]) int {
			return cmp.Compare(slices.Min(b.toSurvivors), slices.Min(a.toSurvivors))
		})
		for len(survivors) < p.Size && len(crowded) > 0 {
			p.keepsAway(crowded[0], survivors, 0)
			survivors, crowded = append(survivors, crowded[0]), crowded[1:]
		}
	}

	for i, own := range survivors {
		own.place, own.toParents, own.toSurvivors = i+1, own.toSurvivors, own.toParents
	}
	p.Parents, p.spare = survivors, append(p.spare, crowded...)
}

// Clear leaves no parent.
func (p *Population[Plan]) Clear() {
	p.Parents, p.spare = nil, append(p.spare, p.Parents...)
}

func (p *Population[Plan]) keepsAway(own *Member[Plan], survivors []*Member[Plan], apart int) bool {
	own.toSurvivors = own.toSurvivors[:0]
	for _, other := range survivors {
		distance := p.distance(own, other)
		own.toSurvivors = append(own.toSurvivors, distance)
		if distance < apart {
			return false
		}
	}
	return true
}

func (p *Population[Plan]) distance(a, b *Member[Plan]) int {
	switch {
	case b.place > 0 && b.place <= len(a.toParents):
		return a.toParents[b.place-1]
	case a.place > 0 && a.place <= len(b.toParents):
		return b.toParents[a.place-1]
	default:
		return p.Distance(&a.Plan, &b.Plan)
	}
}
