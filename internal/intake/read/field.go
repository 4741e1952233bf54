package read

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/sheet"
)

// field is one cell. Its column is nil where the table has none for a role, and it is then blank.
type field struct {
	*table
	sheet.Cell
	column *mapping.Column
	number int
	// unit is that of the column, or else of the row.
	unit string
	// meant is set if the mapping has replaced the text.
	meant bool
}

func (r row) field(role mapping.Role) field {
	if columns := r.byRole[role]; len(columns) > 0 {
		return r.under(columns[0])
	}
	return field{table: r.table, number: r.Number}
}

func (r row) fields(role mapping.Role) (all []field) {
	for _, c := range r.byRole[role] {
		all = append(all, r.under(c))
	}
	return all
}

func (r row) under(c *mapping.Column) field {
	f := field{table: r.table, Cell: r.At(c.Index), column: c, number: r.Number, unit: c.Unit}
	if c.FillDown {
		f.Cell = cmp.Or(filled(f.Cell), r.above[c])
		r.above[c] = f.Cell
	}
	if means := r.means[c]; means != nil {
		if meaning, found := means[cell.Fold(f.Text)]; found {
			f.Cell, f.meant = sheet.Cell{Column: c.Index, Text: meaning}, true
		}
	}
	if f.unit == "" && c.Role.IsSpan() && f.Text != "" {
		f.unit = r.field(mapping.TimeUnit).timeUnit()
	}
	return f
}

func filled(c sheet.Cell) sheet.Cell {
	if c.Text == "" {
		return sheet.Cell{}
	}
	return c
}

func (f field) timeUnit() string {
	name := cell.Fold(f.Text)
	if name != "" && cell.Unit(name) == 0 {
		f.sound(errors.New("is no unit of time"))
		return ""
	}
	return name
}

func (f field) place() notice.Place {
	if f.column == nil {
		return f.Source.RowPlace(f.number)
	}
	place := f.Source.CellPlace(f.number, f.column.Index)
	place.Header, place.Role = f.column.Header, string(f.column.Role)
	return place
}

// sound names the fault, if err is one.
func (f field) sound(err error) bool {
	if err != nil {
		document.BadValue(f.Log, f.place(), f.Text, err)
	}
	return err == nil
}

// show keeps a value of the first rows for the preview.
func (f field) show(value func() string) {
	if f.rows > ShownRows {
		return
	}
	if f.shown[f.Source] == nil {
		f.shown[f.Source] = map[[2]int]string{}
	}
	f.shown[f.Source][[2]int{f.number, f.column.Index}] = value()
}

// meaning is an answer that says what the cell's text stands for.
func (f field) meaning(label, value string) notice.Choice {
	return notice.Answer(label, "means", f.Subject(f.column)+"!"+f.Text, value)
}

var (
	errUncalculated = errors.New(
		"was never calculated: open the workbook in a spreadsheet program and save it, or put the value in place of " +
			"the formula",
	)
	errFailed = errors.New("is an error value: mend the formula")
	errNoRate = errors.New("is 0, so nothing would ever be made: give a number above 0")
	errMonths = errors.New("may be months or minutes: write min, or give days")
)

func flawOf(c sheet.Cell) error {
	switch c.Flaw {
	case sheet.Uncalculated:
		return errUncalculated
	case sheet.Failed:
		return errFailed
	default:
		return nil
	}
}

func (f field) isNone() bool { return cell.IsNone(f.Text) }

func (f field) name() string {
	f.sound(flawOf(f.Cell))
	return f.Text
}

// names is nil for a blank, and for any.
func (f field) names(isKnown func(string) bool) []string {
	if !isKnown(f.name()) && (f.isNone() || cell.IsAny(f.Text)) {
		return nil
	}
	return cell.Names(f.Text, isKnown)
}

// word asks about one that is none of some meanings, and then takes the first of those.
func (f field) word(meanings ...string) string {
	text := cell.Fold(f.name())
	if f.isNone() || slices.Contains(meanings, text) {
		text = meanings[max(slices.Index(meanings, text), 0)]
	} else {
		topic := notice.About(notice.UnknownWord, f.column.Header+" "+f.Text)
		for _, meaning := range meanings {
			topic.Choices = append(topic.Choices, f.meaning(fault.Quote(f.Text)+" means "+meaning, meaning))
		}
		f.askOnce(topic, "is not known, and was taken to mean "+meanings[0])
		text = meanings[0]
	}
	if f.Text != "" {
		f.show(func() string { return text })
	}
	return text
}

