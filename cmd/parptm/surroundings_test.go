package main

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/localpg"
	"github.com/parptm/parptm/internal/testkit"
)

// serveBehind runs a server whose way to its database is another than the test's.
func serveBehind(t testing.TB, database, way string, arguments ...string) *site {
	s := launch(t, append(arguments, "--database-url", way)...)
	s.database = database
	return s
}

func TestOutagesLongerThanALeaseCostNoAttempt(t *testing.T) {
	t.Parallel()
	// The server keeps its connection, and so sees the lease lapse.
	s := serve(t, "--no-worker", shortLease)
	relay := testkit.NewRelay(t, s.database, 0)
	worker := startWorker(t, relay.URL, shortLease)
	id := s.submit("time_limit=3600")
	before := s.working(id, 1)
	for outage := range 4 {
		relay.SetDown(true)
		testkit.Eventually(t, "the run is queued again", func() bool { return s.run(id).Status == api.StatusQueued })
		relay.SetDown(false)
		testkit.Eventually(
			t,
			"the run is resumed",
			func() bool { return strings.Count(worker.stderr.String(), "resumed=true") > outage },
		)
		noWorse(t, s.working(id, 1), before)
	}
}

func TestARunKeepsItsWorkerThroughAnOutageOfAll(t *testing.T) {
	t.Parallel()
	database := testkit.Database(t)
	relay := testkit.NewRelay(t, database, 0)
	s := serveBehind(t, database, relay.URL, shortLease)
	id := s.submit("time_limit=3600")
	s.working(id, 1)
	const lapsed = `SELECT count(*) FROM runs WHERE lease_until < now()`
	relay.SetDown(true)
	testkit.Eventually(t, "the lease lapses", func() bool { return s.count(lapsed) == 1 })
	relay.SetDown(false)
	testkit.Eventually(t, "the lease is renewed", func() bool { return s.count(lapsed) == 0 })
	testkit.Equal(t, "the epoch", s.count(`SELECT epoch FROM runs`), 1)
}

func TestTheServiceWorksAgainAfterItsConnectionsFallSilent(t *testing.T) {
	t.Parallel()
	database := testkit.Database(t)
	relay := testkit.NewRelay(t, database, 0)
	s := serveBehind(t, database, relay.URL)
	id := s.submit("time_limit=2")
	s.working(id, 1)
	relay.Silence()
	silenced := time.Now()
	testkit.Eventually(t, "the run is read, and has ended", func() bool {
		return strings.Contains(s.call("GET /v1/runs/"+id, "").body, `"status":"completed"`)
	})
	testkit.Eventually(
		t,
		"a new run is solved",
		func() bool { return s.call("POST /v1/solve?wait=60", twoJobs).status == http.StatusOK },
	)
	t.Log("all works again after", time.Since(silenced))
	testkit.Equal(t, "attempts", s.run(id).Attempts, 1)
}

func TestCrowdsOfClientsDoNotStarveALeaseOnADistantDatabase(t *testing.T) {
	t.Parallel()
	database := testkit.Database(t)
	finish(t, 0, "migrate", "--database-url", database)
	s := serveBehind(t, database, testkit.NewRelay(t, database, 200*time.Millisecond).URL, "--lease=4s")
	id := s.submit("time_limit=3600")
	s.working(id, 1)
	var clients sync.WaitGroup
	for range 400 {
		clients.Go(func() { s.timed("GET /v1/runs/"+id, "") })
	}
	clients.Wait()
	testkit.Equal(t, "the epoch", s.count(`SELECT epoch FROM runs WHERE lease_until > now()`), 1)
}

func TestTheJobsOfAnotherApplicationAreNeverTouched(t *testing.T) {
	t.Parallel()
	database := testkit.Database(t)
	pool, err := pgxpool.New(t.Context(), database)
	testkit.Check(t, err)
	defer pool.Close()
	migrator, err := rivermigrate.New(riverpgxv5.New(pool), &rivermigrate.Config{Logger: testkit.Quiet})
	testkit.Check(t, err)
	_, err = migrator.Migrate(t.Context(), rivermigrate.DirectionUp, nil)
	testkit.Check(t, err)
	_, err = pool.Exec(t.Context(), `
		INSERT INTO river_job (kind, args, queue, max_attempts, state, attempted_at, finalized_at) VALUES
			('mail', '{}', 'default', 3, 'available', NULL, NULL),
			('mail', '{}', 'default', 3, 'running', now() - interval '9 days', NULL),
			('mail', '{}', 'batch', 3, 'completed', now() - interval '9 days', now() - interval '9 days')`)
	testkit.Check(t, err)
	const jobs = `SELECT hashtext(string_agg(j::text, '' ORDER BY id)) FROM river_job j`
	before := (&site{process: &process{t: t}, database: database}).count(jobs)

	s := serveBehind(t, database, database, shortLease)
	s.call("POST /v1/solve?wait=60", twoJobs).is(200)
	s.ended(s.submit("time_limit=3"))
	testkit.Equal(t, "the hash of its jobs", s.count(jobs), before)
}

