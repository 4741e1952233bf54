// Package jobs is the workers: they claim runs from River's queues, solve them,
// store checkpoints, and take over from workers that died. It serves the parptm
// command, and is not a library.
package jobs

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/riverqueue/river"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store"
	"github.com/parptm/parptm/internal/webhook"
	"github.com/parptm/parptm/solver"
)

// Config sets up one process's workers.
type Config struct {
	Store *store.Store
	Log   *slog.Logger
	// Pool is shared by all runs.
	Pool *solver.Pool
	// DefaultSlots and BatchSlots are the runs that each queue may have going at
	// once. A queue with 0 is left to other processes.
	DefaultSlots, BatchSlots int
	// Lease is how long a silent worker keeps its run.
	Lease time.Duration
	// Retention is how long ended runs are kept. 0 keeps them for ever.
	Retention time.Duration
	// Webhooks is nil if their calls are left to other processes.
	Webhooks *webhook.Sender
}

// handBackTime bounds the wait for the database at shutdown. A run that misses
// it is recovered when its lease lapses.
const handBackTime = 5 * time.Second

// Run works until ctx ends, and then hands its runs back.
func Run(ctx context.Context, config Config) error {
	return run(ctx, &worker{Config: config, solve: runs.Attempt.Solve})
}

func run(ctx context.Context, w *worker) error {
	queues := map[string]river.QueueConfig{}
	for queue, slots := range map[api.Queue]int{api.QueueDefault: w.DefaultSlots, api.QueueBatch: w.BatchSlots} {
		if slots > 0 {
			queues[string(queue)] = river.QueueConfig{MaxWorkers: slots}
			go w.takeTurns(ctx, string(queue), slots)
		}
	}
	if w.Webhooks != nil {
		queues[store.WebhookQueue] = river.QueueConfig{MaxWorkers: callsAtOnce}
	}
	if len(queues) == 0 {
		w.keepUp(ctx)
		return nil
	}
	workers := river.NewWorkers()
	river.AddWorker(workers, w)
	river.AddWorker(workers, &joiner{worker: w})
	river.AddWorker(workers, &courier{Config: w.Config})
	client, err := river.NewClient(w.Store.Driver(), &river.Config{
		Queues: queues, Workers: workers, Schema: w.Store.QueueSchema(), Logger: store.Warnings(w.Log),
		FetchCooldown: time.Millisecond, FetchPollInterval: w.pollInterval(), PollOnly: w.Store.Pooled(),
		// Leases do the work of River's timeout and rescue.
		JobTimeout: -1,
		// A reindex that is cut off leaves a broken index, and River then skips it for good.
		ReindexerTimeout: time.Hour,
	})
	if err != nil {
		return err
	}
	if err := persist(ctx, func() error { return client.Start(context.WithoutCancel(ctx)) }); err != nil {
		return err
	}
	w.keepUp(ctx)
	stopping, cancel := context.WithTimeout(context.WithoutCancel(ctx), handBackTime)
	defer cancel()
	if err := client.StopAndCancel(stopping); err != nil {
		w.Log.Warn("the workers did not stop in time", "error", err)
	}
	w.slots.clear(stopping)
	return nil
}

// pollInterval is longer where a poll only makes up for a lost notice.
func (c Config) pollInterval() time.Duration {
	if c.Store.Pooled() {
		return store.PollInterval
	}
	return 2 * store.PollInterval
}

// keepUp recovers and expires runs until ctx ends.
func (c Config) keepUp(ctx context.Context) {
	var expired time.Time
	for going := true; going; going = pause(ctx, c.Lease/5) {
		err := errors.Join(c.Store.Adopt(ctx), c.Store.Recover(ctx, c.Lease))
		if err == nil && c.Webhooks != nil {
			err = c.Store.ReviveDeliveries(ctx, webhook.Timeout+c.Lease)
		}
		if err == nil && c.Retention > 0 && time.Since(expired) > min(c.Retention, time.Minute) {
			expired, err = time.Now(), c.Store.Expire(ctx, c.Retention)
		}
		if err != nil && ctx.Err() == nil {
			c.Log.Warn("upkeep failed, and will be tried again", "error", err)
		}
	}
}

// pause reports whether ctx outlasted it.
func pause(ctx context.Context, length time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(length):
		return true
	}
}
