package parallel

import (
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
)

// Helper runs the search beside a trainer.
type Helper struct {
	search *Search
	best   *engine.Incumbent
	raise  func(bound int64)
	// guide is the best plan at the iteration's start, so that timing changes nothing.
	guide     model.Plan
	cost      int64
	iteration int
}

// NewHelper passes its bounds to raise. It returns nil where New does.
func NewHelper(best *engine.Incumbent, raise func(bound int64)) *Helper {
	search := New(best.Plant())
	if search == nil {
		return nil
	}
	return &Helper{search: search, best: best, raise: raise}
}

// WantsTurn waits for a plan that gives good first prices.
func (h *Helper) WantsTurn(iteration int) bool {
	h.guide, h.cost, h.iteration = h.best.Plan(), h.best.Score().Cost, iteration
	return iteration >= firstIteration && !h.search.Done()
}

// Turn lasts about as long as two islands' do.
func (h *Helper) Turn(t *pool.Thread) {
	for spent := time.Duration(0); spent < turnWork && !h.search.Done() && t.Proceed(); {
		work, found := h.search.Step(h.guide, h.cost)
		spent += work
		if found != nil {
			h.best.Offer(found, engine.Rank{Iteration: h.iteration, Task: -1})
		}
	}
}

// Report passes the bound on.
func (h *Helper) Report() { h.raise(h.search.Bound()) }
