// Package report writes schedules and summaries for people and spreadsheets.
package report

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/parptm/parptm/api"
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
	case api.ScheduleFormatGeojson:
		return geoJSON(w, s)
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

// fleetColumns are empty without vehicles. A vehicle's last row has its way home.
func fleetColumns(s api.Schedule) []scheduleColumn {
	trips := map[string]api.Trip{}
	for _, machine := range s.Machines {
		if machine.Trip != nil {
			trips[machine.Sequence[len(machine.Sequence)-1]] = *machine.Trip
		}
	}
	if len(trips) == 0 {
		return nil
	}
	return []scheduleColumn{
		{Column{"load", Number}, func(j api.ScheduledJob) string { return optional.Value(j.Load).String() }},
		{Column{"final_setup", Number}, func(j api.ScheduledJob) string {
			return optional.Value(trips[j.ID].FinalSetup).String()
		}},
	}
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
	columns = slices.Concat(columns, shopColumns, fleetColumns(s), ruleColumns(s))
	columns = append(columns, attributeColumns(s, columns)...)
	jobs := slices.SortedStableFunc(slices.Values(s.Jobs), func(a, b api.ScheduledJob) int {
		return lanes[optional.Value(a.Machine)] - lanes[optional.Value(b.Machine)]
	})
	table := Table{Rows: make([][]string, len(jobs))}
	for _, column := range columns {
		blank := !slices.ContainsFunc(jobs, func(j api.ScheduledJob) bool { return column.cell(j) != "" })
		needless := blank && slices.Contains([]string{"family", "machine", "job", "resources", "load"}, column.Name)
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
