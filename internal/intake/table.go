package intake

import (
	"fmt"
	"iter"
	"slices"

	"github.com/parptm/parptm/internal/sheet"
)

// kind is what a table holds.
type kind string

const (
	unknownKind  kind = ""
	jobsKind     kind = "jobs"
	gridKind     kind = "setup grid"
	listKind     kind = "setup list"
	machinesKind kind = "machines"
	productsKind kind = "products"
	shiftsKind   kind = "shifts"
	closuresKind kind = "closures"
	settingsKind kind = "settings"
)

// area is from its first row and column to its last.
type area struct{ top, left, bottom, right int }

func (a area) union(b area) area {
	return area{min(a.top, b.top), min(a.left, b.left), max(a.bottom, b.bottom), max(a.right, b.right)}
}

func (a area) sharesColumns(b area) bool { return a.left <= b.right && b.left <= a.right }

func (a area) String() string {
	return fmt.Sprintf("%s%d:%s%d", sheet.ColumnName(a.left), a.top, sheet.ColumnName(a.right), a.bottom)
}

// table is a part of a sheet. It is read anew on each pass.
type table struct {
	area
	sheet *sheet.Sheet
	// file is the index of the upload, and fileName its name, which may be empty.
	file     int
	fileName string
	// captions are the titles that stand above it.
	captions []string
	// turned has the rows of a table that lies sideways: one for each of its columns.
	turned []sheet.Row

	kind   kind
	header header
	used   bool
	// understood has the first rows' values as they were read, by row and column.
	understood map[[2]int]func() string
	cached     []sheet.Row
}

// rowsAfter meets no error, since finding the table has read the whole sheet.
func (t *table) rowsAfter(number int) iter.Seq[sheet.Row] {
	return func(yield func(sheet.Row) bool) {
		if t.turned != nil {
			for _, r := range t.turned {
				if r.Number > number && !yield(r) {
					return
				}
			}
			return
		}
		_ = t.sheet.Scan(max(number+1, t.top), func(r sheet.Row) bool {
			r = r.Between(t.left, t.right)
			return r.Number <= t.bottom && (len(r.Cells) == 0 || yield(r))
		})
	}
}

// headDepth is the number of rows in which to look for a header, and to judge the columns by.
const headDepth = 60

func (t *table) head() []sheet.Row {
	if t.cached == nil {
		t.cached = t.firstRows(headDepth)
	}
	return t.cached
}

func (t *table) firstRows(count int) (rows []sheet.Row) {
	for r := range t.rowsAfter(0) {
		r.Cells = slices.Clone(r.Cells)
		rows = append(rows, r)
		if len(rows) == count {
			break
		}
	}
	return rows
}

// turn returns the table with its columns as rows, or nil if it is too large to be a list of jobs that way.
func (t *table) turn() *table {
	if t.bottom-t.top >= headDepth {
		return nil
	}
	turned := *t
	turned.cached, turned.turned = nil, make([]sheet.Row, t.right-t.left+1)
	for _, r := range t.head() {
		for _, c := range r.Cells {
			own := &turned.turned[c.Column-t.left]
			own.Number, c.Column = c.Column+1, r.Number-1
			own.Cells = append(own.Cells, c)
		}
	}
	turned.turned = slices.DeleteFunc(turned.turned, func(r sheet.Row) bool { return r.Cells == nil })
	return &turned
}

// titles are the texts that may say what the table is, the nearest first.
func (t *table) titles(headerRow int) []string {
	var all []string
	for _, r := range slices.Backward(t.head()) {
		for _, c := range r.Cells[:min(len(r.Cells), 4)] {
			if r.Number < headerRow {
				all = append(all, c.Text)
			}
		}
	}
	all = append(all, t.captions...)
	if t.sheet.Name != "" {
		return append(all, t.sheet.Name)
	}
	return append(all, stem(t.fileName))
}

func (t *table) String() string { return t.sheet.String() }

func (t *table) rowPlace(number int) string {
	if t.turned != nil {
		return fmt.Sprintf("%s, column %s", t, sheet.ColumnName(number-1))
	}
	return fmt.Sprintf("%s, row %d", t, number)
}

func (t *table) cellPlace(number, column int) string {
	if t.turned != nil {
		number, column = column+1, number-1
	}
	return fmt.Sprintf("%s, row %d, column %s", t, number, sheet.ColumnName(column))
}
