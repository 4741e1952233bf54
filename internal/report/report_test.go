package report

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/schedule"
	"github.com/parptm/parptm/internal/testkit"
	"github.com/parptm/parptm/solver"
)

func written(t *testing.T, format api.ScheduleFormat) *bytes.Buffer {
	const document = `{"name": "</title>&", "start": "2027-03-15T06:00+01:00", "setup_times": [[0, 7.5], [1, 0]], "jobs": [
		{"id": "=1+1", "processing_time": 30, "due_date": -5}, {"id": "<script>é", "processing_time": 60}]}`
	p, err := intake.Read([]intake.File{{Data: []byte(document)}}, intake.Params{}, intake.DefaultLimits)
	testkit.Check(t, err)
	timed, err := schedule.Of(&p.Outline, p.Plan(solver.Plan{{0, 1}}))
	testkit.Check(t, err)
	var out bytes.Buffer
	testkit.Check(t, Schedule(&out, timed, format))
	return &out
}

func TestCSVKeepsFormulasAsTextAndNumbersAsNumbers(t *testing.T) {
	testkit.Equal(t, "the file", written(t, api.ScheduleFormatCSV).String(), "\ufeff"+
		"position,id,previous,setup,start,end,due,tardiness,weight,cost,start_at,end_at,due_at\n"+
		"1,'=1+1,,0,0,30,-5,35,1,35,2027-03-15T06:00:00+01:00,2027-03-15T06:30:00+01:00,2027-03-15T05:55:00+01:00\n"+
		"2,<script>é,'=1+1,7.5,37.5,97.5,,0,1,0,2027-03-15T06:37:30+01:00,2027-03-15T07:37:30+01:00,\n")
}

func TestWorkbookHasTextDatesAndTotals(t *testing.T) {
	file, err := excelize.OpenReader(written(t, api.ScheduleFormatXLSX))
	testkit.Check(t, err)
	formula, err := file.GetCellFormula(scheduleSheet, "B2")
	testkit.Check(t, err)
	testkit.Equal(t, "the formula", formula, "")
	for sheet, want := range map[string]string{
		scheduleSheet: "1|=1+1||0|0|30|-5|35|1|35|2027-03-15 06:00:00|2027-03-15 06:30:00|2027-03-15 05:55:00",
		totalsSheet:   "</title>&|35|1|7.5|97.5|minutes",
	} {
		rows, err := file.GetRows(sheet)
		testkit.Check(t, err)
		testkit.Equal(t, sheet, strings.Join(rows[1], "|"), want)
	}
}

func TestChartIsWellFormedWhateverTheNames(t *testing.T) {
	var chart struct {
		Title string   `xml:"title"`
		Jobs  []string `xml:"g>title"`
	}
	text := written(t, api.ScheduleFormatSVG).String()
	testkit.Check(t, xml.Unmarshal([]byte(text), &chart))
	testkit.Equal(t, "the title", chart.Title, "Schedule of </title>&")
	testkit.Contains(t, strings.Join(chart.Jobs, "\n"), "<script>é: setup 7.5, from 37.5 to 97.5")
	testkit.Contains(t, text, ">15 Mar 06:30<", ">+35<")
	testkit.Equal(t, "whether a format went wrong", strings.Contains(text, "%!"), false)
}

func TestTheAxisFollowsTheClockWhenItChanges(t *testing.T) {
	const document = `{"start": "2027-03-28T00:00", "time_zone": "Europe/Berlin", "machines": [{"id": "<L1>"}], ` +
		`"jobs": [{"processing_time": 300}]}`
	p, err := intake.Read([]intake.File{{Data: []byte(document)}}, intake.Params{}, intake.DefaultLimits)
	testkit.Check(t, err)
	timed, err := schedule.Of(&p.Outline, p.Plan(solver.Plan{{0}}))
	testkit.Check(t, err)
	c := newCanvas(timed)
	c.span = 300
	testkit.Equal(
		t,
		"the ticks",
		fmt.Sprint(c.ticks()),
		"[{0 Sun 28 Mar 00:00} {60 01:00} {120 03:00} {180 04:00} {240 05:00} {300 06:00}]",
	)
	var out bytes.Buffer
	testkit.Check(t, gantt(&out, timed))
	testkit.Check(t, xml.Unmarshal(out.Bytes(), new(struct{})))
}

func TestTheTemplateIsReadWholeAndWithoutADoubt(t *testing.T) {
	var data bytes.Buffer
	testkit.Check(t, Template(&data, time.Date(2027, 3, 20, 0, 0, 0, 0, time.UTC)))
	params := intake.Params{Start: "2027-03-22T06:00", Strict: true}
	seen := intake.Look([]intake.File{{Data: data.Bytes()}}, params, intake.DefaultLimits)
	testkit.Check(t, seen.Err)
	var kinds []string
	for _, table := range seen.Mapping.Tables {
		kinds = append(kinds, string(table.Kind))
	}
	testkit.Equal(t, "the kinds", strings.Join(kinds, ", "),
		"ignored, jobs, operations, products, setup grid, machines, resources, shifts, closures, settings")
	testkit.Equal(t, "the notices", len(seen.Notices), 1)
	result, err := solver.Solve(t.Context(), seen.Problem.Exact(), solver.Options{})
	testkit.Check(t, err)
	testkit.Equal(t, "the objective", seen.Problem.Objective(result.Cost), "375")
}

func TestPeopleSeeTheUnitOfTheirFile(t *testing.T) {
	p, err := intake.Read(
		[]intake.File{{Data: []byte("id,Duration (h),Due (h)\nA,1.5,1")}},
		intake.Params{},
		intake.DefaultLimits,
	)
	testkit.Check(t, err)
	timed, err := schedule.Of(&p.Outline, p.Plan(solver.Plan{{0}}))
	testkit.Check(t, err)
	testkit.Equal(t, "the row", fmt.Sprint(Jobs(timed).Rows), "[[1 A  0 0 1.5 1 0.5 1 30]]")
	var out bytes.Buffer
	testkit.Check(t, Outcome(&out, timed, api.Result{TimeUnit: "minutes"}))
	testkit.Contains(t, out.String(), "Makespan: 1.5 hours", "Times are in hours, and costs in weight × minutes")
}
