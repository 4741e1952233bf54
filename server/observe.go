package server

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"github.com/prometheus/client_golang/prometheus"
	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/trace"
	"go.opentelemetry.io/otel/trace/noop"

	"github.com/parptm/parptm/internal/tracing"
)

const requestIDHeader = "X-Request-Id"

// observe gives each request an id, a line in the log, a span and a place in the
// metrics, and turns a panic into a 500.
func (s *server) observe() func(http.Handler) http.Handler {
	latency := prometheus.NewHistogramVec(prometheus.HistogramOpts{
		Name: "parptm_http_request_duration_seconds", Help: "The time to answer, waits and streams included.",
		Buckets: prometheus.ExponentialBuckets(0.001, 3, 11),
	}, []string{"route", "status"})
	s.Metrics.MustRegister(latency)
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(plain http.ResponseWriter, r *http.Request) {
			started, id, w := time.Now(), rand.Text(), middleware.NewWrapResponseWriter(plain, r.ProtoMajor)
			w.Header().Set(requestIDHeader, id)
			ctx := tracing.Under(r.Context(), r.Header.Get("Traceparent"))
			span := trace.Span(noop.Span{})
			if strings.HasPrefix(r.URL.Path, "/v1/") {
				ctx, span = tracing.Tracer.Start(ctx, "request", trace.WithSpanKind(trace.SpanKindServer))
			}
			defer func() {
				if value := recover(); value != nil {
					s.fail(w, r, fmt.Errorf("panic: %v\n%s", value, debug.Stack()))
				}
				route, status := "other", cmp.Or(w.Status(), http.StatusOK)
				if pattern := chi.RouteContext(r.Context()).RoutePattern(); pattern != "" {
					route = r.Method + " " + pattern
				}
				latency.WithLabelValues(route, strconv.Itoa(status)).Observe(time.Since(started).Seconds())
				endSpan(span, route, status, id)
				// The route stands for the path, where a client might have put a key.
				attributes := []slog.Attr{
					slog.String("request_id", id),
					slog.String("route", route),
					slog.Int("status", status),
					slog.Duration("took", time.Since(started)),
				}
				runID, ofRun := strings.CutPrefix(cmp.Or(w.Header().Get("Location"), r.URL.Path), runsPath)
				if ofRun && status < http.StatusBadRequest {
					runID, _, _ = strings.Cut(runID, "/")
					attributes = append(attributes, slog.String("run_id", runID))
				}
				level := slog.LevelInfo
				if !strings.HasPrefix(r.URL.Path, "/v1/") && status < http.StatusBadRequest {
					level = slog.LevelDebug
				}
				s.Log.LogAttrs(r.Context(), level, "request", attributes...)
			}()
			next.ServeHTTP(w, r.WithContext(ctx))
		})
	}
}

func endSpan(span trace.Span, route string, status int, requestID string) {
	defer span.End()
	span.SetName(route)
	span.SetAttributes(attribute.Int("http.response.status_code", status))
	span.SetAttributes(attribute.String("parptm.request.id", requestID))
	if method, pattern, known := strings.Cut(route, " "); known {
		span.SetAttributes(attribute.String("http.request.method", method), attribute.String("http.route", pattern))
	}
	if status >= http.StatusInternalServerError {
		span.SetStatus(codes.Error, http.StatusText(status))
	}
}
