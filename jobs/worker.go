package jobs

import (
	"cmp"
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

var (
	errStopRequested  = errors.New("a user stopped the run")
	errEndedElsewhere = errors.New("another share has ended the run")
	errOthersGoOn     = errors.New("the run is left to its other shares")
)

type worker struct {
	river.WorkerDefaults[store.RunJob]
	Config
	solve func(runs.Attempt, context.Context) (solver.Result, error)
	slots slots
}

// outliving returns a context for writes, which outlive shutdown a little so that none is cut off halfway.
func outliving(ctx context.Context) (context.Context, context.CancelFunc) {
	writing, cancel := context.WithCancel(context.WithoutCancel(ctx))
	forget := context.AfterFunc(ctx, func() { time.AfterFunc(writeTime, cancel) })
	return writing, func() {
		forget()
		cancel()
	}
}

// Work returns nil once the run is claimed: from then on its row, not the River
// job, says what is left to do. ctx ends at shutdown.
func (w *worker) Work(ctx context.Context, job *river.Job[store.RunJob]) error {
	writing, cancel := outliving(ctx)
	defer cancel()
	var lease *store.Lease
	err := persist(writing, func() (err error) {
		if lease == nil {
			lease, err = w.Store.Claim(writing, job.Args.RunID, job.ID, w.Lease)
		}
		if err == nil && lease.Order.Spreads() {
			err = w.Store.Spread(writing, lease)
		}
		return err
	})
	switch {
	case errors.Is(err, store.ErrNotHeld):
	case err != nil:
		return err
	default:
		traceWait(ctx, lease)
		w.slots.occupy(ctx, lease, func(ctx context.Context) { w.work(ctx, lease, true) })
	}
	return nil
}

// work solves one share. The one that has claimed the run stores the options that it runs with.
func (w *worker) work(ctx context.Context, lease *store.Lease, claimed bool) {
	writing, cancel := outliving(ctx)
	defer cancel()
	lease.Order = lease.Order.On(w.Pool)
	tracker := newTracker(lease)
	if claimed {
		tracker.unsaved.Options = &lease.Order.Options
	}
	hold := newHold(w.Store, tracker)
	defer hold.trader.Wait()

	log := w.Log.With("run_id", lease.RunID)
	log.Info("run started", "resumed", lease.Stored.Best != nil)

	var outage outage
	endSpan := traceSolve(ctx, lease)
	ending := w.attempt(ctx, tracker, hold, &outage, log)
	endSpan(ending)
	err := persist(writing, func() error {
		last, err := tracker.checkpoint()
		if err != nil {
			return err
		}
		return outage.note(hold.release(writing, last.Checkpoint, ending))
	})
	if errors.Is(err, store.ErrNotHeld) && outage.excuses() {
		err = cmp.Or(persist(writing, func() error { return w.Store.Excuse(writing, lease) }), err)
	}
	switch {
	case errors.Is(err, errOthersGoOn):
		log.Info("share ended")
	case errors.Is(err, store.ErrNotHeld):
		log.Info("run left: it was stopped, deleted or taken over")
	case err != nil:
		log.Error("run left for recovery", "error", err)
	case ending != nil:
		log.Info("run ended", "status", ending.Status)
	case lease.Order.Spreads():
		log.Info("share ended")
	default:
		log.Info("run handed back")
	}
}

// outage counts the writes in a row that did not reach the database.
type outage int

func (o *outage) note(err error) error {
	if store.Unreachable(err) {
		*o++
	} else if err == nil {
		*o = 0
	}
	return err
}

// excuses is false for one failure alone, which a process also sees when it thaws.
func (o *outage) excuses() bool { return *o > 1 }

// attempt solves, with checkpoints, and says how the run ended, if it did.
func (w *worker) attempt(
	ctx context.Context,
	tracker *tracker,
	hold *hold,
	outage *outage,
	log *slog.Logger,
) *runs.Ending {
	ctx, interrupt := context.WithCancelCause(ctx)
	var saver sync.WaitGroup
	defer saver.Wait()
	defer interrupt(nil)
	saver.Go(func() { interrupt(saveCheckpoints(ctx, tracker, hold, outage, log)) })

	attempt, result, err := w.loadAndSolve(ctx, tracker, hold)
	tracker.stopClock()
	cutShort := result.StopReason == solver.StopCancelled || attempt.Problem == nil && ctx.Err() != nil
	switch {
	case cutShort && errors.Is(context.Cause(ctx), errStopRequested):
		return &runs.Ending{
			Status:     api.StatusStopped,
			StopReason: new(runs.ReasonStopped),
			Final:      true,
			Method:     result.Method,
		}
	case cutShort:
		return nil
	case err != nil:
		var stack string
		if panicked, ok := errors.AsType[interface {
			error
			Stack() string
		}](err); ok {
			stack = panicked.Stack()
		}
		log.Error("run failed", "error", err, "stack", stack)
		return &runs.Ending{Status: api.StatusFailed, Error: new(err.Error()), Final: true}
	default:
		own := result.StopReason == solver.StopIterations || result.StopReason == solver.StopStallLimit
		return &runs.Ending{
			Status: api.StatusCompleted, Optimal: result.Optimal, StopReason: attempt.StopReason(result), Final: !own,
			Method: result.Method, Warnings: attempt.Warnings(ctx, result),
		}
	}
}

func (w *worker) loadAndSolve(
	ctx context.Context,
	tracker *tracker,
	hold *hold,
) (attempt runs.Attempt, result solver.Result, err error) {
	defer func() {
		if value := recover(); value != nil {
			err = fmt.Errorf("the solver panicked: %v", value)
		}
	}()
	lease := tracker.lease
	var p *problem.Problem
	err = persist(ctx, func() (err error) {
		p, err = w.Store.Team(lease.Team, "").Problem(ctx, lease.InstanceID)
		return err
	})
	if err != nil {
		return attempt, result, fmt.Errorf("loading the instance: %w", err)
	}
	attempt = runs.Attempt{
		Order:     lease.Order,
		Problem:   p,
		Pool:      w.Pool,
		OnImprove: tracker.improve,
		Share:     hold.link(ctx, p),
	}
	attempt.Spent = tracker.begin(attempt)
	if best := lease.Stored.Best; best != nil {
		attempt.From = &best.Plan
	}
	result, err = w.solve(attempt, ctx)
	if err == nil {
		tracker.conclude(result)
	}
	return attempt, result, err
}

// saveCheckpoints returns the reason for which the solve must end.
func saveCheckpoints(ctx context.Context, tracker *tracker, hold *hold, outage *outage, log *slog.Logger) error {
	failing := false
	for pause(ctx, checkpointEvery) {
		checkpoint, err := tracker.checkpoint()
		if err != nil {
			return err
		}
		// Cancelling a query would cost its connection.
		saving, cancel := context.WithTimeout(context.WithoutCancel(ctx), writeTime)
		err = outage.note(hold.save(saving, checkpoint.Checkpoint))
		cancel()
		switch {
		case errors.Is(err, store.ErrNotHeld), errors.Is(err, errStopRequested), errors.Is(err, errEndedElsewhere):
			return err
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
