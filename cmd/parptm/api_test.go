package main

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
)

func TestABenchmarkGetsItsOptimumAndPRDs(t *testing.T) {
	t.Parallel()
	file := text(t, testkit.Benchmarks(t, "wtsds/wt_sds_41.instance"))
	s := serve(t)
	run := as[api.Run](s.call("POST /v1/solve?stop_at_bound=optimal&seed=1&time_limit=50&wait=60", file), http.StatusOK)
	testkit.Equal(t, "the objective", run.Result.Objective, "69102")
	testkit.Equal(t, "the reason", *run.Result.StopReason, "bound")
	testkit.Equal(t, "the schedule's objective", run.Schedule.Objective, "69102")
	s.call("GET /v1/runs/"+run.ID, "").
		is(200, `"name":"optimal","prd":0,`, `"name":"parptm-paper","prd":-0.2166`,
			`"name":"cicirello-smith-2005","prd":-5.5648`)
	s.call("GET /v1/instances/"+run.InstanceID, "").is(200, `"benchmark":"wt_sds_41"`)
	s.call("PUT /v1/instances/"+run.InstanceID+"/bounds/optimal", `{"value": 1}`).is(409, "published")
	all := as[api.BenchmarkList](s.call("GET /v1/benchmarks", ""), 200)
	testkit.Equal(t, "benchmarks", len(all.Items), 516)
	testkit.Equal(t, "the best run", all.Items[40].Best.RunID, run.ID)
	s.call("GET /v1/benchmarks?suite=wt50&limit=1&cursor=124", "").is(200, "wt50_125", `"next_cursor":null`)
}

func TestAnInstanceFromUploadToDeletion(t *testing.T) {
	t.Parallel()
	s := serve(t)
	id := s.instance(twoJobs)
	path := "/v1/instances/" + id
	run := as[api.Run](s.call("POST /v1/runs?wait=60", `{"instance_id": "`+id+`", "options": {"pinned": ["B"]}}`), 200)
	testkit.Equal(
		t,
		"the pinned result",
		fmt.Sprintln(run.Result.Sequence, run.Result.Objective, run.Result.Optimal),
		"[B A] 124 true\n",
	)

	s.call("PUT "+path+"/bounds/last%20week", `{"value": 99.2}`).is(200)
	s.call("GET /v1/runs/"+run.ID, "").is(200, `{"gap":24.8,"name":"last week","prd":25,"value":99.2}`)
	s.call("POST "+path+"/evaluate", `{"sequence": ["A", "B"]}`).
		is(200, `"objective":73`, `"previous":"A","setup":7`, `"earliest_due_date":124`)
	s.call("POST "+path+"/evaluate", `{"sequence": ["A", "A", "C"]}`).
		is(400, `missing jobs: \"B\"`, `unknown jobs: \"C\"`, `repeated jobs: \"A\"`)
	for format, start := range map[string]string{"json": `{"jobs"`, "csv": "position,id,previous", "xlsx": "PK",
		"svg": "<svg"} {
		testkit.Equal(
			t,
			"the start of "+format,
			s.call("GET /v1/runs/"+run.ID+"/schedule?format="+format, "").is(200).body[:len(start)],
			start,
		)
	}
	s.call("DELETE "+path+"/bounds/last%20week", "").is(204)
	s.call("DELETE "+path+"/bounds/last%20week", "").is(404)
	s.call("DELETE "+path, "").is(409, "force=true")
	s.call("DELETE "+path+"?force=true", "").is(204)
	s.call("GET /v1/runs/"+run.ID, "").is(404)
	s.call("GET /v1/instances", "").is(200, `"items":[]`)
}

