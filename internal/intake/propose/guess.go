package propose

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/intake/words"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
)

// head is a column before it has a role: its header, and what its first cells hold.
type head struct {
	tables.Header
	*words.Heading
	holds contents
	// ranks keeps those that are known, by set.
	ranks map[string]int
	// values is nil until the whole column is needed.
	values *values
}

// column is a head with what the mapping will say of it. Its role is empty while it is spare.
type column struct {
	*head
	out mapping.Column
	// told is set if the user gave its role, and asked once a notice is about it.
	told, asked bool
}

// guess is a table with a kind, and a role for each column. The kind is empty while it is not known.
type guess struct {
	*mapping.Table
	columns []*column
	// rivals fit a role exactly as well as the column that took it.
	rivals map[mapping.Role]*column
	// told is set if the user gave its kind, and settled if a mapping gave all of it.
	told, settled bool
	// doubt is a question about its kind that matters only if it is used so.
	doubt func()
}

func (g *guess) isUsed() bool { return g.Kind != "" && g.Kind != mapping.Ignored }

// of returns the first column with a role, or nil.
func (g *guess) of(role mapping.Role) *column {
	at := slices.IndexFunc(g.columns, func(c *column) bool { return c.out.Is(role) })
	if at < 0 {
		return nil
	}
	return g.columns[at]
}

func (g *guess) has(roles ...mapping.Role) bool {
	return slices.ContainsFunc(roles, func(role mapping.Role) bool { return g.of(role) != nil })
}

// fits reports whether the role has a column, and that passes a test.
func (g *guess) fits(role mapping.Role, test func(*column) bool) bool {
	c := g.of(role)
	return c != nil && test(c)
}

func (g *guess) where(test func(*column) bool) []*column {
	return slices.DeleteFunc(slices.Clone(g.columns), func(c *column) bool { return !test(c) })
}

func (g *guess) spare(test func(*column) bool) []*column {
	return g.where(func(c *column) bool { return c.out.Role == "" && test(c) })
}

// isNamedByRole reports whether a column has its role by its header.
func (g *guess) isNamedByRole(c *column) bool {
	return c.out.Role != "" && c.rank(c.out.Role, g.Kind) != noFit
}

func anyColumn(*column) bool { return true }

// roleCount counts columns that are about one machine or step each as one role.
func (g *guess) roleCount() int {
	roles := map[mapping.Role]bool{"": true, mapping.Ignore: true}
	for _, c := range g.columns {
		roles[c.out.Role] = true
	}
	return len(roles) - 2
}

// drop makes the columns of some roles spare, unless the user gave them those.
func (g *guess) drop(roles ...mapping.Role) {
	for _, c := range g.columns {
		if slices.Contains(roles, c.out.Role) && !c.told {
			delete(g.rivals, c.out.Role)
			c.out.Role, c.out.Also = c.out.Also, ""
		}
	}
}

// give takes a role from the column that has it.
func (g *guess) give(c *column, role mapping.Role) {
	if !c.out.Is(role) {
		g.drop(role)
		c.out.Role = role
	}
}

// giveToo lets a column keep the role that it has.
func (c *column) giveToo(role mapping.Role) {
	switch {
	case c.out.Is(role):
	case c.out.Role == "":
		c.out.Role = role
	default:
		c.out.Also = role
	}
}

// titles are the texts that may say what the table is. stem is its file's name, if it has no sheet's.
func (g *guess) titles() []string { return g.Source.Titles(g.HeaderRow) }

func (g *guess) stem() []string {
	if g.Source.Sheet.Name != "" {
		return nil
	}
	return []string{sheet.Stem(g.Source.Sheet.File)}
}

func (g *guess) place() notice.Place { return g.Source.Place() }

// headerOf is the place of a column's header.
func (g *guess) headerOf(c *column) notice.Place { return g.Source.CellPlace(g.HeaderRow, c.Column) }