func TestEverythingWorksBehindPgBouncerInTransactionMode(t *testing.T) {
	t.Parallel()
	database := testkit.Database(t)
	pooled := testkit.Pooler(t, database, "transaction", 4)
	rival := start(t, "migrate", "--database-url", pooled)
	s := serveBehind(t, database, pooled, "--no-worker", shortLease)
	testkit.Equal(t, "the exit code of a migration beside it", rival.wait(), 0)
	workers := []*process{startWorker(t, pooled, shortLease), startWorker(t, pooled, shortLease)}

	var clients sync.WaitGroup
	for client := range 16 {
		clients.Go(func() {
			s.call("POST /v1/solve?wait=60", twoJobs, fmt.Sprint("Idempotency-Key: ", client/2)).is(200, `"objective":73`)
		})
	}
	clients.Wait()
	testkit.Equal(t, "the runs", s.count(`SELECT count(*) FROM runs`), 8)
	batch := as[api.Batch](
		s.call("POST /v1/batches", `{"instance_ids": ["`+s.instance(twoJobs)+`"], "seeds": [1, 2]}`),
		202,
	)
	s.call("GET /v1/batches/"+batch.ID+"?wait=60", "").is(200, `"completed":2`)
	plant := as[api.Run](s.call("POST /v1/solve?time_limit=0.5", s.plant()), 202)
	s.call("GET /v1/runs/"+plant.ID+"/events", "").is(200, "event: improved", "event: done")
	s.call("GET /v1/runs?status=completed&label=a=b", "").is(200)

	id := s.submit("workers=2&time_limit=3600")
	before := s.shared(id, 2)
	for _, worker := range workers {
		worker.kill()
	}
	last := startWorker(t, pooled, shortLease)
	noWorse(t, s.shared(id, 3), before)
	s.call("POST /v1/runs/"+id+"/stop", "").is(200, `"status":"stopped"`)
	for _, p := range append(workers, last, s.process) {
		if log := p.stderr.String(); strings.Contains(log, "level=ERROR") || strings.Contains(log, "SQLSTATE") {
			t.Error(log)
		}
	}
}

func TestAServerAndAWorkerFitPgBouncersDefaultPoolInSessionMode(t *testing.T) {
	t.Parallel()
	database := testkit.Database(t)
	pooled := testkit.Pooler(t, database, "session", 20)
	s := serveBehind(t, database, pooled)
	s.logged("session mode.*connections=10")
	startWorker(t, pooled)
	var clients sync.WaitGroup
	for range 60 {
		clients.Go(func() { s.timed("POST /v1/solve?wait=60", twoJobs) })
	}
	clients.Wait()
	testkit.Equal(t, "the runs completed", s.count(`SELECT count(*) FROM runs WHERE status = 'completed'`), 60)
}

func TestASchemasNameMayHaveAHyphen(t *testing.T) {
	t.Parallel()
	database, r := testkit.Database(t), newReceiver(t)
	_, err := testkit.Connect(t, database).Exec(t.Context(), `CREATE SCHEMA "plant-2"`)
	testkit.Check(t, err)
	s := serveBehind(t, database, database+"&search_path=%22plant-2%22", r.flags()...)
	r.hears(s, as[api.Run](s.call("POST /v1/solve?wait=60&"+r.option(), twoJobs), 200).ID, api.StatusCompleted)
	testkit.Equal(t, "the runs in that schema", s.count(`SELECT count(*) FROM "plant-2".runs`), 1)
}

func TestConnectionsToAPrimaryThatTurnsReadOnlyAreDropped(t *testing.T) {
	t.Parallel()
	// The setting is the whole server's, so the test has one of its own.
	cluster, err := localpg.Start(t.Context(), t.TempDir(), testkit.Quiet)
	testkit.Check(t, err)
	t.Cleanup(cluster.Stop)
	s, operator := serveBehind(t, cluster.URL, cluster.URL), testkit.Connect(t, cluster.URL)
	run := func(statements ...string) {
		for _, statement := range statements {
			_, err := operator.Exec(t.Context(), statement)
			testkit.Check(t, err)
		}
	}
	const demote, reload = `ALTER SYSTEM SET default_transaction_read_only = on`, `SELECT pg_reload_conf()`
	solves := func() bool { return s.call("POST /v1/solve?wait=60", twoJobs).status == http.StatusOK }
	run(`SET default_transaction_read_only = off`, demote, reload)
	testkit.Eventually(t, "it is not ready", func() bool { return s.call("GET /readyz", "").status == 503 })
	s.call("POST /v1/solve", twoJobs).is(503)
	run(`ALTER SYSTEM RESET ALL`, reload)
	testkit.Eventually(t, "it solves again", solves)

	// Now only new connections can write, as if they reached the new primary.
	run(`ALTER DATABASE postgres SET default_transaction_read_only = off`, demote, reload)
	failedOver := time.Now()
	const stale = `SELECT count(*) FROM pg_stat_activity
		WHERE backend_type = 'client backend' AND backend_start < '%s'
			AND query NOT ILIKE '%%listen%%' AND query <> '-- ping'`
	testkit.Eventually(t, "only the operator's old connection is left", func() bool {
		return solves() && s.count(fmt.Sprintf(stale, failedOver.Format(time.RFC3339Nano))) == 1
	})
	t.Log("all works again after", time.Since(failedOver))
	s.call("GET /readyz", "").is(200)
}
