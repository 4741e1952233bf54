package store

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/runs"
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
		orphans, err := s.on(tx).Orphans(ctx, lease)
		if err != nil {
			return err
		}
		for _, run := range orphans {
			s.log.Warn("a run lost its worker", "run_id", run.ID, "attempts", run.Attempts)
			if run.Attempts < mostAttempts || run.StopRequested {
				err = s.requeue(ctx, tx, run)
			} else {
				reason := fmt.Sprintf("its worker died or froze in each of %d attempts; the best plan so far is kept", run.Attempts)
				err = s.abandon(ctx, tx, run, runs.Ending{Status: api.StatusFailed, Error: &reason})
			}
			if err != nil {
				return err
			}
		}

		q := s.together(tx)
		_ = q.ReviveInvitations(ctx, lease)
		_ = q.DropEndedShares(ctx)
		_ = q.CancelDeadJobs(ctx, lease)
		return q.send(ctx)
	})
}

// Expire deletes some of the runs that ended more than age ago, and then the
// batches and the instances that existed only for them. A batch expires whole.
func (s *Store) Expire(ctx context.Context, age time.Duration) error {
	q := s.together(s.background)
	_ = q.ExpireRuns(ctx, age)
	_ = q.ExpireBatches(ctx, age)
	_ = q.ExpireInstances(ctx, age)
	return q.send(ctx)
}
