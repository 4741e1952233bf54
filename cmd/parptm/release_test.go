package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
)

// The variables that name released binaries, which .ci/promises builds from git history.
const lastRelease, format1Release = "RELEASED_PARPTM", "FORMAT_1_PARPTM"

func released(t *testing.T, variable string) string {
	testkit.SkipIfShort(t)
	path := os.Getenv(variable)
	if path == "" {
		t.Skip(variable + " does not name a released binary")
	}
	return path
}

func withEachRelease(t *testing.T, test func(t *testing.T, program string)) {
	t.Parallel()
	for _, variable := range []string{lastRelease, format1Release} {
		t.Run(variable, func(t *testing.T) {
			t.Parallel()
			test(t, released(t, variable))
		})
	}
}

// keeps fails unless later has every value that earlier has, at the same place.
func keeps(t *testing.T, place string, earlier, later json.RawMessage) {
	t.Helper()
	switch earlier[0] {
	case '{':
		fields := decode[map[string]json.RawMessage](t, string(later))
		for name, value := range decode[map[string]json.RawMessage](t, string(earlier)) {
			if fields[name] == nil {
				t.Fatalf("%s has lost %s", place, name)
			}
			keeps(t, place+"."+name, value, fields[name])
		}
	case '[':
		before := decode[[]json.RawMessage](t, string(earlier))
		after := decode[[]json.RawMessage](t, string(later))
		testkit.Equal(t, "the length of "+place, len(after), len(before))
		for i := range min(len(before), len(after)) {
			keeps(t, place+"."+strconv.Itoa(i), before[i], after[i])
		}
	default:
		testkit.Equal(t, place, string(later), string(earlier))
	}
}

func TestADatabaseOfAReleaseOpensWhole(t *testing.T) { withEachRelease(t, opensWhole) }

func opensWhole(t *testing.T, program string) {
	database := testkit.Database(t)
	old := launchProgram(t, program, "--database-url", database, "--batch-slots=0")
	const request, key = "POST /v1/solve?iterations=3&seed=1&labels=team=paint&wait=60", "Idempotency-Key: first"
	done := as[api.Run](old.call(request, old.paintLine(), key), 200)
	old.call("PUT /v1/instances/"+done.InstanceID+"/bounds/mine", `{"value": 2500}`).is(200)
	waiting := as[api.Batch](
		old.call("POST /v1/batches", `{"instance_ids": ["`+old.instance(twoJobs)+`"], "seeds": [1, 2]}`),
		202,
	)
	handedBack := old.working(as[api.Run](old.call("POST /v1/solve?time_limit=3", old.paintLine()), 202).ID, 1)

	answers := map[string]string{}
	for _, path := range []string{"/v1/instances", "/v1/runs/" + done.ID, "/v1/runs/" + done.ID + "/schedule"} {
		answers[path] = old.call("GET "+path, "").is(200).body
	}
	old.signal(syscall.SIGTERM)
	old.wait()

	s := launch(t, "--database-url", database, "--api-keys=old-secret", "--admin-key="+adminKey).with("old-secret")
	s.call("GET /v1/me", "").is(200, `"team":"default"`)
	s.call("GET /v1/runs?q=PAINT&label=team", "").is(200, done.ID)
	s.with(adminKey).planner("press").call("GET /v1/runs/"+done.ID, "").is(404)
	for path, before := range answers {
		keeps(t, path, json.RawMessage(before), json.RawMessage(s.call("GET "+path, "").is(200).body))
	}
	testkit.Equal(t, "the run of a repeated request", as[api.Run](s.call(request, s.paintLine(), key), 200).ID, done.ID)
	s.call("GET /v1/batches/"+waiting.ID+"?wait=60", "").is(200, `"completed":2`)
	resumed := s.ended(handedBack.ID)
	testkit.Equal(t, "the run that was under way", resumed.Status, api.StatusCompleted)
	noWorse(t, resumed, handedBack)

	again := as[api.Run](s.call("POST /v1/runs/"+done.ID+"/replan?wait=60", `{"now": 30}`), 200)
	testkit.Equal(t, "the jobs of the new plan", len(again.Result.Sequence), len(done.Result.Sequence))
	b := openTab(t, s.url+"/#/runs/"+done.ID)
	b.signIn("old-secret")
	b.until("document.querySelector('#gantt')?.dataset.view")
	b.shows("Trial of")
}

func TestAReleasedCommandSubmitsToThisServer(t *testing.T) { withEachRelease(t, submits) }

func submits(t *testing.T, program string) {
	s := serve(t)
	plan := filepath.Join(t.TempDir(), "plan.csv")
	submit := startProgram(
		t,
		program,
		"submit",
		sample("orders.csv"),
		sample("changeovers-grid.csv"),
		"--server",
		s.url,
		"--max-objective=935",
		"--output",
		plan,
	)
	testkit.Equal(t, "the exit code", submit.wait(), 0)
	testkit.Contains(t, submit.stdout.String(), "Weighted tardiness: 935 (proved optimal")
	testkit.Equal(t, "the lines of the plan", strings.Count(text(t, plan), "\n"), 9)

	gated := startProgram(
		t,
		program,
		"submit",
		sample("orders.csv"),
		sample("changeovers-grid.csv"),
		"--server",
		s.url,
		"--max-objective=934",
	)
	testkit.Equal(t, "the exit code past the gate", gated.wait(), exitGate)
}

func TestAWorkerOfFormat1LeavesAPlantAlone(t *testing.T) {
	t.Parallel()
	database := testkit.Database(t)
	old := launchProgram(t, released(t, format1Release), "--database-url", database, shortLease)
	s := launch(t, "--database-url", database, "--no-worker", shortLease)
	s.database = database
	queued := as[api.Run](s.call("POST /v1/solve?iterations=1", s.plant()), 202)
	viaOld := as[api.Run](
		old.call("POST /v1/runs", `{"instance_id": "`+queued.InstanceID+`", "options": {"iterations": 1}}`),
		202,
	)
	old.logged("a run lost its worker")
	testkit.Equal(t, "the attempts so far", s.count(`SELECT sum(attempts) FROM runs`), 0)
	startWorker(t, database)
	for _, id := range []string{queued.ID, viaOld.ID} {
		testkit.Equal(t, "the machines", len(s.ended(id).Result.Machines), 3)
	}
}
