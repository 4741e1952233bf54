package jobs

import (
	"encoding/json"
	"slices"
	"sync"
	"time"

	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/schedule"
	"github.com/parptm/parptm/internal/store"
	"github.com/parptm/parptm/solver"
)

// tracker gathers what one attempt finds beyond what is stored.
type tracker struct {
	lease *store.Lease
	// started is set back by the time that the run has had before.
	started time.Time

	mutex   sync.Mutex
	attempt runs.Attempt
	stopped time.Time
	latest  solver.Result
	// best has no plan unless it was stored before this attempt.
	best  *store.Best
	bound *json.Number
	steps int
	// unsaved is what no checkpoint has stored yet.
	unsaved checkpoint
}

// checkpoint is a share's state, and the result that its plan came from.
type checkpoint struct {
	store.Checkpoint
	from *solver.Result
}

func newTracker(lease *store.Lease) *tracker {
	started := time.Now().Add(-lease.Spent())
	return &tracker{lease: lease, started: started, best: lease.Stored.Best, bound: lease.Stored.Bound}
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
	now := runs.Seconds(time.Since(t.started))

	// Shorter setups at the same cost are no event.
	cheaper := false
	if score := t.attempt.Score(result); score.Better(earlier.Score) {
		cheaper = t.best == nil || earlier.Cost != result.Cost
		t.best = &store.Best{Score: score, Cost: result.Cost, Objective: p.Objective(result.Cost), FoundAt: earlier.FoundAt}
		t.unsaved.from = &result
	}
	if cheaper {
		t.best.FoundAt = now
	}

	// An attempt's bound holds for the stored plan too, which breaks the rules no more than its own.
	bound := p.Objective(result.LowerBound)
	raised := t.bound == nil || problem.Rat(bound).Cmp(problem.Rat(*t.bound)) > 0
	if raised {
		t.bound, t.unsaved.Bound = &bound, &bound
	}

	if cheaper || raised {
		t.steps++
		step := store.Step{Place: t.steps, Moment: now, Score: t.best.Score, Objective: t.best.Objective, Bound: *t.bound}
		t.unsaved.Steps = append(thin(t.unsaved.Steps), step)
	}
}

// thin makes room among too many steps by dropping every second one but the first.
func thin(steps []store.Step) (kept []store.Step) {
	if len(steps) < store.MostSteps {
		return steps
	}
	for pair := range slices.Chunk(steps, 2) {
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
		t.unsaved.from = &result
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

// trails reports whether a score is better than any that this attempt has.
func (t *tracker) trails(score runs.Score) bool {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	return score != nil && t.best != nil && score.Better(t.best.Score)
}

func (t *tracker) snapshot() (checkpoint, runs.Attempt) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	now := t.stopped
	if now.IsZero() {
		now = time.Now()
	}

	c, earlier := t.unsaved, t.lease.Stored
	c.Iterations, c.Elapsed, c.CPU = t.latest.Iterations, runs.Seconds(
		now.Sub(t.started),
	), earlier.CPU+runs.Seconds(
		t.latest.CPU,
	)
	if !t.lease.Order.Replays() {
		c.Iterations += earlier.Iterations
	}
	if c.from != nil {
		c.Best = new(*t.best)
	}
	return c, t.attempt
}

// stored forgets what a checkpoint had, and keeps what has come since.
func (t *tracker) stored(c checkpoint) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.unsaved.Options = nil
	if t.unsaved.from == c.from {
		t.unsaved.from = nil
	}
	if t.unsaved.Bound == c.Bound {
		t.unsaved.Bound = nil
	}
	for len(c.Steps) > 0 && len(t.unsaved.Steps) > 0 && t.unsaved.Steps[0].Place <= c.Steps[len(c.Steps)-1].Place {
		t.unsaved.Steps = t.unsaved.Steps[1:]
	}
}
