// Package tables finds the tables of a sheet, and their rows, headers and grids, by shape alone.
package tables

import (
	"cmp"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
)

// Area is from its first row and column to its last.
type Area struct{ Top, Left, Bottom, Right int }

func (a Area) union(b Area) Area {
	return Area{min(a.Top, b.Top), min(a.Left, b.Left), max(a.Bottom, b.Bottom), max(a.Right, b.Right)}
}

func (a Area) sharesColumns(b Area) bool { return a.Left <= b.Right && b.Left <= a.Right }

// Width is the number of columns.
func (a Area) Width() int { return a.Right - a.Left + 1 }

// Range is such as A3:D40.
func (a Area) Range() string {
	return fmt.Sprintf("%s%d:%s%d", sheet.ColumnName(a.Left), a.Top, sheet.ColumnName(a.Right), a.Bottom)
}

// Table is a part of a sheet. It is read anew on each pass.
type Table struct {
	Area
	Sheet *sheet.Sheet
	// File is the index of the upload.
	File int
	// Captions are the titles that stand above it.
	Captions []string
	// Reference names it in an answer, and is the same for the next export.
	Reference string

	// Upright is set for a table that is read sideways, and turned then has a row for each column.
	Upright *Table
	turned  []sheet.Row
	head    []sheet.Row
}

// RowsAfter meets no error, since finding the table has read the whole sheet.
func (t *Table) RowsAfter(number int) iter.Seq[sheet.Row] {
	return func(yield func(sheet.Row) bool) {
		if t.Upright != nil {
			for _, r := range t.turned {
				if r.Number > number && !yield(r) {
					return
				}
			}
			return
		}
		_ = t.Sheet.Scan(max(number+1, t.Top), func(r sheet.Row) bool {
			r = r.Between(t.Left, t.Right)
			return r.Number <= t.Bottom && (len(r.Cells) == 0 || yield(r))
		})
	}
}

// HeadDepth is the number of rows in which to look for a header.
const HeadDepth = 60

// Head has the first rows.
func (t *Table) Head() []sheet.Row {
	if t.head == nil {
		t.head = t.firstRows(HeadDepth)
	}
	return t.head
}

func (t *Table) firstRows(count int) (rows []sheet.Row) {
	for r := range t.RowsAfter(0) {
		r.Cells = slices.Clone(r.Cells)
		rows = append(rows, r)
		if len(rows) == count {
			break
		}
	}
	return rows
}

// Turn returns the table with its columns as rows, or nil if it is too long for that.
func (t *Table) Turn() *Table {
	if len(t.Head()) == HeadDepth {
		return nil
	}
	turned := *t
	turned.Upright, turned.head, turned.turned = t, nil, make([]sheet.Row, t.Width())
	for _, r := range t.Head() {
		for _, c := range r.Cells {
			own := &turned.turned[c.Column-t.Left]
			own.Number, c.Column = c.Column+1, r.Number-1
			own.Cells = append(own.Cells, c)
		}
	}
	turned.turned = slices.DeleteFunc(turned.turned, func(r sheet.Row) bool { return r.Cells == nil })
	return &turned
}

// Original is the table as it was found.
func (t *Table) Original() *Table { return cmp.Or(t.Upright, t) }

// Titles are the texts that may say what the table is, the nearest first. A file's name is not among them.
func (t *Table) Titles(headerRow int) (all []string) {
	for _, r := range slices.Backward(t.Head()) {
		for _, c := range r.Cells[:min(len(r.Cells), 4)] {
			if r.Number < headerRow {
				all = append(all, c.Text)
			}
		}
	}
	all = append(all, t.Captions...)
	if t.Sheet.Name != "" {
		all = append(all, t.Sheet.Name)
	}
	return all
}

// Name is its sheet's, or else its file's.
func (t *Table) Name() string { return cmp.Or(t.Sheet.Name, t.Sheet.File) }

// IsNamed reports whether a user means the table: by its sheet, its file, its range or its reference.
func (t *Table) IsNamed(name string) bool {
	names := []string{t.Name(), t.Name() + "!" + t.Range(), t.Reference}
	return name != "" && slices.ContainsFunc(names, func(own string) bool { return cell.Fold(own) == cell.Fold(name) })
}

// Place is the whole table's.
func (t *Table) Place() notice.Place { return notice.Place{File: t.Sheet.File, Sheet: t.Sheet.Name} }

// RowPlace is that of a row, or of a column if the table is read sideways.
func (t *Table) RowPlace(number int) notice.Place { return t.CellPlace(number, -1) }

// CellPlace is as the sheet shows it.
func (t *Table) CellPlace(number, column int) notice.Place {
	place := t.Place()
	place.Row, place.Column = number, column+1
	if t.Upright != nil {
		place.Row, place.Column = place.Column, place.Row
	}
	return place
}

// Refer gives each table a reference: its sheet's name, or else its first headers.
func Refer(all []*Table) {
	onSheet, taken := map[*sheet.Sheet]int{}, map[string]int{}
	for _, t := range all {
		onSheet[t.Sheet]++
	}
	for _, t := range all {
		t.Reference = t.Sheet.Name
		if t.Reference == "" || onSheet[t.Sheet] > 1 {
			t.Reference = t.firstHeaders()
		}
		key := cell.Fold(t.Reference)
		taken[key]++
		if taken[key] > 1 {
			t.Reference += fmt.Sprintf("#%d", taken[key])
		}
	}
}

func (t *Table) firstHeaders() string {
	widest := slices.MaxFunc(t.Head(), func(a, b sheet.Row) int { return len(a.Cells) - len(b.Cells) })
	at := slices.IndexFunc(t.Head(), func(r sheet.Row) bool { return 5*len(r.Cells) >= 4*len(widest.Cells) })
	var texts []string
	for _, c := range t.Head()[at].Cells {
		if len(texts) < 3 {
			texts = append(texts, fmt.Sprintf("%.20s", c.Text))
		}
	}
	return strings.Join(texts, "+")
}
