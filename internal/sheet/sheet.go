// Package sheet turns a file's bytes into sheets of typed cells: it undoes gzip
// and encodings, and reads CSV and xlsx.
package sheet

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/parptm/parptm/internal/fault"
)

// mostColumns is a spreadsheet's own limit.
const mostColumns = 16384

// Flaw says why a cell has no value to go by.
type Flaw uint8

// The flaws of a cell.
const (
	Sound Flaw = iota
	// Uncalculated is a formula with no true saved value, which could not be calculated.
	Uncalculated
	// Failed is an error value such as #N/A.
	Failed
)

// Cell is never blank in a Row.
type Cell struct {
	Column int
	Text   string
	// Numeric is set for a workbook's own numbers, whose decimal mark is a point.
	Numeric bool
	Flaw    Flaw
}

// Row has at least one cell, in order of column. Rows count from 1, and columns from 0.
type Row struct {
	Number int
	Cells  []Cell
	Hidden bool
}

func (r Row) find(column int) (int, bool) {
	return slices.BinarySearchFunc(r.Cells, column, func(c Cell, column int) int { return c.Column - column })
}

// At returns a blank cell where the row has none.
func (r Row) At(column int) Cell {
	if i, found := r.find(column); found {
		return r.Cells[i]
	}
	return Cell{Column: column}
}

// Between keeps the cells from one column to another.
func (r Row) Between(left, right int) Row {
	from, _ := r.find(left)
	to, _ := r.find(right + 1)
	r.Cells = r.Cells[from:to]
	return r
}

// Sheet is a CSV file, or one sheet of a workbook.
type Sheet struct {
	File, Name string
	Hidden     bool
	// Semicolons separate the cells, beside which 1.234 may be a thousand and more.
	Semicolons bool
	// Scan yields the rows from a number on. It may reuse a row's cells once yield
	// returns, since a large grid in CSV would take many times its size as cells.
	Scan func(from int, yield func(Row) bool) error
}

func (s *Sheet) String() string {
	if s.Name == "" {
		return s.File
	}
	return fmt.Sprintf("%s, sheet %q", s.File, s.Name)
}

// ColumnName gives a column's letters.
func ColumnName(column int) (name string) {
	for column++; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}

// trim drops spaces of every kind, those without width too.
func trim(text string) string {
	if n := len(
		text,
	); n > 0 && text[0] > ' ' && text[0] < unicode.MaxASCII && text[n-1] > ' ' &&
		text[n-1] < unicode.MaxASCII {
		return text
	}
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
}

var errorValues = strings.Fields("#N/A #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL! #SPILL! #CALC! #NV #BEZUG! #WERT!")

func textCell(column int, text string) Cell {
	c := Cell{Column: column, Text: text}
	if text[0] == '#' && slices.Contains(errorValues, text) {
		c.Flaw = Failed
	}
	return c
}

// Options say how to open a file.
type Options struct {
	// Encoding is the code page of text that is not Unicode.
	Encoding string
	// Bytes is the limit after decompression.
	Bytes int64
	// Admit, if not nil, is asked before so much memory is taken.
	Admit func(size int64) error
}

func (o Options) admit(size int64) error {
	if o.Admit == nil {
		return nil
	}
	return o.Admit(size)
}

// File is a workbook's sheets, or else text.
type File struct {
	Sheets []*Sheet
	Text   string
	// Guessed is set for text that is not Unicode, if no encoding was given.
	Guessed bool
}

// Formats lists what can be read.
const Formats = "JSON, wtsds text, CSV or xlsx"

func invalid(format string, args ...any) error { return fault.New(fault.Invalid, format, args...) }

// Open tells a file's format by its content. Its name is for messages.
func Open(name string, data []byte, options Options) (file File, err error) {
	data, err = unpack(name, data, options)
	if err != nil {
		return file, err
	}
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		file.Sheets, err = openWorkbook(name, data, options)
		return file, err
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return file, invalid("%s is an old .xls workbook, or has a password: save it as .xlsx or CSV, without one", name)
	case bytes.HasPrefix(data, []byte("%PDF-")):
		return file, invalid("%s is a PDF, which is no known format: send %s", name, Formats)
	}
	file, err = decode(name, data, options.Encoding)
	if err == nil && strings.TrimSpace(file.Text) == "" {
		err = invalid("%s is empty: send %s", name, Formats)
	}
	return file, err
}
