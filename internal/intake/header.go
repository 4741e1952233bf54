package intake

import (
	"cmp"
	"maps"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/sheet"
)

// header is a row of headings, with the one that each role takes.
type header struct {
	// row is that of the headings, and last that of the units if they have their own.
	row, last int
	headings  []heading
	roles     map[role]heading
	// rivals fit a role exactly as well as the heading that it took.
	rivals map[role]heading
	// perMachine has the columns that hold something for one machine each.
	perMachine []heading
	ignored    []int
}

const (
	mostHeadings = 256
	// mostCandidates is the number of rows that are tried as the header.
	mostCandidates = 12
)

// candidatesOf returns the rows that could be a table's header.
func candidatesOf(t *table) (candidates []header) {
	head := t.head()
	for at, r := range head {
		if len(candidates) == mostCandidates {
			break
		}
		if len(r.Cells) > mostHeadings ||
			len(r.Cells) == 1 && t.right > t.left && at+1 < len(head) && len(head[at+1].Cells) > 1 ||
			!isHeaderLike(r) && at > 0 {
			continue
		}
		if slices.ContainsFunc(r.Cells, func(c sheet.Cell) bool { return assignment.MatchString(c.Text) }) {
			continue
		}
		h, below := header{row: r.Number, last: r.Number}, head[at+1:]
		var units sheet.Row
		if len(below) > 0 && holdsUnits(below[0], r) {
			units, below = below[0], below[1:]
			h.last = units.Number
		}
		for _, c := range r.Cells {
			own := newHeading(c)
			if unit := units.At(c.Column).Text; unit != "" && unit != c.Text {
				own = newHeading(sheet.Cell{Column: c.Column, Text: c.Text + " (" + unbracketed(unit) + ")"})
				own.Text = c.Text
			}
			own.contents = contentsOf(below, c.Column)
			h.headings = append(h.headings, own)
		}
		candidates = append(candidates, h)
		// Rows of data can be wordy too, but then no header follows.
		if len(below) > 0 && len(r.Cells) > 2 && len(below[0].Cells) > 2 && !isHeaderLike(below[0]) && len(candidates) > 3 {
			break
		}
	}
	return candidates
}

func unbracketed(text string) string {
	if brackets.FindString(text) == text {
		runes := []rune(text)
		return string(runes[1 : len(runes)-1])
	}
	return text
}

// holdsUnits knows a row without numbers that names a unit of time.
func holdsUnits(r, headings sheet.Row) bool {
	found := false
	for _, c := range r.Cells {
		if c.Text == headings.At(c.Column).Text {
			continue
		}
		unit := newHeading(sheet.Cell{Text: "x (" + unbracketed(c.Text) + ")"})
		if own := contentsOf([]sheet.Row{r}, c.Column); own.isMoment() {
			return false
		}
		found = found || (unit.unit != 0 || unit.per != 0) && len(words(c.Text)) <= 3 && c.Column != headings.Cells[0].Column
	}
	return found
}

// assign gives the headings the roles of a kind: first those that the user named,
// then by whole names, and then by phrases.
func (h header) assign(k kind, m mapping) header {
	h.roles, h.rivals, h.ignored, h.perMachine = map[role]heading{}, map[role]heading{}, nil, nil
	for _, own := range h.headings {
		if m.gives(ignoreRole, own) {
			h.ignored = append(h.ignored, own.Column)
		}
	}
	for _, r := range rolesOf[k] {
		named := slices.DeleteFunc(slices.Clone(h.headings), func(own heading) bool { return !m.gives(r, own) })
		if r == processingRole && len(m[r]) > 1 && len(named) > 1 {
			h.perMachine = named
		} else if len(named) > 0 {
			h.roles[r] = named[0]
		}
	}
	for _, below := range []int{phraseRank, 3 * phraseRank} {
		for _, r := range rolesOf[k] {
			if !h.has(r) && !m.lacks(r) && (r != processingRole || h.perMachine == nil) {
				h.recognise(r, k, below)
			}
		}
	}
	return h
}

