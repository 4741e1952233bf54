package read

import (
	"cmp"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
)

// table is one of the mapping's, ready to be read.
type table struct {
	*reader
	*mapping.Table
	numbers cell.Numbers
	// byRole has the columns that are about no one machine, step or day, and special the others.
	byRole  map[mapping.Role][]*mapping.Column
	special []*mapping.Column
	byIndex map[int]*mapping.Column
	// means is by folded word.
	means map[*mapping.Column]map[string]string
	// above has the last value of each column that is filled down.
	above map[*mapping.Column]sheet.Cell
	// rows counts those that were read.
	rows int
	// speedOnce is that for a table of distances, once it is read.
	speedOnce *float64
}

func (r *reader) open(own *mapping.Table) *table {
	mark := map[string]byte{"point": '.', "comma": ','}[cmp.Or(r.settings[document.DecimalMark], own.DecimalMark)]
	t := &table{
		reader: r, Table: own, numbers: cell.Numbers{Mark: mark, Semicolons: own.Source.Sheet.Semicolons},
		byRole: map[mapping.Role][]*mapping.Column{}, byIndex: map[int]*mapping.Column{},
		means: map[*mapping.Column]map[string]string{}, above: map[*mapping.Column]sheet.Cell{},
	}
	for _, c := range own.Columns {
		t.byIndex[c.Index] = c
		if c.Machine+c.Step+c.Day != "" {
			t.special = append(t.special, c)
		} else {
			t.byRole[c.Role], t.byRole[c.Also] = append(t.byRole[c.Role], c), append(t.byRole[c.Also], c)
		}
		if len(c.Means) > 0 {
			t.means[c] = map[string]string{}
		}
		for word, meaning := range c.Means {
			t.means[c][cell.Fold(word)] = meaning
		}
	}
	return t
}

// required lists, for each kind, sets of roles of which it needs one.
var required = map[mapping.Kind][][]mapping.Role{
	mapping.JobDetails:   {{mapping.ID}},
	mapping.Operations:   {{mapping.ID, mapping.Product}},
	mapping.Alternatives: {{mapping.StepName}, {mapping.Machine}},
	mapping.Links:        {{mapping.After}, {mapping.Before}},
	mapping.Products:     {{mapping.Product}},
	mapping.Machines:     {{mapping.Machine}},
	mapping.Resources:    {{mapping.Resource}},
	mapping.SetupList:    {{mapping.From}, {mapping.To}, {mapping.Setup}},
	mapping.Shifts:       {{mapping.From, mapping.Hours}},
	mapping.Overtime:     {{mapping.From, mapping.Hours, mapping.Date}},
	mapping.Closures:     {{mapping.From, mapping.Hours, mapping.Date, mapping.Days}},
}

// pairs are roles that mean nothing without another.
var pairs = map[mapping.Role]mapping.Role{
	mapping.X: mapping.Y, mapping.Y: mapping.X, mapping.Latitude: mapping.Longitude, mapping.Longitude: mapping.Latitude,
	mapping.DueTime: mapping.Due, mapping.BreakFrom: mapping.BreakTo, mapping.BreakTo: mapping.BreakFrom,
	mapping.To: mapping.From,
}

// isComplete asks for the columns that the table lacks.
func (t *table) isComplete() bool {
	needed := slices.Clone(required[t.Kind])
	for _, c := range t.Columns {
		if other, paired := pairs[c.Role]; paired {
			needed = append(needed, []mapping.Role{other})
		}
	}
	needed = slices.DeleteFunc(needed, func(roles []mapping.Role) bool { return t.Has(roles...) })
	for _, roles := range needed {
		topic := notice.About(notice.MissingColumn, string(roles[0]))
		for _, c := range t.Columns {
			if isSpare(c) {
				label := fault.Quote(c.Header) + " is the " + roles[0].Label()
				topic.Choices = append(topic.Choices, notice.Answer(label, "role", t.Subject(c), string(roles[0])))
			}
		}
		t.Log.Askf(topic, "%s: the table of %s needs a column for the %s", t.Source.RowPlace(t.HeaderRow), t.Kind,
			roles[0].Label())
	}
	return len(needed) == 0
}

func isSpare(c *mapping.Column) bool { return c.Role == mapping.Ignore || c.Role == mapping.Attribute }

// row is one that counts.
type row struct {
	*table
	sheet.Row
}

func (r row) place() notice.Place { return r.Source.RowPlace(r.Number) }

