package beam

import (
	"slices"
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/special/descent"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Supports lists the features that the method can take.
const Supports = model.PaperFeatures

// Helper runs the search beside a trainer, and gives that its plans.
type Helper struct {
	settings  engine.Settings
	host      engine.Host
	best      *engine.Incumbent
	window    *descent.Window
	descender descent.Descender
	// search is nil once it is done.
	search *Search
	// start is the plan that the window was cut from.
	start []int

	// record is the best cost at the iteration's start, so that timing changes nothing.
	record int64
	// The search has a turn in every period-th iteration.
	period, iteration int
	// credit is the work that it may still do.
	credit time.Duration
	found  [][]int
}

// NewHelper returns nil if the first plan would come too late in a run of the given length.
func NewHelper(
	t *pool.Thread, settings engine.Settings, host engine.Host, best *engine.Incumbent, length time.Duration,
) *Helper {
	h := &Helper{settings: settings, host: host, best: best, start: best.Plan()[0], period: 1}
	pinned := len(best.Plant().Machines[0].Pinned)
	if settings.Iterations > 0 {
		length = host.IterationWork() * time.Duration(min(settings.Iterations, 1<<30))
	}
	if LeastWork(len(h.start)-pinned) > length/hurry {
		return nil
	}

	h.window = descent.NewWindow(t, best.Plant().Paper(), h.start, pinned, len(h.start))
	if h.window == nil || !h.window.FindNeighbours(t) {
		return nil
	}
	h.descender = descent.New(h.window)
	descent.LoadAwake(h.descender, engine.Identity(h.window.Size))
	h.descender.Descend(t)

	h.search = New(t, h.window, h.descender.Permutation(), settings.Share, length/hurry)
	if h.search == nil {
		return nil
	}
	return h
}

// WantsTurn earns the search as much work as the host's members do.
func (h *Helper) WantsTurn(iteration int) bool {
	h.record, h.iteration = h.best.Score().Cost, iteration
	if h.search == nil || iteration%h.period != 0 {
		return false
	}
	h.credit += h.host.IterationWork()
	return true
}

// Turn spends the credit.
func (h *Helper) Turn(t *pool.Thread) {
	for (h.credit > 0 || h.settings.Overtime(t)) && !h.search.Done() && t.Proceed() {
		work, orders := h.search.Step(t)
		h.credit -= work
		if orders != nil {
			h.descend(t, orders)
		}
	}
	if h.search.Done() {
		h.search = nil
	}
}

// descend offers a sweep's orders, and lets the search rest longer if they are poor.
func (h *Helper) descend(t *pool.Thread, orders [][]int32) {
	h.period = min(2*h.period, longestRest)
	for _, order := range orders {
		descent.LoadAwake(h.descender, order)
		h.descender.Descend(t)
		t.Descents.Add(1)

		sequence := slices.Clone(h.start)
		h.window.Place(sequence[len(sequence)-h.window.Size:], h.descender.Permutation())
		h.best.Offer(model.Plan{sequence}, engine.Rank{Iteration: h.iteration, Task: -1})
		h.found = append(h.found, sequence)

		cost := timing.Evaluate(h.best.Plant(), model.Plan{sequence}).Cost
		if float64(cost) <= float64(h.record)*(1+nearMiss) {
			h.period = 1
		}
	}
}

// Report gives the host the turn's plans.
func (h *Helper) Report() {
	for _, sequence := range h.found {
		h.host.Welcome(sequence)
	}
	h.found = nil
}
