package solver

import (
	"time"

	"github.com/parptm/parptm/solver/internal/anneal"
	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/tuning"
)

// prepareToPolish reports whether there is anything to polish, and time to do it.
func (r *run) prepareToPolish(crew *pool.Crew) bool {
	score := r.best.Score()
	if r.exhausted || r.meetsTarget(score) || score.SetupTime == 0 && score.Moved == 0 {
		return false
	}
	if r.polisher == nil {
		crew.Each(1, func(t *pool.Thread, _ int) {
			if layout := r.layout(t); layout != nil {
				r.polisher = anneal.NewPolisher(r.loop.Settings, layout, r.best, r.home)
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

func (r *run) shortPolish() int { return min(len(r.plant.Jobs)*tuning.PolishMoves, tuning.TurnMoves) }

// tidier returns a step for between iterations, which polishes at doubling
// intervals so that a run which is stopped has a sensible plan.
func (r *run) tidier() func() {
	next := time.Second / 2
	return func() {
		if r.options.Iterations > 0 || time.Since(r.started) < next {
			return
		}
		next = 2 * time.Since(r.started)
		if r.prepareToPolish(r.crew) {
			affordable := float64(next) * tuning.TidyShare / float64(len(r.plant.Jobs)) / float64(tuning.PolishWork)
			r.polisher.Cycle(r.crew, min(r.shortPolish(), 1+int(affordable)))
		}
	}
}
