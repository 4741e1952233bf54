package main

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"net"
	"net/http"
	"strings"
	"testing"

	"github.com/parptm/parptm/internal/testkit"
)

func TestKeysGuardAllButHealthAndThePage(t *testing.T) {
	t.Parallel()
	s := serve(t, "--api-keys=first-secret,second-secret", "--log-level=debug")
	for _, path := range []string{"/v1/runs", "/v1/benchmarks", "/metrics", "/openapi.json"} {
		testkit.Equal(t, "the challenge", s.call("GET "+path, "").is(401).header.Get("WWW-Authenticate"), "Bearer")
		s.call("GET "+path, "", "Authorization: Bearer first-secret-not").is(401)
		s.call("GET "+path, "", "Authorization: Basic first-secret").is(401)
		s.call("GET "+path, "", "Authorization: Bearer second-secret", "Host: plans.example").is(200)
	}
	for _, path := range []string{"/healthz", "/readyz", "/", "/assets/app.js"} {
		s.call("GET "+path, "").is(200)
	}
	s.call("GET /assets/../v1/runs", "").is(404)
	s.call("GET /v1/runs/first-secret", "").is(401)
	testkit.Contains(t, finish(t, exitFailure, "submit", sample("orders.csv"), "--server", s.url).stderr.String(), "401")
	finish(t, 0, "submit", sample("orders.csv"), "--server", s.url, "--api-key=first-secret")
	testkit.Equal(t, "whether a key was logged", strings.Contains(s.stderr.String(), "-secret"), false)
}

func TestWithoutKeysOnlyThisMachinesOwnPagesGetIn(t *testing.T) {
	t.Parallel()
	testkit.Contains(
		t,
		finish(t, exitBadInput, "serve", "--listen=0.0.0.0:0").stderr.String(),
		"--api-keys",
		"--allow-unauthenticated",
	)
	s := serve(t)
	for _, header := range []string{"Host: plans.example", "Host: localhost.example", "Sec-Fetch-Site: cross-site",
		"Origin: http://plans.example"} {
		s.call("POST /v1/solve", twoJobs, header).is(403)
		s.call("GET /v1/runs", "", header).is(403)
	}
	s.call("GET /", "", "Sec-Fetch-Site: cross-site").is(200)
	s.call("GET /v1/runs", "", "Host: localhost:9", "Sec-Fetch-Site: same-origin").is(200, `"items":[]`)
}

// open starts an upload, and sends only the first part of its body.
func (s *site) open(length int, start string) net.Conn {
	conn, err := new(net.Dialer).DialContext(s.t.Context(), "tcp", strings.TrimPrefix(s.url, "http://"))
	testkit.Check(s.t, err)
	s.t.Cleanup(func() { _ = conn.Close() })
	_, err = fmt.Fprintf(
		conn,
		"POST /v1/instances HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n%s",
		length,
		start,
	)
	testkit.Check(s.t, err)
	return conn
}

func statusOn(t *testing.T, conn net.Conn) int {
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	testkit.Check(t, err)
	testkit.Check(t, response.Body.Close())
	return response.StatusCode
}

func packed(t *testing.T, content string) string {
	var data bytes.Buffer
	w := gzip.NewWriter(&data)
	_, err := w.Write([]byte(content))
	testkit.Check(t, err)
	testkit.Check(t, w.Close())
	return data.String()
}

func TestLimits(t *testing.T) {
	t.Parallel()
	s := serve(
		t,
		"--no-worker",
		"--max-jobs=3",
		"--max-body-bytes=100000",
		"--max-queue-depth=3",
		"--max-batch-size=2",
		"--client-timeout=1s",
	)
	s.call("POST /v1/instances", s.paintLine()).is(413, "limit of 3 jobs")
	testkit.Equal(t, "a large claim", statusOn(t, s.open(1<<40, "")), 413)
	testkit.Equal(t, "a stalled upload", statusOn(t, s.open(1000, "{")), 408)
	for _, encoding := range []string{"identity", "gzip"} {
		s.call("POST /v1/instances", packed(t, twoJobs+strings.Repeat(" ", 100_000)), "Content-Encoding: "+encoding).
			is(413, "100000")
		s.call("POST /v1/instances", packed(t, twoJobs), "Content-Encoding: "+encoding).is(201)
	}
	s.call("POST /v1/batches", `{"instance_ids": ["a"], "seeds": [1, 2, 3]}`).is(413, "limit for a batch is 2")
	s.call("POST /v1/batches", `{"instance_ids": ["a", "b"], "option_sets": [{"pinned": ["`+strings.Repeat("x",
		60_000)+`"]}]}`).
		is(413, "split the batch")
	s.call("POST /v1/solve?wait=1.5", twoJobs, "Idempotency-Key: first").is(202)
	s.call("POST /v1/solve", twoJobs).is(202)
	s.call("POST /v1/solve", twoJobs).is(202)
	testkit.Equal(t, "Retry-After", s.call("POST /v1/solve", twoJobs).is(429, "limit of 3").header.Get("Retry-After"), "2")
	s.call("POST /v1/solve", twoJobs, "Idempotency-Key: first").is(202)
	s.call("POST /v1/solve?queue=batch", twoJobs).is(202)
	testkit.Equal(t, "instances", s.count(`SELECT count(*) FROM instances`), 6)
}

func TestLargeUploadsTakeTurns(t *testing.T) {
	t.Parallel()
	s := serve(t, "--no-worker", "--max-large-uploads=1")
	// More than the sockets can hold, so the server has read past 8 MiB when the write returns.
	first := s.open(1<<27, strings.Repeat(" ", 48<<20))
	large := packed(t, twoJobs+strings.Repeat(" ", 9<<20))
	s.call("POST /v1/instances", large).is(429, "large uploads")
	s.call("POST /v1/instances", twoJobs).is(201)
	testkit.Check(t, first.Close())
	testkit.Eventually(t, "the place is free", func() bool { return s.call("POST /v1/instances", large).status == 201 })
}

func TestAWorkerServesOnlyItsStatus(t *testing.T) {
	t.Parallel()
	worker := startWorker(t, testkit.Database(t), "--metrics-listen=127.0.0.1:0")
	s := &site{process: worker, url: worker.logged(`url=(\S+)`)[1]}
	s.call("GET /readyz", "").is(200)
	s.call("GET /metrics", "").is(200, "parptm_pool_busy_threads 0")
	s.call("GET /v1/runs", "").is(404)
}
