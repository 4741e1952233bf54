package main

import (
	"encoding/json"
	"fmt"
	"syscall"
	"testing"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
)

// queueBatch queues so many runs of an instance that lasts as long as it is told to.
func (s *site) queueBatch(runs int, timeLimit float64) string {
	seeds := make([]int, runs)
	for i := range seeds {
		seeds[i] = i
	}
	listed, err := json.Marshal(seeds)
	testkit.Check(s.t, err)
	body := fmt.Sprintf(`{"instance_ids": [%q], "seeds": %s, "option_sets": [{"time_limit": %v, "prove": false}]}`,
		s.instance(s.paintLine()), listed, timeLimit)
	return as[api.Batch](s.call("POST /v1/batches", body), 202).ID
}

func TestARunBehindAnotherTeamsThousandIsNext(t *testing.T) {
	t.Parallel()
	admin := serveTeams(t, "--no-worker", "--max-queue-depth=1000")
	paint, press := admin.planner("paint"), admin.planner("press")
	paint.queueBatch(1000, 0.2)
	paint.call("POST /v1/solve?queue=batch", twoJobs).is(429)
	batch := press.queueBatch(3, 0.2)
	startWorker(t, admin.database)
	press.call("GET /v1/batches/"+batch+"?wait=60", "").is(200, `"completed":3`)
	const firstSix = `SELECT count(*) FROM (SELECT team FROM runs ORDER BY started_at LIMIT 6) r WHERE team = 'press'`
	testkit.Equal(t, "the second team's runs among the first six", admin.count(firstSix), 3)
}

func TestADayLongRunGivesWayToAnotherTeamAndGoesOn(t *testing.T) {
	t.Parallel()
	admin := serveTeams(t)
	paint, press := admin.planner("paint"), admin.planner("press")
	paint.queueBatch(1000, 86400)
	long := paint.awaitRunning()
	before := paint.working(long, 1)
	urgent := as[api.Run](press.call("POST /v1/solve?queue=batch&priority=4&wait=60", twoJobs), 200)
	t.Log("it started after", urgent.StartedAt.Sub(urgent.CreatedAt))

	admin.logged("resumed=true")
	after := paint.working(long, 1)
	noWorse(t, after, before)
	testkit.Equal(t, "whether it kept its time", after.Result.ElapsedSeconds >= 3, true)
	testkit.Equal(t, "the runs that ever started", admin.count(`SELECT count(started_at) FROM runs`), 2)
}

func (s *site) awaitRunning() string {
	var running []api.Run
	testkit.Eventually(s.t, "a run is going", func() bool {
		running = as[api.RunList](s.call("GET /v1/runs?status=running", ""), 200).Items
		return len(running) > 0
	})
	return running[0].ID
}

func TestAnUrgentRunPassesALongOneButAnEqualOneWaits(t *testing.T) {
	t.Parallel()
	for name, limit := range map[string]string{"resuming": "time_limit=86400", "replaying": "iterations=2000000000"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := serve(t)
			long := s.submit(limit)
			s.working(long, 1)
			equal := s.submit("priority=2&queue=default")
			time.Sleep(4500 * time.Millisecond)
			testkit.Equal(t, "the run of equal priority", s.run(equal).Status, api.StatusQueued)
			s.call("DELETE /v1/runs/"+equal, "").is(204)

			s.call("POST /v1/solve?priority=1&wait=60", twoJobs).is(200)
			s.working(long, 1)
			// A run that would start again from its beginning is never handed back.
			epochs := map[string]int{"resuming": 3, "replaying": 1}
			testkit.Equal(t, "its epoch", s.count(`SELECT epoch FROM runs WHERE status = 'running'`), epochs[name])
			s.signal(syscall.SIGTERM)
			testkit.Equal(t, "the exit code", s.wait(), 0)
			testkit.Equal(t, "the runs handed back", s.count(`SELECT count(*) FROM runs WHERE attempts = 0`), 1)
		})
	}
}
