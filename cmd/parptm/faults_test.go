package main

import (
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/testkit"
)

func noWorse(t *testing.T, later, earlier api.Run) {
	t.Helper()
	if problem.Rat(later.Result.Objective).Cmp(problem.Rat(earlier.Result.Objective)) > 0 {
		t.Errorf("the stored cost rose from %s to %s", earlier.Result.Objective, later.Result.Objective)
	}
}

func TestStopKeepsTheBestPlan(t *testing.T) {
	t.Parallel()
	s := serve(t, "--no-worker")
	worker := startWorker(t, s.database)
	running, queued := s.submit("time_limit=3600"), s.submit("time_limit=3600")
	before := s.working(running, 1)
	s.call("POST /v1/runs/"+queued+"/stop", "").is(200, `"status":"stopped"`, `"attempts":0`)
	s.call("GET /v1/runs/"+queued+"/schedule", "").is(409)
	for range 2 {
		noWorse(
			t,
			as[api.Run](
				s.call("POST /v1/runs/"+running+"/stop", "").is(200, `"status":"stopped"`, `"stop_reason":"stopped"`),
				200,
			),
			before,
		)
	}

	// The one slot is free again, and is after a deletion and a stop that the worker sleeps through.
	deleted := s.working(s.submit("time_limit=3600"), 1).ID
	s.call("DELETE /v1/runs/"+deleted, "").is(204)
	frozen := s.working(s.submit("time_limit=3600"), 1).ID
	worker.signal(syscall.SIGSTOP)
	s.call("POST /v1/runs/"+frozen+"/stop", "").is(200, `"status":"stopped"`, `"objective"`)
	worker.signal(syscall.SIGCONT)
	testkit.Equal(t, "the next run", s.ended(s.submit("iterations=1")).Status, api.StatusCompleted)
}

func TestAKilledWorkersRunGoesOnWithTheTimeLeft(t *testing.T) {
	t.Parallel()
	s := serve(t, "--no-worker", shortLease)
	worker := startWorker(t, s.database, shortLease)
	id := s.submit("time_limit=3600")
	before := s.working(id, 1)
	worker.kill()
	// As if it had run for nearly its hour, which a fresh start would take again.
	s.count(`UPDATE runs SET elapsed = 3599.5 RETURNING 1`)
	startWorker(t, s.database, shortLease).logged("resumed=true")
	after := s.ended(id)
	noWorse(t, after, before)
	if after.Status != api.StatusCompleted || after.Attempts != 2 || after.Result.ElapsedSeconds < 3600 {
		t.Errorf("the run is %s after %d attempts and %v s", after.Status, after.Attempts, after.Result.ElapsedSeconds)
	}
}

func TestAFrozenWorkerCannotOverwriteItsSuccessor(t *testing.T) {
	t.Parallel()
	s := serve(t, "--no-worker", shortLease)
	frozen := startWorker(t, s.database, shortLease)
	id := s.submit("time_limit=4")
	s.working(id, 1)
	frozen.signal(syscall.SIGSTOP)
	startWorker(t, s.database)
	testkit.Equal(t, "attempts", s.ended(id).Attempts, 2)
	before := s.call("GET /v1/runs/"+id, "").is(200, `"status":"completed"`).body
	frozen.signal(syscall.SIGCONT)
	frozen.logged("run left")
	testkit.Equal(t, "the run", s.call("GET /v1/runs/"+id, "").body, before)
}

func TestARunThatKeepsKillingItsWorkersFails(t *testing.T) {
	t.Parallel()
	s := serve(t, "--no-worker", shortLease)
	id := s.submit("time_limit=3600")
	for attempt := 1; attempt <= 3; attempt++ {
		worker := startWorker(t, s.database, shortLease)
		s.working(id, attempt)
		worker.kill()
	}
	s.call("GET /v1/runs/"+id+"?wait=60", "").is(200, `"status":"failed"`, "3 attempts", `"objective"`)
	testkit.Eventually(t, "no River job is left open", func() bool {
		return s.count(`SELECT count(*) FROM parptm_river.river_job WHERE finalized_at IS NULL`) == 0
	})
}

