package jobs

import (
	"context"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/trace"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store"
	"github.com/parptm/parptm/internal/tracing"
)

// startSpan continues the trace of the request that made the run.
func startSpan(ctx context.Context, name string, lease *store.Lease, at time.Time) trace.Span {
	place := trace.WithAttributes(
		attribute.String("parptm.team", lease.Team), attribute.String("parptm.queue", lease.Queue),
	)
	ctx = tracing.Under(ctx, lease.Traceparent)
	_, span := tracing.Tracer.Start(ctx, name, tracing.OfRun(lease.RunID), place, trace.WithTimestamp(at))
	return span
}

func traceWait(ctx context.Context, lease *store.Lease) {
	startSpan(ctx, "queue", lease, time.Now().Add(-lease.Waited)).End()
}

// traceSolve returns what ends the span. The ending is nil if the run was handed back.
func traceSolve(ctx context.Context, lease *store.Lease) func(*runs.Ending) {
	span := startSpan(ctx, "solve", lease, time.Now())
	return func(ending *runs.Ending) {
		defer span.End()
		if ending == nil {
			return
		}
		span.SetAttributes(
			attribute.String("parptm.run.status", string(ending.Status)),
			attribute.String("parptm.run.stop_reason", optional.Value(ending.StopReason)),
		)
		if ending.Status == api.StatusFailed {
			span.SetStatus(codes.Error, optional.Value(ending.Error))
		}
	}
}
