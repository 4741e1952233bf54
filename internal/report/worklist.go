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

// dutyListTitle starts that of a resource's. Such a sheet follows from the machines', and is not read back.
const dutyListTitle = "Duties of "

// workLists makes the sheets that hang on a plant's walls.
type workLists struct {
	api.Schedule
	rows       map[string]api.ScheduledJob
	broken     map[string][]string
	moved      map[string]bool
	attributes []scheduleColumn
	times      Kind
}

func newWorkLists(s api.Schedule) workLists {
	w := workLists{
		Schedule: s, rows: map[string]api.ScheduledJob{}, broken: map[string][]string{}, moved: map[string]bool{},
		attributes: attributeColumns(s, nil), times: Number,
	}
	if s.StartAt != nil {
		w.times = shortDate
	}
	for _, job := range s.Jobs {
		w.rows[job.ID] = job
	}
	for _, v := range s.Violations {
		w.broken[v.Job] = append(w.broken[v.Job], v.Message)
	}
	for _, id := range optional.Value(s.Moved) {
		w.moved[id] = true
	}
	return w
}

func (w workLists) ofMachine(machine api.ScheduledMachine) Table {
	table := Table{Columns: []Column{
		{"No.", Number}, {"Job", Text}, {"Family", Text}, {"Setup (" + w.TimeUnit + ")", Number},
		{"Setup from", w.times}, {"Start", w.times}, {"End", w.times}, {"Due", w.times}, {"Notes", prose}, {"Done", Text},
	}}
	for _, id := range machine.Sequence {
		job := w.rows[id]
		setup := optional.Value(job.SetupPeriod)
		table.Rows = append(table.Rows, []string{
			strconv.Itoa(job.Position), job.ID, optional.Value(job.Family), job.Setup.String(),
			dateOr(setup.FromAt, &setup.From), dateOr(job.StartAt, &job.Start), dateOr(job.EndAt, &job.End),
			dateOr(job.DueAt, job.Due), strings.Join(w.notes(job), "; "), "",
		})
	}
	return w.withAttributes(table, machine.Sequence)
}

func (w workLists) ofResource(resource api.ScheduledResource) Table {
	table := Table{Columns: []Column{
		{"No.", Number}, {"Job", Text}, {"Family", Text}, {"Machine", Text}, {"For", Text}, {"From", w.times},
		{"To", w.times}, {"Done", Text},
	}}
	for at, duty := range resource.Duties {
		job, purpose := w.rows[duty.ID], "setup and work"
		if !duty.Setup {
			purpose = "work"
		} else if !duty.Work {
			purpose = "setup"
		}
		table.Rows = append(table.Rows, []string{
			strconv.Itoa(at + 1), job.ID, optional.Value(job.Family), optional.Value(job.Machine), purpose,
			dateOr(duty.Period.FromAt, &duty.Period.From), dateOr(duty.Period.ToAt, &duty.Period.To), "",
		})
	}
	return w.withAttributes(table, resource.Sequence)
}

func (w workLists) withAttributes(table Table, ids []string) Table {
	for _, column := range w.attributes {
		table.Columns = append(table.Columns, column.Column)
		for at, id := range ids {
			table.Rows[at] = append(table.Rows[at], column.cell(w.rows[id]))
		}
	}
	return table
}

func dateOr(date *string, number *api.Decimal) string {
	return cmp.Or(optional.Value(date), optional.Value(number).String())
}

func (w workLists) notes(job api.ScheduledJob) []string {
	all := slices.Clone(w.broken[job.ID])
	if float(job.Tardiness) > 0 {
		all = append(all, fmt.Sprintf("late by %s %s", job.Tardiness, w.TimeUnit))
	}
	if resources := optional.Value(job.Resources); len(resources) > 0 {
		all = append(all, "with "+strings.Join(resources, ", "))
	}
	switch cause := optional.Value(job.WaitedFor); {
	case float(job.Waiting) == 0:
	case cause.Kind == "predecessor" || cause.Kind == "resource":
		all = append(all, "waits for "+optional.Value(cause.ID))
	case float(job.Start) == float(optional.Value(job.Release)):
		all = append(all, "waits for its release")
	case cause.Kind != "machine":
		all = append(all, "waits for a long enough shift, or for its job to arrive")
	}
	if len(optional.Value(job.Pauses)) > 0 {
		all = append(all, "pauses between shifts")
	}
	if w.moved[job.ID] {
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

func writeWorkLists(file *excelize.File, s api.Schedule, style styles) (err error) {
	lists := newWorkLists(s)
	machines := s.Machines
	if isTravel(s) {
		machines = vehiclesOf(s)
	}
	for _, machine := range machines {
		title, subtitle, table := strings.TrimSuffix(WorkListTitle+" for "+machine.ID, " for "), s.Name, lists.ofMachine
		if isTravel(s) {
			subtitle, table = strings.TrimPrefix(s.Name+": "+lists.tripOf(machine), ": "), lists.ofDriver
		}
		err = errors.Join(err, writeForPaper(file, machine.ID, table(machine), style, title, subtitle))
	}
	for _, resource := range s.Resources {
		title := dutyListTitle + resource.ID
		err = errors.Join(err, writeForPaper(file, resource.ID, lists.ofResource(resource), style, title, s.Name))
	}
	return err
}

func writeForPaper(file *excelize.File, id string, table Table, style styles, title, subtitle string) error {
	const headerRow, a4 = 3, 9
	name := sheetName(file, id)
	if _, err := file.NewSheet(name); err != nil {
		return err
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
		writeSheet(file, name, table, style, title, subtitle),
	)
}
