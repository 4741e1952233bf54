package solver

import (
	"time"

	"github.com/parptm/parptm/solver/internal/bound/exact"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/general"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/shop"
)

type polisher interface {
	// Cycle returns false if there is nothing to gain.
	Cycle(group *pool.Group, moves int) bool
	Finish(group *pool.Group)
}

// prepareToPolish reports whether there is anything to polish, and time to do it.
func (r *run) prepareToPolish(group *pool.Group) bool {
	score := r.best.Score()
	if r.exhausted || r.hasVehicles() || r.meetsTarget(score) ||
		score.SetupTime == 0 && score.Moved == 0 && !r.mayShorten() {
		return false
	}
	if r.polisher == nil && r.plant.IsShop() {
		r.polisher = shop.NewPolisher(r.settings, r.lists(), r.best)
	}
	if r.polisher == nil {
		group.Each(1, func(t *pool.Thread, _ int) {
			if layout := r.layout(t); layout != nil {
				r.polisher = general.NewPolisher(r.settings, layout, r.best, r.home)
			}
		})
	}
	return r.polisher != nil
}

// polish settles what the cost leaves open, once the search has ended.
func (r *run) polish(outOfTime bool) {
	left := time.Until(r.started.Add(r.options.TimeLimit))
	switch {
	case r.options.Iterations == 0 && left < checkingTime(r.plant):
	case !r.prepareToPolish(r.finishers):
	case r.settles(r.best.Score()):
		r.polisher.Finish(r.finishers)
	case outOfTime:
		for moves, more := r.shortPolish(), true; more && !r.finishers.Over(); moves *= 2 {
			r.level()
			more = r.polisher.Cycle(r.finishers, moves)
		}
	default:
		r.polisher.Cycle(r.finishers, 4*r.shortPolish())
	}
	r.level()
}

// mayShorten reports whether a shop's makespan is left for polishing.
func (r *run) mayShorten() bool {
	return r.plant.IsShop() && r.plant.MakespanWeight == 0 && r.best.Score().Makespan > r.floor.Makespan
}

// level shortens a plant's makespan at no other loss. On one machine that never waits, the setups decide it.
func (r *run) level() {
	score := r.best.Score()
	waits := r.features.Has(model.Machines | model.Releases | model.UnbrokenJobs)
	if r.hasVehicles() {
		return
	}
	if !waits || r.plant.IsShop() || r.meetsTarget(score) && !r.exhausted || score == r.levelled || r.finishers.Over() {
		return
	}
	if exact.Tiny(r.plant) && r.exhausted {
		r.finishers.Each(1, func(t *pool.Thread, _ int) { r.branchFrom(t) })
		return
	}

	if r.leveller == nil {
		r.leveller = shop.NewPolisher(r.settings, r.lists(), r.best)
	}
	for more := true; more && !r.finishers.Over(); more = r.levelled != score && r.settles(score) {
		score = r.best.Score()
		r.leveller.Level(r.finishers, r.shortPolish())
		r.levelled = r.best.Score()
	}
}

func (r *run) shortPolish() int { return min(len(r.plant.Jobs)*general.PolishMoves, meta.TurnMoves) }

// tidier returns a step for between iterations, which polishes at doubling
// intervals so that a run which is stopped has a sensible plan.
func (r *run) tidier() func() {
	next := time.Second / 2
	return func() {
		if r.options.Iterations > 0 || time.Since(r.started) < max(next, tidyChecks*checkingTime(r.plant)) {
			return
		}
		next = 2 * time.Since(r.started)
		if r.prepareToPolish(r.group) {
			affordable := float64(next) * tidyPart / float64(len(r.plant.Jobs)) / float64(polishWork)
			r.polisher.Cycle(r.group, min(r.shortPolish(), 1+int(affordable)))
		}
	}
}
