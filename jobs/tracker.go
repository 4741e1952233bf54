package jobs

import (
	"slices"
	"sync"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/schedule"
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
	attempt runs.Attempt
	stopped time.Time
	latest  solver.Result
	best    *store.Best
	// found is best as the solver gave it, unless an earlier attempt found it.
	found *solver.Result
	// saved is the last of them that was stored.
	saved *solver.Result
}

// checkpoint is a run's state, and the result that its plan came from.
type checkpoint struct {
	store.Checkpoint
	from *solver.Result
}

func newTracker(lease *store.Lease) *tracker {
	spent := time.Duration(lease.Stored.Elapsed * float64(time.Second))
	return &tracker{lease: lease, started: time.Now().Add(-spent), best: lease.Stored.Best}
}

// begin returns the time that the run has used before the solver starts.
func (t *tracker) begin(attempt runs.Attempt) time.Duration {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.attempt = attempt
	return time.Since(t.started)
}

// improve ignores a plan that is no better than the stored one.
func (t *tracker) improve(result solver.Result) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.latest = result
	score := t.attempt.Score(result)
	if t.best != nil && !score.Better(t.best.Score) {
		return
	}
	next := store.Best{Score: score, Cost: result.Cost, Objective: t.attempt.Problem.Objective(result.Cost)}
	step := api.Improvement{Number: 1, Objective: next.Objective, ElapsedSeconds: runs.Seconds(time.Since(t.started))}
	if t.best != nil {
		next.History, next.FoundAt = t.best.History, t.best.FoundAt
		step.Number += next.History[len(next.History)-1].Number
	}
	// Shorter setups at the same cost are no event.
	if t.best == nil || t.best.Cost != next.Cost {
		next.History, next.FoundAt = append(thin(next.History), step), step.ElapsedSeconds
	}
	t.best, t.found = &next, &result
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
	if slices.Equal(t.attempt.Score(result), t.best.Score) {
		t.found = &result
	}
}

func (t *tracker) stopClock() {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.stopped = time.Now()
}

// checkpoint names the plan's jobs outside the lock, since the search waits for that.
func (t *tracker) checkpoint() (checkpoint, error) {
	c, attempt := t.snapshot()
	if c.Best == nil {
		return c, nil
	}
	var err error
	c.Best.Plan = attempt.Plan(*c.from)
	c.Best.Summary, err = schedule.Summarise(&attempt.Problem.Outline, c.Best.Plan)
	return c, err
}

func (t *tracker) snapshot() (c checkpoint, _ runs.Attempt) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	now, earlier := t.stopped, t.lease.Stored
	if now.IsZero() {
		now = time.Now()
	}
	c.Iterations, c.Elapsed, c.CPU = t.latest.Iterations, runs.Seconds(now.Sub(t.started)), earlier.CPU+runs.Seconds(t.latest.CPU)
	if !t.lease.Order.Replays() {
		c.Iterations += earlier.Iterations
	}
	if t.found != t.saved {
		c.Best, c.from = new(*t.best), t.found
	}
	return c, t.attempt
}

func (t *tracker) stored(c checkpoint) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if c.Best != nil {
		t.saved = c.from
	}
}
