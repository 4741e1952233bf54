package main

import (
	"fmt"
	"io"
	"net/http"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
)

var loadClient = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 64}}

// serveForLoad has the defaults that users get.
func serveForLoad(b *testing.B) *site { return serve(b, fmt.Sprint("--cpus=", runtime.NumCPU())) }

// timed skips the check against the contract, which would cost more than the request.
func (s *site) timed(line, body string) time.Duration {
	method, path, _ := strings.Cut(line, " ")
	request, err := http.NewRequestWithContext(s.t.Context(), method, s.url+path, strings.NewReader(body))
	testkit.Check(s.t, err)
	started := time.Now()
	response, err := loadClient.Do(request)
	testkit.Check(s.t, err)
	_, err = io.Copy(io.Discard, response.Body)
	took := time.Since(started)
	testkit.Check(s.t, err)
	testkit.Check(s.t, response.Body.Close())
	if response.StatusCode != http.StatusOK && response.StatusCode != http.StatusCreated {
		s.t.Errorf("%s: %s", line, response.Status)
	}
	return took
}

// milliseconds returns a percentile of so many requests in a row.
func (s *site) milliseconds(percentile, requests int, line, body string) float64 {
	times := make([]time.Duration, requests)
	for i := range times {
		times[i] = s.timed(line, body)
	}
	slices.Sort(times)
	return times[requests*percentile/100].Seconds() * 1000
}

func BenchmarkSubmitToResult(b *testing.B) {
	s := serveForLoad(b)
	for b.Loop() {
		b.ReportMetric(s.milliseconds(50, 200, "POST /v1/solve?wait=10", twoJobs), "median-ms")
	}
}

func BenchmarkThousandRunsFrom32Clients(b *testing.B) {
	const runs = 1000
	s, small := serveForLoad(b), text(b, generatedFile(b, "--jobs=8"))
	for b.Loop() {
		var sent atomic.Int32
		var clients sync.WaitGroup
		for range 32 {
			clients.Go(func() {
				for sent.Add(1) <= runs {
					s.timed("POST /v1/solve?wait=60", small)
				}
			})
		}
		clients.Wait()
	}
	b.ReportMetric(float64(runs*b.N)/b.Elapsed().Seconds(), "runs/s")
	testkit.Equal(
		b,
		"runs completed at the first attempt",
		s.count(`SELECT count(*) FROM runs WHERE status = 'completed' AND attempts = 1`),
		runs*b.N,
	)
	testkit.Eventually(
		b,
		"each run has ended once",
		func() bool { return strings.Count(s.stderr.String(), `msg="run ended"`) == runs*b.N },
	)
}

func BenchmarkReadWhileSolving(b *testing.B) {
	s := serveForLoad(b)
	id := as[api.Run](s.call("POST /v1/solve?time_limit=3600&prove=false", text(b, generatedFile(b))), 202).ID
	s.working(id, 1)
	for b.Loop() {
		b.ReportMetric(s.milliseconds(99, 2000, "GET /v1/runs/"+id, ""), "p99-ms")
	}
}

func BenchmarkPageOfRuns(b *testing.B) {
	s := serveForLoad(b)
	s.call("POST /v1/solve?iterations=1&wait=60&labels=team=paint", s.paintLine()).is(200)
	pages := map[string]string{
		"all":        "",
		"status":     "status=completed",
		"label":      "label=team=paint",
		"rare-label": "label=team=none",
	}
	for _, stored := range []int{10_000, 100_000} {
		s.count(fmt.Sprintf(`
			WITH copies AS (
				INSERT INTO runs SELECT copy.*
				FROM (SELECT runs AS model FROM runs LIMIT 1) r, generate_series(1, %d - (SELECT count(*) FROM runs)) n,
					jsonb_populate_record(model, jsonb_build_object('id', md5(n || random()::text))) copy RETURNING 1)
			SELECT count(*) FROM copies`, stored))
		_, err := testkit.Connect(b, s.database).Exec(b.Context(), `VACUUM ANALYZE`)
		testkit.Check(b, err)
		b.Run(strconv.Itoa(stored), func(b *testing.B) {
			for b.Loop() {
				for name, query := range pages {
					b.ReportMetric(s.milliseconds(50, 100, "GET /v1/runs?"+query, ""), name+"-ms")
				}
			}
		})
	}
}

func BenchmarkLargestUpload(b *testing.B) {
	s, body := serveForLoad(b), text(b, generatedFile(b, "--jobs=5000"))
	for b.Loop() {
		s.timed("POST /v1/instances", body)
	}
	b.ReportMetric(s.megabytes("VmHWM"), "peak-MB")
	b.ReportMetric(float64(len(body))/1e6, "body-MB")
}