// mostRows bounds a table that holds no jobs.
const mostRows = 200_000

// eachRow leaves out totals, notes and repeated headers, and names stray cells.
func (t *table) eachRow(read func(row)) {
	previous, hidden := t.LastHeaderRow, 0
	var widths lineWidths
	for own := range t.Source.RowsAfter(t.LastHeaderRow) {
		if t.rows == mostRows && t.Kind != mapping.SetupList {
			t.Log.Refuse(document.TooMany(t.Source.Place().String(), mostRows, "rows"))
		}
		if t.Log.Full() {
			return
		}
		if reason := t.whyLeftOut(own, own.Number > previous+1); reason != "" {
			t.Log.Ignoref(notice.LeftOut, "%s was left out: %s", t.Source.RowPlace(own.Number), reason)
			continue
		}

		previous = own.Number
		t.rows++
		widths.add(own)
		if own.Hidden {
			hidden++
		}
		t.checkStrays(own)
		read(row{t, own})
	}

	t.checkLastLine(widths)
	if hidden > 0 {
		t.Log.Assumef(notice.About(notice.HiddenRows, t.Source.Reference),
			"%s has %d hidden rows, which count like the others: delete them if they should not", t.Source.Place(), hidden)
	}
}

func (t *table) whyLeftOut(r sheet.Row, afterGap bool) string {
	first := r.Cells[0].Text
	isRead := func(c sheet.Cell) bool {
		return t.byIndex[c.Column] != nil && !isSpare(t.byIndex[c.Column])
	}
	isData := func(c sheet.Cell) bool { return t.byIndex[c.Column] == nil || t.byIndex[c.Column].Header != c.Text }
	switch {
	case r.Total || slices.ContainsFunc(t.SkipRows,
		func(label string) bool { return cell.Fold(label) == cell.Fold(first) }):
		return "it is a total, or a row that the mapping skips"
	case !slices.ContainsFunc(r.Cells, func(c sheet.Cell) bool { return isRead(c) && !cell.IsDash(c.Text) }):
		return "it has nothing in the columns that are read"
	case !slices.ContainsFunc(r.Cells, isData) && (len(r.Cells) > 1 || len(t.Columns) == 1):
		return "it repeats the header"
	case len(r.Cells) == 1 && len(t.Columns) > 1 && t.isNote(first, afterGap):
		return "it looks like a note: " + fault.Quote(first)
	}
	return ""
}

func (t *table) isNote(text string, afterGap bool) bool {
	spaces := strings.Count(text, " ")
	if strings.HasPrefix(text, "#") || afterGap && (t.Kind == mapping.Jobs || t.Kind == mapping.Operations) {
		return spaces > 0
	}
	return spaces > 2
}

func (t *table) checkStrays(r sheet.Row) {
	for _, c := range r.Cells {
		switch {
		case t.byIndex[c.Column] != nil:
		case t.Source.Sheet.Name == "" && c.Column > t.lastIndex():
			// An unquoted decimal comma shifts every cell after it.
			t.Log.Failf("%s: %s lies beyond the header: give its column one, or quote a value that holds the separator",
				t.Source.CellPlace(r.Number, c.Column), fault.Quote(c.Text))
			return
		default:
			t.Log.Ignoref(notice.UnusedColumn, "%s: column %s has no header, and was ignored",
				t.Source.Place(), sheet.ColumnName(c.Column))
		}
	}
}

func (t *table) lastIndex() (last int) {
	for index := range t.byIndex {
		last = max(last, index)
	}
	return last
}

// lineWidths has the numbers of fields in the last line of CSV, and in the shortest before it.
type lineWidths struct{ lastRow, last, shortest int }

func (w *lineWidths) add(r sheet.Row) {
	w.shortest = min(cmp.Or(w.shortest, w.last), w.last)
	w.lastRow, w.last = r.Number, r.Fields
}

// checkLastLine knows a file that stops in the middle of a row.
func (t *table) checkLastLine(w lineWidths) {
	fields := t.lastIndex() + 1
	if w.last >= fields || w.shortest < fields || t.Source.Upright != nil {
		return
	}
	tell := t.Log.Doubtf
	if t.Source.Sheet.Unended {
		tell = t.Log.Confirmf
	}
	tell(notice.About(notice.CutShort, t.Source.Reference),
		"%s: the last row has only %d of %d fields, so the file may be "+
			"cut short", t.Source.RowPlace(w.lastRow), w.last, fields)
}