// askOnce names only the first cell with a word.
func (f field) askOnce(topic notice.Topic, doubt string) {
	if !f.Log.Has(topic.Code, topic.Subject) {
		f.Log.Doubtf(topic, "%s: %s %s", f.place(), fault.Quote(f.Text), doubt)
	}
}

// flag is nil for a blank or a fault.
func (f field) flag() *bool {
	value, known := cell.Flag(f.Text)
	if f.Text == "" || !known && !f.sound(errors.New("is neither yes nor no")) {
		return nil
	}
	return &value
}

func (t *table) decimal(c sheet.Cell) (cell.Decimal, error) {
	if c.Flaw != sheet.Sound {
		return cell.Decimal{}, flawOf(c)
	}
	return t.numbers.Parse(c.Text, c.Numeric)
}

// signed is nil for a blank or a fault.
func (f field) signed() *big.Rat {
	if f.isNone() {
		return nil
	}
	number, err := f.decimal(f.Cell)
	if !f.sound(err) {
		return nil
	}
	f.show(func() string {
		return strings.TrimSpace(problem.Decimal(number.Rat()).String() + " " + f.column.Measure)
	})
	return number.Rat()
}

// amount is nil for a blank or a fault.
func (f field) amount() *big.Rat {
	value := f.signed()
	if value != nil && value.Sign() < 0 && !f.sound(cell.ErrNegative) {
		return nil
	}
	return value
}

func (f field) positive() *big.Rat {
	value := f.amount()
	if value != nil && value.Sign() == 0 && !f.sound(errNoRate) {
		return nil
	}
	return value
}

// offset reads a number in a unit, or with units of its own as in "1h 30m". inWork is set where a day is one of work.
func (t *table) offset(c sheet.Cell, unit string, inWork bool) (cell.Ratio, error) {
	length := func(unit time.Duration) time.Duration {
		if inWork && unit >= cell.Day {
			return t.workingTime(unit, t.Source.Place())
		}
		return unit
	}
	number, err := t.decimal(c)
	if err == nil {
		return t.Time(number, length(unitNamed(unit)))
	}
	if !errors.Is(err, cell.ErrNotANumber) {
		return cell.Zero, err
	}
	if months.MatchString(c.Text) {
		return cell.Zero, errMonths
	}

	parts, err := t.numbers.Parts(c.Text)
	sum := new(big.Rat)
	for _, part := range parts {
		own, err := t.Time(part.Number, length(part.Unit))
		if err != nil {
			return cell.Zero, err
		}
		sum.Add(sum, own.Rat())
	}
	exact, tooLarge := document.Exactly(sum)
	return exact, cmp.Or(err, tooLarge)
}

// months are few, and written with a capital. More than that are minutes.
var months = regexp.MustCompile(`^(?:\d|1[0-2])(?:[.,]\d+)? ?M$`)

func unitNamed(name string) time.Duration {
	if name == mapping.MinutesAndSeconds {
		return time.Minute
	}
	return cell.Unit(name)
}

// length also reads h:mm and h:mm:ss, and m:ss in a column that has that unit.
func (t *table) length(c sheet.Cell, unit string, inWork bool) (cell.Ratio, error) {
	if !strings.ContainsAny(c.Text, ":：") {
		return document.NotNegative(t.offset(c, unit, inWork))
	}
	clock, ok := cell.ParseClock(c.Text)
	if !ok {
		return cell.Zero, cell.ErrNotANumber
	}
	if clock.Short && unit == mapping.MinutesAndSeconds {
		clock.Millis /= 60
	}
	return t.Elapsed(clock.Millis), nil
}

// span is nil for a blank or a fault.
func (f field) span() *cell.Ratio {
	if f.isNone() {
		return nil
	}
	length, err := f.length(f.Cell, f.unit, f.column.Role != mapping.Wait && f.Kind != mapping.Closures)
	if !f.sound(err) {
		return nil
	}
	f.show(func() string { return fmt.Sprintf("%s %s", problem.Decimal(length.Rat()), f.Unit) })
	return &length
}
