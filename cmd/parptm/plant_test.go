package main

import (
	"encoding/json"
	"net/url"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
)

func (s *site) plant() string { return text(s.t, example("bottling-plant.json")) }

func TestAPlantIsSolvedEvaluatedAndPlannedAgain(t *testing.T) {
	t.Parallel()
	s := serve(t)
	first := as[api.Run](
		s.call("POST /v1/solve?iterations=3&wait=60", s.plant()).
			is(200, `"violations":[]`, `"machine":"Line 2"`, `"pauses":[{`),
		200,
	)
	testkit.Equal(t, "the machines", len(first.Result.Machines), 3)
	s.call("GET /v1/runs/"+first.ID+"/schedule?format=svg", "").is(200, ">Line 3<", ">closed<", ">Juice<")
	plan, err := json.Marshal(first.Result.Machines)
	testkit.Check(t, err)
	evaluate := "POST /v1/instances/" + first.InstanceID + "/evaluate"
	testkit.Equal(
		t,
		"the evaluation",
		as[api.Evaluation](s.call(evaluate, `{"plan": `+string(plan)+`}`), 200).Objective,
		first.Result.Objective,
	)
	s.call(evaluate, `{"sequence": ["B101"]}`).is(400, "give plan")

	const still = "&iterations=2&move_weight=1e9&wait=60"
	s.call("POST /v1/solve?from_run="+first.ID+still, s.plant()).is(200, `"moved":[]`)
	s.call("POST /v1/solve?initial_plan="+url.QueryEscape(string(plan))+still, strings.Replace(s.plant(), "B101", "RUSH",
		1)).
		is(200, `"moved":[]`, "dropped")
	s.call("POST /v1/runs?wait=60", `{"instance_id": "`+first.InstanceID+`",
		"options": {"from_run": "`+first.ID+`", "pin_until": "2027-04-30"}}`).
		is(200, `"moved":[]`, `"optimal":true`)
	s.call("POST /v1/solve?from_run=none", s.plant()).is(400, "from_run")
	batch := as[api.Batch](s.call("POST /v1/batches", `{"instance_ids": ["`+first.InstanceID+`"], "option_sets": [
		{"algorithm": "ptm", "iterations": 2, "population_size": 4}, {"from_run": "`+first.ID+`", "iterations": 1}]}`), 202)
	s.call("GET /v1/batches/"+batch.ID+"?wait=60", "").is(200, `"completed":2`)

	saved := filepath.Join(t.TempDir(), "plan.xlsx")
	finish(t, 0, "solve", example("bottling-plant.json"), "--iterations=3", "--output", saved)
	again := finish(
		t,
		0,
		"submit",
		example("bottling-plant.json"),
		"--server",
		s.url,
		"--initial-plan",
		saved,
		"--move-weight=1e9",
		"--iterations=1",
	)
	testkit.Contains(t, again.stdout.String(), "Moved jobs: 0.")
}

func TestBrokenRulesComeFirstAndExit3(t *testing.T) {
	t.Parallel()
	printed := finish(t, exitGate, "solve", testkit.Path("internal/runs/testdata/small/09.json")).stdout.String()
	testkit.Equal(
		t,
		"whether "+printed+" starts with the rules",
		strings.HasPrefix(printed, "No plan can keep the rules."),
		true,
	)
	testkit.Contains(t, printed, "is forbidden", "Weighted tardiness and setups: 863")
}

func TestAPlantGoesOnAfterAKillAndStillCountsMovesFromItsInitialPlan(t *testing.T) {
	t.Parallel()
	s := serve(t, "--no-worker", shortLease)
	worker := startWorker(t, s.database, shortLease)
	id := as[api.Run](
		s.call("POST /v1/solve?time_limit=3600&prove=false&initial_plan=Line+1=B101,B102,B103,B104,B105,B106", s.plant()),
		202,
	).ID
	before := s.working(id, 1)
	worker.kill()
	startWorker(t, s.database, shortLease).logged("resumed=true")
	after := as[api.Run](s.call("POST /v1/runs/"+id+"/stop", ""), 200)
	noWorse(t, after, before)
	if moved := len(*after.Result.Moved); moved == 0 || moved > 6 {
		t.Errorf("%d of the 6 jobs moved", moved)
	}
}

func TestThePreviewStoresNothingAndHasAnUploadsRules(t *testing.T) {
	t.Parallel()
	s := serve(t, "--api-keys=secret", "--max-jobs=8")
	const key = "Authorization: Bearer secret"
	s.call("POST /v1/preview", twoJobs).is(401)
	s.call("POST /v1/preview", s.plant(), key).is(413)
	s.call("POST /v1/preview", "id,cycles,due\nA,1,1", key).is(200, `"ok":false`, `!cycles=processing_time"`)
	body, header := form(t, "file", sample("changeovers-grid.csv"), "file", sample("orders.csv"))
	s.call("POST /v1/preview", body, header, key).is(200, `"ok":true`, `"kind":"setup grid"`, `"role":"due_date"`)
	testkit.Equal(t, "the instances", s.count(`SELECT count(*) FROM instances`), 0)
	s.call("POST /v1/solve?wait=60", s.call("GET /v1/template", "", key).is(200).body, key).is(200, `"optimal":true`,
		`"Example 7/Fill"`)
	testkit.Contains(
		t,
		finish(t, exitBadInput, "check", sample("layouts/letters.csv")).stdout.String(),
		"!Wanted at=due_date'",
	)
}
