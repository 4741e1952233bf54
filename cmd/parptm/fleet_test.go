package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/planfile"
	"github.com/parptm/parptm/internal/testkit"
)

func deliveries() []string {
	return []string{example("delivery-stops.csv"), example("delivery-vans.csv")}
}

func TestDispatcherDropsStopsAndPrintsSheets(t *testing.T) {
	s := serve(t)
	b := openTab(t, s.url)
	b.shows("least late")
	b.fill("time_limit", "1")
	b.upload(deliveries()...)
	b.choose("Start today at 06:00")
	b.choose("30 km/h")
	b.shows("Ready: 60", "each returns to the depot", "The windows must be kept")
	b.check("fleet-preview")
	b.press("#solve")
	b.shows("completed", "Late stops", "of driving", "Drive, min", "Oak Street", "by 16:30", "load ")
	b.until(`document.querySelectorAll('#map circle').length === 60 && document.querySelector('a[href^="geo:52.5"]')`)
	testkit.Equal(t, "whether a time has decimals", b.holds(`/\d\.\d{5}/.test(document.body.innerText)`), false)
	b.check("fleet")

	b.do(chromedp.EmulateViewport(375, 800))
	b.check("fleet-phone")
	b.do(chromedp.EmulateViewport(720, 1000))
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"})
	testkit.Check(t, err)
	b.until(`!document.querySelector('#map').checkVisibility() && [...document.querySelectorAll('.sheet .scroll')]` +
		`.every(` +
		`e => e.checkVisibility() && e.scrollWidth <= e.clientWidth)`)
	b.check("fleet-print")
}

func TestAFleetIsPlannedAgainAndDownloaded(t *testing.T) {
	s := serve(t)
	const body = `{"start": "2027-03-22T08:00", "speed": 60, "setup_weight": 1, "return_to_depot": true,
		"depot": {"latitude": 52.5, "longitude": 13.4}, "machines": [{"id": "Van", "count": 2, "capacity": 10}],
		"jobs": [{"id": "A", "latitude": 52.6, "longitude": 13.4, "processing_time": 10, "load": 6, "due_date": 22},
			{"id": "B", "latitude": 52.7, "longitude": 13.4, "processing_time": 10, "load": 3}]}`
	run := s.solved(body)
	path := "/v1/runs/" + run.ID
	s.call("GET "+path+"/schedule?format=geojson", "").is(200, `"LineString"`, `"depot"`, "52.7")
	s.call("GET "+path+"/schedule?format=svg", "").is(200, "<polyline", "2 stops")
	s.call("GET /v1/runs/"+s.solved(monday).ID+"/schedule?format=geojson", "").is(400, "latitude")
	book := s.call("GET "+path+"/schedule?format=xlsx", "").is(200).body
	plan, err := planfile.Read("plan.xlsx", []byte(book), 1<<20)
	testkit.Check(t, err)
	testkit.Contains(t, fmt.Sprint(plan), "[A B]")

	// It fits beside A and B only if it is light.
	const stop = `{"id": "C", "latitude": 52.7, "longitude": 13.4, "processing_time": 1, "load": %d}`
	heavy := as[api.Promise](s.call("POST "+path+"/promise", fmt.Sprintf(stop, 2)), 200)
	testkit.Equal(t, "whether the heavy stop gets the loaded van",
		*heavy.Rush.Machine == *run.Schedule.Jobs[0].Machine, false)

	changes := fmt.Sprintf(`{"now": 25, "jobs": [{"id": "A", "status": "done", "machine": %q}, `+stop+`]}`,
		*run.Schedule.Jobs[0].Machine, 1)
	again := as[api.Run](s.call("POST "+path+"/replan?wait=60", changes), 200)
	testkit.Equal(t, "the driving from A to both, and home", again.Result.Objective, "33.35")

	overloaded := s.solved(strings.NewReplacer(`"count": 2`, `"count": 1`, `"load": 3`, `"load": 5`).Replace(body))
	testkit.Equal(t, "the broken rule", overloaded.Result.Violations[0].Message,
		"Van is overloaded by 1: it carries 11, and holds 10")
}
