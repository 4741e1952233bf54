package memetic

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/special/descent"
	"github.com/parptm/parptm/solver/internal/special/front"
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
	leads  []lead
}

const settled = -1

// lead is an order whose tail may deserve a search.
type lead struct {
	front.Tail
	order []int32
}

// note lists the offspring whose tails are due, the cheapest first, for the next iteration.
func (f *fronts) note(w *descent.Window, children []*meta.Member[offspring], ease int64) {
	income := len(children) * w.Size * FrontIncome
	f.credit = min(f.credit+income, income*FrontSavings)
	f.leads = f.leads[:0]
	if f.credit <= 0 {
		return
	}
	slices.SortStableFunc(
		children,
		func(x, y *meta.Member[offspring]) int { return cmp.Compare(x.Plan.Cost, y.Plan.Cost) },
	)
	for _, child := range children {
		tail := front.Cut(w, child.Plan.Permutation, ease)
		if tail.From >= ShortestFront && tail.From < w.Size && f.isDue(tail) {
			f.leads = append(f.leads, lead{tail, slices.Clone(child.Plan.Permutation)})
		}
	}
}

func (f *fronts) isDue(tail front.Tail) bool {
	work := f.needs[tail.Key]
	return work != settled && work < f.credit
}

// solveFronts looks for a new best plan behind each of an island's leads.
func (b *Trainer) solveFronts(t *pool.Thread, home *population, rank engine.Rank) {
	ceiling := b.record
	for _, own := range home.fronts.leads {
		order := home.fronts.search(t, own, ceiling)
		if order == nil {
			continue
		}
		d, better := b.workspace.Descender(t), descent.Member{}
		d.Ease(0)
		descent.LoadAwake(d, order)
		d.Descend(t)
		b.workspace.Keep(t, &better)
		b.workspace.Offer(&better, rank)
		ceiling = better.Cost
		home.arrivals = append(home.arrivals, better.Permutation)
	}
}

// search returns nil unless the tail is still due, and an order below the ceiling is found.
func (f *fronts) search(t *pool.Thread, tail lead, ceiling int64) []int32 {
	if !f.isDue(tail.Tail) {
		return nil
	}
	work := max(f.needs[tail.Key], FrontWork*tail.From*tail.From)
	if len(f.needs) == MostTails {
		clear(f.needs)
	}

	outcome := f.solver.Solve(t, tail.order, tail.From, ceiling, work)
	f.needs[tail.Key] = work * FrontGrowth
	switch {
	case outcome.Complete:
		f.needs[tail.Key] = settled
	case outcome.Permutation == nil:
		outcome.Work *= FrontFine
	}
	f.credit -= outcome.Work
	return outcome.Permutation
}
