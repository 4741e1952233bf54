package jobs

import (
	"slices"
	"sync"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store"
	"github.com/parptm/parptm/solver"
)

const longestHistory = 200

// tracker joins what one attempt finds to what earlier ones stored.
type tracker struct {
	lease *store.Lease
	// started is set back by the time that earlier attempts took.
	started time.Time

	mutex   sync.Mutex
	problem *problem.Problem
	stopped time.Time
	latest  solver.Result
	best    *store.Best
	// sequence is best's, unless an earlier attempt found it.
	sequence []int
	// savedCost is that of the last plan that this attempt stored.
	savedCost int64
}

func newTracker(lease *store.Lease) *tracker {
	spent := time.Duration(lease.Stored.Elapsed * float64(time.Second))
	return &tracker{lease: lease, started: time.Now().Add(-spent), best: lease.Stored.Best, savedCost: -1}
}

// begin returns the time that the run has used before the solver starts.
func (t *tracker) begin(p *problem.Problem) time.Duration {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.problem = p
	return time.Since(t.started)
}

// improve ignores a plan that is no better than the stored one.
func (t *tracker) improve(result solver.Result) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.latest = result
	if t.best != nil && result.Cost >= t.best.Cost {
		return
	}
	next := store.Best{Cost: result.Cost, Objective: t.problem.Objective(result.Cost), FoundAt: runs.Seconds(time.Since(t.started))}
	step := api.Improvement{Number: 1, Objective: next.Objective, ElapsedSeconds: next.FoundAt}
	if t.best != nil {
		next.History = t.best.History
		step.Number += next.History[len(next.History)-1].Number
	}
	next.History = append(thin(next.History), step)
	t.best, t.sequence = &next, result.Sequence
}

// thin makes room in a full history by dropping every second step but the first.
func thin(history []api.Improvement) []api.Improvement {
	if len(history) < longestHistory {
		return history
	}
	var kept []api.Improvement
	for pair := range slices.Chunk(history, 2) {
		kept = append(kept, pair[0])
	}
	return kept
}

// conclude takes the solver's last word: of equal plans it picks the one that
// timing has no part in, and it may prefer a dearer one that reached the target first.
func (t *tracker) conclude(result solver.Result) {
	t.improve(result)
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if result.Cost == t.best.Cost {
		t.sequence, t.savedCost = result.Sequence, -1
	}
}

func (t *tracker) stopClock() {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.stopped = time.Now()
}

func (t *tracker) checkpoint() store.Checkpoint {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	now, earlier := t.stopped, t.lease.Stored
	if now.IsZero() {
		now = time.Now()
	}
	c := store.Checkpoint{Iterations: t.latest.Iterations, Elapsed: runs.Seconds(now.Sub(t.started)), CPU: earlier.CPU + runs.Seconds(t.latest.CPU)}
	if !t.lease.Order.Replays() {
		c.Iterations += earlier.Iterations
	}
	if t.sequence != nil && t.best.Cost != t.savedCost {
		c.Best = new(*t.best)
		c.Best.Plan = t.problem.Plan(t.sequence)
	}
	return c
}

func (t *tracker) saved(c store.Checkpoint) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	// A checkpoint that lands after the end may hold another plan of the same cost.
	if c.Best != nil && t.latest.StopReason == "" {
		t.savedCost = c.Best.Cost
	}
}