func TestARunWhoseJobWasTakenButNeverClaimedIsQueuedAgain(t *testing.T) {
	t.Parallel()
	s := serve(t, "--no-worker", shortLease)
	id := s.submit("iterations=1")
	s.count(`UPDATE parptm_river.river_job SET state = 'running', attempted_at = now(), attempt = 1 RETURNING 1`)
	startWorker(t, s.database)
	testkit.Equal(t, "the run", s.ended(id).Status, api.StatusCompleted)
}

func TestSIGTERMHandsRunsBack(t *testing.T) {
	t.Parallel()
	s := serve(t, "--no-worker")
	id := s.submit("time_limit=3600")
	for range 4 {
		worker := startWorker(t, s.database)
		before := s.working(id, 1)
		worker.signal(syscall.SIGTERM)
		testkit.Equal(t, "the exit code", worker.wait(), 0)
		after := s.run(id)
		testkit.Equal(t, "the status", after.Status, api.StatusQueued)
		noWorse(t, after, before)
	}
}

func TestARunOnIterationsIsTheSameHereThereAndAfterAHandBack(t *testing.T) {
	t.Parallel()
	s, file := serve(t, "--no-worker"), generatedFile(t)
	local := decode[api.Result](
		t,
		finish(t, 0, "solve", file, "--json", "--seed=5", "--islands=2", "--iterations=150", "--cpus=2").stdout.String(),
	)
	id := as[api.Run](s.call("POST /v1/solve?seed=5&islands=2&iterations=150", text(t, file)), 202).ID
	first := startWorker(t, s.database)
	first.logged("run started")
	first.signal(syscall.SIGTERM)
	startWorker(t, s.database)
	if remote := s.ended(id).Result; !slices.Equal(remote.Sequence, local.Sequence) || remote.Iterations != 150 {
		t.Errorf("the service gives %+v, and solve gives %+v", remote, local)
	}
}

func postmaster(t *testing.T, dir string) int {
	pid, err := strconv.Atoi(strings.Fields(text(t, filepath.Join(dir, "postgres", "postmaster.pid")))[0])
	testkit.Check(t, err)
	return pid
}

func TestARunOutlastsItsDatabase(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	s := launch(t, "--data-dir", dir)
	id := s.submit("time_limit=5")
	s.working(id, 1)
	// Without its version file the server cannot start, which holds the outage open.
	version := filepath.Join(dir, "postgres", "PG_VERSION")
	testkit.Check(t, os.Rename(version, version+".away"))
	testkit.Check(t, syscall.Kill(postmaster(t, dir), syscall.SIGQUIT))
	s.logged("checkpoints fail")
	testkit.Equal(t, "Retry-After", s.call("GET /v1/runs/"+id, "").is(503).header.Get("Retry-After"), "2")
	s.call("POST /v1/solve", twoJobs).is(503)
	s.call("GET /readyz", "").is(503)
	s.call("GET /healthz", "").is(200)
	testkit.Check(t, os.Rename(version+".away", version))
	testkit.Eventually(
		t,
		"the run completes",
		func() bool { return strings.Contains(s.call("GET /v1/runs/"+id, "").body, `"status":"completed"`) },
	)
	testkit.Eventually(
		t,
		"new runs are solved",
		func() bool { return s.call("POST /v1/solve?wait=60", twoJobs).status == http.StatusOK },
	)
}

func TestThePrivateDatabaseOutlastsKillsAndStopsWithTheService(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	s := launch(t, "--data-dir", dir, shortLease)
	id := s.submit("time_limit=3600")
	before := s.working(id, 1)
	s.kill()
	s = launch(t, "--data-dir", dir, shortLease)
	s.working(id, 2)
	testkit.Check(t, syscall.Kill(postmaster(t, dir), syscall.SIGKILL))
	s.kill()
	s = launch(t, "--data-dir", dir, shortLease)
	noWorse(t, s.working(id, 3), before)
	pid := postmaster(t, dir)
	s.signal(syscall.SIGTERM)
	testkit.Equal(t, "the exit code", s.wait(), 0)
	testkit.Equal(t, "signalling PostgreSQL", syscall.Kill(pid, 0), error(syscall.ESRCH))
}

func TestProcessesMigrateAtOnce(t *testing.T) {
	t.Parallel()
	database := testkit.Database(t)
	var rivals []*process
	for range 4 {
		rivals = append(rivals, start(t, "migrate", "--database-url", database))
	}
	for _, rival := range rivals {
		testkit.Equal(t, "the exit code", rival.wait(), 0)
	}
}
