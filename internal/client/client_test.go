package client

import (
	"bytes"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/testkit"
)

func connect(t *testing.T, patience time.Duration, notices io.Writer, serve http.HandlerFunc) *Client {
	server := httptest.NewServer(serve)
	t.Cleanup(server.Close)
	c, err := New(Config{Server: server.URL, APIKey: "secret", Patience: patience, Notices: notices})
	testkit.Check(t, err)
	return c
}

func TestASubmissionIsRepeatedWholeAndUnderOneKey(t *testing.T) {
	var mutex sync.Mutex
	var requests []string
	var notices bytes.Buffer
	c := connect(t, time.Minute, &notices, func(w http.ResponseWriter, r *http.Request) {
		mutex.Lock()
		defer mutex.Unlock()
		body, _ := io.ReadAll(r.Body)
		requests = append(
			requests,
			fmt.Sprintf("%s %s key=%s; %s", r.URL, r.Header.Get("Authorization"), r.Header.Get("Idempotency-Key"), body),
		)
		switch len(requests) {
		case 1:
			w.WriteHeader(http.StatusServiceUnavailable)
		case 2:
			w.Header().Set("Content-Length", "100")
			_, _ = io.WriteString(w, `{"id": "cut`)
		default:
			_, _ = io.WriteString(w, `{"id": "whole"}`)
		}
	})
	run, err := c.Submit(
		t.Context(),
		Submission{Files: []intake.File{{Name: "a.csv", Data: []byte("orders")}}, Options: api.Options{Workers: new(3)}},
	)
	testkit.Check(t, err)
	testkit.Equal(t, "the run", run.ID, "whole")
	mutex.Lock()
	defer mutex.Unlock()
	testkit.Equal(t, "the requests", len(requests), 3)
	testkit.Equal(t, "the different requests", len(slices.Compact(requests)), 1)
	testkit.Contains(t, requests[0], "workers=3", "Bearer secret", "orders")
	testkit.Equal(t, "a lack of a key", strings.Contains(requests[0], "key=;"), false)
	testkit.Equal(t, "the notices", strings.Count(notices.String(), "retrying"), 1)
}

func TestFaultsKeepTheServersWordsAndTheirKind(t *testing.T) {
	for _, c := range []struct {
		status      int
		body, words string
		invalid     bool
	}{
		{400, `{"detail": "two faults", "errors": ["row 2", "row 5"]}`, "row 5", true},
		{413, `{"detail": "too many jobs"}`, "too many jobs", true},
		{401, `{"detail": "give a key"}`, "401 Unauthorized: give a key", false},
		{503, `{"detail": "the database is away"}`, "the database is away", false},
		{502, `<html>`, "502 Bad Gateway", false},
		{200, `<html>`, "cannot be read", false},
	} {
		_, err := connect(t, 0, io.Discard, func(w http.ResponseWriter, _ *http.Request) {
			w.WriteHeader(c.status)
			_, _ = io.WriteString(w, c.body)
		}).Schedule(t.Context(), "run")
		testkit.Contains(t, fmt.Sprint(err), c.words)
		testkit.Equal(t, fmt.Sprint("the user's fault at ", c.status), fault.KindOf(err) == fault.Invalid, c.invalid)
	}
}

func TestAServerMustBeAURL(t *testing.T) {
	for _, server := range []string{"localhost:8080", "ftp://localhost", "http://"} {
		_, err := New(Config{Server: server})
		testkit.Contains(t, fmt.Sprint(err), "give a URL")
	}
}
