package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"

	"github.com/parptm/parptm/internal/testkit"
)

// tab is a page in a real, headless Chromium.
type tab struct {
	t         testing.TB
	ctx       context.Context
	downloads string
}

func openTab(t testing.TB, url string) *tab {
	testkit.SkipIfShort(t)
	var path string
	for _, name := range []string{"google-chrome", "chromium-browser", "chromium"} {
		if found, err := exec.LookPath(name); err == nil {
			path = found
		}
	}
	if path == "" {
		t.Skip("there is no Chromium on PATH")
	}
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(path), chromedp.Flag("no-sandbox", os.Geteuid() == 0)}
	for flag := range strings.FieldsSeq("headless disable-gpu disable-quic no-first-run " +
		"disable-background-networking disable-component-update disable-sync disable-dev-shm-usage") {
		options = append(options, chromedp.Flag(flag, true))
	}
	b := &tab{t: t, downloads: t.TempDir()}
	ctx, expire := context.WithTimeout(context.Background(), 3*time.Minute)
	ctx, quit := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	b.ctx = ctx
	b.do(chromedp.EmulateViewport(1120, 800))
	listened := make(chan struct{})
	messages := chromedp.Console(ctx)
	go func() {
		defer close(listened)
		for message, err := range messages {
			if err == nil &&
				(message.Type == chromedp.ConsoleException || strings.Contains(message.Text, "Content Security Policy")) {
				t.Errorf("the console says: %s", message.Text)
			}
		}
	}()
	t.Cleanup(func() { closeTab(); quit(); expire(); <-listened })
	_, err := chromedp.CallBrowser(
		ctx,
		browser.SetDownloadBehavior,
		browser.SetDownloadBehaviorParams{Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: b.downloads},
	)
	testkit.Check(t, err)
	b.do(chromedp.Navigate(url))
	return b
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	testkit.Check(b.t, chromedp.Do(b.ctx, steps...))
}

func (b *tab) holds(expression string) bool {
	b.t.Helper()
	holds, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool]("Boolean("+expression+")"))
	testkit.Check(b.t, err)
	return holds
}

func (b *tab) until(expression string) {
	b.t.Helper()
	testkit.Eventually(b.t, expression, func() bool {
		// A page that reloads fails what is being evaluated.
		holds, err := chromedp.Run(b.ctx, chromedp.Evaluate[bool]("Boolean("+expression+")"))
		testkit.Check(b.t, b.ctx.Err())
		return holds && err == nil
	})
}

func (b *tab) shows(texts ...string) {
	b.t.Helper()
	for _, text := range texts {
		b.until(fmt.Sprintf("document.body?.innerText.includes(%q)", text))
	}
}

// press uses the keyboard alone.
func (b *tab) press(selector string) {
	b.t.Helper()
	b.until(
		fmt.Sprintf(
			"(e => e?.checkVisibility() && (e.focus(), document.activeElement === e))(document.querySelector(%q))",
			selector,
		),
	)
	b.do(chromedp.KeyEvent(kb.Enter))
}

func (b *tab) fill(name, value string) {
	b.until(fmt.Sprintf("(e => e && (e.value = %q))(document.querySelector('[name=%s]'))", value, name))
}

// check holds the page to the window's width, and saves a picture if SCREENSHOTS_DIR is set.
func (b *tab) check(name string) {
	b.t.Helper()
	testkit.Equal(
		b.t,
		"whether "+name+" fits the window",
		b.holds("document.documentElement.scrollWidth <= innerWidth"),
		true,
	)
	if dir := os.Getenv("SCREENSHOTS_DIR"); dir != "" {
		picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
		testkit.Check(b.t, err)
		testkit.Check(b.t, os.WriteFile(filepath.Join(dir, name+".png"), picture, 0o600))
	}
}

func TestPageUploadsWatchesStopsAndDownloads(t *testing.T) {
	s := serve(t, "--api-keys=secret")
	b := openTab(t, s.url)
	b.shows("least late")
	b.check("solve")
	b.do(chromedp.SetUploadFiles("#jobs", []string{sample("orders-bad-cell.csv")}))
	b.shows("needs an API key")
	b.do(chromedp.KeyEvent("wrong" + kb.Enter))
	b.shows("refused that key")
	b.do(chromedp.KeyEvent("secret" + kb.Enter))
	b.shows("orders-bad-cell.csv, row 3", `"tbd" is not a number`)
	b.check("error")

	hostile := "id,duration,due,Customer\n<script>alert(1)</script>,9,0,x\n"
	// So many jobs are beyond a proof, and the run goes on until it is stopped.
	for job := range 200 {
		hostile += fmt.Sprintf("<img src=x onerror=alert(%d)>,%d,30,x\n", job, job+1)
	}
	b.press("button[aria-label^=Remove]")
	b.fill("time_limit", "3600")
	b.until(
		fmt.Sprintf(
			`(files => (files.items.add(new File([%q], 'week.csv')), document.querySelector('h1').dispatchEvent(new `+
				`DragEvent('drop', {dataTransfer: files}))))(new DataTransfer())`,
			hostile,
		),
	)
	b.shows("Ready: 201 jobs")
	testkit.Equal(
		t,
		"whether a name became markup",
		b.holds("document.querySelector('#tables script, #tables img')"),
		false,
	)
	b.press("#solve")
	b.shows("running", "<script>alert(1)</script>", `ignored columns: "Customer"`)
	b.until("document.querySelector('#gantt').dataset.view && document.querySelector('.chart .cost')")
	testkit.Equal(
		t,
		"whether a name became markup",
		b.holds("document.querySelector('#schedule script, #schedule img')"),
		false,
	)
	b.press("#stop")
	b.shows("stopped")
	for format, part := range map[string]string{"csv": "<script>alert(1)</script>", "xlsx": "PK",
		"svg": "&lt;script&gt;"} {
		b.press("#download-" + format)
		path := filepath.Join(b.downloads, "week-plan."+format)
		testkit.Eventually(
			t,
			"the file is saved",
			func() bool { data, _ := os.ReadFile(path); return strings.Contains(string(data), part) },
		)
	}
}

