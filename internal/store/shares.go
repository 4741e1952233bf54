package store

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/runs"
)

// Share is one process's part in a run on many workers. The shares hold one lease
// together, so the run goes on for as long as any of them does. No write of theirs
// can make the stored plan worse, and none keeps a lock over a round trip.
type Share struct {
	*Lease
	Number int
	// heard is the count of parcels that each other share had sent when its last was read.
	heard map[int32]int32
}

// Company is what a share learns with a checkpoint.
type Company struct {
	StopRequested bool
	// Ending is set once a share has ended the run for all.
	Ending *Ending
	// Rank is the share's place among the Count that are at work.
	Rank, Count int
	// Score is the stored plan's, or nil.
	Score runs.Score
}

const (
	// atWork selects the shares that have stored a checkpoint of late.
	atWork  = ` run_id = $1 AND epoch = $2 AND NOT gone AND seen_at > now() - interval '1.5 s'`
	ownRow  = ` WHERE run_id = $1 AND epoch = $2 AND process = $3`
	summing = `(iterations, cpu) = (SELECT sum(iterations), sum(cpu) FROM shares WHERE run_id = $1)`
	// mostParcelBytes bounds what a share reads at once, so that traffic grows with the shares, and not with their square.
	mostParcelBytes = 128 << 10
)

// offer queues the parts of a share's checkpoint that beat the stored ones.
func (l *Share) offer(batch *pgx.Batch, c Checkpoint) {
	if best := c.Best; best != nil {
		batch.Queue(`
			UPDATE runs SET time_to_best = CASE WHEN cost = $3 THEN time_to_best ELSE greatest(time_to_best, $7) END,
				cost = $3, objective = $4, sequence = $5, setups = $6, placement = $8, summary = $9, score = $10,
				run_order = jsonb_set(run_order, '{options}', $11::jsonb || (run_order->'options'))`+held+` AND (score IS NULL OR score > $10)`,
			l.RunID, l.epoch, best.Cost, best.Objective.String(), best.Plan.IDs, best.Plan.Setups, best.FoundAt,
			best.Plan.Placing, best.Summary, best.Score, l.Order.Options)
	}
	if c.Bound != nil {
		batch.Queue(`UPDATE runs SET lower_bound = $3`+held+` AND (lower_bound IS NULL OR lower_bound < $3)`, l.RunID, l.epoch, c.Bound.Value.String())
	}
	if c.Best == nil && c.Bound == nil {
		return
	}
	// The history is thinned as a lone worker thins it.
	batch.Queue(`
		UPDATE runs SET history = (
			SELECT coalesce(jsonb_agg(step ORDER BY place), '[]') FROM jsonb_array_elements(history) WITH ORDINALITY AS steps (step, place)
			WHERE place % 2 = 1 OR jsonb_array_length(history) < $4
		) || jsonb_build_object(
			'number', coalesce((history->-1->'number')::int, 0) + 1, 'objective', objective, 'lower_bound', lower_bound,
			'elapsed_seconds', greatest((history->-1->'elapsed_seconds')::float8, $3),
			'gap_percent', coalesce(ceil(1e6 * greatest(objective - lower_bound, 0) / nullif(objective, 0)) / 1e4, 0)
		)`+held+` AND objective IS NOT NULL
			AND ((history->-1->>'objective')::numeric, (history->-1->>'lower_bound')::numeric) IS DISTINCT FROM (objective, lower_bound)`,
		l.RunID, l.epoch, c.Elapsed, LongestHistory)
}

// SaveShare stores a share's checkpoint, whose iterations and CPU time are its own.
func (s *Store) SaveShare(ctx context.Context, l *Share, c Checkpoint) (company Company, err error) {
	var batch pgx.Batch
	l.offer(&batch, c)
	// One share in each moment renews the lease for all.
	batch.Queue(`
		UPDATE runs SET `+summing+`, elapsed = greatest(elapsed, $3), lease_until = now() + $4 WHERE id = (
			SELECT id FROM runs`+held+` AND lease_until < now() + $4::interval - interval '0.2 s' FOR NO KEY UPDATE SKIP LOCKED)`,
		l.RunID, l.epoch, c.Elapsed, l.length)
	batch.Queue(`UPDATE shares SET seen_at = now(), iterations = $4, cpu = $5`+ownRow, l.RunID, l.epoch, s.process, c.Iterations, c.CPU)
	batch.Queue(`
		SELECT stop_requested, ending, score, rank, count
		FROM runs, (SELECT count(*) FILTER (WHERE number < $3) AS rank, count(*) FROM shares WHERE`+atWork+`) company`+held, l.RunID, l.epoch, l.Number).
		QueryRow(func(row pgx.Row) error {
			return row.Scan(&company.StopRequested, &company.Ending, &company.Score, &company.Rank, &company.Count)
		})
	err = s.renew(ctx, &batch)
	return company, err
}

