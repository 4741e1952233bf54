package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"regexp"
	"strconv"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/client"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/localpg"
	"github.com/parptm/parptm/internal/testkit"
)

var soakFor = flag.Duration("soak", 0, "soak the service for so long, with 32 clients")

// audit has the database itself note every ending, and every write that must never happen.
const audit = `
	CREATE TABLE audit (run_id uuid, event text);
	CREATE FUNCTION audit() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
		INSERT INTO audit SELECT new.id, event FROM (VALUES
			('ended', old.finished_at IS NULL AND new.finished_at IS NOT NULL),
			('changed after its end', old.finished_at IS NOT NULL AND
				(old.status, old.finished_at, old.score, old.sequence) IS DISTINCT FROM (new.status, new.finished_at,
				new.score, new.sequence)),
			('got worse', new.score > old.score OR new.score IS NULL AND old.score IS NOT NULL OR new.lower_bound <
			old.lower_bound),
			('passed its bound', new.lower_bound > new.objective)
		) AS checks (event, happened) WHERE happened;
		RETURN NULL;
	END $$;
	CREATE TRIGGER audit AFTER UPDATE ON runs FOR EACH ROW EXECUTE FUNCTION audit()`

const soakLease = 3 * time.Second

// soak is a service under faults. Its first worker is never killed, so that a leak would show.
type soak struct {
	*site
	dir     string
	workers [3]*process
	// relays are the workers', and then the server's.
	relays   [4]*testkit.Relay
	accepted atomic.Int64
}

func newSoak(t *testing.T) *soak {
	s := &soak{dir: t.TempDir()}
	database, err := localpg.Start(t.Context(), s.dir, testkit.Quiet)
	testkit.Check(t, err)
	t.Cleanup(database.Stop)
	for i := range s.relays {
		s.relays[i] = testkit.NewRelay(t, database.URL, 0)
	}
	s.site = serveBehind(t, database.URL, s.relays[3].URL, "--no-worker", "--lease="+soakLease.String())
	_, err = testkit.Connect(t, database.URL).Exec(t.Context(), audit)
	testkit.Check(t, err)
	for i := range s.workers {
		s.startWorker(i)
	}
	return s
}

// startWorker does not wait, since the database may be away. A worker that finds it so exits, and is started again.
func (s *soak) startWorker(i int) {
	s.workers[i] = start(
		s.t,
		"worker",
		"--database-url",
		s.relays[i].URL,
		"--cpus=1",
		"--default-slots=4",
		"--lease="+soakLease.String(),
	)
}

func (s *soak) revive() {
	for i, worker := range s.workers {
		if !worker.running() {
			s.startWorker(i)
		}
	}
}

// strike causes the four kinds of fault in turn.
func (s *soak) strike(t *testing.T, number int, random *rand.Rand) {
	switch number % 4 {
	case 0:
		s.relays[random.IntN(len(s.relays))].Silence()
	case 1:
		s.workers[1+random.IntN(2)].kill()
	case 2:
		frozen := s.workers[random.IntN(len(s.workers))]
		frozen.signal(syscall.SIGSTOP)
		time.AfterFunc(time.Duration(random.Int64N(int64(2*soakLease))), func() { frozen.signal(syscall.SIGCONT) })
	case 3:
		testkit.Check(
			t,
			syscall.Kill(postmaster(t, s.dir), []syscall.Signal{syscall.SIGINT, syscall.SIGQUIT}[random.IntN(2)]),
		)
	}
	s.revive()
}

func drawOptions(random *rand.Rand) api.Options {
	options := api.Options{
		TimeLimit: new(0.1 + random.Float64()),
		Prove:     new(random.IntN(2) == 0),
		Workers:   new(1 + random.IntN(3)),
	}
	switch random.IntN(8) {
	case 0:
		options.TimeLimit = new(8.0)
	case 1:
		options.TimeLimit, options.Iterations = nil, new(3)
	case 2:
		options.Queue = new(api.QueueBatch)
	}
	return options
}

