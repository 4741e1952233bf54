// Package planfile reads a plan back from a schedule or a result that ParPTM wrote.
package planfile

import (
	"encoding/json"
	"encoding/xml"
	"slices"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/sheet"
)

// document has the fields of a result, a run and a schedule that hold a plan.
type document struct {
	Result    *document         `json:"result"`
	Schedule  *document         `json:"schedule"`
	Machines  []api.MachinePlan `json:"machines"`
	Resources []api.MachinePlan `json:"resources"`
	Sequence  []string          `json:"sequence"`
	Jobs      []struct {
		ID      string `json:"id"`
		Machine string `json:"machine"`
	} `json:"jobs"`
}

func (d *document) plan() (plan []api.MachinePlan) {
	switch {
	case d.Result != nil:
		return d.Result.plan()
	case d.Schedule != nil:
		return d.Schedule.plan()
	case d.Sequence != nil && d.Machines == nil:
		return append([]api.MachinePlan{{Sequence: d.Sequence}}, d.Resources...)
	case d.Jobs == nil || d.Machines != nil:
		return slices.Concat(d.Machines, d.Resources)
	}
	for _, job := range d.Jobs {
		plan = add(plan, job.Machine, job.ID)
	}
	return plan
}

func add(plan []api.MachinePlan, machine, job string) []api.MachinePlan {
	for i := range plan {
		if plan[i].ID == machine {
			plan[i].Sequence = append(plan[i].Sequence, job)
			return plan
		}
	}
	return append(plan, api.MachinePlan{ID: machine, Sequence: []string{job}})
}

func fromText(name, text string) (plan []api.MachinePlan, err error) {
	if strings.HasPrefix(text, "<svg") {
		var chart struct {
			Metadata string `xml:"metadata"`
		}
		err = xml.Unmarshal([]byte(text), &chart)
		text = chart.Metadata
	}
	var whole document
	switch {
	case err != nil:
	case strings.HasPrefix(text, "["):
		err = json.Unmarshal([]byte(text), &whole.Machines)
	default:
		err = json.Unmarshal([]byte(text), &whole)
	}
	if err != nil {
		return nil, fault.New(
			fault.Invalid,
			"%s cannot be read as a plan: %s",
			name,
			strings.TrimPrefix(err.Error(), "json: "),
		)
	}
	return whole.plan(), nil
}

// Read takes JSON, CSV, xlsx or a chart, of up to so many bytes once decompressed.
func Read(name string, data []byte, limit int64) (plan []api.MachinePlan, err error) {
	file, err := sheet.Open(name, data, sheet.Options{Bytes: min(limit, largest)})
	switch text := strings.TrimSpace(file.Text); {
	case err != nil:
		return nil, err
	case file.Sheets != nil:
		plan, err = fromSheets(file.Sheets)
	case strings.ContainsRune("{[<", rune(text[0])):
		plan, err = fromText(name, text)
	default:
		plan, err = fromSheets([]*sheet.Sheet{sheet.CSV(name, file.Text)})
	}
	if err == nil && !slices.ContainsFunc(plan, func(own api.MachinePlan) bool { return len(own.Sequence) > 0 }) {
		err = fault.New(
			fault.Invalid,
			"%s holds no plan: give a schedule or a result that parptm wrote, or a table with the columns id and machine",
			name,
		)
	}
	return plan, err
}

// largest is several times the size of the longest schedule.
const largest = 96 << 20
