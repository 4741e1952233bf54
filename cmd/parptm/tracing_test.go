package main

import (
	"encoding/hex"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"syscall"
	"testing"

	collector "go.opentelemetry.io/proto/otlp/collector/trace/v1"
	otlp "go.opentelemetry.io/proto/otlp/trace/v1"
	"google.golang.org/protobuf/proto"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
)

func TestOneTraceRunsFromTheCallerThroughTheQueueToTheSolve(t *testing.T) {
	t.Parallel()
	const traceID, callerSpan = "4bf92f3577b34da6a3ce929d0e0e4736", "00f067aa0ba902b7"
	var sent output
	var spans sync.Map
	receiver := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(io.TeeReader(r.Body, &sent))
		var export collector.ExportTraceServiceRequest
		testkit.Equal(t, "the error in decoding", proto.Unmarshal(body, &export), nil)
		for _, resource := range export.GetResourceSpans() {
			for _, span := range resource.GetScopeSpans()[0].GetSpans() {
				if hex.EncodeToString(span.GetTraceId()) == traceID {
					spans.Store(span.GetName(), span)
				}
			}
		}
	}))
	t.Cleanup(receiver.Close)

	variables := append(environment(), "OTEL_EXPORTER_OTLP_ENDPOINT="+receiver.URL, "DATABASE_URL="+testkit.Database(t))
	hooks := newReceiver(t)
	arguments := append(hooks.flags(), "--listen=127.0.0.1:0", "--no-worker", "--api-keys=api-secret")
	server := startIn(t, variables, program(t), append([]string{"serve"}, arguments...)...)
	s := &site{process: server, url: server.logged(`msg=ready.* url=(\S+)`)[1], key: "api-secret"}
	worker := startIn(t, variables, program(t), "worker")
	parent := "Traceparent: 00-" + traceID + "-" + callerSpan + "-01"
	id := as[api.Run](s.call("POST /v1/solve?wait=60&"+hooks.option(), twoJobs, parent), 200).ID
	hooks.hears(s, id, api.StatusCompleted)
	for _, p := range []*process{server, worker} {
		p.signal(syscall.SIGTERM)
		p.wait()
	}

	named := func(name string) *otlp.Span {
		found, _ := spans.Load(name)
		span, _ := found.(*otlp.Span)
		return span
	}
	request := named("POST /v1/solve")
	testkit.Equal(t, "the request's parent", hex.EncodeToString(request.GetParentSpanId()), callerSpan)
	for _, name := range []string{"queue", "solve", "webhook"} {
		testkit.Equal(t, "the parent of "+name, string(named(name).GetParentSpanId()), string(request.GetSpanId()))
		testkit.Contains(t, named(name).String(), id)
	}
	all := sent.String()
	testkit.Equal(t, "whether a secret is sent",
		strings.Contains(all, "api-secret") || strings.Contains(all, "hush"), false)
}