func (g *guess) subject(c *column) string { return g.Subject(&c.out) }

func (c *column) name() string {
	if c.Text == "" {
		return "column " + sheet.ColumnName(c.Column)
	}
	return fault.Quote(c.Text)
}

func headersOf(columns []*column) (texts []string) {
	for _, c := range columns {
		texts = append(texts, cmp.Or(c.Text, "column "+sheet.ColumnName(c.Column)))
	}
	return texts
}

// as is the answer that gives a column a role.
func (g *guess) as(c *column, role mapping.Role) notice.Choice {
	label := c.name() + " is the " + role.Label()
	if role == mapping.Ignore || role == mapping.Attribute {
		label = "Plan without " + c.name()
	}
	return notice.Answer(label, "role", g.subject(c), string(role))
}

func (g *guess) asKind(label string, kind mapping.Kind) notice.Choice {
	return notice.Answer(label, "kind", g.Source.Reference, string(kind))
}

func (g *guess) eachAs(columns []*column, role mapping.Role) (choices []notice.Choice) {
	for _, c := range columns[:min(len(columns), 12)] {
		choices = append(choices, g.as(c, role))
	}
	return choices
}

// finish returns the mapping's table.
func (g *guess) finish() *mapping.Table {
	t := g.Table
	t.Kind, t.Columns = cmp.Or(t.Kind, mapping.Ignored), nil
	t.Sideways = t.Source.Upright != nil
	if t.Kind == mapping.SetupGrid || t.Kind == mapping.Settings {
		return t
	}
	for _, c := range g.columns {
		c.out.Role = cmp.Or(c.out.Role, mapping.Ignore)
		if t.Kind == mapping.Ignored {
			c.out = mapping.Column{Header: c.Text, Nth: c.Nth, Role: mapping.Ignore, Index: c.Column}
		}
		t.Columns = append(t.Columns, &c.out)
	}
	return t
}

// values are a column's distinct texts, in the order in which they first come.
type values struct {
	texts []string
	// folded has the texts' folded forms, and rows the first row of each text.
	folded map[string]bool
	rows   map[string]int
	// filled and blank count the cells.
	filled, blank int
}

func (v *values) repeats() bool { return v.filled > len(v.folded) }

const mostScanned = 100_000

// valuesOf reads all columns at once.
func (g *guess) valuesOf(c *column) *values {
	if c.values != nil {
		return c.values
	}
	for _, own := range g.columns {
		own.values = &values{folded: map[string]bool{}, rows: map[string]int{}}
	}
	count := 0
	for r := range g.Source.RowsAfter(g.LastHeaderRow) {
		count++
		if count > mostScanned {
			break
		}
		for _, own := range g.columns {
			if text := r.At(own.Column).Text; text != own.Text && !r.Total || text == "" {
				own.values.add(text, r.Number)
			}
		}
	}
	return c.values
}

func (v *values) add(text string, row int) {
	if cell.IsNone(text) {
		v.blank++
		return
	}
	v.filled++
	if v.rows[text] == 0 {
		v.texts, v.rows[text], v.folded[cell.Fold(text)] = append(v.texts, text), row, true
	}
}

// among is the part of the values that others have too. A value may be a list of those.
func (v *values) among(others map[string]bool) float64 {
	isKnown := func(name string) bool { return others[cell.Fold(name)] }
	sample, found := v.texts[:min(len(v.texts), 2000)], 0
	for _, text := range sample {
		if slices.ContainsFunc(cell.Names(text, isKnown), isKnown) {
			found++
		}
	}
	if found == 1 && len(sample) == 2 && !tables.IsNumeral(sample[0]+sample[1]) {
		// One mistyped key must not cost a short table its place.
		return most
	}
	return float64(found) / float64(max(len(sample), 1))
}

// most lets a few keys be mistyped, so that an error names them and no table goes missing.
const most = 0.6