// use submits one run after another until ctx ends, and stops some of them.
func (s *soak) use(ctx context.Context, random *rand.Rand, files []string) error {
	server, err := client.New(client.Config{Server: s.url, Patience: 5 * time.Minute, Notices: io.Discard})
	for err == nil && ctx.Err() == nil {
		submission := client.Submission{
			Files:   []intake.File{{Data: []byte(files[random.IntN(len(files))])}},
			Options: drawOptions(random),
		}
		var run api.Run
		run, err = server.Submit(s.t.Context(), submission)
		if err != nil {
			return err
		}
		s.accepted.Add(1)
		if random.IntN(10) == 0 {
			time.Sleep(time.Duration(random.Int64N(int64(2 * time.Second))))
			// A stop gives up sooner than a silence ends.
			if _, err := server.Stop(ctx, run.ID); err != nil && !errors.Is(err, context.DeadlineExceeded) {
				return err
			}
		}
		_, err = server.Await(s.t.Context(), run.ID, func(api.Run) {})
	}
	return err
}

func (p *process) megabytes(field string) float64 {
	match := regexp.MustCompile(field + `:\s*(\d+)`).
		FindStringSubmatch(text(p.t, fmt.Sprintf("/proc/%d/status", p.command.Process.Pid)))
	kilobytes, err := strconv.Atoi(match[1])
	testkit.Check(p.t, err)
	return float64(kilobytes) * 1024 / 1e6
}

func (s *soak) logLevels() {
	var open []int
	for _, relay := range s.relays {
		open = append(open, relay.Open())
	}
	s.t.Logf(
		"%d runs; server %.0f MB, worker %.0f MB; connections %v",
		s.accepted.Load(),
		s.megabytes("VmRSS"),
		s.workers[0].megabytes("VmRSS"),
		open,
	)
}

func TestEachRunEndsOnceThroughFaults(t *testing.T) {
	t.Parallel()
	clients, faults, between := 6, 4, 1500*time.Millisecond
	if *soakFor > 0 {
		clients, faults, between = 32, int(*soakFor/(4*time.Second)), 4*time.Second
	}
	s := newSoak(t)
	for _, worker := range s.workers {
		worker.logged("msg=ready")
	}
	files := []string{twoJobs, s.paintLine(), s.plant(), text(t, generatedFile(t, "--jobs=320", "--families=12"))}
	ctx, enough := context.WithCancel(t.Context())
	var users sync.WaitGroup
	for user := range uint64(clients) {
		users.Go(func() {
			if err := s.use(ctx, rand.New(rand.NewPCG(1, user)), files); err != nil {
				t.Error(err)
			}
		})
	}
	random := rand.New(rand.NewPCG(2, 0))
	for number := range faults {
		time.Sleep(between)
		if number%15 == 14 {
			s.logLevels()
		}
		s.strike(t, number, random)
	}
	enough()
	testkit.Eventually(t, "the service is ready", func() bool { return s.call("GET /readyz", "").status == http.StatusOK })
	s.revive()
	users.Wait()

	accepted := int(s.accepted.Load())
	testkit.Equal(t, "the runs that are stored", s.count(`SELECT count(*) FROM runs`), accepted)
	testkit.Equal(
		t,
		"the runs that ended once",
		s.count(`SELECT count(*) FROM (SELECT FROM audit WHERE event = 'ended' GROUP BY run_id HAVING count(*) = 1) once`),
		accepted,
	)
	for _, event := range []string{"changed after its end", "got worse", "passed its bound"} {
		testkit.Equal(t, "how often a run "+event, s.count(`SELECT count(*) FROM audit WHERE event = '`+event+`'`), 0)
	}
	testkit.Equal(
		t,
		"runs that failed with attempts left",
		s.count(`SELECT count(*) FROM runs WHERE status = 'failed' AND error NOT LIKE '%3 attempts%'`),
		0,
	)
	testkit.Equal(
		t,
		"completed runs without a plan",
		s.count(`SELECT count(*) FROM runs WHERE status = 'completed' AND sequence IS NULL`),
		0,
	)
	s.leavesNoJob()
	t.Logf(
		"%d runs through %d faults: %d took several attempts, %d had several workers, %d failed",
		accepted,
		faults,
		s.count(
			`SELECT count(*) FROM runs WHERE attempts > 1`,
		),
		s.count(`SELECT count(*) FROM runs WHERE workers > 1`),
		s.count(`SELECT count(*) FROM runs WHERE status = 'failed'`),
	)
}
