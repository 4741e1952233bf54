// Package unlinked keeps a few links from costing a plant its trainers. It solves the shop as if nothing linked its
// machines, and completes each better plan for the real one. If the plans do much worse there, it hands over early.
package unlinked

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/model/reduce"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Supports every shop, since package timing scores the plans.
const Supports = model.ShopFeatures

// StandIn returns the shop without its links, or false if many jobs have links of their own or no plant is left.
func StandIn(shop *model.Plant) (reduce.Reduction, bool) {
	plant, linked := *shop, 0
	plant.Machines, plant.Links = slices.Clone(shop.Machines), make([]model.Link, len(shop.Jobs))
	plant.Resources, plant.MakespanWeight = nil, 0
	for m := range plant.Machines {
		plant.Machines[m].Needs = nil
	}
	for _, link := range shop.Links {
		linked += min(len(link.After)+len(link.Needs), 1)
	}
	if !shop.IsShop() || !shop.HasDueDates() || linked > max(LinkedPercent*len(shop.Jobs)/100, 1) {
		return reduce.Reduction{}, false
	}
	reduction := reduce.Of(&plant)
	return reduction, !reduction.Plant.IsShop()
}

// Trainer is the stand-in's, as a stage of the shop's run.
type Trainer struct {
	*engine.Team
	settings  engine.Settings
	layout    *list.Layout
	standIn   reduce.Reduction
	best, own *engine.Incumbent
	// completed is the stand-in's score when its plan was last completed, and real is the score of that.
	completed, real timing.Score
	iterations      int
	over            bool
}

// New returns nil if the run ends meanwhile. recruit makes a team for the plant of an incumbent.
func New(
	settings engine.Settings,
	l *list.Layout,
	best *engine.Incumbent,
	recruit func(engine.Settings, *engine.Incumbent) *engine.Team,
) *Trainer {
	u := &Trainer{settings: settings, layout: l, best: best}
	u.standIn, _ = StandIn(l.Plant)
	never := func(timing.Score) bool { return false }
	u.own = engine.NewIncumbent(u.standIn.Plant, never, func(model.Plan, timing.Score) {})
	u.own.Offer(u.standIn.Narrow(best.Plan()), engine.Rank{Iteration: -4})
	u.Team = recruit(settings, u.own)
	if u.Team == nil {
		return nil
	}
	return u
}

// Survive also completes the stand-in's plan, at doubling intervals and at the end. A short descent mends what the
// links delay.
func (u *Trainer) Survive(t *pool.Thread, island int) {
	u.Team.Survive(t, island)
	if island > 0 {
		return
	}
	u.iterations++
	spent, score := u.settings.Spent(u.iterations), u.own.Score()
	u.over = u.Team.Over() || spent >= 1 || score.CompareCost(timing.Score{}) == 0
	if score != u.completed && (u.over || u.iterations&(u.iterations-1) == 0) {
		arranged, _ := list.Arrange(u.layout, u.standIn.Restore(u.own.Plan())) // the run has checked its pins
		floor, entries := list.NewFloor(u.layout), shop.Descend(t, new(random.Stream), u.layout, arranged.Entries)
		u.completed, u.real = score, floor.Score(entries)
		u.best.Offer(floor.Plan(entries), engine.Rank{Iteration: u.iterations})
	}
	u.over = u.over || spent > Trial && u.Misleads()
}

// Misleads reports whether the links make the stand-in's plan much dearer.
func (u *Trainer) Misleads() bool {
	cost := u.real.Cost - u.layout.Plant.MakespanWeight*u.real.Makespan
	return float64(cost) > (1+Tolerance)*float64(u.completed.Cost)
}

// Over reports whether the stage has ended.
func (u *Trainer) Over() bool { return u.over }
