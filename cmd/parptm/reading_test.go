package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/parptm/parptm/internal/report"
	"github.com/parptm/parptm/internal/testkit"
	"github.com/xuri/excelize/v2"
)

// drop lets a file fall on the page, away from the form.
func (b *tab) drop(name, text string) {
	b.t.Helper()
	b.until(fmt.Sprintf(`document.querySelector('#jobs') && (files => (files.items.add(new File([%q], %q)),
		document.querySelector('header').dispatchEvent(new DragEvent('drop', {dataTransfer: files})),
			true))(new DataTransfer())`,
		text, name))
	b.until(fmt.Sprintf("document.querySelector('[aria-label=%q]')", "Remove "+name))
}

// pick sets a control as a user would.
func (b *tab) pick(selector, value string) {
	b.t.Helper()
	b.until(fmt.Sprintf(
		"(e => e && (e.value = %q, e.dispatchEvent(new Event('change', {bubbles: true}))))(document.querySelector(%q))",
		value, selector,
	))
}

func (b *tab) lacks(text string) {
	b.t.Helper()
	b.until(fmt.Sprintf("!document.body.innerText.includes(%q)", text))
}

func (b *tab) upload(paths ...string) {
	b.t.Helper()
	b.do(chromedp.SetUploadFiles("#jobs", paths))
}

// templateWith has other texts in some cells, each given as sheet, cell and text.
func templateWith(t *testing.T, cells ...[3]string) string {
	var data bytes.Buffer
	testkit.Check(t, report.Template(&data, time.Date(2027, 3, 22, 0, 0, 0, 0, time.UTC)))
	file, err := excelize.OpenReader(&data)
	testkit.Check(t, err)
	for _, c := range append([][3]string{{"Settings", "B2", "2027-03-22 06:00"}}, cells...) {
		testkit.Check(t, file.SetCellStr(c[0], c[1], c[2]))
	}
	path := filepath.Join(t.TempDir(), "plant.xlsx")
	testkit.Check(t, file.SaveAs(path))
	return path
}

func TestThePageNamesSlipsAndTakesAMendedFile(t *testing.T) {
	b := openTab(t, serve(t).url)

	// Typing slips in the template.
	b.upload(templateWith(t,
		[3]string{"Jobs", "H4", "23.3. 14:00"}, [3]string{"Jobs", "G5", "22/3 10:00"}, [3]string{"Shifts", "C3", "22.00"},
	))
	b.shows(`row 4, column H ("Hard deadline"`, `row 5, column G ("Release date"`, "22:00")
	b.lacks("Ready:")
	b.check("slips")

	b.upload(templateWith(t, [3]string{"Machines", "D2", "White, Bleu"}))
	b.shows("Ready: 7 jobs with 8 operations", `"Bleu" is no product or family`, "One point above is still open")
	b.check("template")
	b.press("#solve")
	b.shows("completed", "This plan leaves out, or is not sure of", "the best for what was read")
	b.lacks("optimal")
	b.check("open-points")

	// Back keeps the form, and the next file takes the place of this one.
	b.until("(history.back(), true)")
	b.shows("plant.xlsx ✕", "Ready: 7 jobs")
	const dates = "Order,Duration,Due\nA,5,31/02/2027\nB,5,2027-13-01\nC,5,2027-04-31\nD,5,2027-04-20\n"
	path := filepath.Join(t.TempDir(), "orders.csv")
	testkit.Check(t, os.WriteFile(path, []byte(dates), 0o600))
	b.upload(path)
	b.shows(`"31/02/2027"`, `"2027-13-01"`, `"2027-04-31"`, "in place of plant.xlsx")

	const mended = "Order,Duration,Due\nA,5,4\nB,5,8\n"
	testkit.Check(t, errors.Join(os.WriteFile(path, []byte(mended), 0o600),
		os.Chtimes(path, time.Time{}, time.Unix(1e9, 0))))
	b.press("#solve")
	b.shows("orders.csv has changed since you chose it")
	b.drop("orders (1).csv", mended)
	b.shows("Ready: 2 jobs")
	b.lacks("orders.csv ✕")
}

