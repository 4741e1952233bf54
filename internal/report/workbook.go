package report

import (
	"errors"
	"io"
	"strconv"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/parptm/parptm/api"
)

const scheduleSheet, totalsSheet = "Schedule", "Totals"

type styles struct{ header, text, date int }

func workbook(w io.Writer, s api.Schedule) error {
	file := excelize.NewFile()
	defer func() { _ = file.Close() }()
	const textFormat = 49
	header, headerErr := file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	text, textErr := file.NewStyle(&excelize.Style{NumFmt: textFormat})
	dated, dateErr := file.NewStyle(&excelize.Style{CustomNumFmt: new("yyyy-mm-dd hh:mm:ss")})
	renameErr := file.SetSheetName("Sheet1", scheduleSheet)
	_, sheetErr := file.NewSheet(totalsSheet)
	if err := errors.Join(headerErr, textErr, dateErr, renameErr, sheetErr); err != nil {
		return err
	}
	totals := Table{
		Columns: []Column{{"name", Text}, {"objective", Number}, {"tardy_jobs", Number}, {"setup_time", Number}, {"makespan", Number}, {"time_unit", Text}},
		Rows:    [][]string{{s.Name, s.Objective.String(), strconv.Itoa(s.Totals.TardyJobs), s.Totals.SetupTime.String(), s.Totals.Makespan.String(), s.TimeUnit}},
	}
	style := styles{header, text, dated}
	if err := errors.Join(writeSheet(file, scheduleSheet, scheduleTable(s), style), writeSheet(file, totalsSheet, totals, style)); err != nil {
		return err
	}
	return file.Write(w)
}

func writeSheet(file *excelize.File, name string, table Table, style styles) error {
	sheet, err := file.NewStreamWriter(name)
	if err != nil {
		return err
	}
	// excelize takes rows as untyped slices.
	rows := make([][]any, 1+len(table.Rows))
	for at, column := range table.Columns {
		width := len(column.Name)
		rows[0] = append(rows[0], excelize.Cell{StyleID: style.header, Value: column.Name})
		for i, row := range table.Rows {
			width = max(width, len(row[at]))
			rows[i+1] = append(rows[i+1], typedCell(column.Kind, row[at], style))
		}
		if err := sheet.SetColWidth(at+1, at+1, float64(min(width, 50)+3)); err != nil {
			return err
		}
	}
	if err := sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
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
		return excelize.Cell{}
	}
	if number, err := strconv.ParseFloat(text, 64); kind == Number && err == nil {
		return excelize.Cell{Value: number}
	}
	if at, ok := wallClock(text); kind == date && ok && at.Year() > 1900 {
		return excelize.Cell{StyleID: style.date, Value: at}
	}
	return excelize.Cell{StyleID: style.text, Value: text}
}

// wallClock reads a schedule's date to the second and without its offset, which
// neither a cell nor an axis can show.
func wallClock(text string) (time.Time, bool) {
	const layout = "2006-01-02T15:04:05"
	at, err := time.Parse(layout, text[:min(len(text), len(layout))])
	return at, err == nil
}
