package report

import (
	"errors"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

// templateSheets are a small paint shop. Each table is rows of cells, with | between them.
var templateSheets = []struct {
	name  string
	kinds []Kind
	rows  string
}{
	{"Jobs", []Kind{Text, Text, Number, minuteDate, Number, minuteDate, minuteDate, Text}, `
		Order|Product|Quantity|Due date|Weight|Release date|Hard deadline|Machines
		PO-101|WHITE-5L|900|2027-03-22T12:00:00|2|||
		PO-102|BLACK-1L|2400|2027-03-22T14:00:00|1|||
		PO-103|BLUE-1L|1800|2027-03-22T11:00:00|5||2027-03-23T14:00:00|
		PO-104|WHITE-1L|3000|2027-03-22T20:00:00|1|2027-03-22T10:00:00||
		PO-105|BLACK-1L|1200|2027-03-23T10:00:00|3|||Line 2
		PO-106|BLUE-1L|3600|2027-03-23T09:00:00|1|||Line 1, Line 2
		PO-107|WHITE-5L|1500|2027-03-23T12:00:00|2|||
		PO-108|WHITE-1L|2100|2027-03-23T18:00:00|1|2027-03-23T06:00:00||`},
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
	{"Machines", []Kind{Text, Text, minuteDate, Text}, `
		Machine|Initial family|Available from|Products
		Line 1|White||White, Blue
		Line 2|Blue|2027-03-22T07:00:00|`},
	{"Shifts", []Kind{Text, Text, Text, Text}, `
		Days|From|To|Machine
		Mon-Fri|06:00|14:00|
		Mon-Fri|14:30|22:00|`},
	{"Closures", []Kind{minuteDate, minuteDate, Text}, `
		From|To|Machine
		2027-03-22T18:00:00|2027-03-22T20:00:00|Line 1`},
	{"Settings", []Kind{Text, Text}, `
		Setting|Value
		Start|2027-03-22 06:00
		Time zone|Europe/Berlin
		Time unit|minutes`},
}

// Template writes a filled-in workbook with every kind of table.
func Template(w io.Writer) error {
	file := excelize.NewFile()
	defer func() { _ = file.Close() }()
	style, err := newStyles(file, false)
	err = errors.Join(err, file.SetSheetName("Sheet1", templateSheets[0].name))
	for _, s := range templateSheets {
		var table Table
		for line := range strings.Lines(strings.TrimSpace(s.rows)) {
			table.Rows = append(table.Rows, strings.Split(strings.TrimSpace(line), "|"))
		}
		for at, name := range table.Rows[0] {
			table.Columns = append(table.Columns, Column{name, s.kinds[at]})
		}
		table.Rows = table.Rows[1:]
		err = errors.Join(err, writeSheet(file, s.name, table, style))
	}
	if err != nil {
		return err
	}
	return file.Write(w)
}
