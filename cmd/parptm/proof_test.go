package main

import (
	"strings"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/testkit"
)

func TestTheBoundRisesInEventsUntilItMeetsTheCost(t *testing.T) {
	s := serve(t)
	id := as[api.Run](s.call("POST /v1/solve?iterations=1000000&seed=1&islands=2", s.paintLine()), 202).ID
	events := s.call("GET /v1/runs/"+id+"/events", "").is(200, "event: bound", "id: 2147483647\nevent: done")
	floor := problem.Rat("0")
	for line := range strings.Lines(events.body) {
		if data, found := strings.CutPrefix(line, "data: "); found && strings.Contains(data, `"number"`) {
			step := decode[api.Improvement](t, data)
			testkit.Equal(t, "whether the bound fell", problem.Rat(*step.LowerBound).Cmp(floor) < 0, false)
			floor = problem.Rat(*step.LowerBound)
		}
	}
	s.call("GET /v1/runs/"+id, "").is(200, `"lower_bound":2204`, `"gap_percent":0,`, `"stop_reason":"optimal"`)
	s.call("GET /v1/runs/"+id+"/events", "", "Last-Event-ID: 2147483647").is(204)
}

func TestAGapStopsARunAndGatesIt(t *testing.T) {
	t.Parallel()
	paintLine := example("paint-line.json")
	finish(t, 3, "solve", paintLine, "--iterations", "5", "--prove=false", "--max-gap", "1").logged("no lower bound")
	late := generatedFile(t, "--jobs=200", "--tightness=1")
	finish(t, 3, "solve", late, "--iterations", "1", "--prove=false", "--max-gap", "1").logged("exceeds --max-gap 1")
	finish(t, 0, "solve", paintLine, "--iterations", "1000000", "--stop-at-gap", "60", "--max-gap", "60")
	finish(t, 2, "solve", paintLine, "--stop-at-gap", "101").logged("stop_at_gap is 101")
}
