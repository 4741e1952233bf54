// Package report writes schedules and summaries for people and spreadsheets.
package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/optional"
)

// Schedule writes a schedule in one of the API's formats.
func Schedule(w io.Writer, s api.Schedule, format api.ScheduleFormat) error {
	switch format {
	case api.ScheduleFormatJSON:
		return JSON(w, s)
	case api.ScheduleFormatCSV:
		return scheduleTable(s).CSV(w)
	case api.ScheduleFormatXLSX:
		return workbook(w, s)
	case api.ScheduleFormatSVG:
		return gantt(w, s)
	default:
		return fmt.Errorf("unknown format %q", format)
	}
}

// JSON writes one indented document.
func JSON[T any](w io.Writer, document T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(document)
}

type scheduleColumn struct {
	Column
	cell func(api.ScheduledJob) string
}

var scheduleColumns = []scheduleColumn{
	{Column{"machine", Text}, func(j api.ScheduledJob) string { return optional.Value(j.Machine) }},
	{Column{"position", Number}, func(j api.ScheduledJob) string { return strconv.Itoa(j.Position) }},
	{Column{"id", Text}, func(j api.ScheduledJob) string { return j.ID }},
	{Column{"family", Text}, func(j api.ScheduledJob) string { return optional.Value(j.Family) }},
	{Column{"previous", Text}, func(j api.ScheduledJob) string { return optional.Value(j.Previous) }},
	{Column{"setup", Number}, func(j api.ScheduledJob) string { return j.Setup.String() }},
	{Column{"start", Number}, func(j api.ScheduledJob) string { return j.Start.String() }},
	{Column{"end", Number}, func(j api.ScheduledJob) string { return j.End.String() }},
	{Column{"due", Number}, func(j api.ScheduledJob) string { return optional.Value(j.Due).String() }},
	{Column{"tardiness", Number}, func(j api.ScheduledJob) string { return j.Tardiness.String() }},
	{Column{"weight", Number}, func(j api.ScheduledJob) string { return j.Weight.String() }},
	{Column{"cost", Number}, func(j api.ScheduledJob) string { return j.Cost.String() }},
	{Column{"start_at", date}, func(j api.ScheduledJob) string { return optional.Value(j.StartAt) }},
	{Column{"end_at", date}, func(j api.ScheduledJob) string { return optional.Value(j.EndAt) }},
	{Column{"due_at", date}, func(j api.ScheduledJob) string { return optional.Value(j.DueAt) }},
}

// plantColumns follow the others for a plant.
var plantColumns = []scheduleColumn{
	{Column{"waiting", Number}, func(j api.ScheduledJob) string { return j.Waiting.String() }},
	{Column{"pauses", Number}, func(j api.ScheduledJob) string { return strconv.Itoa(len(optional.Value(j.Pauses))) }},
	{Column{"late_even_if_first", Text}, func(j api.ScheduledJob) string {
		if j.LateEvenIfFirst == nil {
			return ""
		}
		return map[bool]string{true: "yes", false: "no"}[*j.LateEvenIfFirst]
	}},
}

// shopColumns follow those for a shop.
var shopColumns = []scheduleColumn{
	{Column{"job", Text}, func(j api.ScheduledJob) string { return optional.Value(j.Job) }},
	{Column{"resources", Text}, func(j api.ScheduledJob) string {
		return strings.Join(optional.Value(j.Resources), ", ")
	}},
}

// ruleColumns is empty unless the plan breaks a rule.
func ruleColumns(s api.Schedule) []scheduleColumn {
	if len(s.Violations) == 0 {
		return nil
	}
	broken := map[string][]string{}
	for _, v := range s.Violations {
		broken[v.Job] = append(broken[v.Job], v.Message)
	}
	return []scheduleColumn{{Column{"broken_rules", Text},
		func(j api.ScheduledJob) string { return strings.Join(broken[j.ID], "; ") }}}
}

// attributeColumns come last. One whose name another column has is set apart.
func attributeColumns(s api.Schedule, taken []scheduleColumn) (columns []scheduleColumn) {
	names := map[string]bool{}
	for _, job := range s.Jobs {
		for name := range optional.Value(job.Attributes) {
			names[name] = true
		}
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		heading := name
		if slices.ContainsFunc(taken, func(c scheduleColumn) bool { return strings.EqualFold(c.Name, name) }) {
			heading += " (attribute)"
		}
		value := func(j api.ScheduledJob) string { return optional.Value(j.Attributes)[name] }
		columns = append(columns, scheduleColumn{Column{heading, Text}, value})
	}
	return columns
}

// scheduleTable goes machine by machine. It has machines, families and dates only if the instance does.
func scheduleTable(s api.Schedule, omitted ...string) Table {
	columns, lanes := scheduleColumns, map[string]int{}
	for lane, machine := range s.Machines {
		columns, lanes[machine.ID] = slices.Concat(scheduleColumns, plantColumns), lane
	}
	columns = slices.Concat(columns, shopColumns, ruleColumns(s))
	columns = append(columns, attributeColumns(s, columns)...)
	jobs := slices.SortedStableFunc(slices.Values(s.Jobs), func(a, b api.ScheduledJob) int {
		return lanes[optional.Value(a.Machine)] - lanes[optional.Value(b.Machine)]
	})
	table := Table{Rows: make([][]string, len(jobs))}
	for _, column := range columns {
		blank := !slices.ContainsFunc(jobs, func(j api.ScheduledJob) bool { return column.cell(j) != "" })
		needless := blank && slices.Contains([]string{"family", "machine", "job", "resources"}, column.Name)
		if needless || column.Kind == date && s.StartAt == nil || slices.Contains(omitted, column.Name) {
			continue
		}
		table.Columns = append(table.Columns, column.Column)
		for i, job := range jobs {
			table.Rows[i] = append(table.Rows[i], column.cell(job))
		}
	}
	return table
}

