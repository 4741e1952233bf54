package propose

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/intake/words"
	"github.com/parptm/parptm/internal/sheet"
)

// header is a row that could be a table's header.
type header struct {
	table *tables.Table
	// row is that of the headers, or 0 for none, and last that of the units if they have their own.
	row, last int
	heads     []*head
	// merit is what its shape says for it.
	merit int
}

// mostCandidates is the number of rows that are tried as the header.
const mostCandidates = 12

// assignment is text such as "times: [1", which is no header.
var assignment = regexp.MustCompile(`[:=] *[\[({]`)

// candidatesOf returns the rows that could be a table's header, or the one that the user gave.
func (p *Proposer) candidatesOf(t *tables.Table) (candidates []header) {
	if row, sideways, given := p.givenHeader(t); given && sideways == (t.Upright != nil) {
		return []header{headerAt(t, row)}
	} else if given {
		return nil
	}

	rows := t.Head()
	for at, r := range rows {
		isTitle := len(r.Cells) == 1 && at+1 < len(rows) && len(rows[at+1].Cells) > 2 ||
			len(r.Cells) == 1 && r.Cells[0].Column == t.Left && at+1 < len(rows) && len(rows[at+1].Cells) > 1
		isTitle = isTitle || len(r.Cells) == 1 && strings.Count(r.Cells[0].Text, " ") > 3 || isMerged(r)
		if len(r.Cells) > tables.MostHeaders || isTitle || !tables.IsHeaderLike(r) && at > 0 ||
			slices.ContainsFunc(r.Cells, func(c sheet.Cell) bool { return assignment.MatchString(c.Text) }) {
			continue
		}
		// A row with a number is data, below a row as wide that has only words.
		if len(candidates) > 0 && at == 1 && len(r.Cells) == len(rows[0].Cells) && hasNumber(r) && !hasNumber(rows[0]) {
			break
		}
		candidates = append(candidates, headerAt(t, r.Number))
		// Rows of data can be wordy too, but then no header follows.
		dataFollow := at+1 < len(rows) && len(r.Cells) > 2 && len(rows[at+1].Cells) > 2 && !tables.IsHeaderLike(rows[at+1])
		if len(candidates) == mostCandidates || dataFollow && len(candidates) > 3 {
			break
		}
	}
	return candidates
}

func hasNumber(r sheet.Row) bool {
	return slices.ContainsFunc(r.Cells, func(c sheet.Cell) bool { return tables.IsNumeral(c.Text) })
}

// isMerged knows a title that spans several columns, each of which then has its text.
func isMerged(r sheet.Row) bool {
	return len(r.Cells) > 2 && !slices.ContainsFunc(r.Cells, func(c sheet.Cell) bool { return c.Text != r.Cells[0].Text })
}

// givenHeader reads the answer, which is a row's number, or a column's letter for a table that lies sideways.
func (p *Proposer) givenHeader(t *tables.Table) (row int, sideways, given bool) {
	text := p.hints.aboutTable("header", t)
	if row, err := strconv.Atoi(text); err == nil {
		return max(row, 0), false, true
	}
	for column := t.Left; text != "" && column <= t.Right; column++ {
		if sheet.ColumnName(column) == text {
			return column + 1, true, true
		}
	}
	return 0, false, false
}

func headerAt(t *tables.Table, row int) header {
	h := header{table: t, row: row, last: row}
	at := slices.IndexFunc(t.Head(), func(r sheet.Row) bool { return r.Number > row })
	var below []sheet.Row
	if at >= 0 {
		below = t.Head()[at:]
	}
	var top, units sheet.Row
	if at > 0 && t.Head()[at-1].Number == row {
		top = t.Head()[at-1]
	}
	if len(below) > 0 && top.Cells != nil && holdsUnits(below[0], top) {
		units, below = below[0], below[1:]
		h.last = units.Number
	}

	for _, own := range t.Headers(row) {
		text := own.Text
		if unit := units.At(own.Column).Text; unit != "" && unit != text {
			text += " (" + unbracketed(unit) + ")"
		}
		var texts []string
		for _, r := range below {
			texts = append(texts, r.At(own.Column).Text)
		}
		h.heads = append(h.heads, &head{Header: own, Heading: words.Parse(text), holds: contentsOf(texts),
			ranks: map[string]int{}})
	}
	h.merit = meritOf(top, below)
	return h
}

// meritOf tells a header from a title, which is narrower than the data or has the header below it.
func meritOf(top sheet.Row, below []sheet.Row) (merit int) {
	if len(below) == 0 || len(top.Cells) == 1 || !tables.IsHeaderLike(top) {
		return 0
	}
	if len(top.Cells)+1 > len(below[len(below)/2].Cells) {
		merit++
	}
	if !tables.IsHeaderLike(below[0]) {
		merit++
	}
	return merit
}

func unbracketed(text string) string {
	if words.Brackets.FindString(text) == text {
		runes := []rune(text)
		return string(runes[1 : len(runes)-1])
	}
	return text
}

// holdsUnits knows a row without numbers that names a unit of time, or of measure.
func holdsUnits(r, headers sheet.Row) bool {
	times, measures := 0, 0
	for _, c := range r.Cells {
		if c.Text == headers.At(c.Column).Text {
			continue
		}
		if own := contentsOf([]string{c.Text}); own.isMoment() || own.ranges > 0 {
			return false
		}
		unit := words.Parse("x (" + unbracketed(c.Text) + ")")
		isName := unit.Pieces == 0 && strings.ContainsAny(c.Text, "0123456789")
		if len(words.Split(c.Text)) <= 3 && c.Column != headers.Cells[0].Column && !cell.IsNone(c.Text) && !isName {
			count(&times, unit.Unit != 0 || unit.Per != 0)
			count(&measures, unit.Measure != "" && unbracketed(c.Text) != c.Text)
		}
	}
	return times+measures > 0
}
