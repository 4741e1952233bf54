package sheet

import (
	"slices"
	"sort"
	"strconv"
	"strings"
)

// worksheet is read whole, since its merged cells are listed after its rows.
type worksheet struct {
	name, part string
	rows       []Row
	merges     []area
	formulas   []formula
	// extent is how many cells the sheet would have if none were left out.
	extent int64
	loaded bool
	err    error
}

// area is from its first row and column to its last.
type area struct{ top, left, bottom, right int }

// rawCell is a cell as its tags come.
type rawCell struct {
	column, style int
	kind, formula string
	value         []byte
	isFormula     bool
	hasValue      bool
}

func (w *workbook) scan(s *worksheet, from int, yield func(Row) bool) error {
	if err := w.prepare(s); err != nil {
		return err
	}
	for _, r := range s.rows[s.rowAt(from):] {
		if len(r.Cells) > 0 && !yield(r) {
			break
		}
	}
	return nil
}

func (s *worksheet) rowAt(number int) int {
	return sort.Search(len(s.rows), func(i int) bool { return s.rows[i].Number >= number })
}

func (w *workbook) prepare(s *worksheet) error {
	if w.load(s) != nil {
		return s.err
	}
	w.calculate(s)
	s.fillMerges()
	return nil
}

func (w *workbook) load(s *worksheet) error {
	if s.loaded {
		return s.err
	}
	s.loaded = true
	var r Row
	var raw rawCell
	var misplaced error
	phonetic, widest := false, 0
	s.err = w.walk(s.part, func(e element) bool {
		switch {
		case e.opens("row"):
			r = Row{Number: max(whole(e.attribute("r")), r.Number+1), Cells: r.Cells[:0], Hidden: isTrue(e.attribute("hidden"))}
			raw.column = -1
		case e.opens("c"):
			raw = rawCell{
				column: max(columnOf(e.attribute("r")), raw.column+1),
				style:  whole(e.attribute("s")),
				kind:   e.attribute("t"),
				value:  raw.value[:0],
			}
			widest = max(widest, raw.column)
		case e.name == "rPh":
			phonetic = !e.closing
		case e.closes("f"):
			raw.isFormula, raw.formula = true, string(e.text)
		case (e.closes("v") || e.closes("t")) && !phonetic && len(raw.value) < longestToken:
			raw.value, raw.hasValue = append(raw.value, e.text...), true
		case e.closes("c") && (len(r.Cells) == 0 || raw.column > r.Cells[len(r.Cells)-1].Column):
			if c := w.cellOf(s, r.Number, raw); c.Text != "" {
				r.Cells = append(r.Cells, c)
			}
		case e.closes("row") && len(r.Cells) > 0:
			s.rows = append(s.rows, Row{Number: r.Number, Cells: slices.Clone(r.Cells), Hidden: r.Hidden})
			r.Cells = r.Cells[:0]
		case e.opens("mergeCell") && len(s.merges) < mostEntries:
			s.merges = append(s.merges, areaOf(e.attribute("ref")))
		}
		if raw.column >= mostColumns || r.Number > mostRows {
			misplaced = invalid(
				"%s, row %d: the sheet has more than %d rows or %d columns",
				w.name,
				r.Number,
				mostRows,
				mostColumns,
			)
		}
		return misplaced == nil
	})
	if s.err == nil {
		s.err = w.markTotals(s)
	}
	s.extent = int64(r.Number) * int64(widest+1)
	if misplaced != nil {
		s.err = misplaced
	}
	return s.err
}

// markTotals finds the rows of totals that the sheet's tables declare.
func (w *workbook) markTotals(s *worksheet) error {
	related, err := w.relations(s.part)
	for _, own := range related {
		if err != nil || own.kind != "table" || w.visited[own.part] {
			continue
		}
		w.visited[own.part] = true
		err = w.walk(own.part, func(e element) bool {
			bottom := areaOf(e.attribute("ref")).bottom
			if at := s.rowAt(bottom); whole(e.attribute("totalsRowCount")) > 0 && at < len(s.rows) {
				s.rows[at].Total = s.rows[at].Number == bottom
			}
			return !e.opens("table")
		})
	}
	return err
}

const mostRows = 1 << 20

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

func whole(digits string) int {
	value, _ := strconv.Atoi(digits)
	return value
}

// columnOf reads the letters of a reference such as C4. It is -1 without any.
func columnOf(reference string) int {
	column := 0
	for _, letter := range reference {
		if letter < 'A' || letter > 'Z' || column > mostColumns {
			break
		}
		column = column*26 + int(letter-'A') + 1
	}
	return column - 1
}

func areaOf(reference string) area {
	first, last, _ := strings.Cut(strings.ReplaceAll(reference, "$", ""), ":")
	rowOf := func(cell string) int { return whole(strings.TrimLeft(cell, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")) }
	return area{rowOf(first), columnOf(first), rowOf(last), columnOf(last)}
}

// fillMerges gives each row the value that is merged down over it.
func (s *worksheet) fillMerges() {
	// Overlapping areas could ask for any amount of work.
	budget := 1 << 20
	for _, merged := range s.merges {
		first := s.rowAt(merged.top)
		if first == len(s.rows) || s.rows[first].Number != merged.top {
			continue
		}
		value := s.rows[first].At(merged.left)
		for i := first + 1; value.Text != "" && i < len(s.rows) && s.rows[i].Number <= merged.bottom && budget > 0; i++ {
			budget -= 1 + len(s.rows[i].Cells)/64
			s.rows[i].set(value)
		}
	}
	s.merges = nil
}

// set takes a blank cell out.
func (r *Row) set(c Cell) {
	at, found := r.find(c.Column)
	if found {
		r.Cells = slices.Delete(r.Cells, at, at+1)
	}
	if c.Text != "" {
		r.Cells = slices.Insert(r.Cells, at, c)
	}
}
