package store

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/schedule"
)

// ErrNotHeld means that the run has ended, is deleted, or is another worker's.
var ErrNotHeld = errors.New("the run is not this worker's")

// Lease is a worker's hold on a run. Writes count only while its epoch is the run's.
type Lease struct {
	RunID, InstanceID string
	Order             runs.Order
	// Stored is what earlier attempts left.
	Stored Checkpoint
	epoch  int
	length time.Duration
	queue  string
	waited float64
}

// LongestHistory is the most improvements that a run keeps.
const LongestHistory = 200

// Checkpoint is a run's state over all of its attempts.
type Checkpoint struct {
	// Best is nil if there is no plan, or if the stored one stands.
	Best *Best
	// Bound is nil if the stored one stands.
	Bound        *Bound
	Iterations   int
	Elapsed, CPU float64
}

// Best is a plan and the way to it.
type Best struct {
	Plan      problem.Plan
	Summary   schedule.Summary
	Score     runs.Score
	Cost      int64
	Objective json.Number
	// LowerBound is nil in format 1.
	LowerBound *json.Number
	FoundAt    float64
	History    []api.Improvement
}

// Bound is a lower bound, and the history that leads to it.
type Bound struct {
	Value   *json.Number
	History []api.Improvement
}

// Ending is how a run ended. Its JSON is a stored format.
type Ending struct {
	Status            api.Status
	Optimal           bool
	StopReason, Error *string
	// Final is set if it ends the run's other shares too.
	Final bool
}

const leaseColumns = `id, instance_id, epoch, run_order, queue, extract(epoch FROM now() - queued_at), iterations, elapsed, cpu,
	sequence, setups, coalesce(cost, 0), coalesce(objective, 0)::text, time_to_best, history, lower_bound::text, placement,
	coalesce(score, ARRAY[0, 0, coalesce(cost, 0), coalesce((SELECT sum(setup) FROM unnest(setups) setup), 0)::bigint, 0])`

func scanLease(row pgx.Row, length time.Duration) (*Lease, error) {
	l := &Lease{length: length}
	var best Best
	err := row.Scan(&l.RunID, &l.InstanceID, &l.epoch, &l.Order, &l.queue, &l.waited, &l.Stored.Iterations, &l.Stored.Elapsed, &l.Stored.CPU,
		&best.Plan.IDs, &best.Plan.Setups, &best.Cost, &best.Objective, &best.FoundAt, &best.History, &best.LowerBound, &best.Plan.Placing, &best.Score)
	if err != nil {
		return nil, orNotHeld(err)
	}
	if best.Plan.IDs != nil {
		l.Stored.Best = &best
	}
	return l, nil
}

// Claim starts a queued run, if the River job is still the run's.
func (s *Store) Claim(ctx context.Context, runID string, jobID int64, length time.Duration) (*Lease, error) {
	lease, err := scanLease(s.background.QueryRow(ctx, `
		UPDATE runs SET status = 'running', epoch = epoch + 1, known_epoch = epoch + 1, attempts = attempts + 1,
			lease_until = now() + $3, started_at = coalesce(started_at, now()), invitation = NULL
		WHERE id = $1 AND job_id = $2 AND status = 'queued' AND known_epoch IS NOT NULL
		RETURNING `+leaseColumns, runID, jobID, length), length)
	if err == nil {
		s.metrics.waits.WithLabelValues(lease.queue).Observe(lease.waited)
	}
	return lease, err
}

func orNotHeld(err error) error {
	if errors.Is(err, pgx.ErrNoRows) {
		return ErrNotHeld
	}
	return err
}

const held = ` WHERE id = $1 AND epoch = $2 AND status = 'running'`

// writes queues a checkpoint. The statements of one batch commit together.
func (l *Lease) writes(c Checkpoint) *pgx.Batch {
	var batch pgx.Batch
	if best := c.Best; best != nil {
		batch.Queue(`
			UPDATE runs SET cost = $3, objective = $4, sequence = $5, setups = $6, time_to_best = $7, history = $8,
				run_order = jsonb_set(run_order, '{options}', $9), placement = $10, summary = $11, score = $12`+held,
			l.RunID, l.epoch, best.Cost, best.Objective.String(), best.Plan.IDs, best.Plan.Setups, best.FoundAt, best.History, l.Order.Options,
			best.Plan.Placing, best.Summary, best.Score)
	}
	if bound := c.Bound; bound != nil {
		batch.Queue(`UPDATE runs SET lower_bound = $3, history = $4`+held, l.RunID, l.epoch, bound.Value.String(), bound.History)
	}
	batch.Queue(`UPDATE runs SET iterations = $3, elapsed = $4, cpu = $5, lease_until = now() + $6`+held,
		l.RunID, l.epoch, c.Iterations, c.Elapsed, c.CPU, l.length)
	return &batch
}

