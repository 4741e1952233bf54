package intake

import (
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/sheet"
)

// setupsGrid has a row for each job or family that a setup leads from, and a column for each that it leads to.
type setupsGrid struct {
	table *table
	// top has the columns' labels, and the rows start after it. Its number may be that of no row.
	top sheet.Row
	// side has the rows' labels, or is nil if they stand in labelColumn.
	side        []string
	labelColumn int
	// matches is the number of side labels, in the table's head, that the top has too.
	matches int
}

// labelDepth is the number of cells, from a row's first, among which its label may be.
const labelDepth = 4

// findGrid takes the row and the column that have the most labels in common.
func findGrid(t *table) setupsGrid {
	best, head := setupsGrid{table: t}, t.head()
	for at, top := range head[:min(len(head), mostCandidates)] {
		if len(head)-at-1 <= best.matches {
			break
		}
		columns := map[string]int{}
		for _, c := range top.Cells {
			columns[cell.Fold(c.Text)] = c.Column
		}
		for column := t.left; column < t.left+labelDepth; column++ {
			if matches := sharedLabels(head[at+1:], column, columns, top); matches > best.matches {
				best = setupsGrid{table: t, top: top, labelColumn: column, matches: matches}
			}
		}
	}
	return best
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
	if isBare(top.Between(column+1, math.MaxInt32)) &&
		(len(seen) < filled || len(columns) < len(top.Cells)-1 || 2*shared <= min(filled, len(top.Cells)-1)) {
		return 0
	}
	return shared
}

// isSquare tells a grid from a list that has a few of its headers among its values.
func (g setupsGrid) isSquare() bool {
	return 2*g.matches >= min(len(g.rightOfLabels(g.top)), len(g.table.head())-1)
}

// gridByKeys lays out a grid that has labels on one side only, or none. known
// reports whether a label is some job's. keys has the jobs' ids in their order.
func gridByKeys(t *table, known func(string) bool, ids []string, named bool) (setupsGrid, bool) {
	head := t.head()
	first := slices.IndexFunc(head, func(r sheet.Row) bool { return len(r.Cells) > 1 })
	if first < 0 {
		return setupsGrid{}, false
	}
	top, width := head[first], t.right-t.left+1
	g := setupsGrid{table: t, top: sheet.Row{Number: top.Number - 1}, labelColumn: t.left - 1}
	var labels []string
	for r := range t.rowsAfter(top.Number - 1) {
		labels = append(labels, r.Cells[0].Text)
		if len(labels) > width+1 {
			return g, false
		}
	}
	mostlyKnown := func(labels []string) bool {
		distinct := slices.Compact(slices.Sorted(slices.Values(labels)))
		return len(distinct) == len(labels) &&
			2*len(slices.DeleteFunc(distinct, func(l string) bool { return !known(l) })) > len(labels)
	}
	switch topLabels := texts(headingsOf(top.Cells)); {
	case len(labels) == width+1 && len(topLabels) == width && mostlyKnown(topLabels):
		g.top, g.side = top, topLabels
		return g, true
	case len(labels) == width-1 && mostlyKnown(labels):
		g.labelColumn = t.left
	case len(labels) == width && named && isBare(top) && width == len(ids):
		labels, g.side = ids, ids
	case len(labels) == width && named && isBare(top) && width == len(ids)+1:
		labels = append([]string{startLabels[0]}, ids...)
		g.side = labels
	default:
		return g, false
	}
	for i, label := range labels {
		g.top.Cells = append(g.top.Cells, sheet.Cell{Column: g.labelColumn + 1 + i, Text: label})
	}
	return g, true
}

func headingsOf(cells []sheet.Cell) (headings []heading) {
	for _, c := range cells {
		headings = append(headings, heading{Cell: c})
	}
	return headings
}

func (g setupsGrid) rightOfLabels(r sheet.Row) []sheet.Cell {
	return r.Between(g.labelColumn+1, math.MaxInt32).Cells
}

func (g setupsGrid) labels() iter.Seq[string] {
	return slices.Values(texts(headingsOf(g.rightOfLabels(g.top))))
}

func (g setupsGrid) numbers() iter.Seq[sheet.Cell] {
	return func(yield func(sheet.Cell) bool) {
		for r := range g.table.rowsAfter(g.top.Number) {
			for _, c := range g.rightOfLabels(r) {
				if !yield(c) {
					return
				}
			}
		}
	}
}

