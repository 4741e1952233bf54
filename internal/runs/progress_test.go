package runs

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/planfile"
	"github.com/parptm/parptm/internal/report"
	"github.com/parptm/parptm/internal/testkit"
)

func timesIn(s api.Schedule) string {
	var rows []string
	for _, row := range s.Jobs {
		rows = append(rows, fmt.Sprintf("%s %s-%s", row.ID, row.Start, row.End))
	}
	return strings.Join(rows, ", ")
}

func TestProgressShapesThePlan(t *testing.T) {
	const setups = `"family_setups": [{"from": "a", "to": "b", "time": 7}, {"from": "b", "to": "a", "time": 3}]`
	for text, want := range map[string]string{
		`"start_within": 30, "jobs": [{"id": "A", "processing_time": 10, "due_date": 100}]`: "A 70-80",
		`"now": 5, "jobs": [{"id": "A", "quantity": 8, "quantity_done": 6,
			"processing_time": 40, "status": "running"}]`: "A 5-15",
		`"jobs": [{"id": "A", "processing_time": 1, "status": "held"}, {"id": "B", "processing_time": 1, "after": ["A"]},
			{"id": "C", "processing_time": 1}]`: "C 0-1",
		`"now": 20, "jobs": [{"id": "A", "operations": [{"processing_time": 5, "wait": 30, "status": "done", "ended_at": 10},
			{"processing_time": 5}]}]`: "A/2 40-45",
		`"now": 20, "jobs": [{"id": "A", "operations": [{"processing_time": 5}, {"processing_time": 5, "status": ` +
			`"running"}]}]`: "A/2 20-25",
		setups + `, "now": 20, "jobs": [{"id": "A", "family": "a", "processing_time": 5, "status": "done", "ended_at": 15},
			{"id": "B", "family": "b", "processing_time": 5, "status": "done", "ended_at": 5},
			{"id": "C", "family": "b", "processing_time": 5}]`: "C 27-32",
	} {
		p, err := intake.Read([]intake.File{{Data: []byte("{" + text + "}")}}, intake.Params{}, intake.DefaultLimits)
		testkit.Check(t, err)
		testkit.Equal(t, text, timesIn(solvedSchedule(t, p)), want)
	}
}

func TestAScheduleFileTellsWhatIsUnderWay(t *testing.T) {
	files := []intake.File{{Data: []byte(`{"start": "2027-03-22T06:00", "time_zone": "Europe/Berlin", "machines": ` +
		`[{"id": "L"}],
		"jobs": [{"id": "A", "processing_time": 60, "due_date": 60}, {"id": "B", "processing_time": 10, "due_date": 70}]}`)}}
	p, err := intake.Read(files, intake.Params{}, intake.DefaultLimits)
	testkit.Check(t, err)
	monday := solvedSchedule(t, p)
	for _, format := range []api.ScheduleFormat{api.ScheduleFormatJSON, api.ScheduleFormatCSV, api.ScheduleFormatXLSX} {
		var file bytes.Buffer
		testkit.Check(t, report.Schedule(&file, monday, format))
		params := intake.Params{Now: "2027-03-22T06:45", Earlier: planfile.Times("plan", file.Bytes(), 1<<24)}
		p, err := intake.Read(files, params, intake.DefaultLimits)
		testkit.Check(t, err)
		testkit.Equal(t, "the plan after "+string(format), timesIn(solvedSchedule(t, p)), "A 45-60, B 60-70")
	}
}

func TestClosedTimeIsGivenBeyondTheLastJob(t *testing.T) {
	p, err := intake.Read([]intake.File{{Data: []byte(`{"now": 5, "calendar": {"closed": [{"from": 110, "to": 130}]},
		"jobs": [{"id": "A", "processing_time": 95, "due_date": 150}]}`)}}, intake.Params{}, intake.DefaultLimits)
	testkit.Check(t, err)
	closed := solvedSchedule(t, p).Machines[0].Closed
	testkit.Equal(t, "the closed periods", fmt.Sprint(closed), fmt.Sprint([]api.Interval{{From: "110", To: "130"}}))
}
