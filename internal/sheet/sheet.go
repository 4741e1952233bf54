// Package sheet turns a file's bytes into sheets of typed cells: it undoes gzip
// and encodings, and reads CSV and xlsx.
package sheet

import (
	"bytes"
	"fmt"
	"path"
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
	// Total is set for the row of totals of a workbook's table.
	Hidden, Total bool
	// Fields is their number in a line of CSV, blank ones too.
	Fields int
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
	// Unended is set for text without a last line end.
	Unended bool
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

// OfRows makes a sheet of texts.
func OfRows(file string, texts [][]string) *Sheet {
	return &Sheet{File: file, Scan: func(from int, yield func(Row) bool) error {
		for at := max(from-1, 0); at < len(texts); at++ {
			r := Row{Number: at + 1}
			for column, text := range texts[at] {
				if text := trim(text); text != "" {
					r.Cells = append(r.Cells, textCell(column, text))
				}
			}
			if r.Cells != nil && !yield(r) {
				break
			}
		}
		return nil
	}}
}

// Stem is a file's name without its folder and endings.
func Stem(name string) string {
	if name == "" {
		return ""
	}
	name = strings.TrimSuffix(path.Base(strings.ReplaceAll(name, `\`, "/")), ".gz")
	return strings.ToValidUTF8(strings.TrimSuffix(name, path.Ext(name)), "?")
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
	isPlain := func(c byte) bool { return c > ' ' && c < unicode.MaxASCII }
	if text != "" && isPlain(text[0]) && isPlain(text[len(text)-1]) {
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
	file.Text = withoutFence(file.Text)
	return file, err
}

// IsMarkup reports whether the file is XML or HTML.
func (f File) IsMarkup() bool { return markup.MatchString(f.Text[:min(len(f.Text), 200)]) }
