package jobs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/riverqueue/river"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store"
	"github.com/parptm/parptm/solver"
)

const (
	// checkpointEvery is also how soon a worker sees a stop.
	checkpointEvery = 250 * time.Millisecond
	retryEvery      = 250 * time.Millisecond
	// writeTime lets a write give up before the shutdown does.
	writeTime = handBackTime - time.Second
)

var errStopRequested = errors.New("a user stopped the run")

type worker struct {
	river.WorkerDefaults[store.RunJob]
	Config
	solve func(runs.Attempt, context.Context) (solver.Result, error)
}

// Work returns nil once the run is claimed: from then on its row, not the River
// job, says what is left to do. ctx ends at shutdown.
func (w *worker) Work(ctx context.Context, job *river.Job[store.RunJob]) error {
	log := w.Log.With("run_id", job.Args.RunID)
	// Writes outlive shutdown a little, so that none is cut off halfway.
	writing, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(writeTime, cancel) })()

	var lease *store.Lease
	err := persist(writing, func() (err error) {
		lease, err = w.Store.Claim(writing, job.Args.RunID, job.ID, w.Lease)
		return err
	})
	if errors.Is(err, store.ErrNotHeld) {
		return nil
	}
	if err != nil {
		return err
	}
	lease.Order = lease.Order.On(w.Pool)
	log.Info("run started", "resumed", lease.Stored.Best != nil)

	tracker := newTracker(lease)
	ending, finished := w.attempt(ctx, lease, tracker, log)
	err = persist(writing, func() error {
		last, err := tracker.checkpoint()
		switch {
		case err != nil:
			return err
		case finished:
			return w.Store.Finish(writing, lease, last.Checkpoint, ending)
		default:
			return w.Store.HandBack(writing, lease, last.Checkpoint)
		}
	})
	switch {
	case errors.Is(err, store.ErrNotHeld):
		log.Info("run left: it was stopped, deleted or taken over")
	case err != nil:
		log.Error("run left for recovery", "error", err)
	case finished:
		log.Info("run ended", "status", ending.Status)
	default:
		log.Info("run handed back")
	}
	return nil
}

// attempt solves, with checkpoints, and says how the run ended, if it did.
func (w *worker) attempt(ctx context.Context, lease *store.Lease, tracker *tracker, log *slog.Logger) (ending store.Ending, finished bool) {
	ctx, interrupt := context.WithCancelCause(ctx)
	var saver sync.WaitGroup
	defer saver.Wait()
	defer interrupt(nil)
	saver.Go(func() { interrupt(w.saveCheckpoints(ctx, lease, tracker, log)) })

	attempt, result, err := w.loadAndSolve(ctx, lease, tracker)
	tracker.stopClock()
	cutShort := result.StopReason == solver.StopCancelled || attempt.Problem == nil && ctx.Err() != nil
	switch {
	case cutShort && errors.Is(context.Cause(ctx), errStopRequested):
		return store.Ending{Status: api.StatusStopped, StopReason: new(runs.ReasonStopped)}, true
	case cutShort:
		return store.Ending{}, false
	case err != nil:
		var stack string
		if panicked, ok := errors.AsType[interface {
			error
			Stack() string
		}](err); ok {
			stack = panicked.Stack()
		}
		log.Error("run failed", "error", err, "stack", stack)
		return store.Ending{Status: api.StatusFailed, Error: new(err.Error())}, true
	default:
		return store.Ending{Status: api.StatusCompleted, Optimal: result.Optimal, StopReason: attempt.StopReason(result)}, true
	}
}

func (w *worker) loadAndSolve(ctx context.Context, lease *store.Lease, tracker *tracker) (attempt runs.Attempt, result solver.Result, err error) {
	defer func() {
		if value := recover(); value != nil {
			err = fmt.Errorf("the solver panicked: %v", value)
		}
	}()
	var p *problem.Problem
	err = persist(ctx, func() (err error) {
		p, err = w.Store.Problem(ctx, lease.InstanceID)
		return err
	})
	if err != nil {
		return attempt, result, fmt.Errorf("loading the instance: %w", err)
	}
	attempt = runs.Attempt{Order: lease.Order, Problem: p, Pool: w.Pool, OnImprove: tracker.improve}
	attempt.Spent = tracker.begin(attempt)
	if best := lease.Stored.Best; best != nil {
		attempt.From = &best.Plan
	}
	if result, err = w.solve(attempt, ctx); err == nil {
		tracker.conclude(result)
	}
	return attempt, result, err
}

// saveCheckpoints returns the reason for which the solve must end.
func (w *worker) saveCheckpoints(ctx context.Context, lease *store.Lease, tracker *tracker, log *slog.Logger) error {
	failing := false
	for pause(ctx, checkpointEvery) {
		checkpoint, err := tracker.checkpoint()
		if err != nil {
			return err
		}
		// Cancelling a query would cost its connection.
		saving, cancel := context.WithTimeout(context.WithoutCancel(ctx), writeTime)
		stopRequested, err := w.Store.Save(saving, lease, checkpoint.Checkpoint)
		cancel()
		switch {
		case errors.Is(err, store.ErrNotHeld):
			return err
		case stopRequested:
			return errStopRequested
		case err == nil:
			tracker.stored(checkpoint)
		case !failing:
			log.Warn("checkpoints fail; the run goes on", "error", err)
		}
		failing = err != nil
	}
	return nil
}

// persist repeats a step for as long as the database is away.
func persist(ctx context.Context, step func() error) error {
	for {
		if err := step(); !store.Unreachable(err) || !pause(ctx, retryEvery) {
			return err
		}
	}
}
