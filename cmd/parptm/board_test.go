package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/testkit"
)

func (b *tab) open(s *site, run api.Run) {
	b.do(chromedp.Navigate(s.url + "/?" + run.ID + "#/runs/" + run.ID))
	b.until("document.querySelector('#gantt')?.dataset.view")
}

func (b *tab) set(id, value string) {
	b.until(fmt.Sprintf("(e => e && (e.value = %q, e.dispatchEvent(new Event('input'))))(document.getElementById(%q))",
		value, id))
}

// shift sends a key with Shift held down.
func (b *tab) shift(key string) {
	b.until(fmt.Sprintf("!document.activeElement.dispatchEvent(new KeyboardEvent('keydown', {key: %q, shiftKey: true, "+
		"cancelable: true}))", key))
}

func (b *tab) find(query string) {
	b.set("search", query)
	b.press("#search")
}

func TestPlannerTriesMovesOnTheBoard(t *testing.T) {
	s := serve(t)
	b := openTab(t, s.url)
	b.open(s, s.solved(monday))
	b.find("corner")
	b.shows("1 found", "Customer: Corner shop", "due Mon 22 Mar 24:00", "Late by, minutes")
	b.set("search", "")

	b.press("#gantt")
	b.do(chromedp.KeyEvent(kb.Escape + kb.ArrowRight))
	b.shows("A on Filler A, Mon 22 Mar 06:00 to Mon 22 Mar 08:00")
	b.shift("ArrowDown")
	b.shows("A cannot go there", "cannot run it")
	b.shift("ArrowRight")
	b.shows("This trial costs 120 (+120)", "late, or later: A.")
	b.check("trial")
	b.press("#undo")
	b.until("!document.body.innerText.includes('This trial')")

	corner, err := chromedp.Run(b.ctx, chromedp.Evaluate[[]float64]("(c => (c.scrollIntoView(), (r => [r.x, r.y, "+
		"r.width])(c.getBoundingClientRect())))(document.querySelector('#gantt'))"))
	testkit.Check(t, err)
	x, y := corner[0]+150, corner[1]+46
	b.do(chromedp.MouseEvent("mousePressed", x, y, chromedp.ButtonLeft),
		chromedp.MouseEvent("mouseMoved", x+0.65*corner[2], y, chromedp.ButtonLeft),
		chromedp.MouseEvent("mouseReleased", x+0.65*corner[2], y, chromedp.ButtonLeft))
	b.shows("This trial costs 120")
	b.press("#keep")
	b.shows("the least cost that the pins allow", "The plan that this was made from", "Filler A, which does B first (2 h)")
}

func TestPlannerReportsTheDayAndSeesWhatChanged(t *testing.T) {
	s := serve(t)
	b := openTab(t, s.url)
	b.open(s, s.solved(monday))
	b.press("#gantt")
	b.do(chromedp.KeyEvent(kb.ArrowRight))
	b.press("#mark-done")
	b.press("#close")
	b.shows("A is done", "Give both From and To")
	for id, value := range map[string]string{"now": "2027-03-22T08:30", "period-machine": "Filler A",
		"period-from": "2027-03-22T09:00",
		"period-to":   "2027-03-22T10:00", "rush-id": "Rush", "rush-time": "40", "rush-due": "2027-03-22T10:00"} {
		b.set(id, value)
	}
	b.press("#close")
	b.press("#promise")
	b.shows("without harm to others, it can end", "If it goes first, it ends Mon 22 Mar 06:40")
	b.press("#add-rush")
	b.check("changes")
	b.press("#replan")
	b.shows("completed", "What moved", "added", "shifted", "done", "while Filler A is closed")
	b.check("tuesday")
	b.do(chromedp.EmulateViewport(375, 800))
	b.find("Rush")
	b.check("tuesday-phone")
}

func TestPageKeepsTheStartAndSetupCostWithoutNewFiles(t *testing.T) {
	s := serve(t)
	b := openTab(t, s.url)
	b.open(s, s.solved(monday))
	b.shows("proved optimal")
	b.press("#again")
	b.fill("start", "2027-03-22T07:00")
	b.fill("setup_weight", "2")
	b.press("#solve")
	b.shows("completed", "Filler A, Mon 22 Mar 07:00")
	runs := as[api.RunList](s.call("GET /v1/runs", ""), 200)
	s.call("GET /v1/instances/"+runs.Items[0].InstanceID+"/document", "").is(200, `"setup_weight": 2`)
}

func TestPageBlamesPinsAndSaysWhatIsProved(t *testing.T) {
	s := serve(t)
	b := openTab(t, s.url)
	const body = `{"default_setup": 5, "jobs": [{"id": "A", "processing_time": 10, "hard_deadline": 15}, {"id": "B", ` +
		`"processing_time": 10}]}`
	b.open(s, s.solved(body))
	b.shows("proved optimal in cost; less setup time may be possible")
	pinned := as[api.Run](s.call("POST /v1/solve?wait=60&pinned=B", body), 200)
	b.open(s, pinned)
	b.shows("No plan with these pins keeps the rules", "the pins cause the broken rules")
	s.call("GET /v1/runs/"+pinned.ID+"/schedule?format=csv", "").is(200, "broken_rules", "after its hard deadline")
	b.press("nav a[href='#/runs']")
	b.shows("breaks rules")

	b.open(s, as[api.Run](s.call("POST /v1/solve?wait=60&pinned=B", strings.Replace(body, "15", "5", 1)), 200))
	b.shows("no plan can keep the rules, even without the pins")
}

