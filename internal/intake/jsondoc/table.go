package jsondoc

import (
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/sheet"
)

// mostCells bounds a table in JSON, which is held whole.
const mostCells = 4_000_000

// Table reads an array of records, or of rows, as a sheet whose first row has the records' keys. It returns nil for
// any other JSON.
func Table(name, text string) (*sheet.Sheet, error) {
	t := tableReader{scanner: scanner{name: name, text: text}}
	if t.peek() != '[' {
		return nil, nil
	}
	t.list('[', ']', func(int) { t.readRow() })
	if t.peek() != 0 {
		t.fail("nothing more")
	}
	if t.broken != nil || t.rows == nil {
		return nil, t.broken
	}

	if t.keys != nil {
		t.rows = slices.Insert(t.rows, 0, t.keys)
	}
	return sheet.OfRows(name, t.rows), nil
}

type tableReader struct {
	scanner
	keys  []string
	rows  [][]string
	cells int
}

func (t *tableReader) readRow() {
	var row []string
	switch t.peek() {
	case '[':
		t.list('[', ']', func(int) { row = append(row, t.cell()) })
	case '{':
		t.object(func(key string) {
			if !slices.Contains(t.keys, key) {
				t.keys = append(t.keys, key)
			}
			column := slices.Index(t.keys, key)
			row = append(row, make([]string, max(column+1-len(row), 0))...)
			row[column] = t.cell()
		})
	default:
		t.fail(`a record or a row, or in place of this array an object such as {"jobs": [...]},`)
	}

	t.rows, t.cells = append(t.rows, row), t.cells+len(row)+1
	if t.cells > mostCells || len(t.keys) > 1000 {
		t.fail("a smaller table, or CSV")
	}
}

func (t *tableReader) cell() string {
	if t.peek() == '"' {
		return t.string()
	}
	return strings.TrimSuffix(t.value(), null)
}
