// Package tracing sends OpenTelemetry traces, if the usual variables ask for that.
package tracing

import (
	"cmp"
	"context"
	"log/slog"
	"os"
	"strings"
	"time"

	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracegrpc"
	"go.opentelemetry.io/otel/exporters/otlp/otlptrace/otlptracehttp"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/sdk/resource"
	sdk "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/trace"

	"github.com/parptm/parptm/internal/fault"
)

// Tracer makes spans, which go nowhere until Start has found an endpoint.
var Tracer = otel.Tracer("github.com/parptm/parptm")

// flushTime keeps a collector that is away from holding up an exit.
const flushTime = 2 * time.Second

// Start returns a function that sends the last spans.
func Start(ctx context.Context, log *slog.Logger) (flush func(), err error) {
	if !wanted() {
		return func() {}, nil
	}
	exporter, err := newExporter(ctx)
	if err != nil {
		return nil, err
	}
	named := resource.WithAttributes(attribute.String("service.name", "parptm"))
	origin, err := resource.New(ctx, named, resource.WithTelemetrySDK(), resource.WithFromEnv())
	if err != nil {
		return nil, fault.New(fault.Invalid, "OTEL_RESOURCE_ATTRIBUTES cannot be read: %v", err)
	}

	provider := sdk.NewTracerProvider(sdk.WithBatcher(exporter), sdk.WithResource(origin))
	otel.SetTracerProvider(provider)
	otel.SetErrorHandler(otel.ErrorHandlerFunc(func(err error) { log.Warn("tracing failed", "error", err) }))
	return func() {
		flushing, cancel := context.WithTimeout(context.WithoutCancel(ctx), flushTime)
		defer cancel()
		if err := provider.Shutdown(flushing); err != nil {
			otel.Handle(err)
		}
	}, nil
}

// setting reads a variable of the exporter, of which the one for traces comes first.
func setting(name string) string {
	return cmp.Or(os.Getenv("OTEL_EXPORTER_OTLP_TRACES_"+name), os.Getenv("OTEL_EXPORTER_OTLP_"+name))
}

func wanted() bool {
	exporter := os.Getenv("OTEL_TRACES_EXPORTER")
	if strings.EqualFold(os.Getenv("OTEL_SDK_DISABLED"), "true") || exporter == "none" {
		return false
	}
	return exporter != "" || setting("ENDPOINT") != ""
}

func newExporter(ctx context.Context) (sdk.SpanExporter, error) {
	if exporter := cmp.Or(os.Getenv("OTEL_TRACES_EXPORTER"), "otlp"); exporter != "otlp" {
		return nil, fault.New(fault.Invalid, "OTEL_TRACES_EXPORTER is %s: use otlp or none", fault.Quote(exporter))
	}
	switch protocol := setting("PROTOCOL"); protocol {
	case "", "http/protobuf", "http/json":
		return otlptracehttp.New(ctx)
	case "grpc":
		return otlptracegrpc.New(ctx)
	default:
		return nil, fault.New(fault.Invalid, "the OTLP protocol is %s: use http/protobuf or grpc", fault.Quote(protocol))
	}
}

const header = "traceparent"

// Parent is the traceparent of ctx's span, or empty.
func Parent(ctx context.Context) string {
	carrier := propagation.MapCarrier{}
	propagation.TraceContext{}.Inject(ctx, carrier)
	return carrier[header]
}

// Under returns a context whose spans are children of a traceparent. One that cannot be read is ignored.
func Under(ctx context.Context, traceparent string) context.Context {
	return propagation.TraceContext{}.Extract(ctx, propagation.MapCarrier{header: traceparent})
}

// OfRun marks a span as a run's.
func OfRun(id string) trace.SpanStartOption {
	return trace.WithAttributes(attribute.String("parptm.run.id", id))
}