// Save stores a checkpoint and renews the lease.
func (s *Store) Save(ctx context.Context, l *Lease, c Checkpoint) (stopRequested bool, err error) {
	batch := l.writes(c)
	batch.Queue(`SELECT stop_requested FROM runs`+held, l.RunID, l.epoch).QueryRow(func(row pgx.Row) error { return row.Scan(&stopRequested) })
	err = s.renew(ctx, batch)
	return stopRequested, err
}

// renew drops all connections for leases when one takes too long. If they have
// fallen silent, trying each in turn would take longer than a lease.
func (s *Store) renew(ctx context.Context, batch *pgx.Batch) error {
	err := s.leases.SendBatch(ctx, batch).Close()
	if ctx.Err() != nil {
		s.leases.Reset()
	}
	return orNotHeld(err)
}

// Finish stores the last checkpoint and ends the run.
func (s *Store) Finish(ctx context.Context, l *Lease, c Checkpoint, e Ending) error {
	batch := l.writes(c)
	batch.Queue(`UPDATE runs SET status = $3, optimal = $4, stop_reason = $5, error = $6, finished_at = now()`+held+` RETURNING true`,
		l.RunID, l.epoch, e.Status, e.Optimal, e.StopReason, e.Error).QueryRow(func(row pgx.Row) error { return row.Scan(nil) })
	if err := s.leases.SendBatch(ctx, batch).Close(); err != nil {
		return orNotHeld(err)
	}
	s.metrics.count(e.Status, 1)
	return nil
}

// HandBack stores a checkpoint and queues the run again, without using up an attempt.
func (s *Store) HandBack(ctx context.Context, l *Lease, c Checkpoint) error {
	return transact(ctx, s.leases, func(tx pgx.Tx) error {
		if err := tx.SendBatch(ctx, l.writes(c)).Close(); err != nil {
			return err
		}
		return s.giveUp(ctx, tx, l)
	})
}

func (s *Store) giveUp(ctx context.Context, tx pgx.Tx, l *Lease) error {
	rows, _ := tx.Query(ctx, `UPDATE runs r SET attempts = attempts - 1`+held+` RETURNING `+orphanColumns, l.RunID, l.epoch)
	run, err := pgx.CollectOneRow(rows, pgx.RowToStructByPos[orphan])
	if err != nil {
		return orNotHeld(err)
	}
	return s.requeue(ctx, tx, run)
}

// Excuse gives a run back the attempt of a worker that was alive, but lost its lease while it could not reach the database.
func (s *Store) Excuse(ctx context.Context, l *Lease) error {
	_, err := s.leases.Exec(ctx, `
		UPDATE runs SET attempts = attempts - 1, excused_epoch = $2
		WHERE id = $1 AND epoch > $2 AND excused_epoch IS DISTINCT FROM $2 AND status IN ('queued', 'running', 'completed')
			AND attempts > (status <> 'queued')::int`, l.RunID, l.epoch)
	return err
}

// orphan is an unfinished run that no worker has or will get.
type orphan struct {
	ID, Queue          string
	Priority, Attempts int
	CreatedAt          time.Time
	StopRequested      bool
}

const orphanColumns = `r.id, r.queue, r.priority, r.attempts, r.created_at, r.stop_requested`

func (s *Store) requeue(ctx context.Context, tx pgx.Tx, run orphan) error {
	if run.StopRequested {
		return s.abandon(ctx, tx, run, Ending{Status: api.StatusStopped, StopReason: new(runs.ReasonStopped)})
	}
	inserted, err := s.queue.InsertTx(ctx, tx, RunJob{run.ID}, &river.InsertOpts{Queue: run.Queue, Priority: run.Priority})
	if err != nil {
		return err
	}
	var batch pgx.Batch
	// A run that had its turn does not go to the back: River orders by this time.
	batch.Queue(`UPDATE `+s.jobTable()+` SET scheduled_at = $2 WHERE id = $1`, inserted.Job.ID, run.CreatedAt)
	batch.Queue(`UPDATE runs SET status = 'queued', queued_at = now(), epoch = epoch + 1, known_epoch = epoch + 1, job_id = $2 WHERE id = $1`, run.ID, inserted.Job.ID)
	return tx.SendBatch(ctx, &batch).Close()
}

func (s *Store) abandon(ctx context.Context, tx pgx.Tx, run orphan, e Ending) error {
	_, err := tx.Exec(ctx, `UPDATE runs SET status = $2, stop_reason = $3, error = $4, finished_at = now(), epoch = epoch + 1, known_epoch = epoch + 1 WHERE id = $1`,
		run.ID, e.Status, e.StopReason, e.Error)
	if err == nil {
		s.metrics.count(e.Status, 1)
	}
	return err
}
