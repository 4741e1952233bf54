package mapping

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/tables"
)

var (
	spaces      = strings.NewReplacer("_", " ")
	columnLines = regexp.MustCompile(`(?s)\{\n {10}"header".*?\n {8}\}`)
	lineBreaks  = regexp.MustCompile(`\n *`)
)

// TimeUnits are those that a column may have.
var TimeUnits = []string{"seconds", "minutes", "hours", "days", "weeks", MinutesAndSeconds}

// Formats are those that a moment may have.
func Formats() []string {
	all := []string{DateFormat, cell.DayFirst, cell.MonthFirst, ClockFormat}
	for _, notation := range cell.Notations {
		all = append(all, string(notation))
	}
	return all
}

// checker names each value that is not among those allowed.
type checker struct{ fault.List }

func oneOf[Value ~string](c *checker, place string, value Value, allowed []Value) {
	if value != "" && !slices.Contains(allowed, value) {
		c.Addf("%s is %s: use one of %q", place, fault.Quote(string(value)), allowed)
	}
}

func (m *Mapping) check(name string) error {
	var c checker
	if m.Version != Version {
		c.Addf("%s: version is %d, but this release reads version %d", name, m.Version, Version)
	}
	if len(m.Tables) > tables.Most {
		c.Addf("%s has more than the limit of %d tables", name, tables.Most)
	}
	for at, t := range m.Tables {
		c.table(fmt.Sprintf("%s: tables[%d]", name, at), t)
	}
	return c.Err()
}

func (c *checker) table(place string, t *Table) {
	switch {
	case t == nil || t.Kind == "":
		c.Addf("%s has no kind", place)
		return
	case len(t.Columns) > tables.MostHeaders:
		c.Addf("%s has more than the limit of %d columns", place, tables.MostHeaders)
	case (t.Setups != nil) != (t.Kind == SetupGrid || t.Kind == SetupList):
		c.Addf("%s: a setup grid and a setup list need the field setups, and no other kind has it", place)
	case t.Kind.Roles() != nil && t.Columns == nil:
		c.Addf("%s has no columns", place)
	}
	oneOf(c, place+".kind", t.Kind, Kinds)
	oneOf(c, place+".decimal_mark", t.DecimalMark, []string{"point", "comma"})
	if s := t.Setups; s != nil {
		sides := []string{tables.BothSides, tables.OnTop, tables.OnTheSide, tables.Nowhere}
		oneOf(c, place+".setups.labels", s.Labels, sides)
		oneOf(c, place+".setups.unit", s.Unit, TimeUnits)
	}

	taken := map[string]bool{}
	for at, column := range t.Columns {
		c.column(fmt.Sprintf("%s.columns[%d]", place, at), t.Kind, column, taken)
	}
}

func (c *checker) column(place string, kind Kind, column *Column, taken map[string]bool) {
	if column == nil || column.Role == "" {
		c.Addf("%s has no role: give one, or ignore", place)
		return
	}
	oneOf(c, place+".role", column.Role, append(slices.Clone(kind.Roles()), Ignore))
	oneOf(c, place+".also", column.Also, kind.Roles())
	oneOf(c, place+".unit", column.Unit, TimeUnits)
	oneOf(c, place+".format", column.Format, Formats())
	if _, known := cell.ParseWeekdays(column.Day); column.Day != "" && !known {
		c.Addf("%s.day is %s: use mon, tue and so on", place, fault.Quote(column.Day))
	}
	if column.Per < 0 || column.Nth < 0 {
		c.Addf("%s: per and nth cannot be negative", place)
	}

	for _, role := range []Role{column.Role, column.Also} {
		key := strings.Join([]string{string(role), column.Machine, column.Step, column.Day}, "\x00")
		if taken[key] && role != "" && !role.Repeats() {
			c.Addf("%s: an earlier column is the %s too: keep one", place, role)
		}
		taken[key] = true
	}
}
