package solver

import (
	"time"

	"github.com/parptm/parptm/solver/internal/bound/heads"
	"github.com/parptm/parptm/solver/internal/bound/prices"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/timing"
)

// pricing is the bound by prices on machine time, which has a small part of the run until it has converged.
type pricing struct {
	ascent *prices.Ascent
	// simple is what the prices improve on.
	simple heads.Bound
	credit time.Duration
	begun  bool
}

// price follows an iteration that took so long.
func (p *proving) price(took time.Duration) {
	row, fits := p.bounder(pricesMethod)
	own := &p.pricing
	own.credit += time.Duration(float64(took) * pricingTime)
	if !fits || own.credit <= 0 || own.begun && (own.ascent == nil || own.ascent.Done()) {
		return
	}

	tardiness, horizon := p.tardiness()
	if !own.begun && tardiness > 0 {
		own.simple, own.begun = heads.Of(p.lists()), true
		own.ascent = prices.New(p.lists(), own.simple.Heads, horizon)
	}
	for own.ascent != nil && own.credit > 0 && !own.ascent.Done() && !p.group.Over() {
		p.record(row)
		began, bound := time.Now(), int64(0)
		p.alone(func(t *pool.Thread) { bound = own.ascent.Step(t, tardiness) })
		p.raise(own.simple.Floor.Cost - own.simple.Tardiness + bound)
		if p.counted() {
			own.credit -= own.ascent.Work()
		} else {
			own.credit -= time.Since(began)
		}
	}
}

// tardiness is the best plan's, with the end of its last late job.
func (p *proving) tardiness() (cost, horizon int64) {
	for _, slot := range timing.Timetable(p.plant, p.best.Plan()) {
		if own := p.plant.Jobs[slot.Job].CostAt(slot.End); own > 0 {
			cost, horizon = cost+own, max(horizon, slot.End)
		}
	}
	return cost, horizon
}
