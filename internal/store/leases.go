package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store/queries"
)

// ErrNotHeld means that the run has ended, is deleted, or is another worker's.
var ErrNotHeld = errors.New("the run is not this worker's")

// Lease is one process's share of a run, which is the whole of it unless the order spreads. The shares hold the
// run together, so it goes on for as long as any of them does. Their writes count only while their epoch is the run's.
type Lease struct {
	RunID, InstanceID string
	Team, Queue       string
	// Traceparent is that of the request which made the run, or empty.
	Traceparent string
	// Waited is how long ago the run entered its queue.
	Waited time.Duration
	Order  runs.Order
	// Number is different for each share that the run has had.
	Number int
	// Stored is what this share starts from.
	Stored Checkpoint
	epoch  int
	length time.Duration
	// heard has the count of parcels that each other share had sent when its last was read, by its number.
	heard []int
}

// Spent is the time that the run had used when this share took it.
func (l *Lease) Spent() time.Duration { return time.Duration(l.Stored.Elapsed * float64(time.Second)) }

func (l *Lease) restore(row queries.LeaseRow) {
	l.RunID, l.InstanceID, l.Order, l.Number, l.epoch = row.ID, row.InstanceID, row.RunOrder, row.Number, row.Epoch
	l.Team, l.Queue, l.Traceparent = row.Team, row.Queue, optional.Value(row.Traceparent)
	l.Waited = time.Duration(row.Waited * float64(time.Second))
	l.Stored = Checkpoint{Iterations: row.Iterations, Elapsed: row.RunningFor, CPU: row.CPU, Bound: row.LowerBound}
	if row.Sequence != nil {
		l.Stored.Best = &Best{
			Plan:  problem.Plan{IDs: row.Sequence, Setups: row.Setups, Placing: row.Placement},
			Score: row.Score, Cost: optional.Value(row.Cost), Objective: optional.Value(row.Objective), FoundAt: row.TimeToBest,
		}
	}
}

// Claim starts a queued run, if the River job is still the run's. It may be repeated if its answer is lost.
func (s *Store) Claim(ctx context.Context, runID string, jobID int64, length time.Duration) (*Lease, error) {
	q := s.together(s.background)
	_ = q.Claim(ctx, queries.ClaimParams{ID: runID, JobID: jobID, Process: s.process, Lease: length})
	row, err := q.Lease(ctx, runID, jobID, s.process)
	if err != nil {
		return nil, orNotHeld(err)
	}

	// The next TakeTurns makes up for a failure.
	_ = s.takeTurns(ctx, s.on(s.background), row.Queue)
	s.metrics.waits.WithLabelValues(row.Queue).Observe(row.Waited)
	lease := &Lease{length: length}
	lease.restore(row)
	return lease, nil
}

func orNotHeld(err error) error {
	if errors.Is(err, pgx.ErrNoRows) {
		return ErrNotHeld
	}
	return err
}

// Conclude ends a run that has an ending, if no share is at work on it or if force is set.
func (s *Store) Conclude(ctx context.Context, l *Lease, force bool) (ended bool, err error) {
	q := s.together(s.leases)
	_ = q.LockRun(ctx, l.RunID, l.epoch)
	return s.conclude(ctx, q, l, force)
}

func (s *Store) conclude(ctx context.Context, q *pipe, l *Lease, force bool) (ended bool, err error) {
	status, err := q.Conclude(ctx, l.RunID, l.epoch, force)
	if err != nil || status == "" {
		return false, orNotHeld(err)
	}
	s.metrics.count(api.Status(status), 1)
	return true, nil
}

// HandOver follows a Leave before the run's end. It invites another worker, or, if no share is left, queues the run
// again without using up an attempt.
func (s *Store) HandOver(ctx context.Context, l *Lease) error {
	err := transact(ctx, s.leases, func(tx pgx.Tx) error {
		g, err := s.gather(ctx, tx, l)
		if err != nil {
			return err
		}
		company, err := s.on(tx).Company(ctx, l.Number, l.RunID, l.epoch)
		if err != nil {
			return err
		}
		if company.AtWork > 0 {
			return s.invite(ctx, tx, g, 0, 0)
		}

		run, err := s.on(tx).GiveUp(ctx, l.RunID, l.epoch)
		if err != nil {
			return err
		}
		return s.requeue(ctx, tx, orphan(run))
	})
	if errors.Is(err, ErrNotHeld) {
		_, err = s.Conclude(ctx, l, false)
	}
	return err
}

// Excuse gives a run back the attempt of a worker that was alive, but lost its lease while it could not reach the
// database.
func (s *Store) Excuse(ctx context.Context, l *Lease) error {
	return s.on(s.leases).Excuse(ctx, l.epoch, l.RunID)
}

// orphan is an unfinished run that no worker has or will get.
type orphan = queries.OrphansRow

func (s *Store) requeue(ctx context.Context, tx pgx.Tx, run orphan) error {
	if run.StopRequested {
		return s.abandon(ctx, tx, run, runs.Ending{Status: api.StatusStopped, StopReason: new(runs.ReasonStopped)})
	}
	inserted, err := s.queue.InsertTx(ctx, tx, RunJob{run.ID}, &river.InsertOpts{Queue: run.Queue, Priority: run.Priority})
	if err != nil {
		return err
	}

	q := s.together(tx)
	// A run that had its turn does not go to the back: River orders by this time.
	_ = q.ScheduleJob(ctx, run.CreatedAt, inserted.Job.ID)
	_ = q.Requeue(ctx, inserted.Job.ID, run.ID)
	_ = s.takeTurns(ctx, q, run.Queue)
	return q.send(ctx)
}

func (s *Store) abandon(ctx context.Context, tx pgx.Tx, run orphan, e runs.Ending) error {
	err := s.on(tx).
		Abandon(ctx, queries.AbandonParams{ID: run.ID, Status: e.Status, StopReason: e.StopReason, Error: e.Error})
	if err == nil {
		s.metrics.count(e.Status, 1)
	}
	return err
}
