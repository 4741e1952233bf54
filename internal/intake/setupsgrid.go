package intake

import (
	"iter"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/fault"
)

// setupsGrid has labels along its top and its side.
type setupsGrid struct {
	table       *table
	top         row
	labelColumn int
	// matches is the number of side labels, in the table's head, that the top has too.
	matches int
}

// findGrid takes the row and the column that have the most labels in common.
func findGrid(t *table) setupsGrid {
	best, head := setupsGrid{table: t}, t.head()
	for at, top := range head {
		if len(head)-at-1 <= best.matches {
			break
		}
		last := map[string]int{}
		for _, c := range top.cells {
			last[fold(c.text)] = c.column
		}
		matches := map[int]map[string]bool{}
		for _, r := range head[at+1:] {
			// A word such as "From" may stand to the left of the labels.
			for _, c := range r.cells[:min(len(r.cells), 2)] {
				if last[fold(c.text)] <= c.column {
					continue
				}
				if matches[c.column] == nil {
					matches[c.column] = map[string]bool{}
				}
				if matches[c.column][fold(c.text)] = true; len(matches[c.column]) > best.matches {
					best = setupsGrid{t, top, c.column, len(matches[c.column])}
				}
			}
		}
	}
	return best
}

func (g setupsGrid) rightOfLabels(r row) []cell {
	if first := slices.IndexFunc(r.cells, func(c cell) bool { return c.column > g.labelColumn }); first >= 0 {
		return r.cells[first:]
	}
	return nil
}

func (g setupsGrid) labels() iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, c := range g.rightOfLabels(g.top) {
			if !yield(c.text) {
				return
			}
		}
	}
}

func (g setupsGrid) numbers() iter.Seq[cell] {
	return func(yield func(cell) bool) {
		for r := range g.table.rowsAfter(g.top.number) {
			for _, c := range g.rightOfLabels(r) {
				if !yield(c) {
					return
				}
			}
		}
	}
}

// caption finds the grid's unit in its corner, its titles or its sheet's name.
func (g setupsGrid) caption() heading {
	captions := []cell{g.top.at(g.labelColumn)}
	for _, r := range slices.Backward(g.table.head()) {
		if r.number < g.top.number {
			captions = append(captions, r.cells...)
		}
	}
	for _, c := range append(captions, cell{text: g.table.sheet}) {
		h := newHeading(c)
		if at := slices.Index(h.words, "in"); h.unit == "" && at >= 0 && at+1 < len(h.words) {
			h.unit = unitNames[h.words[at+1]]
		}
		// A lone letter that ends a title, as in "Line D", is no unit.
		if all := words(c.text); len(all) > 0 && len(all[len(all)-1]) == 1 && !strings.ContainsAny(c.text, "([") && !slices.Contains(all, "in") {
			continue
		}
		if h.unit != "" || h.minutesAndSeconds {
			return h
		}
	}
	return heading{}
}

func (g setupsGrid) read(c *changeovers, numbers cellReader) {
	corner, caption := g.top.at(g.labelColumn), g.caption()
	sideClass, topClass := c.from, c.to
	transposed := newHeading(corner).squeezed() == "tofrom" && !strings.ContainsAny(corner.text, "→↓>")
	if transposed {
		sideClass, topClass = c.to, c.from
		c.warnf("%s: the corner says %s, so rows were read as to and columns as from", g.table, fault.Quote(corner.text))
	}
	classes := map[int]int{}
	for _, label := range g.rightOfLabels(g.top) {
		classes[label.column] = topClass(label.text)
	}
	for r := range g.table.rowsAfter(g.top.number) {
		label, values := r.at(g.labelColumn).text, g.rightOfLabels(r)
		if c.faults.Full() {
			return
		}
		if label == "" {
			c.warnf("%s was left out: it has no label", g.table.rowPlace(r.number))
			continue
		}
		side := sideClass(label)
		for _, value := range values {
			switch top, labelled := classes[value.column]; {
			case !labelled && g.table.sheet == "":
				c.faults.Addf("%s: %s has no label above it: add one, or quote a value that holds the separator", g.table.cellPlace(r.number, value.column), fault.Quote(value.text))
			case !labelled:
				c.warnf("%s: column %s has no label, and was ignored", g.table, columnName(value.column))
			case transposed:
				c.readCell(numbers, caption, top, side, r.number, value)
			default:
				c.readCell(numbers, caption, side, top, r.number, value)
			}
		}
	}
}