func TestEveryPageFitsADesktopAndAPhone(t *testing.T) {
	s := serve(t)
	b := openTab(t, s.url)
	instance := s.instance(twoJobs)
	s.call("PUT /v1/instances/"+instance+"/bounds/mine", `{"value": 100}`).is(200)
	s.call("POST /v1/batches", `{"name": "trial", "instance_ids": ["`+instance+`"], "seeds": [1, 2]}`).is(202)
	for device, width := range map[string]int64{"desktop": 1120, "phone": 375} {
		b.do(chromedp.EmulateViewport(width, 800))
		for _, page := range []struct{ name, control, text string }{
			{"solve", "nav a[href='#/']", "least late"}, {"run", "button.example", "completed"}, {"runs",
				"nav a[href='#/runs']", "Algorithm"},
			{"batches", "nav a[href='#/batches']", "trial"}, {"batch", "td a", "-27.00%"},
			{"benchmarks", "nav a[href='#/benchmarks']", "69,102"}, {"reference", "nav a[href='#/reference']",
				"/v1/runs/{id}/events"},
		} {
			if page.name == "run" {
				b.fill("time_limit", "1")
			}
			b.press(page.control)
			b.shows(page.text)
			b.until("[...document.images].every(image => image.naturalWidth > 0)")
			b.check(page.name + "-" + device)
		}
	}
}

// choose presses the answer with a text, by keyboard.
func (b *tab) choose(text string) {
	b.t.Helper()
	b.until(
		fmt.Sprintf(
			"(e => e && (e.focus(), true))([...document.querySelectorAll('.choice')].find(e => e.textContent.includes(%q)))",
			text,
		),
	)
	b.do(chromedp.KeyEvent(kb.Enter))
	b.until(fmt.Sprintf("![...document.querySelectorAll('.choice')].some(e => e.textContent.includes(%q))", text))
}

func puzzlingWorkbook(t *testing.T, name string, rows ...[]string) string {
	file, path := excelize.NewFile(), filepath.Join(t.TempDir(), name)
	for i, row := range append([][]string{{"Order", "Takes", "Wanted at", "Line"}}, rows...) {
		testkit.Check(t, file.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
	}
	testkit.Check(t, file.SaveAs(path))
	return path
}

func TestAPlannerSettlesAWorkbookWithoutTypingAndPlansAgain(t *testing.T) {
	s := serve(t)
	b := openTab(t, s.url)
	b.do(chromedp.EmulateViewport(375, 800))
	first, second := []string{"A", "90", "03/04/2027 07:00", "North"}, []string{"B", "30", "03/04/2027 06:20", "North"}
	b.do(chromedp.SetUploadFiles("#jobs", []string{puzzlingWorkbook(t, "monday.xlsx", first, second)}))
	b.shows("no column for the duration")
	b.check("questions-phone")
	for _, answer := range []string{`"Takes" is the duration`, `"Wanted at" is the due date`, "Day first",
		"3 Apr 2027 at 06:00"} {
		b.choose(answer)
	}
	b.shows("Ready: 2 jobs", "Sat 3 Apr 2027 07:00")
	b.press("details:has(pre) summary")
	b.shows("parptm solve monday.xlsx", "--date-order dmy", "curl -F file=@monday.xlsx")
	b.check("settled-phone")
	b.press("#solve")
	b.shows("completed", "proved optimal")
	testkit.Equal(
		t,
		"whether the objective is 70",
		b.holds("document.querySelector('#figures strong').textContent === '70'"),
		true,
	)

	b.do(chromedp.EmulateViewport(1120, 800))
	b.press("#again")
	first[2], second[2] = "03/04/2027 07:30", "03/04/2027 09:00"
	b.do(chromedp.SetUploadFiles("#jobs", []string{puzzlingWorkbook(t, "tuesday.xlsx", first, second)}))
	b.shows("Ready: 2 jobs", "Your earlier choices")
	b.until("(e => e && (e.focus(), true))(document.querySelector('#role-0-D'))")
	b.do(chromedp.KeyEvent(kb.Home))
	b.until(
		"document.querySelector('[name=answers]').value.includes('Line=ignore') && " +
			"document.querySelector('#role-0-D:not(.used):focus')",
	)
	b.check("again")
	b.press("#solve")
	b.shows("What moved", "Setups", "The earlier plan")
	b.until("document.querySelector('#gantt').dataset.view")
	b.check("moved")
}
