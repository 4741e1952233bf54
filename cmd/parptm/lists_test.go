package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
)

func (b *tab) signIn(key string) {
	b.t.Helper()
	b.until("document.activeElement?.matches('#key-dialog[open] #key')")
	b.do(chromedp.KeyEvent(key + kb.Enter))
}

func (b *tab) typeInto(name, text string) {
	b.t.Helper()
	b.until(fmt.Sprintf("(e => e && (e.focus(), true))(document.querySelector('[name=%s]'))", name))
	b.do(chromedp.KeyEvent(text))
}

func (b *tab) lists(rows int) {
	b.t.Helper()
	b.until(fmt.Sprintf(`(links => links.length === %[1]d && new Set(links.map(a => a.href)).size === %[1]d)(
		[...document.querySelectorAll('[aria-label=Runs] td:first-child a')])`, rows))
}

func TestTheListOfRunsIsSearchedStaysCurrentAndKeepsItsPlace(t *testing.T) {
	admin := serveTeams(t, "--no-worker")
	paint, viewer := admin.planner("paint"), *admin.newKey("<b>press", api.RoleViewer).Key
	paint.queueBatch(170, 1)
	b := openTab(t, admin.url+"/#/runs")
	b.press("#key-cancel")
	b.shows("needs an API key")
	b.press("#sign-in")
	b.signIn(paint.key)
	b.shows("Team paint")
	b.lists(50)
	b.until("(more => (more.click(), more.click(), true))(document.querySelector('#more'))")
	b.lists(150)

	const scrolled = "document.querySelector('[aria-label=Runs]')?.scrollTop"
	b.press("tr:nth-child(120) a")
	b.until("document.querySelector('#status')")
	b.until("(history.back(), true)")
	b.lists(150)
	b.until(scrolled + " > 2000")

	b.typeInto("q", "NORTH")
	b.shows("None match")
	id := paint.submit("labels=site=north-2,shift=late")
	b.shows("site=north-2", "queued")
	paint.call("POST /v1/runs/"+id+"/stop", "").is(200)
	b.until("document.querySelector('td .badge.stopped')")
	b.check("runs-found")
	b.press("td a[href*=late]")
	b.until("document.querySelector('[name=label]').value === 'shift=late'")
	b.lists(1)
	b.until("(history.back(), true)")
	b.until("document.querySelector('[name=q]').value === 'NORTH'")
	b.do(chromedp.EmulateViewport(375, 800))
	b.check("runs-found-phone")

	b.press("#sign-in")
	b.signIn(viewer)
	b.shows("Team <b>press, read only", "None match")
	b.press("#sign-out")
	b.shows("Sign in")
	testkit.Equal(t, "whether the key is kept", b.holds("sessionStorage.length"), false)
}

func TestABatchIsStartedAndComparedOnThePageThroughARestart(t *testing.T) {
	s := serve(t, "--no-worker")
	s.call("PUT /v1/instances/"+s.instance(twoJobs)+"/bounds/mine", `{"value": 0}`).is(200)
	b := openTab(t, s.url+"/#/batches")
	b.press("#new-batch summary")
	b.press("#start-batch")
	b.shows("Tick a stored instance", "line-2")
	b.until("(document.querySelector('.ticks input').click(), true)")
	b.do(chromedp.SetUploadFiles("#batch-files", []string{sample("orders.csv")}))
	b.fill("seeds", "7, 8")
	b.fill("time_limit", "0.2")
	b.fill("option_sets", "default\nalgoritm = ptm")
	b.press("#start-batch")
	b.shows(`unknown field "algoritm"`)
	b.check("batch-form")
	b.fill("option_sets", "default\nalgorithm = ptm")
	b.press("#start-batch")
	b.shows("0 of 8 runs have ended", "none is compared", "2: algorithm=ptm, time_limit=0.2")
	testkit.Equal(t, "the instances", s.count(`SELECT count(*) FROM instances`), 2)

	s.kill()
	b.shows("reconnecting", "The connection is lost")
	serveBehind(t, s.database, s.database, "--listen="+strings.TrimPrefix(s.url, "http://"))
	b.shows("8 of 8 runs have ended", "Compared on the 2 instances", "Missed a 0", "73 above mine")
	b.lists(8)
	b.until("document.querySelectorAll('td .badge.completed').length === 8")
	b.until("document.querySelector('[aria-label=Runs] td:nth-child(3)').textContent === '8'")
	b.check("batch-compared")
}

func TestTheRequestsOfTheAPIPageWorkAsCopied(t *testing.T) {
	if _, err := exec.LookPath("curl"); err != nil {
		t.Skip("there is no curl on PATH")
	}
	admin := serveTeams(t, "--batch-slots=0")
	paint, dir := admin.planner("paint"), t.TempDir()
	files := map[string]string{"orders.csv": "duration,due\n5,0", "mapping.json": fmt.Sprintf(someMapping, "")}
	for name, content := range files {
		testkit.Check(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	b := openTab(t, admin.url+"/#/reference")
	b.signIn(paint.key)
	b.press("details summary")
	b.press(".copy")
	b.until("getSelection().toString().startsWith('curl')")
	b.check("reference-request")
	commands, err := chromedp.Run(b.ctx,
		chromedp.Evaluate[[]string]("[...document.querySelectorAll('pre')].map(pre => pre.textContent)"))
	testkit.Check(t, err)

	const withoutSetups = `{"jobs": [{"id": "A", "processing_time": 5}, {"id": "B", "processing_time": 5}]}`
	for _, command := range commands {
		run := as[api.Run](paint.call("POST /v1/solve?wait=60", withoutSetups), 200)
		paint.call("PUT /v1/instances/"+run.InstanceID+"/bounds/mine", `{"value": 1}`).is(200)
		paint.call("PUT /v1/mappings/mine", fmt.Sprintf(someMapping, "")).is(200)
		id := run.InstanceID
		switch {
		case strings.Contains(command, "/runs/"):
			id = run.ID
		case strings.Contains(command, "/batches/"):
			id = paint.queueBatch(1, 1)
		case strings.Contains(command, "/keys/"):
			id = admin.newKey("paint", api.RoleViewer).ID
		case strings.Contains(command, "DELETE") && !strings.Contains(command, "bounds"):
			id = paint.instance(twoJobs)
		}
		shell := exec.Command("sh", "-c", command+" -sS --fail-with-body --noproxy '*'")
		shell.Dir = dir
		shell.Env = append(environment(), "ID="+id, "OTHER="+run.ID, "NAME=mine", "PARPTM_API_KEY="+paint.key,
			"PARPTM_ADMIN_KEY="+adminKey)
		if printed, err := shell.CombinedOutput(); err != nil {
			t.Errorf("%s: %s", command, printed)
		}
	}
	testkit.Equal(t, "whether there are requests", len(commands) > 30, true)
}
