package read

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
)

// grid lays the table out as the mapping says.
func (t *table) grid() (g tables.Grid, fits bool) {
	if sides := cmp.Or(t.Setups.Labels, tables.BothSides); sides != tables.BothSides {
		var ids []string
		for _, job := range t.Jobs {
			ids = append(ids, job.ID)
		}
		if t.depotAt > 0 && sides == tables.Nowhere && t.Source.Width() == len(ids)+1 {
			ids = slices.Insert(ids, t.depotAt, document.StartLabel)
		}
		return t.Source.BareGrid(sides, ids)
	}
	return t.Source.GridFor(t.labels())
}

func (t *table) gridPairs() iter.Seq[*document.Pair] {
	g, fits := t.grid()
	if !fits {
		t.Log.Failf("%s: the grid at %s does not fit the %d jobs: give it a row and a column for each, with their labels, "+
			"and perhaps one more of both, first, for the start", t.Source.Place(), t.Source.Range(), len(t.Jobs))
		return func(func(*document.Pair) bool) {}
	}
	machine := t.Setups.Machine
	if named := t.machines.named(machine); len(named) == 1 && named[0].off {
		return func(func(*document.Pair) bool) {}
	}
	onTop := make([]string, t.Source.Right+2)
	for _, c := range g.RightOfLabels(g.Top) {
		onTop[c.Column] = c.Text
	}

	t.checkLabels(g)
	return func(yield func(*document.Pair) bool) {
		c := t.newSetupCell(t.Setups.Units)
		c.Machine = machine
		for label, row := range t.Source.Rows(g) {
			if label == "" {
				t.Log.Doubtf(notice.About(notice.LeftOut, t.Source.Reference), "%s was left out: it has no label",
					t.Source.RowPlace(row.Number))
				continue
			}
			if !c.readGridRow(label, g, onTop, row, yield) {
				return
			}
		}
	}
}

// checkLabels asks about a row without a column, beside a column without a row: one of the two may be mistyped.
func (t *table) checkLabels(g tables.Grid) {
	onTop := map[string]string{}
	for label := range g.Labels() {
		onTop[cell.Fold(label)] = label
	}
	var lone notice.Place
	var loneLabel string
	for label, row := range t.Source.Rows(g) {
		if _, found := onTop[cell.Fold(label)]; !found && label != "" && !cell.IsStart(label) {
			lone, loneLabel = t.Source.CellPlace(row.Number, g.LabelColumn), label
		}
		onTop[cell.Fold(label)] = ""
	}
	rowless := slices.DeleteFunc(slices.Sorted(maps.Values(onTop)), func(label string) bool { return label == "" })
	if loneLabel != "" && len(rowless) > 0 {
		t.Log.Doubtf(notice.About(notice.OddValue, loneLabel), "%s: the row %s has no column, and the column %s no row",
			lone, fault.Quote(loneLabel), fault.Quote(rowless[0]))
	}
}

func (c *setupCell) readGridRow(
	label string, g tables.Grid, onTop []string, r sheet.Row, yield func(*document.Pair) bool,
) bool {
	for _, value := range g.RightOfLabels(r) {
		c.From, c.To = label, onTop[value.Column]
		if c.To == "" {
			c.strayCell(g, r.Number, value)
			continue
		}
		if c.Setups.Transposed {
			c.From, c.To = c.To, c.From
		}
		if !c.read(r.Number, value) {
			continue
		}
		if !yield(&c.Pair) {
			return false
		}
		c.From, c.To = c.To, c.From
		if c.Setups.Symmetric && !cell.IsStart(c.To) && !yield(&c.Pair) {
			return false
		}
	}
	return true
}

// strayCell lets further columns of labels pass.
func (t *table) strayCell(g tables.Grid, row int, value sheet.Cell) {
	if t.Source.Sheet.Name != "" || value.Column < g.RightOfLabels(g.Top)[0].Column {
		t.Log.Ignoref(notice.UnusedColumn, "%s: column %s has no label, and was ignored", t.Source.Place(),
			sheet.ColumnName(value.Column))
		return
	}
	t.Log.Failf("%s: %s has no label above it: add one, or quote a value that holds the separator",
		t.Source.CellPlace(row, value.Column), fault.Quote(value.Text))
}
