package main

import (
	"fmt"
	"io"
	"net/http"
	"runtime"
	"slices"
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
	s.sign(request)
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

// manyRuns copies a run to 200,000 with an instance each, as /v1/solve stores them: one a minute, every tenth of
// another team, and the oldest half in batches of 100.
const manyRuns = `
	CREATE TEMP TABLE copies AS SELECT n, now() - n * interval '1 minute' AS at,
		CASE WHEN n % 10 = 0 THEN 'press' ELSE 'default' END AS team,
		('01000000-0000-7000-8000-' || lpad((200000 - n)::text, 12, '0'))::uuid AS id
	FROM generate_series(199999, 1, -1) n;
	INSERT INTO instances SELECT copy.* FROM (SELECT i AS model FROM instances i) m, copies c,
		jsonb_populate_record(model, jsonb_build_object(
			'id', c.id, 'team', team, 'name', 'Week ' || n || ' of Köln', 'created_at', at, 'document', NULL)) copy;
	INSERT INTO batches (id, name, option_sets)
		SELECT id, 'Trial ' || n, '[{}]' FROM copies WHERE n > 100000 AND n % 100 = 99;
	INSERT INTO runs SELECT copy.* FROM (SELECT r AS model FROM runs r) m, copies c,
		jsonb_populate_record(model, jsonb_build_object(
			'id', c.id, 'instance_id', c.id, 'team', team, 'created_at', at, 'objective', 453 + n % 1000, 'history', '[]'::jsonb,
			'labels', jsonb_build_object('line', 'paint', 'order', 'A-' || n), 'option_set', 0,
			'batch_id', CASE WHEN n > 100000 AND team = 'default' THEN
				'01000000-0000-7000-8000-' || lpad((200000 - n / 100 * 100 - 99)::text, 12, '0') END)) copy;
	INSERT INTO parptm_audit (team, key_id, action, object_id) SELECT team, 'anonymous', 'run.created', id FROM copies`

func BenchmarkLists(b *testing.B) {
	s := serveForLoad(b)
	s.call("POST /v1/solve?iterations=1&wait=60", text(b, testkit.Benchmarks(b, "wtsds/wt_sds_1.instance"))).is(200)
	for _, statement := range []string{manyRuns, `VACUUM ANALYZE`} {
		_, err := testkit.Connect(b, s.database).Exec(b.Context(), statement)
		testkit.Check(b, err)
	}
	const old = "01000000-0000-7000-8000-000000000101"
	for _, list := range []string{
		"runs", "runs?cursor=" + old, "runs?status=completed", "runs?status=failed", "runs?label=line=paint",
		"runs?label=order=A-199001", "runs?label=none", "runs?q=week", "runs?q=a-199001", "runs?q=none", "runs?q=K%C3%96LN",
		"runs?q=%C3%A4", "runs?q=none&status=completed", "runs?instance_id=" + old, "runs?batch_id=" + old,
		"runs?parent_id=" + old, "runs?created_before=2001-01-01T00:00:00Z", "runs?created_after=2101-01-01T00:00:00Z",
		"runs?bound=optimal", "runs?bound=optimal&max_prd=0", "runs?bound=optimal&min_prd=900", "runs?bound=none",
		"instances", "instances?q=none", "instances?q=%C3%A4", "instances?name=none", "instances?fingerprint=none",
		"batches", "batches?q=none", "benchmarks", "audit", "audit?object_id=" + old, "mappings",
	} {
		b.Run(list, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(s.milliseconds(50, 11, "GET /v1/"+list, ""), "median-ms")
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
