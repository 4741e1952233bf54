package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
)

func (s *site) dairy() string { return text(s.t, example("dairy.json")) }

func TestAShopIsSolvedEvaluatedAndPlannedAgain(t *testing.T) {
	t.Parallel()
	s := serve(t)
	first := as[api.Run](
		s.call("POST /v1/solve?iterations=4&wait=60", s.dairy()).
			is(200, `"violations":[]`, `"job":"Y1"`, `"attributes":{"Customer":"Schools"}`, `"duties":[{`, `"orders":[{`),
		200,
	)
	testkit.Equal(t, "the resources", len(first.Result.Resources), 3)
	s.call("GET /v1/instances/"+first.InstanceID, "").is(200, `"job_count":12`, `"operation_count":36`)
	s.call("GET /v1/runs/"+first.ID+"/schedule?format=svg", "").is(200, ">Setter<", ">Cups A<", "of 12 jobs late")
	s.call("GET /v1/runs/"+first.ID+"/schedule?format=csv", "").is(200, "job,resources,Customer", "Y1/fill")

	plan, err := json.Marshal(api.EvaluationRequest{Plan: first.Result.Machines, Resources: first.Result.Resources})
	testkit.Check(t, err)
	evaluation := as[api.Evaluation](s.call("POST /v1/instances/"+first.InstanceID+"/evaluate", string(plan)), 200)
	testkit.Equal(t, "the evaluation", evaluation.Objective, first.Result.Objective)

	const still = "&iterations=2&move_weight=1e9&wait=60"
	s.call("POST /v1/solve?pin_until=2027-03-22T12:00&from_run="+first.ID+still, s.dairy()).is(200, `"moved":[]`)
	s.call("POST /v1/solve?from_run="+first.ID+still, strings.ReplaceAll(s.dairy(), "Setter", "Fitter")).
		is(200, `"moved":[]`, `"warnings":[]`)
	s.call("POST /v1/solve?algorithm=ptm&iterations=2&population_size=4&wait=60", s.dairy()).is(200, `"ptm"`)

	cyclic := strings.Replace(s.dairy(), `"id": "Y1",`, `"id": "Y1", "after": ["Y1"],`, 1)
	s.call("POST /v1/solve", cyclic).is(400, "itself")
	testkit.Equal(t, "the instances", s.count(`SELECT count(*) FROM instances`), 4)
}

func TestEveryOutputOfAShopCanBeItsInitialPlan(t *testing.T) {
	t.Parallel()
	for _, format := range []string{"json", "csv", "xlsx", "svg"} {
		saved := filepath.Join(t.TempDir(), "plan."+format)
		finish(t, 0, "solve", example("dairy.json"), "--iterations=1", "--output", saved)
		again := finish(t, 0, "solve", example("dairy.json"), "--iterations=1", "--initial-plan", saved, "--move-weight=1e9")
		testkit.Contains(t, again.stdout.String(), "Moved jobs: 0.")
	}
}

func TestAShopIsSharedByTwoWorkersAndGoesOnAfterTheirKill(t *testing.T) {
	t.Parallel()
	s := serve(t, "--no-worker", shortLease)
	first, second := startWorker(t, s.database, shortLease), startWorker(t, s.database, shortLease)
	shop := text(t, generatedFile(t, "--jobs=30", "--operations=3", "--operators=2", "--setters=1", "--shifts"))
	id := as[api.Run](s.call("POST /v1/solve?time_limit=30&workers=2", shop), 202).ID
	testkit.Eventually(t, "both have sent a member", func() bool {
		return s.count(`SELECT count(*) FROM shares WHERE parcels > 0`) == 2
	})
	before := s.working(id, 1)
	first.kill()
	second.kill()

	startWorker(t, s.database, shortLease).logged("resumed=true")
	after := as[api.Run](s.call("POST /v1/runs/"+id+"/stop", ""), 200)
	noWorse(t, after, before)
	testkit.Equal(t, "the resources", len(after.Result.Resources), 3)
}

func TestAReleasedProcessNeitherTakesNorTimesAShop(t *testing.T) {
	t.Parallel()
	database := testkit.Database(t)
	old := launchProgram(t, released(t, lastRelease), "--database-url", database, shortLease)
	s := launch(t, "--database-url", database, "--no-worker", shortLease)
	s.database = database
	id := as[api.Run](s.call("POST /v1/solve?iterations=1", s.dairy()), 202).ID
	testkit.Eventually(t, "the old worker has passed it by", func() bool {
		return s.count(`SELECT count(*) FROM runs WHERE epoch > 0`) == 1
	})
	testkit.Equal(t, "the attempts so far", s.count(`SELECT sum(attempts) FROM runs`), 0)

	startWorker(t, database)
	testkit.Equal(t, "the resources", len(s.ended(id).Result.Resources), 3)
	old.call("GET /v1/runs/"+id+"/schedule", "").is(400, "unknown jobs")
}

func TestBenchReadsJobShopsAsText(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	files := map[string]string{"two": "2 2\n0 3 1 4\n1 5 0 6\n", "one.fjs": "1 2 2\n1 2 1 3 2 7", "README": "Hi"}
	for name, text := range files {
		testkit.Check(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	report := finish(t, 0, "bench", folder, "--format=json").stdout.String()
	testkit.Contains(t, report, `"objective": 11`, `"objective": 3`)
	testkit.Contains(t, finish(t, 0, "solve", filepath.Join(folder, "two")).stdout.String(), "Makespan: 11 (proved")
}

func TestThePageShowsAShopsJobsAndPeople(t *testing.T) {
	s := serve(t)
	b := openTab(t, s.url)
	b.fill("time_limit", "1")
	const button = "[...document.querySelectorAll('.example')].find(e => /dairy/.test(e.textContent))"
	b.until("(e => e && (e.click(), true))(" + button + ")")
	b.shows("completed", "of 12", "People and tools", "Y1/fill", "Southern depot", "→ Packer")
	b.until("document.querySelector('#gantt').dataset.view")
	for device, width := range map[string]int64{"desktop": 1120, "phone": 375} {
		b.do(chromedp.EmulateViewport(width, 800))
		b.check("shop-" + device)
	}
}
