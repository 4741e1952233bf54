package report

import (
	"errors"
	"io"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/parptm/parptm/api"
)

const scheduleSheet, totalsSheet, rulesSheet, ordersSheet = "Schedule", "Totals", "Broken rules", "Jobs"

type styles struct {
	title, header int
	cells         map[Kind]int
}

// newStyles draws lines for a sheet that is meant for paper.
func newStyles(file *excelize.File, ruled bool) (s styles, err error) {
	const textFormat = 49
	add := func(style excelize.Style) int {
		for _, side := range []string{"top", "bottom", "left", "right"} {
			if ruled {
				style.Border = append(style.Border, excelize.Border{Type: side, Color: "999999", Style: 1})
			}
		}
		if ruled {
			style.Alignment = &excelize.Alignment{Horizontal: "left", Vertical: "top", Indent: 1, WrapText: true}
		}
		id, failed := file.NewStyle(&style)
		err = errors.Join(err, failed)
		return id
	}
	s.title, err = file.NewStyle(&excelize.Style{Font: &excelize.Font{Family: "Calibri", Bold: true, Size: 16}})
	s.header = add(excelize.Style{Font: &excelize.Font{Family: "Calibri", Bold: true, Size: 11}})
	s.cells = map[Kind]int{
		Number:     add(excelize.Style{}),
		Text:       add(excelize.Style{NumFmt: textFormat}),
		prose:      add(excelize.Style{NumFmt: textFormat, Alignment: &excelize.Alignment{WrapText: true}}),
		date:       add(excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss")}),
		minuteDate: add(excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm")}),
		shortDate:  add(excelize.Style{CustomNumFmt: new("ddd d mmm hh:mm")}),
	}
	return s, err
}

func workbook(w io.Writer, s api.Schedule) error {
	file := excelize.NewFile()
	defer func() { _ = file.Close() }()
	plain, plainErr := newStyles(file, false)
	ruled, ruledErr := newStyles(file, true)
	if err := errors.Join(plainErr, ruledErr, file.SetSheetName("Sheet1", scheduleSheet)); err != nil {
		return err
	}
	totals := Table{
		Columns: []Column{
			{"name", Text},
			{"objective", Number},
			{"tardy_jobs", Number},
			{"setup_time", Number},
			{"makespan", Number},
			{"time_unit", Text},
		},
		Rows: [][]string{
			{
				s.Name,
				s.Objective.String(),
				strconv.Itoa(s.Totals.TardyJobs),
				s.Totals.SetupTime.String(),
				s.Totals.Makespan.String(),
				s.TimeUnit,
			},
		},
	}
	err := errors.Join(
		writeSheet(file, scheduleSheet, scheduleTable(s), plain),
		writeSheet(file, totalsSheet, totals, plain),
	)
	if len(s.Violations) > 0 {
		broken := Table{Columns: []Column{{"rule", Text}, {"message", prose}}}
		for _, v := range s.Violations {
			broken.Rows = append(broken.Rows, []string{string(v.Rule), v.Message})
		}
		err = errors.Join(err, writeSheet(file, rulesSheet, broken, plain))
	}
	if s.Orders != nil {
		err = errors.Join(err, writeSheet(file, ordersSheet, ordersTable(s), plain))
	}
	err = errors.Join(err, writeWorkLists(file, forPeople(s), ruled))
	if err != nil {
		return err
	}
	return file.Write(w)
}

// ordersTable has a row for each job, whatever its operations.
func ordersTable(s api.Schedule) Table {
	times := Number
	if s.StartAt != nil {
		times = minuteDate
	}
	table := Table{Columns: []Column{
		{"job", Text}, {"start", times}, {"end", times}, {"due", times}, {"tardiness", Number}, {"weight", Number},
		{"cost", Number},
	}}
	var lasts []string
	for _, order := range s.Orders {
		table.Rows = append(table.Rows, []string{
			order.ID, dateOr(order.StartAt, &order.Start), dateOr(order.EndAt, &order.End), dateOr(order.DueAt, order.Due),
			order.Tardiness.String(), order.Weight.String(), order.Cost.String(),
		})
		lasts = append(lasts, order.Operations[len(order.Operations)-1])
	}
	return newWorkLists(s).withAttributes(table, lasts)
}

// writeSheet puts each of the titles on a row above the table.
func writeSheet(file *excelize.File, name string, table Table, style styles, titles ...string) error {
	if _, err := file.NewSheet(name); err != nil {
		return err
	}
	sheet, err := file.NewStreamWriter(name)
	if err != nil {
		return err
	}
	// excelize takes rows as untyped slices.
	header := len(titles)
	rows := make([][]any, header+1+len(table.Rows))
	for i, title := range titles {
		rows[i] = []any{excelize.Cell{Value: title}}
		if i == 0 {
			rows[i] = []any{excelize.Cell{StyleID: style.title, Value: title}}
		}
	}
	for at, column := range table.Columns {
		width := len(column.Name)
		rows[header] = append(rows[header], excelize.Cell{StyleID: style.header, Value: column.Name})
		for i, row := range table.Rows {
			width = max(width, len(row[at]))
			rows[header+1+i] = append(rows[header+1+i], typedCell(column.Kind, row[at], style))
		}
		if column.Kind == minuteDate {
			width = max(len(column.Name), len("2027-03-22 06:00"))
		}
		if column.Kind == shortDate {
			width = len("Wed 22 Mar 06:00")
		}
		if err := sheet.SetColWidth(at+1, at+1, float64(min(width, 50)+4)); err != nil {
			return err
		}
	}
	if err := sheet.SetPanes(
		&excelize.Panes{
			Freeze:      true,
			YSplit:      header + 1,
			TopLeftCell: "A" + strconv.Itoa(header+2),
			ActivePane:  "bottomLeft",
		},
	); err != nil {
		return err
	}
	for i, row := range rows {
		if err := sheet.SetRow("A"+strconv.Itoa(i+1), row); err != nil {
			return err
		}
	}
	return sheet.Flush()
}

func typedCell(kind Kind, text string, style styles) excelize.Cell {
	if text == "" {
		return excelize.Cell{StyleID: style.cells[kind]}
	}
	if number, err := strconv.ParseFloat(text, 64); kind == Number && err == nil {
		return excelize.Cell{StyleID: style.cells[kind], Value: number}
	}
	if at, ok := wallClock(text); (kind == date || kind == shortDate || kind == minuteDate) && ok && at.Year() > 1900 {
		return excelize.Cell{StyleID: style.cells[kind], Value: at}
	}
	if kind == link {
		// A link is made of numbers alone, so it cannot leave its quotes.
		return excelize.Cell{StyleID: style.cells[Number], Value: text, Formula: `HYPERLINK("` + text + `")`}
	}
	if kind != prose {
		kind = Text
	}
	return excelize.Cell{StyleID: style.cells[kind], Value: text}
}

// wallClock reads a schedule's date to the second and without its offset, which a cell cannot show.
func wallClock(text string) (time.Time, bool) {
	const layout = "2006-01-02T15:04:05"
	at, err := time.Parse(layout, text[:min(len(text), len(layout))])
	return at, err == nil
}
