package store

import (
	"context"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/optional"
)

// WebhookQueue is River's queue of WebhookJobs.
const WebhookQueue = "webhook"

// WebhookJob is the River job that tells of a run's end. A trigger inserts it. Its JSON is a stored format.
type WebhookJob struct {
	RunID string `json:"run_id"`
}

// Kind names the job to River.
func (WebhookJob) Kind() string { return "parptm_webhook" }

// Undelivered reads a run whose webhook has yet to be called. It fails with ErrNotHeld if there is none.
func (s *Store) Undelivered(ctx context.Context, runID string) (run api.Run, traceparent string, err error) {
	row, err := s.on(s.background).PendingDelivery(ctx, runID)
	if err != nil {
		return run, "", orNotHeld(err)
	}
	run, err = s.Team(row.Team, "").Run(ctx, runID)
	if fault.KindOf(err) == fault.NotFound {
		err = ErrNotHeld
	}
	return run, optional.Value(row.Traceparent), err
}

// StoreDelivery notes how the call of a run's webhook went.
func (s *Store) StoreDelivery(ctx context.Context, runID string, delivery api.Delivery) error {
	return s.on(s.background).StoreDelivery(ctx, &delivery, runID)
}

// ReviveDeliveries queues those again that were taken longer ago than silence, by a process that must have died.
func (s *Store) ReviveDeliveries(ctx context.Context, silence time.Duration) error {
	return s.on(s.background).ReviveDeliveries(ctx, silence)
}