func TestTablesComeAsMultipart(t *testing.T) {
	t.Parallel()
	s := serve(t)
	body, header := form(t, "jobs", sample("orders-excel-europe.csv"), "setups", sample("changeovers-list.csv"))
	s.call("POST /v1/solve?wait=60&start=2027-03-15T06:00", body, header).
		is(200, `"objective":935`, "Customer", `"start_at":"2027-03-15T06:00:00"`)
	s.call("POST /v1/solve", body[:len(body)-20], header).is(400, "truncated")
	s.call("POST /v1/solve?wait=60&start=2027-03-15T06:00", text(t, sample("plan.xlsx"))).is(200, `"objective":935`)
	body, header = form(t, "orders", sample("orders.csv"))
	s.call("POST /v1/solve", body, header).is(400, "orders", "jobs")
}

func TestBadRequestsAreNamedAndStoreNothing(t *testing.T) {
	t.Parallel()
	s := serve(t)
	for query, cause := range map[string]string{
		"timelimit=2": "timelimit", "time_limit=soon": "time_limit", "time_limit=0": "time_limit",
		"time_limit=NaN": "time_limit",
		"time_limit=1e9": "limit of 86400", "seed=1&seed=2": "seed", "islands=65": "limit of 64",
		"population_size=1": "population_size",
		"algorithm=tabu":    "ptm-plus", "pinned=A,Z": `\"Z\"`, "stop_at_bound=optimal": "stop_at_bound",
		"target=-1": "target",
		"labels=x":  "key=value", "wait=-1": "wait", "name=%00": "name", "name=%zz": "query", "priority=5": "priority",
		"time_unit=weeks": "time_unit",
	} {
		r := s.call("POST /v1/solve?"+query, twoJobs).is(400, cause)
		testkit.Equal(t, "the media type", r.header.Get("Content-Type"), "application/problem+json")
	}
	s.call("POST /v1/solve", twoJobs[:50]).is(400, "truncated")
	s.call("POST /v1/instances", "").is(400, "empty")
	s.call("POST /v1/runs", `{"instance_id": "x", "options": {"tabu": 1}}`).is(400, "tabu")
	s.call("POST /v1/runs", `{"instance_id": "x", "options": {"seed": "x"}}`).is(400, "options.seed", "whole number")
	s.call("POST /v1/runs", `{"instance_id": "\u0000"}`).is(404)
	s.call("POST /v1/batches", `{"instance_ids": []}`).is(400, "instance_ids")
	s.call("GET /v1/runs?max_prd=1", "").is(400, "bound")
	s.call("GET /v1/runs?cursor=x", "").is(400, "cursor")
	s.call("GET /v1/runs/nothing/events", "").is(404)
	s.call("POST /v1/runs/nothing/stop", "").is(404)
	s.call("GET /v2", "").is(404, "openapi.json")
	testkit.Equal(t, "Allow", s.call("GET /v1/solve", "").is(405).header.Get("Allow"), "POST")
	testkit.Equal(
		t,
		"rows",
		s.count(`SELECT (SELECT count(*) FROM instances) + (SELECT count(*) FROM parptm_river.river_job)`),
		0,
	)
}

func TestRunsAreFilteredAndPaged(t *testing.T) {
	t.Parallel()
	s := serve(t)
	var ids []string
	var middle api.Run
	for i := range 5 {
		run := as[api.Run](s.call(fmt.Sprintf("POST /v1/solve?wait=60&labels=odd=%d,o'clock=%%25", i%2), twoJobs), 200)
		s.call("PUT /v1/instances/"+run.InstanceID+"/bounds/mine", fmt.Sprintf(`{"value": %d}`, []int{0, 50, 73, 100,
			146}[i])).
			is(200)
		ids = append(ids, run.ID)
		if i == 2 {
			middle = run
		}
	}
	for query, want := range map[string]string{
		"": "43210", "label=odd=1": "31", "label=o'clock&label=odd=0": "420", "label=even": "", "status=queued": "",
		"status=completed":                 "43210",
		"instance_id=" + middle.InstanceID: "2", "batch_id=none": "", "bound=mine&max_prd=0": "432",
		"bound=mine&min_prd=-27": "321", "bound=other": "",
		"created_after=" + url.QueryEscape(middle.CreatedAt.Format(time.RFC3339Nano)):  "43",
		"created_before=" + url.QueryEscape(middle.CreatedAt.Format(time.RFC3339Nano)): "10",
	} {
		got := ""
		for cursor := new(""); cursor != nil; {
			page := as[api.RunList](s.call("GET /v1/runs?limit=2&"+query+"&cursor="+*cursor, ""), 200)
			for _, run := range page.Items {
				got += fmt.Sprint(slices.Index(ids, run.ID))
			}
			cursor = page.NextCursor
		}
		testkit.Equal(t, "the runs for "+query, got, want)
	}
}

