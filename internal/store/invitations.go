package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"
)

// ShareJob is the River job that invites one more worker to a run. Each worker
// that joins invites the next. Its JSON is a stored format.
type ShareJob struct {
	RunID string `json:"run_id"`
	// Passes counts the times in a row that it went to a process which had a share already.
	Passes int `json:"passes"`
}

// Kind names the job to River.
func (ShareJob) Kind() string { return "parptm_share" }

// ErrPassedOn means that this process has a share of the run, and has left the invitation to others.
var ErrPassedOn = errors.New("this process has a share of the run already")

// gathering is a run that takes shares.
type gathering struct {
	id, queue      string
	priority       int
	createdAt      time.Time
	wanted, joined int
	present        int
	// mine is set if this process is among them.
	mine    bool
	elapsed float64
}

// gather locks the run. The shares are counted afterwards, so that none that has just joined is missed.
func (s *Store) gather(ctx context.Context, tx pgx.Tx, l *Lease) (g gathering, err error) {
	var batch pgx.Batch
	batch.Queue(`
		SELECT id, queue, priority, created_at, (run_order->'options'->'workers')::int, extract(epoch FROM now() - clock)
		FROM runs`+held+` AND ending IS NULL FOR NO KEY UPDATE`, l.RunID, l.epoch).
		QueryRow(func(row pgx.Row) error {
			return row.Scan(&g.id, &g.queue, &g.priority, &g.createdAt, &g.wanted, &g.elapsed)
		})
	batch.Queue(`
		SELECT count(*), count(*) FILTER (WHERE epoch = $2 AND NOT gone), coalesce(bool_or(epoch = $2 AND process = $3), false)
		FROM shares WHERE run_id = $1`, l.RunID, l.epoch, s.process).
		QueryRow(func(row pgx.Row) error { return row.Scan(&g.joined, &g.present, &g.mine) })
	err = tx.SendBatch(ctx, &batch).Close()
	return g, orNotHeld(err)
}

// invite replaces the run's invitation. River hands jobs out by their time.
func (s *Store) invite(ctx context.Context, tx pgx.Tx, g gathering, passes int, rest time.Duration) error {
	inserted, err := s.queue.InsertTx(ctx, tx, ShareJob{g.id, passes}, &river.InsertOpts{Queue: g.queue, Priority: g.priority})
	if err != nil {
		return err
	}
	var batch pgx.Batch
	batch.Queue(`UPDATE runs SET invitation = $2 WHERE id = $1`, g.id, inserted.Job.ID)
	switch {
	case rest > 0:
		batch.Queue(`UPDATE `+s.jobTable()+` SET scheduled_at = now() + $2 WHERE id = $1`, inserted.Job.ID, rest)
	case passes == 0:
		batch.Queue(`UPDATE `+s.jobTable()+` SET scheduled_at = $2 WHERE id = $1`, inserted.Job.ID, g.createdAt)
	}
	return tx.SendBatch(ctx, &batch).Close()
}

// passOn offers the invitation again at once for a few times, which gives every
// free process its chance, and then lets it rest.
func (s *Store) passOn(ctx context.Context, tx pgx.Tx, g gathering, passes int) error {
	const shortestRest, longestRest = 250 * time.Millisecond, 4 * time.Second
	if passes < 2*g.present+2 {
		return s.invite(ctx, tx, g, passes+1, 0)
	}
	rest := time.Duration(g.elapsed * float64(time.Second) / 5)
	return s.invite(ctx, tx, g, 0, min(max(rest, shortestRest), longestRest))
}

// seat gives this process a share, and invites the next if there is room.
func (s *Store) seat(ctx context.Context, tx pgx.Tx, g gathering, l *Lease, jobID int64) (*Share, error) {
	var batch pgx.Batch
	batch.Queue(`INSERT INTO shares (run_id, epoch, process, number, job_id) VALUES ($1, $2, $3, $4, $5)`, l.RunID, l.epoch, s.process, g.joined, jobID)
	batch.Queue(`
		UPDATE runs SET invitation = NULL, lease_until = now() + $2, workers = (SELECT count(DISTINCT process) FROM shares WHERE run_id = $1)
		WHERE id = $1`, l.RunID, l.length)
	err := tx.SendBatch(ctx, &batch).Close()
	if err == nil && g.present+1 < g.wanted {
		err = s.invite(ctx, tx, g, 0, 0)
	}
	l.Stored.Elapsed = g.elapsed
	return &Share{Lease: l, Number: g.joined, heard: map[int32]int32{}}, err
}

// Lead gives the process that has claimed a run its first share.
func (s *Store) Lead(ctx context.Context, l *Lease, jobID int64) (share *Share, err error) {
	err = transact(ctx, s.background, func(tx pgx.Tx) error {
		_, err := tx.Exec(ctx, `UPDATE runs SET clock = now() - make_interval(secs => elapsed), ending = NULL`+held, l.RunID, l.epoch)
		if err != nil {
			return err
		}
		g, err := s.gather(ctx, tx, l)
		if err != nil {
			return err
		}
		// The answer to an earlier call was lost.
		if g.mine {
			share = &Share{Lease: l, heard: map[int32]int32{}}
			return tx.QueryRow(ctx, `SELECT number FROM shares`+ownRow, l.RunID, l.epoch, s.process).Scan(&share.Number)
		}
		share, err = s.seat(ctx, tx, g, l, jobID)
		return err
	})
	return share, err
}

// Join gives this process a share, if the job is still the run's invitation.
func (s *Store) Join(ctx context.Context, job ShareJob, jobID int64, length time.Duration) (share *Share, err error) {
	err = transact(ctx, s.background, func(tx pgx.Tx) error {
		row := tx.QueryRow(ctx, `SELECT `+leaseColumns+` FROM runs WHERE id = $1 AND invitation = $2 AND status = 'running' FOR NO KEY UPDATE`, job.RunID, jobID)
		lease, err := scanLease(row, length)
		if err != nil {
			return err
		}
		g, err := s.gather(ctx, tx, lease)
		switch {
		case err != nil:
			return err
		case g.mine:
			return s.passOn(ctx, tx, g, job.Passes)
		}
		share, err = s.seat(ctx, tx, g, lease, jobID)
		return err
	})
	if err == nil && share == nil {
		return nil, ErrPassedOn
	}
	return share, err
}

// tidyShares revives the invitations that a process took and then died, and drops the shares of ended runs.
func (s *Store) tidyShares(batch *pgx.Batch, lease time.Duration) {
	batch.Queue(`
		UPDATE `+s.jobTable()+` SET state = 'available', attempt = 0 WHERE id IN (
			SELECT j.id FROM runs r JOIN `+s.jobTable()+` j ON j.id = r.invitation
			WHERE r.status = 'running' AND j.state = 'running' AND j.attempted_at < now() - $1::interval
			FOR UPDATE OF j SKIP LOCKED)`, lease)
	batch.Queue(`
		DELETE FROM shares WHERE (run_id, epoch, process) IN (
			SELECT run_id, s.epoch, process FROM shares s JOIN runs r ON r.id = run_id WHERE finished_at IS NOT NULL
			FOR UPDATE OF s SKIP LOCKED)`)
}
