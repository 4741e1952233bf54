package tables

import (
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/sheet"
)

// MostHeaders is the widest that a table with a header may be.
const MostHeaders = 256

// IsNumeral knows a number in any notation.
func IsNumeral(text string) bool {
	_, isNumber := cell.Roughly(text)
	return isNumber
}

// IsBare reports whether a row has no label.
func IsBare(r sheet.Row) bool {
	return !slices.ContainsFunc(r.Cells[:min(len(r.Cells), MostHeaders)], func(c sheet.Cell) bool {
		return !IsNumeral(c.Text) && !cell.IsDash(c.Text) && !cell.Forbids(c.Text)
	})
}

// IsHeaderLike reports whether most of a row's cells are words.
func IsHeaderLike(r sheet.Row) bool {
	if len(r.Cells) > MostHeaders {
		return false
	}
	values := 0
	for _, c := range r.Cells {
		if IsNumeral(c.Text) || isDate(c.Text) {
			values++
		}
	}
	return 2*values < len(r.Cells)
}

func isDate(text string) bool {
	if !strings.ContainsAny(text, "0123456789") {
		return false
	}
	_, err := cell.ParseDate(text)
	return err == nil
}

// Header is the text over a column, which may be empty. Nth counts those with the same text before it.
type Header struct {
	sheet.Cell
	Nth int
}

// Headers has one for each column that has a cell in the given row, or in the first rows below it. In CSV, cells past
// the last header are the mark of a stray separator, and make no column.
func (t *Table) Headers(row int) (headers []Header) {
	var top sheet.Row
	filled := map[int]bool{}
	for _, r := range t.Head() {
		if r.Number == row {
			top = r
		}
		for _, c := range r.Cells[:min(len(r.Cells), MostHeaders)] {
			beyond := t.Sheet.Name == "" && top.Cells != nil && c.Column > top.Cells[len(top.Cells)-1].Column
			if r.Number >= row && !filled[c.Column] && !beyond && len(headers) < MostHeaders {
				headers, filled[c.Column] = append(headers, Header{Cell: top.At(c.Column)}), true
			}
		}
	}

	slices.SortFunc(headers, func(a, b Header) int { return a.Column - b.Column })
	seen := map[string]int{}
	for i, h := range headers {
		headers[i].Nth = seen[cell.Fold(h.Text)]
		seen[cell.Fold(h.Text)]++
	}
	return headers
}

// RowAfter is the number of the next row that has a cell, or the given one if there is none.
func (t *Table) RowAfter(number int) int {
	for r := range t.RowsAfter(number) {
		return r.Number
	}
	return number
}
