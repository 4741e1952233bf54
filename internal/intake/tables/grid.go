package tables

import (
	"iter"
	"math"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/sheet"
)

// Grid has a row and a column for each label.
type Grid struct {
	// Top has the columns' labels, and the rows start after it. Its number may be that of no row.
	Top sheet.Row
	// Side has the rows' labels, or is nil if they stand in LabelColumn.
	Side        []string
	LabelColumn int
	// Matches is the number of side labels, in the table's head, that the top has too.
	Matches int
}

// Labels stand in one of the first labelRows, and one of the first labelColumns.
const labelRows, labelColumns = 12, 4

// Grids has each pair of a row and a column that share labels, those with the most first.
func (t *Table) Grids() (grids []Grid) {
	head := t.Head()
	for at, top := range head[:min(len(head), labelRows)] {
		columns := map[string]int{}
		for _, c := range top.Cells {
			columns[cell.Fold(c.Text)] = c.Column
		}
		for column := t.Left; column < t.Left+labelColumns; column++ {
			if matches := sharedLabels(head[at+1:], column, columns, top); matches > 0 {
				grids = append(grids, Grid{Top: top, LabelColumn: column, Matches: matches})
			}
		}
	}
	slices.SortStableFunc(grids, func(a, b Grid) int { return b.Matches - a.Matches })
	return grids
}

// sharedLabels is 0 where either side repeats its labels, as rows of numbers that happen to match do.
func sharedLabels(rows []sheet.Row, column int, columns map[string]int, top sheet.Row) int {
	seen, shared, filled := map[string]bool{}, 0, 0
	for _, r := range rows {
		label := cell.Fold(r.At(column).Text)
		if label == "" {
			continue
		}
		filled++
		if columns[label] > column && !seen[label] {
			shared++
		}
		seen[label] = true
	}
	repeats := len(seen) < filled || len(columns) < len(top.Cells)-1
	if shared > 0 && IsBare(top.Between(column+1, math.MaxInt32)) &&
		(repeats || 2*shared <= min(filled, len(top.Cells)-1)) {
		return 0
	}
	return shared
}

// IsSquare tells a grid from a list that has a few of its headers among its values.
func (t *Table) IsSquare(g Grid) bool {
	return 2*g.Matches >= min(len(g.RightOfLabels(g.Top)), len(t.Head())-1)
}

// Where a grid has its labels.
const (
	BothSides = "both"
	OnTop     = "top"
	OnTheSide = "side"
	Nowhere   = "none"
)

// BareGrid lays out a square that has labels on one side only, or none. Without any it has the given ids, perhaps
// after one row and column for the start.
func (t *Table) BareGrid(labels string, ids []string) (g Grid, fits bool) {
	first := slices.IndexFunc(t.Head(), func(r sheet.Row) bool { return len(r.Cells) > 1 })
	if first < 0 {
		return g, false
	}
	top, width := t.Head()[first], t.Width()
	var firsts []string
	for r := range t.RowsAfter(top.Number - 1) {
		firsts = append(firsts, r.Cells[0].Text)
		if len(firsts) > width+1 {
			return g, false
		}
	}

	g = Grid{Top: sheet.Row{Number: top.Number - 1}, LabelColumn: t.Left - 1}
	switch bare := labels == Nowhere && len(firsts) == width; {
	case labels == OnTop && len(firsts) == width+1 && len(top.Cells) == width:
		g.Top = top
		g.Side = slices.Collect(g.Labels())
		return g, true
	case labels == OnTheSide && len(firsts) == width-1:
		g.LabelColumn = t.Left
	case bare && width == len(ids):
		firsts, g.Side = ids, ids
	case bare && width == len(ids)+1:
		firsts = append([]string{"start"}, ids...)
		g.Side = firsts
	default:
		return g, false
	}
	for i, label := range firsts {
		g.Top.Cells = append(g.Top.Cells, sheet.Cell{Column: g.LabelColumn + 1 + i, Text: label})
	}
	return g, true
}

// RightOfLabels has a row's other cells.
func (g Grid) RightOfLabels(r sheet.Row) []sheet.Cell {
	return r.Between(g.LabelColumn+1, math.MaxInt32).Cells
}

// Corner is the text over the side's labels.
func (g Grid) Corner() string { return g.Top.At(g.LabelColumn).Text }

// Labels yields those on top.
func (g Grid) Labels() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, c := range g.RightOfLabels(g.Top) {
			if !yield(c.Text) {
				return
			}
		}
	}
}

// Rows yields each row with its label, which may be empty.
func (t *Table) Rows(g Grid) iter.Seq2[string, sheet.Row] {
	return func(yield func(string, sheet.Row) bool) {
		index := 0
		for r := range t.RowsAfter(g.Top.Number) {
			label := r.At(g.LabelColumn).Text
			if index < len(g.Side) {
				label = g.Side[index]
			}
			index++
			if !yield(label, r) {
				return
			}
		}
	}
}

// GridFor returns the layout whose labels are most among the given ones. A grid may have several rows of labels, such
// as codes and names.
func (t *Table) GridFor(labels []string) (best Grid, found bool) {
	known := map[string]bool{}
	for _, label := range labels {
		known[cell.Fold(label)] = true
	}
	grids, most := t.Grids(), -1
	for _, g := range grids {
		count := 0
		for label := range g.Labels() {
			if known[cell.Fold(label)] {
				count++
			}
		}
		if count > most && 2*g.Matches > grids[0].Matches {
			best, most = g, count
		}
	}
	return best, grids != nil
}