func TestAKeyCreatesOnce(t *testing.T) {
	t.Parallel()
	s := serve(t, "--no-worker")
	id := s.instance(twoJobs)
	for path, body := range map[string]string{
		"/v1/solve": twoJobs, "/v1/instances": twoJobs, "/v1/runs": `{"instance_id": "` + id + `"}`,
		"/v1/batches": `{"instance_ids": ["` + id + `"]}`,
	} {
		var rivals sync.WaitGroup
		locations := make([]string, 8)
		for i := range locations {
			rivals.Go(func() { locations[i] = s.call("POST "+path, body, "Idempotency-Key: "+path).header.Get("Location") })
		}
		rivals.Wait()
		if len(slices.Compact(locations)) != 1 || locations[0] == "" {
			t.Errorf("%s created %q", path, locations)
		}
	}
	s.call("POST /v1/solve?seed=1", twoJobs, "Idempotency-Key: /v1/solve").is(422, "another request")
	s.call("POST /v1/solve", strings.Replace(twoJobs, "81", "82", 1), "Idempotency-Key: /v1/solve").is(422)
	s.call("POST /v1/instances", twoJobs, "Idempotency-Key: /v1/solve").is(422)
	testkit.Equal(t, "runs", s.count(`SELECT count(*) FROM runs`), 3)
	testkit.Equal(t, "River jobs", s.count(`SELECT count(*) FROM parptm_river.river_job`), 3)
	testkit.Equal(t, "instances", s.count(`SELECT count(*) FROM instances`), 3)
}

func TestEventsCrossProcessesAndResume(t *testing.T) {
	t.Parallel()
	s := serve(t, "--no-worker")
	id := s.submit("time_limit=1")
	streams := make([]string, 200)
	var watchers sync.WaitGroup
	for i := range streams {
		watchers.Go(func() { streams[i] = s.call("GET /v1/runs/"+id+"/events", "").body })
	}
	testkit.Eventually(t, "all watch", func() bool { return s.openFiles() > len(streams) })
	if connections := s.count(
		`SELECT count(*) FROM pg_stat_activity WHERE datname = current_database()`,
	); connections > 20 {
		t.Errorf("the watchers take %d connections", connections)
	}
	startWorker(t, s.database)
	watchers.Wait()
	late := s.call("GET /v1/runs/"+id+"/events", "").is(200, "id: 1\nevent: improved", `{"status":"completed"}`).body
	done := late[strings.LastIndex(late, "event: "):]
	testkit.Contains(t, done, "event: done", `"objective":`+s.run(id).Result.Objective.String())
	for _, stream := range streams {
		testkit.Equal(t, "improvements", strings.Count(stream, "event: improved"), strings.Count(late, "event: improved"))
		testkit.Equal(t, "whether it ends with done", strings.HasSuffix(stream, done), true)
	}
	testkit.Contains(t, strings.Join(streams, ""), `{"status":"queued"}`, `{"status":"running"}`)
	_, afterFirst, _ := strings.Cut(late, "\n\n")
	testkit.Equal(t, "the resumed stream", s.call("GET /v1/runs/"+id+"/events", "", "Last-Event-ID: 1").body, afterFirst)
}

