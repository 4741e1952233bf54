package report

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/optional"
)

// WorkListTitle starts the first cell of a machine's sheet, before its id.
const WorkListTitle = "Work list"

// workList is one machine's jobs, as they hang on its wall.
func workList(s api.Schedule, machine string) Table {
	times := Number
	if s.StartAt != nil {
		times = shortDate
	}
	table := Table{Columns: []Column{
		{"No.", Number}, {"Job", Text}, {"Family", Text}, {"Setup (" + s.TimeUnit + ")", Number},
		{"Setup from", times}, {"Start", times}, {"End", times}, {"Due", times}, {"Notes", prose}, {"Done", Text},
	}}
	broken := map[string][]string{}
	for _, v := range s.Violations {
		broken[v.Job] = append(broken[v.Job], v.Message)
	}
	for _, job := range s.Jobs {
		if optional.Value(job.Machine) != machine {
			continue
		}
		setup := optional.Value(job.SetupPeriod)
		table.Rows = append(table.Rows, []string{
			strconv.Itoa(job.Position),
			job.ID,
			optional.Value(job.Family),
			job.Setup.String(),
			dateOr(
				setup.FromAt,
				&setup.From,
			),
			dateOr(job.StartAt, &job.Start),
			dateOr(job.EndAt, &job.End),
			dateOr(job.DueAt, job.Due),
			strings.Join(slices.Concat(broken[job.ID], notes(s, job)), "; "),
			"",
		})
	}
	return table
}

func dateOr(date *string, number *api.Decimal) string {
	return cmp.Or(optional.Value(date), optional.Value(number).String())
}

func notes(s api.Schedule, job api.ScheduledJob) (all []string) {
	if float(job.Tardiness) > 0 {
		all = append(all, fmt.Sprintf("late by %s %s", job.Tardiness, s.TimeUnit))
	}
	if float(job.Waiting) > 0 && float(job.Start) == float(optional.Value(job.Release)) {
		all = append(all, "waits for its release")
	} else if float(job.Waiting) > 0 {
		all = append(all, "waits for a long enough shift, or its release")
	}
	if len(optional.Value(job.Pauses)) > 0 {
		all = append(all, "pauses while the machine is closed")
	}
	if slices.Contains(optional.Value(s.Moved), job.ID) {
		all = append(all, "moved")
	}
	return all
}

// sheetName fits a machine's id to a spreadsheet's rules for names.
func sheetName(file *excelize.File, id string) string {
	const longest = 12
	name := strings.Map(func(r rune) rune {
		if strings.ContainsRune(`:\/?*[]'`, r) || !unicode.IsPrint(r) {
			return '_'
		}
		return r
	}, cmp.Or(id, WorkListTitle))
	for number := 2; ; number++ {
		if index, err := file.GetSheetIndex(name); err == nil && index < 0 && !strings.EqualFold(name, "History") {
			return name
		}
		name, _, _ = strings.Cut(name, " (")
		name = fmt.Sprintf("%s (%d)", shortened(name, longest), number)
	}
}

func writeWorkList(file *excelize.File, s api.Schedule, machine string, style styles) error {
	const headerRow, a4 = 3, 9
	name := sheetName(file, machine)
	if _, err := file.NewSheet(name); err != nil {
		return err
	}
	title := WorkListTitle
	if machine != "" {
		title += " for " + machine
	}
	return errors.Join(
		file.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		file.SetPageLayout(
			name,
			&excelize.PageLayoutOptions{Size: new(a4), Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)},
		),
		file.SetHeaderFooter(name, &excelize.HeaderFooterOptions{OddFooter: "&L&A&RPage &P of &N"}),
		file.SetDefinedName(
			&excelize.DefinedName{
				Name:     "_xlnm.Print_Titles",
				RefersTo: fmt.Sprintf("'%s'!$1:$%d", name, headerRow),
				Scope:    name,
			},
		),
		writeSheet(file, name, workList(s, machine), style, title, s.Name),
	)
}
