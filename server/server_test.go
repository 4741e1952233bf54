package server

import (
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store"
	"github.com/parptm/parptm/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

const orders = "id,duration,due\nA,5,0\nB,3,0\n"

// site is a server without workers, so its runs stay queued.
type site struct {
	t   *testing.T
	url string
}

func newSite(t *testing.T, keys ...string) site {
	db, err := store.Open(t.Context(), testkit.Database(t), testkit.Quiet)
	testkit.Check(t, err)
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	testkit.Check(t, err)
	limits := Limits{
		Run:           runs.LocalLimits,
		Jobs:          3,
		BatchSize:     4,
		QueueDepth:    2,
		LargeUploads:  1,
		BodyBytes:     1000,
		ClientTimeout: time.Minute,
	}
	served := make(chan error)
	go func() {
		served <- Serve(t.Context(), listener, Config{Store: db, Log: testkit.Quiet, Metrics: prometheus.NewRegistry(),
			APIKeys: keys, Limits: limits})
	}()
	t.Cleanup(func() {
		testkit.Check(t, <-served)
		db.Close()
	})
	return site{t, "http://" + listener.Addr().String()}
}

// open sends a request such as "GET /v1/runs", and returns the answer's body unread.
func (s site) open(status int, line, body string, headers ...string) io.ReadCloser {
	s.t.Helper()
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequestWithContext(s.t.Context(), method, s.url+path, strings.NewReader(body))
	testkit.Check(s.t, err)
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		request.Header.Set(name, value)
	}
	response, err := http.DefaultClient.Do(request)
	testkit.Check(s.t, err)
	s.t.Cleanup(func() { _ = response.Body.Close() })
	testkit.Equal(s.t, "the status of "+line, response.StatusCode, status)
	return response.Body
}

func (s site) read(body io.Reader) string {
	data, err := io.ReadAll(body)
	testkit.Check(s.t, err)
	return string(data)
}

func (s site) call(status int, line, body string, headers ...string) string {
	s.t.Helper()
	return s.read(s.open(status, line, body, headers...))
}

// submit returns the path of a new run.
func (s site) submit() string {
	var run api.Run
	testkit.Check(s.t, json.Unmarshal([]byte(s.call(202, "POST /v1/solve", orders)), &run))
	return "/v1/runs/" + run.ID
}

func TestAStreamEndsWithDoneOnceForEachWatcher(t *testing.T) {
	s := newSite(t)
	run := s.submit()
	watched := s.open(200, "GET "+run+"/events", "")
	s.call(200, "POST "+run+"/stop", "")
	last := fmt.Sprintf("id: %d\nevent: done", lastEventID)
	testkit.Contains(t, s.read(watched), `"status":"queued"`, last)
	testkit.Contains(t, s.call(200, "GET "+run+"/events", ""), last)
	testkit.Contains(t, s.call(200, "GET "+run+"/events", "", "Last-Event-ID: 7"), last)
	s.call(204, "GET "+run+"/events", "", fmt.Sprint("Last-Event-ID: ", lastEventID))
}

func TestAStreamSaysThatItsRunWasDeleted(t *testing.T) {
	s := newSite(t)
	run := s.submit()
	watched := s.open(200, "GET "+run+"/events", "")
	s.call(204, "DELETE "+run, "")
	testkit.Contains(t, s.read(watched), "event: deleted\n")
	s.call(404, "GET "+run+"/events", "")
}

func TestThePreviewHasAnUploadsLimitsAndKeys(t *testing.T) {
	const key = "Authorization: Bearer secret"
	s := newSite(t, "secret")
	for route, status := range map[string]int{"POST /v1/instances": 201, "POST /v1/preview": 200, "POST /v1/solve": 202} {
		s.call(401, route, orders)
		s.call(status, route, orders, key)
		testkit.Contains(t, s.call(413, route, orders+strings.Repeat(" ", 1000), key), "1000")
		testkit.Contains(t, s.call(413, route, orders+"C,1,1\nD,1,1\n", key), "jobs")
	}
}

func TestAFullQueueStoresNothing(t *testing.T) {
	s := newSite(t)
	s.submit()
	s.submit()
	before := s.call(200, "GET /v1/instances", "")
	s.call(429, "POST /v1/solve", orders+"C,1,1\n")
	testkit.Equal(t, "the instances", s.call(200, "GET /v1/instances", ""), before)
}

func TestWrongRequestsAreToldWhy(t *testing.T) {
	s := newSite(t)
	testkit.Contains(t, s.call(400, "POST /v1/solve?workers=65", orders), "workers", "64")
	testkit.Contains(t, s.call(400, "POST /v1/solve?wait=-1", orders), "wait")
	testkit.Contains(t, s.call(400, "GET /v1/runs?cursor=x", ""), "next_cursor")
	testkit.Contains(t, s.call(404, "GET /v1/runs/none", ""), "no run")
	testkit.Contains(t, s.call(405, "PUT /v1/runs", ""), "PUT")
}
