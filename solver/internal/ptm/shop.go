package ptm

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop"
	"github.com/parptm/parptm/solver/internal/shop/list"
)

// Shop is the terrain whose slots are the positions of a list.
type Shop struct {
	layout     *list.Layout
	best       *engine.Incumbent
	start      []list.Entry
	dispatcher *list.Dispatcher
}

// NewShop takes a shop whose pins can be kept.
func NewShop(l *list.Layout, best *engine.Incumbent) *Shop {
	arranged, _ := list.Arrange(l, best.Plan()) // the run has checked its pins
	return &Shop{layout: l, best: best, start: arranged.Entries, dispatcher: list.NewDispatcher(l)}
}

// Descend dispatches a drawn order, which keeps precedence, and then takes only moves that do not lose.
func (s *Shop) Descend(t *pool.Thread, fixed *engine.FixedSet, rng *random.Stream, from engine.Rank) []int32 {
	entries, order := slices.Clone(s.start), make([]int32, len(s.start))
	if rng == nil {
		rng = new(random.Stream)
	} else {
		drawn := engine.Identity(len(order))
		random.Shuffle(rng, drawn)
		fixed.Impose(order, drawn)
		entries = s.dispatcher.Fork().Dispatch(list.InOrder(len(order), order), entries)
	}

	entries = shop.Descend(t, rng, s.layout, entries)
	t.Descents.Add(1)
	floor := list.NewFloor(s.layout)
	if s.best.Wants(floor.Score(entries)) {
		s.best.Offer(floor.Plan(entries), from)
	}
	floor.Sort(entries)
	for at, entry := range entries {
		order[at] = entry.Job
	}
	return order
}
