package intake

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// mostColumns is a spreadsheet's own limit.
const mostColumns = 16384

// cell is never blank.
type cell struct {
	column int
	text   string
	// numeric is set for a workbook's own numbers, whose decimal mark is a point.
	numeric bool
}

// row has at least one cell, in order of column. Rows count from 1, and columns from 0.
type row struct {
	number int
	cells  []cell
}

func (r row) at(column int) cell {
	if i, found := slices.BinarySearchFunc(r.cells, column, func(c cell, column int) int { return c.column - column }); found {
		return r.cells[i]
	}
	return cell{column: column}
}

// table is a CSV file or a sheet. It is read anew on each pass, since a large
// grid would take many times its size as cells.
type table struct {
	file, sheet string
	// scan may reuse a row's cells once yield returns.
	scan func(yield func(row) bool) error
	// europeanLayout is set by semicolons, beside which 1.234 may be a thousand and more.
	europeanLayout bool
	hidden         bool
	err            error
	top            []row
}

// rowsAfter sets t.err if the table turns out to be damaged.
func (t *table) rowsAfter(number int) iter.Seq[row] {
	return func(yield func(row) bool) {
		if err := t.scan(func(r row) bool { return r.number <= number || yield(r) }); err != nil {
			t.err = err
		}
	}
}

// head returns the rows in which to look for a header.
func (t *table) head() []row {
	const depth = 40
	if t.top == nil {
		for r := range t.rowsAfter(0) {
			if t.top = append(t.top, row{r.number, slices.Clone(r.cells)}); len(t.top) == depth {
				break
			}
		}
	}
	return t.top
}

func (t *table) String() string {
	if t.sheet == "" {
		return t.file
	}
	return fmt.Sprintf("%s, sheet %q", t.file, t.sheet)
}

func (t *table) rowPlace(number int) string { return fmt.Sprintf("%s, row %d", t, number) }

func (t *table) cellPlace(number, column int) string {
	return t.rowPlace(number) + ", column " + columnName(column)
}

func columnName(column int) (name string) {
	for column++; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}

// trim drops spaces of every kind, those without width too.
func trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
}

// fold makes labels equal that differ only in case, spacing or Unicode form.
func fold(label string) string {
	if len(label) > 4*longestLabel {
		return label
	}
	return strings.ToLower(norm.NFC.String(strings.Join(strings.Fields(label), " ")))
}

// SameName reports whether two names differ only in case, spacing or Unicode form.
func SameName(a, b string) bool { return fold(a) == fold(b) }
