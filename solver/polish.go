package solver

import (
	"time"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/general"
	"github.com/parptm/parptm/solver/internal/meta"
)

// prepareToPolish reports whether there is anything to polish, and time to do it.
func (r *run) prepareToPolish(group *pool.Group) bool {
	score := r.best.Score()
	if r.exhausted || r.meetsTarget(score) || score.SetupTime == 0 && score.Moved == 0 {
		return false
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
	switch {
	case !r.prepareToPolish(r.finishers):
	case r.settles(r.best.Score()):
		r.polisher.Finish(r.finishers)
	case outOfTime:
		for moves, more := r.shortPolish(), true; more && !r.finishers.Over(); moves *= 2 {
			more = r.polisher.Cycle(r.finishers, moves)
		}
	default:
		r.polisher.Cycle(r.finishers, 4*r.shortPolish())
	}
}

func (r *run) shortPolish() int { return min(len(r.plant.Jobs)*general.PolishMoves, meta.TurnMoves) }

// tidier returns a step for between iterations, which polishes at doubling
// intervals so that a run which is stopped has a sensible plan.
func (r *run) tidier() func() {
	next := time.Second / 2
	return func() {
		if r.options.Iterations > 0 || time.Since(r.started) < next {
			return
		}
		next = 2 * time.Since(r.started)
		if r.prepareToPolish(r.group) {
			affordable := float64(next) * tidyPart / float64(len(r.plant.Jobs)) / float64(polishWork)
			r.polisher.Cycle(r.group, min(r.shortPolish(), 1+int(affordable)))
		}
	}
}