func twoSheets(t *testing.T, name, day string) string {
	file, path := excelize.NewFile(), filepath.Join(t.TempDir(), name)
	for _, sheet := range []string{"Sheet1", "Archive"} {
		_, err := file.NewSheet(sheet)
		testkit.Check(t, errors.Join(err,
			file.SetSheetRow(sheet, "A1", &[]string{"Order", "Duration (min)", "Due"}),
			file.SetSheetRow(sheet, "A2", &[]string{"Overdue", "90", "2027-02-01 07:00"}),
			file.SetSheetRow(sheet, "A3", &[]string{sheet, "30", day + " 08:00"}),
			file.SetSheetRow(sheet, "A4", &[]string{"C", "30", day + " 09:00"}),
		))
	}
	testkit.Check(t, file.SaveAs(path))
	return path
}

func TestThePageNeedsNoClickForTheNextExport(t *testing.T) {
	s := serve(t)
	b := openTab(t, s.url)
	_, err := chromedp.Call(b.ctx, emulation.SetTimezoneOverride,
		emulation.SetTimezoneOverrideParams{TimezoneID: "Pacific/Auckland"})
	testkit.Check(t, err)

	b.upload(twoSheets(t, "monday.xlsx", "2027-03-22"))
	b.choose("Use Sheet1")
	b.choose("Mon 22 Mar 2027 at 06:00")
	b.press("#saving summary")
	b.pick("#mapping-name", "daily")
	b.press("#save-mapping")
	b.shows("Saved for everyone")
	s.call("GET /v1/mappings/daily", "").is(200, `"today at 06:00"`)
	b.check("settled")
	b.press("#solve")
	b.shows("completed")

	b.press("nav a[href='#/']")
	b.shows("monday.xlsx ✕")
	b.upload(twoSheets(t, "tuesday.xlsx", "2027-03-23"))
	b.shows("Ready: 3 jobs on one machine, from Tue 23 Mar 2027 06:00", "Your earlier choices", "Sheet of jobs: Sheet1")
	b.shows("Read by the saved mapping “daily”")
	b.check("next-export")

	// A workbook's own start counts, and not the one before it.
	b.upload(templateWith(t))
	b.shows("Ready: 7 jobs", "from Mon 22 Mar 2027 06:00")
	b.until("document.querySelector('[name=start]').value === ''")

	b.drop("dated.csv", "Job,Duration (min),Ship by\nA,5,2027-03-22\n")
	b.choose("Start now")
	b.until("Math.abs(new Date(document.querySelector('[name=start]').value) - new Date()) < 180000")
}

func TestThePageAsksAboutTheRealHeaderAndForgetsAnAnswerAboutOneRow(t *testing.T) {
	b := openTab(t, serve(t).url)
	b.drop("export.csv", "Datum:;03/04/2027\nAUFNR;VGZ;ENDE\nA;90;60\nB;30;20\n")
	b.shows("row 2 has no column for the duration")
	b.check("unknown-headers")
	b.pick("#header-0", "1")
	b.shows("header in row 1")
	b.press("[aria-label^='Take back']")
	b.choose(`"VGZ" is the duration`)
	b.choose(`"ENDE" is the due date`)
	b.shows("Ready: 2 jobs")

	b.drop("monday.csv", "Order,Duration,Due\nA,90,60\nA,30,20\n")
	b.choose("Number the rows instead")
	b.press("#solve")
	b.shows("completed")
	b.press("nav a[href='#/']")
	b.drop("tuesday.csv", "Order,Duration,Due\nA,90,60\nB,30,20\n")
	b.shows("Ready: 2 jobs")
	b.until("document.querySelector('#role-0-A').value === 'id'")

	b.drop("stops.csv", "Stop,Up,Across,Duration,Due\nA,52.51,13.41,5,60\nB,52.53,13.38,5,20\n")
	b.pick("#role-0-B", "latitude")
	b.shows("needs a column for the longitude")
	b.until("document.querySelector('#role-0-B').value === 'latitude'")
	b.choose(`"Across" is the longitude`)
	b.choose("50 km/h")
	b.shows("Ready: 2 jobs")
}
