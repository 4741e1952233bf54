package store

import (
	"context"
	"errors"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"

	"github.com/parptm/parptm/internal/store/queries"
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
type gathering = queries.GatheringRow

// gather locks the run. The shares are counted afterwards, so that none that has just joined is missed.
func (s *Store) gather(ctx context.Context, tx pgx.Tx, l *Lease) (gathering, error) {
	q := s.together(tx)
	_ = q.LockRun(ctx, l.RunID, l.epoch)
	g, err := q.Gathering(ctx, s.process, l.RunID, l.epoch)
	return g, orNotHeld(err)
}

// invite replaces the run's invitation. River hands jobs out by their time.
func (s *Store) invite(ctx context.Context, tx pgx.Tx, g gathering, passes int, rest time.Duration) error {
	inserted, err := s.queue.InsertTx(
		ctx,
		tx,
		ShareJob{g.ID, passes},
		&river.InsertOpts{Queue: g.Queue, Priority: g.Priority},
	)
	if err != nil {
		return err
	}

	q := s.together(tx)
	_ = q.Invite(ctx, inserted.Job.ID, g.ID)
	switch {
	case rest > 0:
		_ = q.DelayJob(ctx, rest, inserted.Job.ID)
	case passes == 0:
		_ = q.ScheduleJob(ctx, g.CreatedAt, inserted.Job.ID)
	}
	return q.send(ctx)
}

// passOn offers the invitation again at once for a few times, which gives every
// free process its chance, and then lets it rest.
func (s *Store) passOn(ctx context.Context, tx pgx.Tx, g gathering, passes int) error {
	const shortestRest, longestRest = 250 * time.Millisecond, 4 * time.Second
	if passes < 2*g.Present+2 {
		return s.invite(ctx, tx, g, passes+1, 0)
	}
	rest := time.Duration(g.RunningFor * float64(time.Second) / 5)
	return s.invite(ctx, tx, g, 0, min(max(rest, shortestRest), longestRest))
}

// inviteNext follows a share's coming, after which so many are present.
func (s *Store) inviteNext(ctx context.Context, tx pgx.Tx, g gathering, l *Lease, present int) error {
	if err := s.on(tx).CountWorkers(ctx, l.length, l.RunID); err != nil || present >= g.Wanted {
		return err
	}
	return s.invite(ctx, tx, g, 0, 0)
}

// Spread invites a second worker to a run that this process has claimed. It may be repeated.
func (s *Store) Spread(ctx context.Context, l *Lease) error {
	return transact(ctx, s.background, func(tx pgx.Tx) error {
		g, err := s.gather(ctx, tx, l)
		if err != nil {
			return err
		}
		return s.inviteNext(ctx, tx, g, l, g.Present)
	})
}

// Join gives this process a share, if the job is still the run's invitation.
func (s *Store) Join(ctx context.Context, job ShareJob, jobID int64, length time.Duration) (*Lease, error) {
	lease := &Lease{RunID: job.RunID, length: length}
	var g gathering
	err := transact(ctx, s.background, func(tx pgx.Tx) (err error) {
		lease.epoch, err = s.on(tx).LockInvited(ctx, job.RunID, jobID)
		if err != nil {
			return orNotHeld(err)
		}
		g, err = s.gather(ctx, tx, lease)
		switch {
		case err != nil:
			return err
		case g.Mine:
			return s.passOn(ctx, tx, g, job.Passes)
		default:
			return s.seat(ctx, tx, g, lease, jobID)
		}
	})
	if err == nil && g.Mine {
		return nil, ErrPassedOn
	}
	return lease, err
}

func (s *Store) seat(ctx context.Context, tx pgx.Tx, g gathering, l *Lease, jobID int64) error {
	q := s.together(tx)
	_ = q.Seat(ctx, queries.SeatParams{ID: l.RunID, Epoch: l.epoch, Process: s.process, Number: g.Joined, JobID: jobID})
	row, err := q.Lease(ctx, l.RunID, jobID, s.process)
	if err != nil {
		return err
	}
	l.restore(row)
	return s.inviteNext(ctx, tx, g, l, g.Present+1)
}

// WakeTime is about the longest that a free worker takes to see a new job.
func (s *Store) WakeTime() time.Duration {
	if s.pooled {
		return PollInterval * 5 / 4
	}
	return 20 * time.Millisecond
}