func manyJobs(n int) string {
	var jobs, machines []string
	for j := range n {
		jobs = append(jobs, fmt.Sprintf(`{"id": "Order %d", "family": "F%d", "processing_time": %d, "due_date": %d}`, j, j%7,
			5+j%20, j*3/2))
	}
	for m := range 10 {
		machines = append(machines, fmt.Sprintf(`{"id": "Line %d"}`, m))
	}
	return fmt.Sprintf(`{"start": "2027-03-22T06:00", "default_setup": 3, "jobs": [%s], "machines": [%s]}`,
		strings.Join(jobs, ","), strings.Join(machines, ","))
}

func TestPageFindsAnOrderAmongThousands(t *testing.T) {
	s := serve(t)
	b := openTab(t, s.url)
	b.open(s, as[api.Run](s.call("POST /v1/solve?wait=60&time_limit=0.2", manyJobs(2000)), 200))
	b.shows("Show all 2000")
	b.until("(e => (e.scrollTop = 500, e.scrollWidth <= e.clientWidth))(document.querySelector('#schedule .scroll'))")
	b.set("search", "Order")
	b.until("document.querySelector('#schedule .scroll').scrollTop === 500")
	b.find("Order 1987")
	b.shows("1 found", "Order 1987 on Line")
	b.check("many")
}

func TestPlannerPinsAddsAShiftAndDropsAnExport(t *testing.T) {
	s := serve(t)
	b := openTab(t, s.url)
	b.open(s, s.solved(`{"start": "2027-03-26T06:00", "setup_weight": 1, "default_setup": 10,
		"calendar": {"shifts": [{"days": ["mon", "fri"], "from": "06:00", "to": "08:00"}]},
		"jobs": [{"id": "A", "processing_time": 100, "due_date": 900},
			{"id": "B", "processing_time": 60, "due_date": 1800}]}`))
	b.shows("Weighted tardiness and setups")
	b.find("A")
	b.press("#pin")
	b.press("#around")
	b.shows("the least cost that the pins allow", "Mon 29 Mar")

	b.press("#today summary")
	b.set("period-from", "2027-03-27T06:00")
	b.set("period-to", "2027-03-27T14:00")
	b.press("#open")
	b.press("#replan")
	b.shows("0 of 2", "Sat 27 Mar 06:")

	export := filepath.Join(t.TempDir(), "today.csv")
	testkit.Check(t, os.WriteFile(export, []byte("id,duration (min)\nLong one,200\nA,100\n"), 0o600))
	b.press("#today summary")
	b.do(chromedp.SetUploadFiles("#export", []string{export}))
	b.press("#replan")
	b.shows("Long one", "removed", "Sat 27 Mar 09:")
}

func TestBoardShadesTheWeekendAfterTheLastJobAndCutsNamesInTheMiddle(t *testing.T) {
	s := serve(t)
	b := openTab(t, s.url)
	b.open(s, s.solved(`{"start": "2027-03-22T00:00",
		"calendar": {"shifts": [{"days": ["mon", "tue", "wed", "thu", "fri"], "from": "00:00", "to": "24:00"}]},
		"machines": [{"id": "Packing line in the old hall, north"}, {"id": "Packing line in the old hall, south"}],
		"jobs": [{"id": "A", "processing_time": 6000, "due_date": "2027-03-29T12:00"}]}`))
	b.press("#zoom-out")
	// Sunday noon lies at 87% of the chart's time, and the second lane is idle.
	b.until(`(c => c.getContext('2d').getImageData(0.87 * c.width, 72, 1, 1).data.join() === '223,227,232,255')` +
		`(document.querySelector('#gantt'))`)
	b.until(`(pen => pen.getImageData(0, 30, 100, 30).data.join() !== pen.getImageData(0, 70, 100, 30).data.join())` +
		`(document.querySelector('#gantt').getContext('2d'))`)
	b.check("weekend")
}

// BenchmarkBoard reports the time to show 20,000 operations, and to price a move among them.
func BenchmarkBoard(t *testing.B) {
	var book strings.Builder
	for j := range 5000 {
		var steps []string
		for k := range 4 {
			steps = append(steps, fmt.Sprintf(`{"processing_time": %d, "machines": ["M%d"]}`, 5+(j*7+k)%20, (j+k*k)%20))
		}
		fmt.Fprintf(&book, `,{"id": "O%d", "family": "F%d", "due_date": %d, "operations": [%s]}`, j, j%7, j*3,
			strings.Join(steps, ","))
	}
	machines := `{"id": "M0"}`
	for m := range 19 {
		machines += fmt.Sprintf(`, {"id": "M%d"}`, m+1)
	}
	s := serve(t)
	run := as[api.Run](s.call("POST /v1/solve?wait=60&time_limit=1", fmt.Sprintf(
		`{"start": "2027-03-22T06:00", "default_setup": 3, "jobs": [%s], "machines": [%s]}`, book.String()[1:], machines,
	)), 200)
	b := openTab(t, s.url)

	began := time.Now()
	b.open(s, run)
	shown := time.Since(began)
	b.find("O77/4")
	b.press("#gantt")
	var priced time.Duration
	for t.Loop() {
		b.until("!document.querySelector('#trial').replaceChildren()")
		began = time.Now()
		b.shift("ArrowRight")
		b.until("document.querySelector('#trial').textContent.includes('This trial')")
		priced += time.Since(began)
		b.press("#undo")
		b.press("#gantt")
	}
	t.ReportMetric(shown.Seconds(), "s/show")
	t.ReportMetric(priced.Seconds()/float64(t.N), "s/price")
}
