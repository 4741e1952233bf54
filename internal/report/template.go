package report

import (
	"errors"
	"io"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"
)

const instructions = `
	How to fill this in
	Replace the example rows with your own. Only Jobs is needed: delete any sheet or column that you do not use.
	Jobs has one row for each order. Give it a duration, or a quantity of a product that has a rate.
	Weight is what one minute late costs. A hard deadline must be kept, and no work starts before a release date.
	Machines lists those that may take the work, with commas between them. Leave it empty for any.
	After lists the orders that must end first. Needs lists the people or tools that the work holds.
	Operations has one row for each step of an order that has several. Such an order needs no duration of its own.
	Setups has the minutes to change from the family on the left to the one on top. X forbids a change.
	A shift or a closure holds for the machines or people that it names, or for all machines if it names none.
	Machines without shifts are open round the clock, and a person without shifts is always there.
	Start may be a date and time, or today at 06:00. Write dates as 2027-03-22 14:00 to be safe.
	parptm check, and the page, show how this workbook is read before anything is solved.`

// workbookTemplate is a filled-in workbook.
type workbookTemplate struct {
	instructions string
	sheets       []templateSheet
	pickLists    []pickList
}

// templateSheet has rows of cells, with | between them. A date is written as the
// number of working days from today, and a time.
type templateSheet struct {
	name  string
	kinds []Kind
	rows  string
}

// paintShop is small.
var paintShop = []templateSheet{
	{"Jobs", []Kind{Text, Text, Number, Number, minuteDate, Number, minuteDate, minuteDate, Text, Text, Text}, `
		Order|Product|Quantity|Duration (min)|Due date|Weight|Release date|Hard deadline|Machines|After|Needs
		Example 1|WHITE-5L|900||0 12:00|2|||||
		Example 2|BLACK-1L|2400||0 14:00|1|||||
		Example 3|BLUE-1L|1800||0 11:00|5||1 14:00|||
		Example 4|WHITE-1L|3000||0 20:00|1|0 10:00||||
		Example 5|BLACK-1L||150|1 10:00|3|||Example line 2|Example 2|
		Example 6|BLUE-1L|3600||1 09:00|1|||Example line 1, Example line 2||Example pump
		Example 7|WHITE-5L|||1 12:00|2|||||`},
	{"Operations", []Kind{Text, Number, Text, Text, Number, Number, Text}, `
		Order|Step|Operation name|Machines|Duration (min)|Wait after (min)|Needs
		Example 7|10|Tint|Example line 2|60|30|Example pump
		Example 7|20|Fill|Example line 1|240||`},
	{"Products", []Kind{Text, Text, Number}, `
		Product|Family|Rate (cans/h)
		WHITE-1L|White|600
		WHITE-5L|White|200
		BLUE-1L|Blue|600
		BLACK-1L|Black|480`},
	{"Setups", []Kind{Text, Number, Number, Number}, `
		From / to (min)|White|Blue|Black
		White|0|15|15
		Blue|60|0|20
		Black|X|75|0`},
	{"Machines", []Kind{Text, Text, minuteDate, Text, Text}, `
		Machine|Initial family|Available from|Products|Setup needs
		Example line 1|White||White, Blue|Example setter
		Example line 2|Blue|0 07:00||Example setter`},
	{"Resources", []Kind{Text, Number}, `
		Resource|Count
		Example setter|1
		Example pump|1`},
	{"Shifts", []Kind{Text, Text, Text, Text}, `
		Days|From|To|Machine or person
		Mon-Fri|06:00|14:00|Example line 1, Example line 2
		Mon-Fri|14:30|22:00|Example line 1, Example line 2`},
	{"Closures", []Kind{minuteDate, minuteDate, Text}, `
		From|To|Machine or person
		0 18:00|0 20:00|Example line 1`},
	{"Settings", []Kind{Text, Text}, `
		Setting|Value
		Start|today at 06:00
		Time zone|
		Time unit|minutes`},
}

// pickList offers values, and takes others too: a cell may list several.
type pickList struct{ sheet, cells, values string }

var pickLists = []pickList{
	{"Jobs", "B2:B5000", "Products!$A$2:$A$500"},
	{"Jobs", "I2:I5000", "Machines!$A$2:$A$500"},
	{"Jobs", "K2:K5000", "Resources!$A$2:$A$500"},
	{"Operations", "A2:A5000", "Jobs!$A$2:$A$5000"},
	{"Operations", "D2:D5000", "Machines!$A$2:$A$500"},
	{"Operations", "G2:G5000", "Resources!$A$2:$A$500"},
	{"Machines", "B2:B500", "Setups!$A$2:$A$500"},
	{"Machines", "E2:E500", "Resources!$A$2:$A$500"},
	{"Shifts", "A2:A500", `"Mon-Fri,Mon-Sat,Mon-Sun,Mon,Tue,Wed,Thu,Fri,Sat,Sun"`},
	{"Shifts", "D2:D500", "Machines!$A$2:$A$500"},
	{"Closures", "C2:C500", "Machines!$A$2:$A$500"},
	{"Settings", "B4", `"seconds,minutes,hours,days"`},
}

// Template writes a filled-in workbook, whose examples are due from today on.
func Template(w io.Writer, today time.Time) error {
	return workbookTemplate{instructions, paintShop, pickLists}.write(w, today)
}

func (t workbookTemplate) write(w io.Writer, today time.Time) error {
	file := excelize.NewFile()
	defer func() { _ = file.Close() }()
	style, err := newStyles(file, false)
	err = errors.Join(err, t.writeInstructions(file, style))
	for _, s := range t.sheets {
		_, failed := file.NewSheet(s.name)
		err = errors.Join(err, failed)
	}
	for _, list := range t.pickLists {
		validation := &excelize.DataValidation{AllowBlank: true, Sqref: list.cells, Type: "list", Formula1: list.values}
		err = errors.Join(err, file.AddDataValidation(list.sheet, validation))
	}
	for _, s := range t.sheets {
		err = errors.Join(err, writeSheet(file, s.name, exampleTable(s.rows, s.kinds, today), style))
	}
	if err != nil {
		return err
	}
	return file.Write(w)
}

func (t workbookTemplate) writeInstructions(file *excelize.File, style styles) error {
	const name = "Read me"
	lines := strings.Split(strings.TrimSpace(t.instructions), "\n\t")
	return errors.Join(
		file.SetSheetName("Sheet1", name), file.SetSheetCol(name, "A1", &lines), file.SetColWidth(name, "A", "A", 110),
		file.SetCellStyle(name, "A1", "A1", style.title),
	)
}

func exampleTable(rows string, kinds []Kind, today time.Time) (table Table) {
	for line := range strings.Lines(strings.TrimSpace(rows)) {
		cells := strings.Split(strings.TrimSpace(line), "|")
		for at, text := range cells {
			if table.Rows == nil {
				table.Columns = append(table.Columns, Column{text, kinds[at]})
			} else if kinds[at] == minuteDate && text != "" {
				cells[at] = workingDay(today, int(text[0]-'0')).Format("2006-01-02T") + text[2:] + ":00"
			}
		}
		table.Rows = append(table.Rows, cells)
	}
	table.Rows = table.Rows[1:]
	return table
}

func workingDay(day time.Time, later int) time.Time {
	for ; ; day = day.AddDate(0, 0, 1) {
		if day.Weekday() != time.Saturday && day.Weekday() != time.Sunday {
			later--
		}
		if later < 0 {
			return day
		}
	}
}
