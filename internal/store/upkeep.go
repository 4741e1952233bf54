package store

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/parptm/parptm/api"
)

const mostAttempts = 3

// contact is when this process has reached the database of late.
type contact struct {
	mutex sync.Mutex
	last  time.Time
	// Since doubtedFrom, lapsed leases may be the work of an outage. Live workers have renewed theirs by doubtedTo.
	doubtedFrom, doubtedTo time.Time
}

// steady notes a contact, and reports whether a lapsed lease means a lost worker.
// Outages that keep coming put that off by a few leases at most.
func (c *contact) steady(now time.Time, lease time.Duration) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if !c.last.IsZero() && now.Sub(c.last) > lease*7/10 {
		if c.doubtedFrom.IsZero() {
			c.doubtedFrom = now
		}
		c.doubtedTo = now.Add(lease)
	}
	c.last = now
	if now.Before(c.doubtedTo) && now.Sub(c.doubtedFrom) < 5*lease {
		return false
	}
	c.doubtedFrom, c.doubtedTo = time.Time{}, time.Time{}
	return true
}

// Recover requeues the runs whose worker has let its lease lapse, or died between
// taking the River job and claiming the run. Any process may call it at any time.
func (s *Store) Recover(ctx context.Context, lease time.Duration) error {
	return transact(ctx, s.background, func(tx pgx.Tx) error {
		if !s.contact.steady(time.Now(), lease) {
			return nil
		}
		// After a restart of the database, live workers get time to renew first.
		rows, _ := tx.Query(ctx, `
			SELECT `+orphanColumns+` FROM runs r
			WHERE status IN ('queued', 'running') AND pg_postmaster_start_time() < now() - $1::interval / 2
				AND CASE status
					WHEN 'running' THEN lease_until < now()
					ELSE known_epoch IS NOT NULL AND queued_at < now() - $1::interval AND NOT EXISTS (
						SELECT FROM `+s.jobTable()+` j WHERE j.id = r.job_id AND j.finalized_at IS NULL
							AND (j.state <> 'running' OR j.attempted_at > now() - $1::interval))
				END
			LIMIT 100 FOR NO KEY UPDATE SKIP LOCKED`, lease)
		orphans, err := pgx.CollectRows(rows, pgx.RowToStructByPos[orphan])
		if err != nil {
			return err
		}
		for _, run := range orphans {
			s.log.Warn("a run lost its worker", "run_id", run.ID, "attempts", run.Attempts)
			if run.Attempts < mostAttempts || run.StopRequested {
				err = s.requeue(ctx, tx, run)
			} else {
				reason := fmt.Sprintf("its worker died or froze in each of %d attempts; the best plan so far is kept", run.Attempts)
				err = s.abandon(ctx, tx, run, Ending{Status: api.StatusFailed, Error: &reason})
			}
			if err != nil {
				return err
			}
		}
		// River never rescues a job without a timeout, so those of dead workers end here.
		var batch pgx.Batch
		s.tidyShares(&batch, lease)
		batch.Queue(`
			UPDATE `+s.jobTable()+` SET state = 'cancelled', finalized_at = now() WHERE id IN (
				SELECT id FROM `+s.jobTable()+` j WHERE state = 'running' AND attempted_at < now() - $1::interval
					AND NOT EXISTS (SELECT FROM runs WHERE id = (j.args->>'run_id')::uuid AND job_id = j.id AND finished_at IS NULL)
					AND NOT EXISTS (SELECT FROM shares WHERE run_id = (j.args->>'run_id')::uuid AND job_id = j.id)
					AND NOT EXISTS (SELECT FROM runs WHERE id = (j.args->>'run_id')::uuid AND invitation = j.id AND status = 'running')
				FOR UPDATE SKIP LOCKED)`, lease)
		return tx.SendBatch(ctx, &batch).Close()
	})
}

// Expire deletes some of the runs that ended more than age ago, and then the
// batches and the instances that existed only for them. A batch expires whole.
func (s *Store) Expire(ctx context.Context, age time.Duration) error {
	var batch pgx.Batch
	batch.Queue(`
		DELETE FROM runs WHERE id IN (
			SELECT id FROM runs r WHERE created_at < now() - $1::interval AND finished_at < now() - $1::interval
				AND NOT EXISTS (SELECT FROM runs WHERE batch_id = r.batch_id AND (finished_at IS NULL OR finished_at >= now() - $1::interval))
			LIMIT 10000 FOR UPDATE SKIP LOCKED)`, age)
	batch.Queue(`DELETE FROM batches b WHERE created_at < now() - $1::interval AND NOT EXISTS (SELECT FROM runs WHERE batch_id = b.id)`, age)
	batch.Queue(`
		DELETE FROM instances i WHERE incidental AND created_at < now() - $1::interval
			AND NOT EXISTS (SELECT FROM runs WHERE instance_id = i.id) AND NOT EXISTS (SELECT FROM own_bounds WHERE instance_id = i.id)`, age)
	return s.background.SendBatch(ctx, &batch).Close()
}
