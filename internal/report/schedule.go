// Package report writes schedules and summaries for people and spreadsheets.
package report

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"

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

// scheduleTable has families and dates only if the instance does.
func scheduleTable(s api.Schedule, omitted ...string) Table {
	hasFamilies := slices.ContainsFunc(s.Jobs, func(j api.ScheduledJob) bool { return j.Family != nil })
	table := Table{Rows: make([][]string, len(s.Jobs))}
	for _, column := range scheduleColumns {
		if column.Name == "family" && !hasFamilies || column.Kind == date && s.StartAt == nil || slices.Contains(omitted, column.Name) {
			continue
		}
		table.Columns = append(table.Columns, column.Column)
		for i, job := range s.Jobs {
			table.Rows[i] = append(table.Rows[i], column.cell(job))
		}
	}
	return table
}

// Jobs is a schedule for a terminal, with dates in place of times if it has them.
func Jobs(s api.Schedule) Table {
	if s.StartAt != nil {
		return scheduleTable(s, "start", "end", "due")
	}
	return scheduleTable(s)
}

// Outcome writes a result's figures in a few lines.
func Outcome(w io.Writer, s api.Schedule, r api.Result) error {
	verdict := "stopped on " + optional.Value(r.StopReason)
	switch reason := optional.Value(r.StopReason); {
	case r.Optimal:
		verdict = "proved optimal"
	case reason == "stopped" || reason == "":
		verdict = "the best when stopped"
	}
	text := fmt.Sprintf("Weighted tardiness: %s (%s, %.2f s)\n", r.Objective, verdict, r.ElapsedSeconds)
	text += fmt.Sprintf("As submitted: %s. By earliest due date: %s.\n", r.Baselines.AsSubmitted, r.Baselines.EarliestDueDate)
	text += fmt.Sprintf("Tardy jobs: %d of %d. Setup time: %s %s. Makespan: %s %[4]s.\n", s.Totals.TardyJobs, len(s.Jobs), s.Totals.SetupTime, s.TimeUnit, s.Totals.Makespan)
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
