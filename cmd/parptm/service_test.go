package main

import (
	"bytes"
	"encoding/json"
	"io"
	"mime/multipart"
	"net/http"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/legacy"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
)

// site is a running server.
type site struct {
	*process
	url, database string
	// outdated is set for the released server, whose answers lack today's fields.
	outdated bool
	// key goes with every request, unless it is empty.
	key string
}

func serve(t testing.TB, arguments ...string) *site {
	database := testkit.Database(t)
	s := launch(t, append([]string{"--database-url", database}, arguments...)...)
	s.database = database
	return s
}

func launch(t testing.TB, arguments ...string) *site {
	return launchProgram(t, program(t), arguments...)
}

func launchProgram(t testing.TB, path string, arguments ...string) *site {
	p := startProgram(t, path, append([]string{"serve", "--listen=127.0.0.1:0", "--cpus=1"}, arguments...)...)
	return &site{process: p, outdated: path != program(t), url: p.logged(`msg=ready.* url=(\S+)`)[1]}
}

var contract = sync.OnceValues(func() (routers.Router, error) {
	spec, err := openapi3.NewLoader().LoadFromFile(testkit.Path("openapi.yaml"))
	if err != nil {
		return nil, err
	}
	return legacy.NewRouter(spec)
})

type reply struct {
	t      testing.TB
	status int
	header http.Header
	body   string
}

// call sends a request such as "GET /v1/runs", and checks the answer against openapi.yaml.
func (s *site) call(line, body string, headers ...string) reply {
	s.t.Helper()
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequestWithContext(s.t.Context(), method, s.url+path, strings.NewReader(body))
	testkit.Check(s.t, err)
	s.sign(request)
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		request.Header.Set(name, value)
		if name == "Host" {
			request.Host = value
		}
	}
	response, err := http.DefaultClient.Do(request)
	testkit.Check(s.t, err)
	defer func() { _ = response.Body.Close() }()
	data, err := io.ReadAll(response.Body)
	testkit.Check(s.t, err)

	router, err := contract()
	testkit.Check(s.t, err)
	if route, parameters, err := router.FindRoute(request); err == nil && !s.outdated {
		answer := &openapi3filter.ResponseValidationInput{
			RequestValidationInput: &openapi3filter.RequestValidationInput{
				Request:    request,
				Route:      route,
				PathParams: parameters,
			},
			Status: response.StatusCode,
			Header: response.Header,
			Options: &openapi3filter.Options{
				ExcludeResponseBody: !strings.Contains(response.Header.Get("Content-Type"), "json"),
			},
		}
		if err := openapi3filter.ValidateResponse(s.t.Context(), answer.SetBodyBytes(data)); err != nil {
			s.t.Errorf("%s breaks the contract: %v", line, err)
		}
	}
	return reply{s.t, response.StatusCode, response.Header, string(data)}
}

func (s *site) sign(request *http.Request) {
	if s.key != "" {
		request.Header.Set("Authorization", "Bearer "+s.key)
	}
}

// is ends the test on another status, and checks that the body has the parts.
func (r reply) is(status int, parts ...string) reply {
	r.t.Helper()
	if r.status != status {
		r.t.Fatalf("the status is %d, want %d: %.500s", r.status, status, r.body)
	}
	testkit.Contains(r.t, r.body, parts...)
	return r
}

func decode[T any](t testing.TB, text string) (value T) {
	t.Helper()
	testkit.Check(t, json.Unmarshal([]byte(text), &value))
	return value
}

func as[T any](r reply, status int) T {
	r.t.Helper()
	return decode[T](r.t, r.is(status).body)
}

func text(t testing.TB, path string) string { return string(testkit.Read(t, path)) }

func (s *site) paintLine() string { return text(s.t, example("paint-line.json")) }

// submit leaves the proof out, so that a run lasts as long as it is told to.
func (s *site) submit(query string) string {
	s.t.Helper()
	return as[api.Run](s.call("POST /v1/solve?prove=false&"+query, s.paintLine()), http.StatusAccepted).ID
}

func (s *site) run(id string) api.Run {
	s.t.Helper()
	return as[api.Run](s.call("GET /v1/runs/"+id, ""), http.StatusOK)
}

func (s *site) ended(id string) api.Run {
	s.t.Helper()
	return as[api.Run](s.call("GET /v1/runs/"+id+"?wait=60", ""), http.StatusOK)
}

// working waits until a run has stored a plan in the given attempt.
func (s *site) working(id string, attempt int) (run api.Run) {
	s.t.Helper()
	testkit.Eventually(s.t, "the run has a plan", func() bool {
		run = s.run(id)
		return run.Status == api.StatusRunning && run.Result != nil && run.Attempts == attempt
	})
	return run
}

func (s *site) instance(body string) string {
	s.t.Helper()
	return as[api.Instance](s.call("POST /v1/instances", body), http.StatusCreated).ID
}

// count reads one number from the database.
func (s *site) count(query string) (n int) {
	s.t.Helper()
	conn := testkit.Connect(s.t, s.database)
	testkit.Check(s.t, conn.QueryRow(s.t.Context(), query).Scan(&n))
	testkit.Check(s.t, conn.Close(s.t.Context()))
	return n
}

// form takes names and paths in turn, and returns a body and its header.
func form(t testing.TB, parts ...string) (body, header string) {
	var data bytes.Buffer
	writer := multipart.NewWriter(&data)
	for i := 0; i < len(parts); i += 2 {
		part, err := writer.CreateFormFile(parts[i], filepath.Base(parts[i+1]))
		testkit.Check(t, err)
		_, err = part.Write(testkit.Read(t, parts[i+1]))
		testkit.Check(t, err)
	}
	testkit.Check(t, writer.Close())
	return data.String(), "Content-Type: " + writer.FormDataContentType()
}

// twoJobs costs 73 in the order A, B, and 124 in the order B, A.
const twoJobs = `{"name": "line-2", "setup_times": [[0, 7], [30, 0]], "initial_setup_times": [5, 0], "jobs": [
	{"id": "A", "processing_time": 81, "due_date": 120, "weight": 4}, {"id": "B", "processing_time": 40, "due_date": 60}]}`