// Jobs is a schedule for a terminal, with dates in place of times if it has them.
func Jobs(s api.Schedule) Table {
	s = forPeople(s)
	if s.StartAt == nil {
		return scheduleTable(s, "pauses", "job", "broken_rules")
	}
	table := scheduleTable(s, "start", "end", "due", "pauses", "job", "broken_rules")
	if s.Machines == nil {
		return table
	}
	for at, column := range table.Columns {
		for _, row := range table.Rows {
			if moment, ok := wallClock(row[at]); ok && column.Kind == date {
				row[at] = moment.Format("Mon 02 Jan 15:04")
			}
		}
	}
	return table
}

// Violations writes each broken rule on a line.
func Violations(w io.Writer, violations []api.Violation, proved, pinned bool) error {
	if len(violations) == 0 {
		return nil
	}
	text := "No plan was found that keeps the rules. This one breaks them as follows:\n"
	switch {
	case proved && pinned:
		text = "No plan with these pins keeps the rules. This one breaks the rules least:\n"
	case pinned:
		text = "No plan with these pins was found that keeps the rules. This one breaks them as follows:\n"
	case proved:
		text = "No plan can keep the rules. This one breaks them least:\n"
	}
	for _, v := range violations {
		text += "  " + printable(v.Message) + "\n"
	}
	_, err := io.WriteString(w, text+"\n")
	return err
}

// objectiveName lists the parts of the objective.
func objectiveName(s api.Schedule) string {
	rest, dated := float(s.Objective)-float(optional.Value(s.Totals.MakespanCost)), false
	for _, job := range s.Jobs {
		rest, dated = rest-float(job.Cost), dated || job.Due != nil
	}
	setups := s.Machines != nil && rest > 1e-6*(float64(len(s.Jobs))+float(s.Objective)/1e6)
	switch weighed := s.Totals.MakespanCost != nil; {
	case weighed && !dated && !setups && *s.Totals.MakespanCost == s.Totals.Makespan:
		return "Makespan"
	case weighed && !dated && !setups:
		return "Weighted makespan"
	case weighed && setups:
		return "Weighted tardiness, setups and makespan"
	case weighed:
		return "Weighted tardiness and makespan"
	case setups:
		return "Weighted tardiness and setups"
	default:
		return "Weighted tardiness"
	}
}

// Outcome writes a result's figures in a few lines.
func Outcome(w io.Writer, s api.Schedule, r api.Result) error {
	open := slices.DeleteFunc(slices.Clone(r.Notices), func(n api.Notice) bool {
		return n.Level != api.NoticeLevelQuestion && n.Level != api.NoticeLevelUnsupported
	})
	verdict := "stopped on " + optional.Value(r.StopReason)
	switch reason := optional.Value(r.StopReason); {
	case r.Optimal && len(open) > 0:
		verdict = "the best for what was read, which leaves out the points below"
	case r.Optimal:
		verdict = "proved optimal"
	case reason == "stopped" || reason == "":
		verdict = "the best when stopped"
	}
	text := fmt.Sprintf("%s: %s (%s, %.2f s)\n", objectiveName(s), r.Objective, verdict, r.ElapsedSeconds)
	for _, n := range open {
		text += "Left open: " + printable(cmp.Or(optional.Value(n.Summary), n.Message)) + ".\n"
	}
	if !r.Optimal && r.LowerBound != nil {
		text += fmt.Sprintf("Lower bound: %s (%s).\n", *r.LowerBound, bounds.InWords(r.Objective, *r.LowerBound))
	}
	text += fmt.Sprintf(
		"As submitted: %s. By earliest due date: %s.\n",
		r.Baselines.AsSubmitted,
		r.Baselines.EarliestDueDate,
	)
	s = forPeople(s)
	text += fmt.Sprintf(
		"Tardy jobs: %d of %d. Setup time: %s %s. Makespan: %s %[4]s.\n",
		s.Totals.TardyJobs,
		jobCount(s),
		s.Totals.SetupTime,
		s.TimeUnit,
		s.Totals.Makespan,
	)
	text += fmt.Sprintf("Times are in %s, and costs in weight × %s.\n", s.TimeUnit, cmp.Or(r.TimeUnit, s.TimeUnit))
	if r.Optimal && float(s.Totals.SetupTime) > 0 && !strings.Contains(objectiveName(s), "setups") {
		text += "The proof covers the cost alone. For the least setup time too, give a setup weight.\n"
	}
	if len(r.Method) > 0 {
		text += "Method: " + strings.Join(r.Method, ", ") + ".\n"
	}
	if r.Moved != nil {
		text += printable(
			strings.TrimSuffix(fmt.Sprintf("Moved jobs: %d: %s", len(*r.Moved), fault.Some(*r.Moved)), ": "),
		) + ".\n"
	}
	for _, bound := range r.Bounds {
		prd := "undefined"
		if bound.PRD != nil {
			prd = fmt.Sprintf("%+.4f%%", *bound.PRD)
		}
		text += fmt.Sprintf("PRD to %s (%s): %s\n", printable(bound.Name), bound.Value, prd)
	}
	_, err := io.WriteString(w, text)
	return err
}