// Trade stores a parcel, unless it is nil, and reads the new ones of the other shares.
func (s *Store) Trade(ctx context.Context, l *Share, parcel []byte) (parcels [][]byte, err error) {
	var batch pgx.Batch
	if parcel != nil {
		// A parcel is not worth a wait for the disk.
		batch.Queue(`SELECT set_config('synchronous_commit', 'off', true)`)
		batch.Queue(`UPDATE shares SET parcel = $4, parcels = parcels + 1`+ownRow, l.RunID, l.epoch, s.process, parcel)
	}
	numbers := slices.Collect(maps.Keys(l.heard))
	var counts []int32
	for _, number := range numbers {
		counts = append(counts, l.heard[number])
	}
	batch.Queue(`
		SELECT number, parcels, CASE WHEN sum(length(parcel)) OVER (ORDER BY random()) - length(parcel) < $6 THEN parcel END
		FROM shares LEFT JOIN unnest($4::int[], $5::int[]) AS heard (number, count) USING (number)
		WHERE run_id = $1 AND epoch = $2 AND process <> $3 AND parcels > coalesce(count, 0)`,
		l.RunID, l.epoch, s.process, numbers, counts, mostParcelBytes).
		Query(func(rows pgx.Rows) error {
			for rows.Next() {
				var number, count int32
				var data []byte
				if err := rows.Scan(&number, &count, &data); err != nil {
					return err
				}
				l.heard[number] = count
				if data != nil {
					parcels = append(parcels, data)
				}
			}
			return rows.Err()
		})
	err = s.background.SendBatch(ctx, &batch).Close()
	return parcels, err
}

// BestPlan reads the plan that a run's shares have stored.
func (s *Store) BestPlan(ctx context.Context, l *Share) (plan problem.Plan, err error) {
	err = s.background.QueryRow(ctx, `SELECT sequence, placement FROM runs`+held, l.RunID, l.epoch).Scan(&plan.IDs, &plan.Placing)
	return plan, orNotHeld(err)
}

// Leave stores a share's last checkpoint. An ending closes the run to new shares;
// of several, the first that is final stands, unless a proof follows.
func (s *Store) Leave(ctx context.Context, l *Share, c Checkpoint, e *Ending) error {
	var batch pgx.Batch
	l.offer(&batch, c)
	batch.Queue(`
		UPDATE runs SET elapsed = greatest(elapsed, $3),
			ending = CASE WHEN (ending->'Final')::bool AND ($4::jsonb->'Optimal')::bool IS NOT true THEN ending ELSE coalesce($4, ending) END`+
		held+` RETURNING true`, l.RunID, l.epoch, c.Elapsed, e).QueryRow(func(row pgx.Row) error { return row.Scan(nil) })
	batch.Queue(`UPDATE shares SET gone = true, iterations = $4, cpu = $5`+ownRow, l.RunID, l.epoch, s.process, c.Iterations, c.CPU)
	return orNotHeld(s.leases.SendBatch(ctx, &batch).Close())
}

// Conclude ends a run that has an ending, if no share is at work on it or if force is set.
func (s *Store) Conclude(ctx context.Context, l *Share, force bool) (ended bool, err error) {
	var ending *Ending
	var batch pgx.Batch
	batch.Queue(`SELECT true FROM runs`+held+` FOR NO KEY UPDATE`, l.RunID, l.epoch).QueryRow(func(row pgx.Row) error { return row.Scan(nil) })
	batch.Queue(`
		WITH ended AS (
			UPDATE runs SET `+summing+`, finished_at = now(), status = ending->>'Status', optimal = (ending->'Optimal')::bool,
				stop_reason = ending->>'StopReason', error = ending->>'Error'`+
		held+` AND ending IS NOT NULL AND ($3 OR NOT EXISTS (SELECT FROM shares WHERE`+atWork+`)) RETURNING ending
		) SELECT (SELECT ending FROM ended)`, l.RunID, l.epoch, force).QueryRow(func(row pgx.Row) error { return row.Scan(&ending) })
	if err := s.leases.SendBatch(ctx, &batch).Close(); err != nil || ending == nil {
		return false, orNotHeld(err)
	}
	s.metrics.count(ending.Status, 1)
	return true, nil
}

// HandOver follows a Leave at shutdown. It invites another worker, or queues the run again if no share is left.
func (s *Store) HandOver(ctx context.Context, l *Share) error {
	err := transact(ctx, s.leases, func(tx pgx.Tx) error {
		g, err := s.gather(ctx, tx, l.Lease)
		if err != nil {
			return err
		}
		var company bool
		err = tx.QueryRow(ctx, `UPDATE runs SET `+summing+held+` RETURNING EXISTS (SELECT FROM shares WHERE`+atWork+`)`, l.RunID, l.epoch).Scan(&company)
		switch {
		case err != nil:
			return err
		case company:
			return s.invite(ctx, tx, g, 0, 0)
		}
		return s.giveUp(ctx, tx, l.Lease)
	})
	if errors.Is(err, ErrNotHeld) {
		_, err = s.Conclude(ctx, l, false)
	}
	return err
}

// WakeTime is about the longest that a free worker takes to see a new job.
func (s *Store) WakeTime() time.Duration {
	if s.pooled {
		return PollInterval * 5 / 4
	}
	return 20 * time.Millisecond
}
