package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
)

// mostReasons is the number of late jobs that a terminal is told about.
const mostReasons = 10

// Late says why the dearest late jobs are.
func Late(w io.Writer, s api.Schedule) error {
	late := slices.DeleteFunc(slices.Clone(s.Jobs), func(j api.ScheduledJob) bool { return j.WhyLate == nil })
	if len(late) == 0 || s.Machines == nil {
		return nil
	}
	slices.SortStableFunc(late, func(a, b api.ScheduledJob) int { return cmp.Compare(float(b.Cost), float(a.Cost)) })
	text := "Late, the dearest first:\n"
	for _, job := range late[:min(len(late), mostReasons)] {
		text += "  " + printable(*cmp.Or(job.Job, &job.ID)+". "+*job.WhyLate) + "\n"
	}
	if len(late) > mostReasons {
		text += fmt.Sprintf("  The schedule in JSON has why_late for %d more.\n", len(late)-mostReasons)
	}
	_, err := io.WriteString(w, text+"\n")
	return err
}

// Comparison writes the jobs that differ, and then the totals.
func Comparison(w io.Writer, c api.Comparison) error {
	table := Table{Columns: []Column{{"id", Text}, {"change", Text}, {"before", Text}, {"after", Text}}}
	for _, job := range c.Jobs {
		table.Rows = append(table.Rows, []string{job.ID, *cmp.Or(job.Status, &job.Change), placeText(job.Before),
			placeText(job.After)})
	}
	text := "No job differs.\n"
	if len(c.Jobs) > 0 {
		if err := table.Print(w); err != nil {
			return err
		}
		text = "\n"
	}
	pair := func(both api.BeforeAndAfter) string { return fmt.Sprintf("%s → %s", both.Before, both.After) }
	text += fmt.Sprintf("Objective: %s. Tardy jobs: %s.\n", pair(c.Objective), pair(c.TardyJobs))
	text += fmt.Sprintf("Setup time: %s. Makespan: %s. Times are in %s.\n", pair(c.SetupTime), pair(c.Makespan),
		c.TimeUnit)
	_, err := io.WriteString(w, text)
	return err
}

func placeText(p *api.Placement) string {
	if p == nil {
		return ""
	}
	moment := func(date *string, number json.Number) string {
		if at, ok := wallClock(optional.Value(date)); ok {
			return at.Format("Mon 02 Jan 15:04")
		}
		return number.String()
	}
	text := fmt.Sprintf("%s %s to %s", optional.Value(p.Machine), moment(p.StartAt, p.Start), moment(p.EndAt, p.End))
	if float(p.Tardiness) > 0 {
		text += fmt.Sprintf(", %s late", p.Tardiness)
	}
	return strings.TrimSpace(text)
}
