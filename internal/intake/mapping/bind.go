package mapping

import (
	"cmp"
	"fmt"
	"path"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/notice"
)

// fit is one way in which a table of the mapping could be one of the files'.
type fit struct {
	own *Table
	Found
	// share is the part of its columns that are there, and extra the number of others.
	share float64
	extra int
	// hints counts those of its sheet, file and title that agree.
	hints int
}

func (a fit) compare(b fit) int {
	return cmp.Or(cmp.Compare(b.share, a.share), b.hints-a.hints, a.extra-b.extra)
}

// Bind finds each table of the mapping among the files', and names what those lack.
func (m *Mapping) Bind(found []*tables.Table, log *notice.Log) {
	var fits []fit
	for _, own := range m.Tables {
		own.Found = Found{}
		for _, t := range found {
			if f := own.fitTo(t); f.share >= 0.5 {
				fits = append(fits, f)
			}
		}
	}
	slices.SortStableFunc(fits, fit.compare)

	taken := map[*tables.Table]bool{}
	for at, f := range fits {
		if f.own.Source != nil || taken[f.Source.Original()] {
			continue
		}
		f.own.Found, taken[f.Source.Original()] = f.Found, true
		f.own.bindColumns(log)
		for _, other := range fits[at+1:] {
			if other.compare(f) == 0 && other.Source.Original() == f.Source.Original() && other.own.Source == nil &&
				!f.own.readsLike(other.own) {
				log.Failf("%s fits two tables of the mapping, %s and %s: give each its sheet, file or title there",
					f.Source.Place(), f.own.describe(), other.own.describe())
			}
		}
	}

	for _, own := range m.Tables {
		if own.Source == nil && own.Kind != Ignored {
			log.Askf(notice.About(notice.MissingColumn, string(own.Kind)),
				"the files lack a table that the mapping names: %s", own.describe())
		}
	}
	m.Tables = slices.DeleteFunc(m.Tables, func(own *Table) bool { return own.Source == nil })
}

// Fits reports whether the files have all of the mapping's tables and columns. It changes nothing.
func (m *Mapping) Fits(found []*tables.Table) bool {
	for _, own := range m.Tables {
		whole := func(t *tables.Table) bool { return own.fitTo(t).share == 1 }
		if own.Kind != Ignored && !slices.ContainsFunc(found, whole) {
			return false
		}
	}
	return len(m.OfKind(Ignored)) < len(m.Tables)
}

// Covers reports whether the mapping has a table with just the columns of one that was found.
func (m *Mapping) Covers(found *tables.Table) bool {
	return slices.ContainsFunc(m.Tables, func(own *Table) bool {
		f := own.fitTo(found)
		return f.share == 1 && f.extra == 0
	})
}

func (t *Table) readsLike(other *Table) bool {
	sameRole := func(a, b *Column) bool { return a.Role == b.Role }
	return t.Kind == other.Kind && slices.EqualFunc(t.Columns, other.Columns, sameRole) &&
		(t.Setups == nil || *t.Setups == *other.Setups)
}

func (t *Table) describe() string {
	var headers []string
	for _, c := range t.Columns {
		headers = append(headers, c.Header)
	}
	if headers == nil {
		return fmt.Sprintf("%s %s", t.Kind, cmp.Or(t.Sheet, t.Title, t.File))
	}
	return fmt.Sprintf("%s, with the columns %s", t.Kind, fault.Some(headers))
}

func (t *Table) fitTo(found *tables.Table) fit {
	f := fit{own: t, Found: Found{Source: found}}
	if t.Sideways {
		f.Source = found.Turn()
	}
	switch {
	case f.Source == nil:
		return f
	case t.Kind == SetupGrid:
		f.share = t.gridShare(found)
	case t.Kind == Settings:
		f.share = t.labelShare(found)
	case t.NoHeader && len(f.Source.Headers(0)) == len(t.Columns):
		f.share = 1
	case t.Columns != nil:
		t.fitHeader(&f)
	}

	same := func(hint, text string) bool { return hint != "" && cell.Fold(hint) == cell.Fold(text) }
	titled := slices.ContainsFunc(f.Source.Titles(f.HeaderRow), func(title string) bool { return same(t.Title, title) })
	for _, agrees := range []bool{same(t.Sheet, found.Sheet.Name), same(t.File, path.Base(found.Sheet.File)), titled} {
		if agrees {
			f.hints++
		}
	}
	// A table that is left out may be notes, which change from day to day.
	if t.Kind == Ignored && f.hints > 0 {
		f.share = max(f.share, 0.5)
	}
	return f
}

// HeadedBy reports whether a row of a block is the table's header.
func (t *Table) HeadedBy(block *tables.Table, row int) bool {
	f := t.fitTo(block)
	return t.Columns != nil && f.share == 1 && (f.HeaderRow == row || t.Sideways)
}

func (t *Table) gridShare(found *tables.Table) float64 {
	if t.Setups.Labels != tables.BothSides && t.Setups.Labels != "" {
		height := found.Bottom - found.Top + 1
		if height < found.Width()-1 || height > found.Width()+4 {
			return 0
		}
		// Any table that is square could be it, so those with headers choose first.
		return 0.99
	}
	hasCorner := func(g tables.Grid) bool { return cell.Fold(g.Corner()) == cell.Fold(t.Setups.Corner) }
	if slices.ContainsFunc(found.Grids(), hasCorner) {
		return 1
	}
	return 0
}

func (t *Table) labelShare(found *tables.Table) float64 {
	for _, r := range found.Head() {
		for label := range t.Labels {
			if found.Width() <= 3 && cell.Fold(r.Cells[0].Text) == cell.Fold(label) {
				return 1
			}
		}
	}
	return 0
}

func (t *Table) fitHeader(f *fit) {
	wanted, named := map[string]int{}, 0
	for _, c := range t.Columns {
		if c.Header != "" {
			wanted[cell.Fold(c.Header)]++
			named++
		}
	}
	for _, r := range f.Source.Head() {
		seen, matches := map[string]int{}, 0
		for _, c := range r.Cells[:min(len(r.Cells), tables.MostHeaders)] {
			text := cell.Fold(c.Text)
			seen[text]++
			if seen[text] <= wanted[text] {
				matches++
			}
		}
		if share := float64(matches) / float64(max(named, 1)); share > f.share {
			f.share, f.extra, f.HeaderRow = share, len(r.Cells)-matches, r.Number
		}
	}
}

func (t *Table) bindColumns(log *notice.Log) {
	t.LastHeaderRow = t.HeaderRow
	if t.UnitsRow {
		t.LastHeaderRow = t.Source.RowAfter(t.HeaderRow)
	}
	if t.Kind == Ignored {
		return
	}

	headers := t.Source.Headers(t.HeaderRow)
	t.Columns = slices.DeleteFunc(t.Columns, func(c *Column) bool {
		at := slices.IndexFunc(headers, func(h tables.Header) bool {
			return cell.Fold(h.Text) == cell.Fold(c.Header) && h.Nth == c.Nth
		})
		switch {
		case at >= 0:
			c.Index = headers[at].Column
		case c.Header != "" || c.Role != Ignore:
			log.Failf("%s has no column %s, which the mapping names (%s)",
				t.Source.RowPlace(t.HeaderRow), fault.Quote(c.Header), c.Role.Label())
		}
		return at < 0
	})
}

// For returns the kind of the mapping's table that has all its columns in one that was found, or "".
func (m *Mapping) For(found *tables.Table) Kind {
	for _, own := range m.Tables {
		if own.fitTo(found).share == 1 {
			return own.Kind
		}
	}
	return ""
}
