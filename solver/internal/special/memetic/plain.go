package memetic

import (
	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/special/descent"
)

// This file is for problems without setups, where arcs mean nothing, and where a
// plan falls into pieces that can be improved apart.

// inheritPlaces loads an order crossover, and wakes the jobs that are where neither parent had them. Only kicks bring
// novelty.
func inheritPlaces(d descent.Descender, n *crosser, rng *random.Stream, mother, father []int32) {
	n.orderCrossover(rng, mother, father)
	d.Load(n.order)
	for at, job := range n.order {
		if mother[at] != job && father[at] != job {
			d.Wake(job)
		}
	}
	for range PlainKicks {
		descent.Kick(d, rng, PlainKickBlock, PlainKickGap)
	}
}

// standardise puts the jobs that are on time in one fixed order, so that plans which are alike look alike.
func (b *Trainer) standardise(t *pool.Thread) {
	d, list := b.workspace.Descender(t), b.lists[t.Index]
	list.Load(b.workspace.Sequence(d.Permutation()))
	d.Load(b.workspace.Permutation(list.Sequence()))
}

// crossPieces gives an island's champion each piece that an offspring does better.
// The champion outlives restarts, and joins the population whenever it gains.
func (b *Trainer) crossPieces(t *pool.Thread, home *population, rank engine.Rank) {
	if home.champion.Permutation == nil {
		home.champion = descent.Member{Permutation: engine.Identity(b.window.Size), Cost: b.record + 1}
	}
	best := b.workspace.Sequence(home.champion.Permutation)
	for _, child := range home.Children {
		best = b.plainJobs.Cross(best, b.workspace.Sequence(child.Plan.Permutation))
	}

	d := b.workspace.Descender(t)
	d.Load(b.workspace.Permutation(best))
	b.standardise(t)
	if d.Cost() < home.champion.Cost {
		home.champion = descent.Member{}
		b.workspace.Keep(t, &home.champion)
		b.workspace.Offer(&home.champion, rank)
		home.arrivals = append(home.arrivals, home.champion.Permutation)
	}
}
