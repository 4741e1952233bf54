package store

import (
	"context"
	"encoding/json"
	"errors"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/schedule"
	"github.com/parptm/parptm/internal/store/queries"
)

// LongestHistory is the most improvements that a run keeps, and MostSteps the most that a checkpoint adds.
const (
	LongestHistory = 200
	MostSteps      = LongestHistory / 2
)

// Checkpoint is a share's state. No checkpoint can make the stored plan or bound worse.
type Checkpoint struct {
	// Best, Bound and Options are nil if the stored ones stand.
	Best    *Best
	Bound   *json.Number
	Options *api.Options
	// Steps are the improvements since the last checkpoint.
	Steps []Step
	// Iterations and CPU are the share's own, and Elapsed is the run's.
	Iterations   int
	Elapsed, CPU float64
}

// Best is a plan with its figures.
type Best struct {
	Plan      problem.Plan
	Summary   schedule.Summary
	Score     runs.Score
	Cost      int64
	Objective json.Number
	FoundAt   float64
}

// Step is a share's best plan and bound at the moment when one of them gained. The query reads its JSON.
type Step struct {
	Place     int         `json:"place"`
	Moment    float64     `json:"moment"`
	Score     runs.Score  `json:"score"`
	Objective json.Number `json:"objective"`
	Bound     json.Number `json:"bound"`
}

// Company is what a share learns with a checkpoint.
type Company = queries.CompanyRow

// offer holds a checkpoint's writes back for the statement that follows.
func (s *Store) offer(ctx context.Context, l *Lease, c Checkpoint, last bool) (*pipe, error) {
	steps, stepsErr := json.Marshal(c.Steps)
	options, optionsErr := json.Marshal(c.Options)

	q := s.together(s.leases)
	if last || len(c.Steps) > 0 {
		// Shares take turns, so that each sees the steps and the last figures of those before.
		_ = q.LockRun(ctx, l.RunID, l.epoch)
	}
	if len(c.Steps) > 0 {
		_ = q.AppendHistory(
			ctx,
			queries.AppendHistoryParams{ID: l.RunID, Epoch: l.epoch, Steps: steps, Longest: LongestHistory},
		)
	}
	if best := c.Best; best != nil {
		_ = q.StorePlan(ctx, queries.StorePlanParams{
			ID: l.RunID, Epoch: l.epoch, Cost: best.Cost, Objective: best.Objective, Score: best.Score, FoundAt: best.FoundAt,
			Sequence: best.Plan.IDs, Setups: best.Plan.Setups, Placement: best.Plan.Placing, Summary: &best.Summary,
		})
	}
	if c.Bound != nil || c.Options != nil {
		_ = q.StoreBoundAndOptions(ctx, queries.StoreBoundAndOptionsParams{
			ID: l.RunID, Epoch: l.epoch, Bound: c.Bound, Options: options,
		})
	}
	_ = q.StoreShare(ctx, queries.StoreShareParams{
		ID: l.RunID, Epoch: l.epoch, Process: s.process, Iterations: c.Iterations, CPU: c.CPU, Gone: last,
	})
	return q, errors.Join(stepsErr, optionsErr)
}

// Save stores a checkpoint and renews the lease.
func (s *Store) Save(ctx context.Context, l *Lease, c Checkpoint) (Company, error) {
	q, err := s.offer(ctx, l, c, false)
	if err != nil {
		return Company{}, err
	}
	_ = q.Renew(ctx, queries.RenewParams{ID: l.RunID, Epoch: l.epoch, Elapsed: c.Elapsed, Lease: l.length})
	company, err := q.Company(ctx, l.Number, l.RunID, l.epoch)

	// If the connections have fallen silent, trying each in turn would take longer than a lease.
	if ctx.Err() != nil {
		s.leases.Reset()
	}
	return company, orNotHeld(err)
}

// Leave stores a share's last checkpoint. An ending closes the run to new shares, and ends it if this is the last.
func (s *Store) Leave(ctx context.Context, l *Lease, c Checkpoint, e *runs.Ending) (ended bool, err error) {
	q, err := s.offer(ctx, l, c, true)
	if err != nil {
		return false, err
	}
	proves := e != nil && e.Optimal
	_ = q.Leave(ctx, queries.LeaveParams{ID: l.RunID, Epoch: l.epoch, Elapsed: c.Elapsed, Ending: e, Proves: proves})
	return s.conclude(ctx, q, l, false)
}
