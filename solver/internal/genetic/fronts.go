package genetic

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/descent"
	"github.com/parptm/parptm/solver/internal/front"
	"github.com/parptm/parptm/solver/internal/island"
	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/tuning"
)

// fronts gives each new tail on an island the best front. Breeding finds the right
// tardy jobs long before it finds the shortest setups ahead of them.
type fronts struct {
	// solver is nil where it does not serve.
	solver *front.Solver
	// needs has, for each tail that was tried, the work of its next search, or settled.
	needs map[uint64]int
	// credit is the work that the island may still spend.
	credit int
}

const settled = -1

// solveFronts looks for a new best plan behind each of an island's offspring, the cheapest first.
func (b *Trainer) solveFronts(t *pool.Thread, at int) {
	home, ceiling := &b.islands[at], b.record
	income := len(home.children) * b.window.Size * tuning.FrontShare
	home.fronts.credit = min(home.fronts.credit+income, income*tuning.FrontSavings)
	slices.SortStableFunc(home.children, func(x, y *offspring) int { return cmp.Compare(x.Cost, y.Cost) })

	for _, child := range home.children {
		if home.ease == 0 {
			ceiling = min(ceiling, child.Cost)
		}
		order := home.fronts.search(t, child.Order, front.Cut(b.window, child.Order, home.ease), ceiling)
		if order == nil {
			continue
		}
		d, better := b.ground.Descender(t), island.Member{}
		d.Ease(0)
		descent.LoadAwake(d, order)
		d.Descend(t)
		b.ground.Keep(t, &better)
		b.ground.Offer(&better, island.Rank{Iteration: b.iteration, Task: len(b.tasks) + at})
		ceiling = better.Cost
		home.arrivals = append(home.arrivals, better.Order)
	}
}

// search returns nil unless the tail is due for a search, and that finds an order below the ceiling.
func (f *fronts) search(t *pool.Thread, order []int32, tail front.Tail, ceiling int64) []int32 {
	if f.credit <= 0 || tail.From < tuning.ShortestFront || tail.From == len(order) {
		return nil
	}
	work, tried := f.needs[tail.Key]
	if work == settled || work > f.credit {
		return nil
	}
	if !tried {
		work = tuning.FrontWork * tail.From * tail.From
	}
	if len(f.needs) == tuning.MostTails {
		clear(f.needs)
	}

	outcome := f.solver.Solve(t, order, tail.From, ceiling, work)
	f.needs[tail.Key] = work * tuning.FrontGrowth
	switch {
	case outcome.Complete:
		f.needs[tail.Key] = settled
	case outcome.Order == nil:
		outcome.Work *= tuning.FrontFine
	}
	f.credit -= outcome.Work
	return outcome.Order
}
