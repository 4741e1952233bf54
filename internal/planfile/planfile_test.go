package planfile

import (
	"bytes"
	"errors"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/report"
	"github.com/parptm/parptm/internal/schedule"
	"github.com/parptm/parptm/internal/testkit"
	"github.com/parptm/parptm/solver"
)

func written(t testing.TB, format api.ScheduleFormat) []byte {
	const document = `{"machines": [{"id": "L/1"}, {"id": "Schedule"}], "start": "2027-03-22T06:00", "jobs": [
		{"id": "=A", "processing_time": 1}, {"id": "007", "processing_time": 2}, {"id": "é", "processing_time": 3}]}`
	p, err := intake.Read([]intake.File{{Data: []byte(document)}}, intake.Params{}, intake.DefaultLimits)
	testkit.Check(t, err)
	timed, err := schedule.Of(&p.Outline, p.Plan(solver.Plan{{1, 0}, {2}}))
	testkit.Check(t, err)
	var out bytes.Buffer
	testkit.Check(t, report.Schedule(&out, timed, format))
	return out.Bytes()
}

func planIn(data []byte) string {
	plan, err := Read("plan", data, 1<<20)
	return fmt.Sprint(plan, err)
}

var formats = []api.ScheduleFormat{
	api.ScheduleFormatJSON,
	api.ScheduleFormatCSV,
	api.ScheduleFormatXLSX,
	api.ScheduleFormatSVG,
}

func TestEveryFormatGivesItsPlanBack(t *testing.T) {
	for _, format := range formats {
		testkit.Equal(t, string(format), planIn(written(t, format)), "[{L/1 [007 =A]} {Schedule [é]}] <nil>")
	}
	testkit.Equal(t, "a run", planIn([]byte(`{"result": {"sequence": ["B", "A"]}}`)), "[{ [B A]}] <nil>")
	testkit.Contains(t, planIn([]byte("a,b\n1,2")), "holds no plan")
}

func TestTimesAreFoundUnderATitleAndInAnyCase(t *testing.T) {
	times := Times("plan.csv", []byte("Week 12,,\n\nID,START,END\nA,5,20\n"), 1<<20)
	testkit.Equal(t, "the end", times.Jobs[0].End, "20")
}

func TestTheSheetThatWasReorderedCounts(t *testing.T) {
	swapped := func(rowBySheet map[string]int) string {
		file, err := excelize.OpenReader(bytes.NewReader(written(t, api.ScheduleFormatXLSX)))
		testkit.Check(t, err)
		for name, row := range rowBySheet {
			testkit.Check(t, errors.Join(file.DuplicateRowTo(name, row, row+2), file.RemoveRow(name, row)))
		}
		if len(rowBySheet) > 1 {
			testkit.Check(t, file.SetCellStr("Schedule", "A4", "L/1"))
		}
		data, err := file.WriteToBuffer()
		testkit.Check(t, err)
		return planIn(data.Bytes())
	}
	testkit.Contains(t, swapped(map[string]int{"Schedule": 2}), "{L/1 [=A 007]}")
	testkit.Contains(t, swapped(map[string]int{"L_1": 4}), "{L/1 [=A 007]}")
	testkit.Contains(t, swapped(map[string]int{"Schedule": 2, "L_1": 4}), "both reordered")
}

func FuzzRead(f *testing.F) {
	for _, format := range formats {
		f.Add(written(f, format))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if plan, err := Read(
			"plan",
			data,
			1<<20,
		); err != nil && fault.KindOf(err) == fault.Internal ||
			err == nil && len(plan) == 0 {
			t.Fatalf("got %v, %v", plan, err)
		}
	})
}