func (g setupsGrid) titles() []string {
	return append([]string{g.top.At(g.labelColumn).Text}, g.table.titles(max(g.top.Number, 1))...)
}

// caption finds the grid's unit in its corner, its titles or its sheet's name.
func (g setupsGrid) caption() heading {
	titles := g.titles()
	if g.table.sheet.Name == "" {
		titles = titles[:len(titles)-1]
	}
	for _, title := range titles {
		h := newHeading(sheet.Cell{Text: title})
		if at := slices.Index(h.words, "in"); h.unit == 0 && at >= 0 && at+1 < len(h.words) {
			h.unit = cell.Unit(h.words[at+1])
		}
		// A lone letter that ends a title, as in "Line D", is no unit.
		if all := words(
			title,
		); len(all) > 0 && len(all[len(all)-1]) == 1 && !strings.ContainsAny(title, "([") &&
			!slices.Contains(all, "in") {
			continue
		}
		if h.unit != 0 || h.minutesAndSeconds {
			return h
		}
	}
	return heading{}
}

// machine returns the one that the grid's titles name, or allMachines.
func (g setupsGrid) machine(d *draft) int {
	for _, title := range g.titles() {
		padded := " " + strings.Join(words(title), " ") + " "
		found, longest := allMachines, 0
		for m, machine := range d.machines {
			if id := strings.Join(words(machine.id), " "); len(id) > longest && strings.Contains(padded, " "+id+" ") {
				found, longest = m, len(id)
			}
		}
		if found != allMachines {
			return found
		}
	}
	return allMachines
}

func (g setupsGrid) read(c *changeovers, v values) {
	corner, caption, machine := g.top.At(g.labelColumn), g.caption(), g.machine(c.draft)
	sideClass, topClass := c.from, c.to
	transposed := newHeading(corner).squeezed() == "tofrom" && !strings.ContainsAny(corner.Text, "→↓>")
	if transposed {
		sideClass, topClass = c.to, c.from
		c.warnf("%s: the corner says %s, so rows were read as to and columns as from", g.table, fault.Quote(corner.Text))
	}
	const unlabelled = noClass - 1
	classes := slices.Repeat([]int{unlabelled}, g.table.right+1)
	for _, label := range g.rightOfLabels(g.top) {
		classes[label.Column] = topClass(label.Text)
	}
	// above and below count the cells on either side of the diagonal.
	var above, below int
	index, columnOf := 0, map[int]int{}
	for column, class := range classes {
		columnOf[class] = column
	}
	for r := range g.table.rowsAfter(g.top.Number) {
		label := r.At(g.labelColumn).Text
		if g.side != nil {
			label = g.side[index]
		}
		index++
		if c.faults.Full() {
			return
		}
		if label == "" {
			c.warnf("%s was left out: it has no label", g.table.rowPlace(r.Number))
			continue
		}
		side := sideClass(label)
		diagonal, onTop := columnOf[side]
		for _, value := range g.rightOfLabels(r) {
			p := pair{machine, side, classes[value.Column]}
			if p.to == unlabelled {
				g.strayCell(c, r.Number, value)
				continue
			}
			if onTop && side >= 0 && p.to >= 0 && !isDash(value.Text) {
				above, below = above+min(max(value.Column-diagonal, 0), 1), below+min(max(diagonal-value.Column, 0), 1)
			}
			if transposed {
				p.from, p.to = p.to, p.from
			}
			c.readCell(v, caption, p, r.Number, value)
		}
	}
	if (above == 0) != (below == 0) && c.defaultSetup == nil && c.side > 2 {
		c.assumef(
			question{},
			"%s: only a triangle of the grid is filled, so it was taken as symmetric: each setup holds both ways",
			g.table,
		)
		c.tables[machine].mirror(c.side)
	}
}

func (g setupsGrid) strayCell(c *changeovers, row int, value sheet.Cell) {
	if g.table.sheet.Name == "" {
		c.faults.Addf(
			"%s: %s has no label above it: add one, or quote a value that holds the separator",
			g.table.cellPlace(row, value.Column),
			fault.Quote(value.Text),
		)
	} else {
		c.warnf("%s: column %s has no label, and was ignored", g.table, sheet.ColumnName(value.Column))
	}
}

func (t *setupTable) mirror(side int) {
	values := t.times.values
	for from := range side {
		for to := range side {
			if values[from*side+to] == absent && !t.forbids(from, to) {
				values[from*side+to] = values[to*side+from]
				if t.forbids(to, from) {
					t.forbid(from, to, side)
				}
			}
		}
	}
}
