package jobs

import (
	"encoding/json"
	"slices"
	"sync"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/schedule"
	"github.com/parptm/parptm/internal/store"
	"github.com/parptm/parptm/solver"
)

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
	saved      *solver.Result
	savedBound *json.Number
}

// checkpoint is a run's state, and the result that its plan came from.
type checkpoint struct {
	store.Checkpoint
	from *solver.Result
}

func newTracker(lease *store.Lease) *tracker {
	spent := time.Duration(lease.Stored.Elapsed * float64(time.Second))
	return &tracker{lease: lease, started: time.Now().Add(-spent), best: lease.Stored.Best, savedBound: optional.Value(lease.Stored.Best).LowerBound}
}

// begin returns the time that the run has used before the solver starts.
func (t *tracker) begin(attempt runs.Attempt) time.Duration {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.attempt = attempt
	return time.Since(t.started)
}

// improve keeps the better plan and the higher bound of a result and what is stored.
func (t *tracker) improve(result solver.Result) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.latest = result
	earlier, p := optional.Value(t.best), t.attempt.Problem
	next := earlier
	if score := t.attempt.Score(result); score.Better(earlier.Score) {
		next.Score, next.Cost, next.Objective = score, result.Cost, p.Objective(result.Cost)
		t.found = &result
	}
	// An attempt's bound holds for the stored plan too, which breaks the rules no more than its own.
	bound := p.Objective(result.LowerBound)
	raised := earlier.LowerBound == nil || problem.Rat(bound).Cmp(problem.Rat(*earlier.LowerBound)) > 0
	if raised {
		next.LowerBound = &bound
	}
	now := runs.Seconds(time.Since(t.started))
	// Shorter setups at the same cost are no event.
	cheaper := t.best == nil || earlier.Cost != next.Cost
	if cheaper {
		next.FoundAt = now
	}
	if cheaper || raised {
		next.History = record(earlier.History, next, now)
	}
	t.best = &next
}

func record(history []api.Improvement, best store.Best, now float64) []api.Improvement {
	step := api.Improvement{
		Number: 1, Objective: best.Objective, ElapsedSeconds: now,
		LowerBound: best.LowerBound, GapPercent: bounds.Gap(best.Objective, best.LowerBound),
	}
	if len(history) > 0 {
		step.Number += history[len(history)-1].Number
	}
	return append(thin(history), step)
}

// thin makes room in a full history by dropping every second step but the first.
func thin(history []api.Improvement) []api.Improvement {
	if len(history) < store.LongestHistory {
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
	if c.from == nil {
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
	switch order := t.lease.Order; {
	case order.Spreads():
		// The store adds the shares up.
		c.CPU = runs.Seconds(t.latest.CPU)
	case !order.Replays():
		c.Iterations += earlier.Iterations
	}
	if t.found != t.saved {
		c.Best, c.from = new(*t.best), t.found
	}
	if t.best != nil && t.best.LowerBound != t.savedBound {
		c.Bound = &store.Bound{Value: t.best.LowerBound, History: t.best.History}
	}
	return c, t.attempt
}

func (t *tracker) stored(c checkpoint) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if c.Best != nil {
		t.saved = c.from
	}
	if c.Bound != nil {
		t.savedBound = c.Bound.Value
	}
}

// trails reports whether a score is better than any that this attempt has.
func (t *tracker) trails(score runs.Score) bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return score != nil && t.best != nil && score.Better(t.best.Score)
}
