package server

import (
	"context"
	"math"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/runs"
)

const (
	longestWait = time.Hour
	// runPoll catches the changes whose notice was lost.
	runPoll   = time.Second
	batchPoll = 100 * time.Millisecond
	// headStart is the time in which a small run ends, so that it need not be read twice.
	headStart = 15 * time.Millisecond
	// stopGrace is how long a worker gets to store its last plan after a stop.
	stopGrace = 700 * time.Millisecond
)

func waitTime(wait *float64) (time.Duration, error) {
	seconds := optional.Value(wait)
	if math.IsNaN(seconds) || seconds < 0 || seconds > longestWait.Seconds() {
		return 0, invalid("wait is %v: give a number of seconds from 0 to %v", seconds, longestWait.Seconds())
	}
	return time.Duration(seconds * float64(time.Second)), nil
}

// until repeats check, at each change or poll, until it is done or fails, the
// wait is over, the server closes, or the caller's key is revoked.
func (s *server) until(
	ctx context.Context,
	wait, poll time.Duration,
	changed <-chan struct{},
	check func() (done bool, err error),
) error {
	deadline := time.Now().Add(wait)
	for {
		done, err := check()
		if done || err != nil || !time.Now().Before(deadline) {
			return err
		}
		select {
		case <-changed:
		case <-time.After(min(poll, time.Until(deadline))):
		case <-s.closing:
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
		if s.revoked(ctx) {
			return errNoKey
		}
	}
}

// awaitRun returns the last state that it could read, also beside an error.
func (s *server) awaitRun(ctx context.Context, id string, wait time.Duration) (last api.Run, err error) {
	changed, release := s.Store.WatchEnd(id)
	defer release()
	err = s.until(ctx, wait, runPoll, changed, func() (bool, error) {
		run, err := s.team(ctx).Run(ctx, id)
		if err == nil {
			last = run
		}
		return runs.Ended(run.Status), err
	})
	return last, err
}

// submitted waits for a run that was just stored. If the database goes away
// meanwhile, the client still learns the run's id.
func (s *server) submitted(ctx context.Context, id string, wait time.Duration) (run api.Run, ended bool, err error) {
	changed, release := s.Store.WatchEnd(id)
	select {
	case <-changed:
	case <-time.After(min(wait, headStart)):
	}
	release()

	run, err = s.awaitRun(ctx, id, wait)
	if run.ID == "" {
		return run, false, err
	}
	if wait == 0 || !runs.Ended(run.Status) {
		return run, false, nil
	}
	if run.Result != nil {
		schedule, err := s.team(ctx).Schedule(ctx, id)
		run.Schedule = &schedule
		if err != nil {
			run.Schedule = nil
		}
	}
	return run, true, nil
}

func (s *server) awaitBatch(ctx context.Context, id string, wait time.Duration) (batch api.Batch, err error) {
	err = s.until(ctx, wait, batchPoll, nil, func() (bool, error) {
		batch, err = s.team(ctx).Batch(ctx, id)
		return runs.Ended(batch.Status), err
	})
	return batch, err
}
