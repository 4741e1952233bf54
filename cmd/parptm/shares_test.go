package main

import (
	"strings"
	"syscall"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/testkit"
)

// cluster is a server without workers of its own, and so many beside it.
func cluster(t testing.TB, size int, arguments ...string) (s *site, workers []*process) {
	s = serve(t, append(arguments, "--no-worker")...)
	for range size {
		workers = append(workers, startWorker(t, s.database, arguments...))
	}
	return s, workers
}

// shared waits until so many workers have taken part in a run, and it has a plan.
func (s *site) shared(id string, workers int) (run api.Run) {
	s.t.Helper()
	testkit.Eventually(s.t, "the workers have joined", func() bool {
		run = s.run(id)
		return run.Result != nil && optional.Value(run.Result.Workers) == workers
	})
	return run
}

func (s *site) leavesNoJob() {
	s.t.Helper()
	testkit.Eventually(s.t, "no share and no River job is left", func() bool {
		return s.count(
			`SELECT count(*) + (SELECT count(*) FROM shares) FROM parptm_river.river_job WHERE finalized_at IS NULL`,
		) == 0
	})
}

func TestWorkersTradeInEveryKindOfSearch(t *testing.T) {
	t.Parallel()
	s, _ := cluster(t, 2, shortLease)
	large := text(t, generatedFile(t, "--jobs=400"))
	for _, c := range []struct {
		query, body string
		trades      bool
	}{
		{"algorithm=ptm-plus", s.paintLine(), true},
		{"algorithm=ptm&population_size=4", s.paintLine(), true},
		{"model=independent", s.paintLine(), false},
		{"algorithm=ptm-plus", large, true},
		{"algorithm=ptm-plus", text(t, generatedFile(t, "--jobs=800", "--machines=8", "--families=9", "--shifts")), true},
		{"algorithm=ptm-plus", s.plant(), false},
		{"algorithm=ptm&population_size=4", s.plant(), true},
	} {
		id := as[api.Run](s.call("POST /v1/solve?workers=2&prove=false&time_limit=3600&"+c.query, c.body), 202).ID
		before := s.shared(id, 2)
		senders := `SELECT count(*) FROM shares WHERE parcels > 1 AND run_id = '` + id + `'`
		if c.trades {
			testkit.Eventually(t, "both have sent parcels", func() bool { return s.count(senders) == 2 })
		}
		run := as[api.Run](s.call("POST /v1/runs/"+id+"/stop", "").is(200, `"status":"stopped"`), 200)
		noWorse(t, run, before)
		s.call("GET /v1/runs/"+id+"/schedule", "").is(200, `"objective":`+run.Result.Objective.String())
	}
	s.leavesNoJob()
}

func TestTwoSharesNeverGoToOneProcess(t *testing.T) {
	t.Parallel()
	s, workers := cluster(t, 1, shortLease, "--default-slots=3")
	id := s.submit("workers=3&time_limit=3600")
	s.shared(id, 1)
	testkit.Eventually(t, "the invitation has come back a few times", func() bool {
		return s.count(`SELECT count(*) FROM parptm_river.river_job WHERE kind = 'parptm_share' AND state = 'completed'`) > 3
	})
	testkit.Equal(t, "the first worker's shares", strings.Count(workers[0].stderr.String(), "run started"), 1)
	startWorker(t, s.database, shortLease)
	s.shared(id, 2)
	s.call("DELETE /v1/runs/"+id, "").is(204)
	s.leavesNoJob()
}

func TestAProofOrATargetEndsAllShares(t *testing.T) {
	t.Parallel()
	s, _ := cluster(t, 2, shortLease)
	body := text(t, generatedFile(t, "--jobs=25"))
	proved := as[api.Run](s.call("POST /v1/solve?workers=2&time_limit=3600&wait=60", body).is(200, `"optimal":true`), 200)
	s.call("POST /v1/solve?workers=2&time_limit=3600&wait=60&prove=false&target="+proved.Result.Objective.String(), body).
		is(200, `"stop_reason":"target"`)
	s.leavesNoJob()
}

func TestARunOutlastsEitherOfItsWorkers(t *testing.T) {
	t.Parallel()
	for _, fault := range []syscall.Signal{syscall.SIGKILL, syscall.SIGSTOP, syscall.SIGTERM} {
		for victim, name := range []string{"first", "second"} {
			t.Run(name+" "+fault.String(), func(t *testing.T) {
				t.Parallel()
				s, workers := cluster(t, 2)
				// A frozen worker cannot be the first.
				workers[1].signal(syscall.SIGSTOP)
				id := s.submit("workers=2&time_limit=3")
				workers[0].logged("run started")
				workers[1].signal(syscall.SIGCONT)
				before := s.shared(id, 2)
				workers[victim].signal(fault)
				after := s.ended(id)
				noWorse(t, after, before)
				testkit.Equal(t, "the reason", optional.Value(after.Result.StopReason), "time_limit")
				testkit.Equal(t, "attempts", after.Attempts, 1)
			})
		}
	}
}

func TestARunThatLosesAllItsWorkersGoesOnWithOthers(t *testing.T) {
	t.Parallel()
	s, workers := cluster(t, 2, shortLease)
	id := s.submit("workers=2&time_limit=3600")
	before := s.shared(id, 2)
	for _, worker := range workers {
		worker.kill()
	}
	startWorker(t, s.database, shortLease)
	startWorker(t, s.database, shortLease)
	after := s.shared(id, 4)
	noWorse(t, after, before)
	testkit.Equal(t, "attempts", after.Attempts, 2)
}
