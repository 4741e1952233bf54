package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
)

func TestSolvePrintsOrWritesThePlan(t *testing.T) {
	t.Parallel()
	files := []string{"solve", sample("orders.csv"), sample("changeovers-grid.csv")}
	testkit.Contains(
		t,
		finish(t, 0, files...).stdout.String(),
		"position  id",
		"PO-1001",
		"Weighted tardiness: 935 (proved optimal",
	)
	testkit.Equal(
		t,
		"the objective",
		decode[api.Result](t, finish(t, 0, append(files, "--json", "--initial-family=Black")...).stdout.String()).Objective,
		"1950",
	)
	for ending, part := range map[string]string{"csv": "position,id", "svg": "<svg", "xlsx": "PK",
		"json": `"objective": 935`} {
		path := filepath.Join(t.TempDir(), "plan."+ending)
		finish(t, 0, append(files, "--output", path)...)
		testkit.Contains(t, text(t, path), part)
	}
}

func TestBadInputExitsWithItsCause(t *testing.T) {
	t.Parallel()
	orders := sample("orders.csv")
	for cause, arguments := range map[string][]string{
		"row 3": {"solve", sample("orders-bad-cell.csv")}, "absent.csv": {"solve", "absent.csv"}, "time_limit": {"solve",
			orders, "--time-limit", "-1"},
		".xlsx": {"solve", orders, "--output=plan.pdf"}, "is the input": {"solve", orders, "--output", orders},
		"--tabu":  {"solve", orders, "--tabu"},
		"--bound": {"submit", orders, "--max-prd=1"}, "--jobs": {"generate", "--jobs=0"}, "--database-url": {"worker"},
		"no instance": {"bench", t.TempDir()}, "tabu\"": {"bench", example(""), "--set=tabu=1"},
	} {
		testkit.Contains(t, finish(t, exitBadInput, arguments...).stderr.String(), cause)
	}
}

func TestSubmitGatesAPipeline(t *testing.T) {
	t.Parallel()
	s := serve(t)
	submit := func(code int, arguments ...string) *process {
		return finish(t, code, append([]string{"submit", "--server", s.url}, arguments...)...)
	}
	orders, setups := sample("orders.csv"), sample("changeovers-list.csv")
	first := decode[api.Run](
		t,
		submit(
			0,
			orders,
			setups,
			"--json",
			"--max-objective=935",
			"--idempotency-key=build-7",
			"--labels=team=paint",
		).stdout.String(),
	)
	testkit.Equal(t, "the label", first.Options.Labels["team"], "paint")
	testkit.Contains(
		t,
		submit(
			exitGate,
			orders,
			setups,
			"--max-objective=934.9",
			"--idempotency-key=build-7",
			"--labels=team=paint",
		).stderr.String(),
		first.ID,
		"exceeds",
	)
	testkit.Contains(t, submit(exitBadInput, sample("orders-bad-cell.csv")).stderr.String(), "orders-bad-cell.csv, row 3")
	testkit.Contains(t, submit(exitBadInput, orders, "--max-prd=1", "--bound=optimal").stderr.String(), "no bound")

	waiting := start(t, "submit", "--server", s.url, example("paint-line.json"), "--time-limit=3600", "--prove=false")
	s.call("POST /v1/runs/"+waiting.logged(`Run (\S+)\n`)[1]+"/stop", "").is(200)
	testkit.Equal(t, "the exit code of a run that was stopped", waiting.wait(), exitRunFailed)

	benchmark := testkit.Benchmarks(t, "wtsds/wt_sds_41.instance")
	submit(0, benchmark, "--iterations=1", "--max-prd=50", "--bound=optimal")
	submit(exitGate, benchmark, "--iterations=1", "--max-prd", "-0.01", "--bound=optimal")
}

func TestSubmitRidesOutARestart(t *testing.T) {
	t.Parallel()
	s := serve(t, "--no-worker")
	waiting := start(t, "submit", "--server", s.url, sample("families.json"))
	waiting.logged("Run ")
	s.kill()
	waiting.logged("retrying")
	late := start(t, "submit", "--server", s.url, sample("families.json"))
	late.logged("retrying")
	launch(t, "--database-url", s.database, "--listen", strings.TrimPrefix(s.url, "http://"))
	for _, client := range []*process{waiting, late} {
		testkit.Equal(t, "the exit code", client.wait(), 0)
		testkit.Contains(t, client.stdout.String(), "Weighted tardiness: 1950")
	}
}

func TestCtrlCPrintsTheBestSoFar(t *testing.T) {
	t.Parallel()
	s := serve(t)
	for _, command := range [][]string{{"solve", "--cpus=1"}, {"submit", "--server", s.url}} {
		p := start(t, append(command, example("paint-line.json"), "--time-limit=3600", "--prove=false")...)
		p.logged("best so far")
		p.signal(syscall.SIGINT)
		testkit.Equal(t, "the exit code", p.wait(), exitInterrupted)
		testkit.Contains(t, p.stdout.String(), "PO-2101", "the best when stopped")
	}
	s.call("GET /v1/runs", "").is(200, `"status":"stopped"`)
}

func TestBenchReportsTheSameHereAndOnAServer(t *testing.T) {
	t.Parallel()
	s, dir := serve(t), t.TempDir()
	testkit.Check(
		t,
		os.WriteFile(filepath.Join(dir, "wt40.txt"), testkit.Read(t, testkit.Benchmarks(t, "orlib/wt40.txt")), 0o600),
	)
	finish(t, 0, "generate", "--jobs=20", "--format=wtsds", "--output", filepath.Join(dir, "drawn_1.instance"))
	report := func(extra ...string) (lines []string) {
		arguments := []string{
			"bench",
			dir,
			`--only=_(\d|1[012])$`,
			"--seeds=1,2",
			"--iterations=2",
			"--islands=1",
			"--population-size=8",
			"--set=",
			"--set=algorithm=ptm",
			"--format=csv",
		}
		rows, err := csv.NewReader(strings.NewReader(finish(t, 0, append(arguments, extra...)...).stdout.String())).ReadAll()
		testkit.Check(t, err)
		for _, row := range rows {
			const firstTime, afterTimes = 6, 9
			lines = append(lines, strings.Join(slices.Delete(row, firstTime, afterTimes), ","))
		}
		return lines
	}
	local := strings.Join(report(), "\n")
	testkit.Contains(
		t,
		local,
		"aprd:best-known",
		"0,instance,wt40_12,2,19312,19312,0,2,0",
		"1,group,wt40_1..wt40_10,20,",
		"1,group,wt40_11..wt40_12,4,",
		"1,total,all,26,",
	)
	testkit.Equal(t, "the server's report", strings.Join(report("--server", s.url), "\n"), local)
}
