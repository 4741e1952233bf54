package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
)

const monday = `{"start": "2027-03-22T06:00", "machines": [{"id": "Filler A"}, {"id": "Filler B"}],
 "family_setups": [{"from": "Nut", "to": "Plain", "time": 30}, {"from": "Plain", "to": "Nut", "time": 10}],
 "jobs": [{"id": "A", "family": "Plain", "processing_time": 120, "due_date": 120, "machines": ["Filler A"]},
  {"id": "B", "family": "Plain", "processing_time": 120, "due_date": 240, "machines": ["Filler A"]},
  {"id": "C", "family": "Nut", "processing_time": 60, "due_date": "2027-03-22",
	"attributes": {"Customer": "Corner shop"}},
  {"id": "D", "family": "Nut", "processing_time": 200, "due_date": 200, "machines": ["Filler B"]}]}`

func (s *site) solved(body string, headers ...string) api.Run {
	return as[api.Run](s.call("POST /v1/solve?wait=60&iterations=3&seed=1", body, headers...), 200)
}

func (s *site) replanned(parent api.Run, query, body string, headers ...string) api.Run {
	return as[api.Run](s.call("POST /v1/runs/"+parent.ID+"/replan?wait=60&"+query, body, headers...), 200)
}

func rowsOf(run api.Run, ids ...string) string {
	var texts []string
	for _, row := range run.Schedule.Jobs {
		if slices.Contains(ids, row.ID) {
			texts = append(texts, fmt.Sprintf("%s %s-%s", row.ID, row.Start, row.End))
		}
	}
	return strings.Join(slices.Sorted(slices.Values(texts)), ", ")
}

func TestPlanningAgainFollowsTheDay(t *testing.T) {
	t.Parallel()
	s := serve(t)
	first := s.solved(monday)
	second := s.replanned(first, "", `{"now": 150, "jobs": [{"id": "A", "status": "done"}, {"id": "C", "remove": true},
		{"id": "Rush", "family": "Nut", "processing_time": 40, "due_date": 240}],
		"machines": [{"id": "Filler A", "calendar": {"closed": [{"from": 200, "to": 260}]}}]}`)
	testkit.Equal(t, "the plan", rowsOf(second, "A", "B", "C", "D", "Rush"), "B 150-300, D 150-200, Rush 200-240")
	testkit.Equal(t, "what it inherits",
		fmt.Sprint(*second.ParentID == first.ID, *second.Options.Iterations, second.Result.LeftOut), "true 3 [{A done}]")
	testkit.Contains(t, strings.Join(second.Warnings, "\n"), "taken to be running")
	s.call("GET /v1/runs/"+second.ID+"/schedule", "").is(200,
		"It ends 1 h late: it pauses for 1 h, while Filler A is closed.")
	s.call("GET /v1/runs?parent_id="+first.ID, "").is(200, second.ID)
	s.call("GET /v1/runs/"+first.ID+"/compare/"+second.ID, "").is(200, `"objective":{"after":60,"before":0}`,
		`"change":"added"`, `"status":"done"`)

	// What was only taken to be running follows the plan again.
	third := s.replanned(second, "now=280", `{"jobs": [{"id": "D", "status": "done"}, {"id": "Rush", "status": "done"}]}`)
	testkit.Equal(t, "the rest of B", rowsOf(third, "B"), "B 280-300")

	promise := "POST /v1/runs/" + second.ID + "/promise"
	s.call(promise, `{"family": "Nut", "processing_time": 20}`).is(200, `"end":260`, `"delays":["Rush"]`, `"end":220`,
		`"exact":true`)
	s.call(promise, `{"id": "B", "processing_time": 20}`).is(400, "already")
	s.call(promise, `[]`).is(400, "not one job")
	s.call("POST /v1/instances/"+second.InstanceID+"/evaluate",
		`{"plan": [{"id": "Filler A", "sequence": ["Rush", "B"]}, {"id": "Filler B", "sequence": ["D"]}]}`).is(400,
		"it is running")
	s.call("POST /v1/runs/"+first.ID+"/replan",
		`{"jobs": [{"id": "A", "status": "running"}, {"id": "B", "status": "running"}]}`).is(400, "both running")
	testkit.Equal(t, "the stored runs", s.count("SELECT count(*) FROM runs"), 3)
}

func TestTodaysOrdersAloneKeepThePlant(t *testing.T) {
	t.Parallel()
	s, dir := serve(t), t.TempDir()
	file := func(name, content string) string {
		testkit.Check(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
		return filepath.Join(dir, name)
	}
	first := s.solved(form(t, "file", file("orders.csv", "id,family,quantity,due\nA,Nut,100,60\nB,Plain,100,200\n"),
		"file", file("lines.csv", "machine,rate\nL1,2\n"), "file",
		file("setups.csv", "from,to,setup\nNut,Plain,30\nPlain,Nut,10\n")))
	second := s.replanned(first, "now=20",
		"id,family,quantity,due,status,confirmed qty\nA,Nut,100,60,running,60\nC,Plain,40,200,open,\n")
	testkit.Equal(t, "the plan", rowsOf(second, "A", "B", "C"), "A 20-40, C 70-90")
}

func TestRunsWithOtherStartsCompareInRealTime(t *testing.T) {
	t.Parallel()
	s := serve(t)
	before := s.solved(`{"start": "2027-03-22T06:00", "jobs": [{"id": "A", "processing_time": 60, "release_date": 120}]}`)
	after := s.solved(`{"start": "2027-03-22T08:00", "time_unit": "hours", "jobs": [{"id": "A", "processing_time": 1}]}`)
	s.call("GET /v1/runs/"+before.ID+"/compare/"+after.ID, "").is(200, `"jobs":[]`, `"makespan":{"after":1,"before":1}`)
}
