package jobs

import (
	"context"
	"errors"
	"time"

	"github.com/riverqueue/river"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/trace"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/store"
	"github.com/parptm/parptm/internal/tracing"
)

// callsAtOnce bounds the webhooks that one process waits for. They take no run's slot.
const callsAtOnce = 32

// courier calls webhooks.
type courier struct {
	river.WorkerDefaults[store.WebhookJob]
	Config
}

// NextRetry doubles the pause from a second to an hour. With a job's 84 attempts, that comes to three days.
func (*courier) NextRetry(job *river.Job[store.WebhookJob]) time.Time {
	doublings := min(max(job.Attempt-1, 0), 12)
	return time.Now().Add(min(time.Second<<doublings, time.Hour))
}

func (c *courier) Work(ctx context.Context, job *river.Job[store.WebhookJob]) error {
	var run api.Run
	var traceparent string
	err := persist(ctx, func() (err error) {
		run, traceparent, err = c.Store.Undelivered(ctx, job.Args.RunID)
		return err
	})
	if errors.Is(err, store.ErrNotHeld) {
		return nil
	}
	if err != nil {
		return err
	}

	failure := c.call(tracing.Under(ctx, traceparent), run)
	if failure != nil && ctx.Err() != nil {
		return river.JobSnooze(0)
	}
	delivery := api.Delivery{Status: api.DeliveryStatusDelivered, Attempts: run.Webhook.Attempts + 1}
	delivery.LastAttemptAt = new(time.Now())
	if failure != nil {
		delivery.Status, delivery.LastError = api.DeliveryStatusPending, new(failure.Error())
		if job.Attempt >= job.MaxAttempts {
			delivery.Status = api.DeliveryStatusFailed
		}
		c.Log.Warn("a webhook failed", "run_id", run.ID, "attempts", delivery.Attempts, "error", failure)
	}

	writing, cancel := outliving(ctx)
	defer cancel()
	return errors.Join(failure, persist(writing, func() error { return c.Store.StoreDelivery(writing, run.ID, delivery) }))
}

func (c *courier) call(ctx context.Context, run api.Run) error {
	ctx, span := tracing.Tracer.Start(ctx, "webhook", tracing.OfRun(run.ID), trace.WithSpanKind(trace.SpanKindClient))
	defer span.End()
	err := c.Webhooks.Send(ctx, run)
	if err != nil {
		span.SetStatus(codes.Error, err.Error())
	}
	return err
}