// openFiles counts the server's descriptors, of which each watcher holds one.
func (s *site) openFiles() (n int) {
	_, metric, _ := strings.Cut(s.call("GET /metrics", "").body, "\nprocess_open_fds ")
	_, err := fmt.Sscan(metric, &n)
	testkit.Check(s.t, err)
	return n
}

func TestABatchSummarisesItsOptionSets(t *testing.T) {
	t.Parallel()
	s := serve(t)
	first, second := s.instance(twoJobs), s.instance(twoJobs)
	s.call("PUT /v1/instances/"+first+"/bounds/mine", `{"value": 100}`).is(200)
	request := fmt.Sprintf(
		`{"instance_ids": [%q, %q], "seeds": [1, 2, 3], "option_sets": [{}, {"pinned": ["B"]}]}`,
		first,
		second,
	)
	s.call("POST /v1/batches", strings.Replace(request, second, "missing", 1)).is(404)
	testkit.Equal(t, "runs of the refused batch", s.count(`SELECT count(*) FROM runs`), 0)
	path := "/v1/batches/" + as[api.Batch](s.call("POST /v1/batches", request), 202).ID
	// The objectives are 73 and 124, against 100.
	s.call("GET "+path+"?wait=60", "").is(200, `"completed":12`, `"status":"completed"`,
		`{"aprd":-27,"left_out":3,"name":"mine","reached":3,"runs":3}`,
		`{"aprd":24,"left_out":3,"name":"mine","reached":0,"runs":3}`)
	s.call("GET "+path+"?format=csv", "").
		is(200, "option_set,options,runs,wall_seconds,cpu_seconds,bound,aprd,reached,left_out", ",mine,-27,3,3\n")
	s.call("GET /v1/batches", "").is(200, `"total":12`)
}

func TestBatchWorkNeverHoldsUpASingleRun(t *testing.T) {
	t.Parallel()
	s := serve(t)
	request := `{"instance_ids": ["` + s.instance(
		s.paintLine(),
	) + `"], "seeds": [1, 2, 3], "option_sets": [{"time_limit": 3600, "prove": false}]}`
	path := "/v1/batches/" + as[api.Batch](s.call("POST /v1/batches", request), 202).ID
	s.logged("run started")
	testkit.Equal(t, "the single run", s.ended(s.submit("iterations=3")).Status, api.StatusCompleted)
	s.call("GET "+path, "").is(200, `"queued":2,"running":1`)
	s.call("GET /metrics", "").
		is(200, `parptm_queue_depth{queue="batch"} 2`, `parptm_runs_total{outcome="completed"}`, `parptm_pool_threads 1`,
			`parptm_queue_wait_seconds_count{queue="default"} 1`,
			`parptm_http_request_duration_seconds_count{route="POST /v1/batches",status="202"} 1`)
	s.call("POST "+path+"/stop", "").is(200, `"stopped":3`, `"status":"stopped"`)
}

func TestPrioritiesOrderAQueue(t *testing.T) {
	t.Parallel()
	s := serve(t, "--no-worker")
	last, first := s.submit("iterations=1&priority=4"), s.submit("iterations=1&priority=1")
	startWorker(t, s.database)
	testkit.Equal(t, "whether priority 1 went first", s.ended(first).StartedAt.Before(*s.ended(last).StartedAt), true)
}

func TestOldRunsExpire(t *testing.T) {
	t.Parallel()
	s := serve(t, "--retention=1s", "--lease=1s", "--batch-slots=0")
	kept, waiting := s.instance(twoJobs), s.submit("queue=batch")
	s.submit("iterations=1")
	testkit.Eventually(
		t,
		"the run and its instance are gone",
		func() bool { return s.count(`SELECT count(*) FROM instances`) == 2 },
	)
	s.call("GET /v1/instances/"+kept, "").is(200)
	testkit.Equal(t, "the waiting run", s.run(waiting).Status, api.StatusQueued)
}
