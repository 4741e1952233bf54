package main

import (
	"fmt"
	"os"
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
)

// BenchmarkShares has a process for each share. Most are short of CPU, and so find little, but all keep up their
// traffic.
func BenchmarkShares(b *testing.B) {
	for _, jobs := range []int{60, 1000} {
		for _, shares := range []int{2, 16, 64} {
			b.Run(fmt.Sprintf("%d-jobs/%d-shares", jobs, shares), func(b *testing.B) { measureShares(b, jobs, shares) })
		}
	}
}

func measureShares(b *testing.B, jobs, shares int) {
	const span = 10 * time.Second
	s := serve(b, "--no-worker")
	pooled := testkit.Pooler(b, s.database, "transaction", 4)
	relay := testkit.NewRelay(b, pooled, 0)
	var workers []*process
	for range shares {
		workers = append(workers, startWorker(b, relay.URL, "--batch-slots=0"))
	}
	for _, worker := range workers {
		worker.yield()
	}
	query := fmt.Sprint("POST /v1/solve?time_limit=3600&prove=false&workers=", shares)
	id := as[api.Run](s.call(query, text(b, generatedFile(b, fmt.Sprint("--jobs=", jobs), "--families=20"))), 202).ID
	s.shared(id, shares)
	counters := map[string]func() float64{
		"commits/s": func() float64 {
			return float64(s.count(`SELECT xact_commit FROM pg_stat_database WHERE datname = current_database()`))
		},
		"WAL-kB/s":    func() float64 { return float64(s.count(`SELECT (pg_current_wal_lsn() - '0/0')::bigint`)) / 1e3 },
		"wire-kB/s":   func() float64 { return float64(relay.Passed()) / 1e3 },
		"parcels/s":   func() float64 { return float64(s.count(`SELECT sum(parcels) FROM shares`)) },
		"db-CPU-ms/s": func() float64 { return databaseMilliseconds(s) },
	}
	before := map[string]float64{}
	for unit, read := range counters {
		before[unit] = read()
	}
	for b.Loop() {
		time.Sleep(span)
	}
	for unit, read := range counters {
		b.ReportMetric((read()-before[unit])/b.Elapsed().Seconds(), unit)
	}
	b.ReportMetric(float64(relay.Open()), "connections")
	s.call("POST /v1/runs/"+id+"/stop", "").is(200, `"attempts":1`)
}

// yield makes a process use only the CPU time that the database leaves.
func (p *process) yield() {
	threads, err := os.ReadDir(fmt.Sprintf("/proc/%d/task", p.command.Process.Pid))
	testkit.Check(p.t, err)
	for _, thread := range threads {
		id, _ := strconv.Atoi(thread.Name())
		_ = syscall.Setpriority(syscall.PRIO_PROCESS, id, 10) // the thread may have ended
	}
}

// databaseMilliseconds is the CPU time of PostgreSQL's living processes.
func databaseMilliseconds(s *site) float64 {
	return float64(s.count(`
		SELECT sum(split_part(pg_read_file('/proc/' || pid || '/schedstat', 0, 100, true), ' ', 1)::bigint)::bigint
		FROM pg_stat_activity WHERE pid <> pg_backend_pid()`)) / 1e6
}