func (h header) recognise(r role, k kind, below int) {
	var best heading
	bestRank := noFit
	for _, candidate := range h.headings {
		if h.uses(candidate.Column) {
			continue
		}
		rank := candidate.rank(r, k)
		if rank == noFit || rank >= below {
			continue
		}
		if r == idRole && !candidate.contents.distinct {
			// A column that repeats is the id only for want of another.
			rank += 3 * phraseRank
		}
		switch {
		case bestRank == noFit || rank < bestRank:
			best, bestRank = candidate, rank
			delete(h.rivals, r)
		case rank == bestRank && (candidate.squeezed() == best.squeezed() || !slices.Contains([]role{idRole, familyRole,
			productRole, machineRole}, r)):
			h.rivals[r] = candidate
		}
	}
	if bestRank != noFit {
		h.roles[r] = best
	}
}

func (h header) uses(column int) bool {
	for _, taken := range h.roles {
		if taken.Column == column {
			return true
		}
	}
	return slices.Contains(h.ignored, column) ||
		slices.ContainsFunc(h.perMachine, func(own heading) bool { return own.Column == column })
}

func (h header) has(r role) bool { return h.roles[r].Text != "" }

func (h header) hasAny(roles ...role) bool { return slices.ContainsFunc(roles, h.has) }

func (h header) drop(roles ...role) {
	for _, r := range roles {
		delete(h.roles, r)
		delete(h.rivals, r)
	}
}

// in returns a role's cell of a row. It is blank if the role has no column.
func (h header) in(row sheet.Row, r role) sheet.Cell {
	if !h.has(r) {
		return sheet.Cell{}
	}
	return row.At(h.roles[r].Column)
}

func (h header) spare() []heading {
	return slices.DeleteFunc(slices.Clone(h.headings), func(x heading) bool { return h.uses(x.Column) })
}

func (h header) spareThat(holds func(heading) bool) []heading {
	return slices.DeleteFunc(h.spare(), func(x heading) bool { return !holds(x) })
}

func texts(headings []heading) (all []string) {
	for _, h := range headings {
		all = append(all, h.Text)
	}
	return all
}

// whichColumn offers each of some headings for a role.
func (d *draft) whichColumn(r role, candidates []heading, none string) (q question) {
	for _, h := range candidates[:min(len(candidates), 12)] {
		q.choices = append(q.choices, d.columns.choice(fault.Quote(h.Text)+" is the "+string(r), r, h.reference()))
	}
	if none != "" {
		q.choices = append(q.choices, d.columns.choice(none, r, ""))
	}
	return q
}

// checkRivals names the roles that two columns fit.
func (d *draft) checkRivals(t *table) {
	h := t.header
	for _, r := range rolesOf[t.kind] {
		rival, found := h.rivals[r]
		if !found {
			continue
		}
		both := []heading{h.roles[r], rival}
		q := d.whichColumn(r, both, "")
		if cell.Fold(rival.Text) == cell.Fold(both[0].Text) {
			for i, own := range both {
				q.choices[i] = d.columns.choice(
					"Column "+sheet.ColumnName(own.Column)+" is the "+string(r),
					r,
					"@"+sheet.ColumnName(own.Column),
				)
			}
		}
		d.askf(
			q,
			"%s: both %s (column %s) and %s (column %s) could be %s: rename one, or choose with columns=%s=HEADER",
			t.rowPlace(
				h.row,
			),
			fault.Quote(both[0].Text),
			sheet.ColumnName(both[0].Column),
			fault.Quote(rival.Text),
			sheet.ColumnName(rival.Column),
			r,
			r,
		)
	}
}

// checkMapping names the headers of the columns parameter that no table has.
func (d *draft) checkMapping(main *table) {
	for _, r := range slices.Sorted(maps.Keys(d.columns)) {
		for _, name := range d.columns[r] {
			found := slices.ContainsFunc(d.tables, func(t *table) bool {
				return slices.ContainsFunc(t.header.headings, func(h heading) bool { return h.isNamed(name) })
			})
			if name != "" && !found && r != ignoreRole {
				d.faults.Addf("%s has no column %s, which columns names for %s", cmp.Or(main, d.tables[0]), fault.Quote(name), r)
			}
		}
	}
}
