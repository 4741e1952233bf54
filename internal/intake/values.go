package intake

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/sheet"
)

// values reads the cells of one table, and names the place of each fault.
type values struct {
	*draft
	table   *table
	numbers cell.Numbers
	// clockInMinutes says whether 45:30 is minutes and seconds, under a header in minutes.
	clockInMinutes func() bool
}

// newValues looks through all the numbers only if it meets one that is ambiguous.
func (d *draft) newValues(t *table, all iter.Seq[sheet.Cell]) values {
	mark := sync.OnceValue(func() byte {
		if d.params.DecimalMark != "" {
			return map[string]byte{"point": '.', "comma": ','}[d.params.DecimalMark]
		}
		return cell.MarkAmong(func(yield func(string) bool) {
			for c := range all {
				if !c.Numeric && !yield(c.Text) {
					return
				}
			}
		})
	})
	clockInMinutes := sync.OnceValue(func() bool {
		for c := range all {
			if clock, ok := cell.ParseClock(c.Text); ok && clock.Short && clock.Millis >= 10*time.Hour.Milliseconds() {
				d.assumef(
					question{},
					"%s: times such as %s stand under a header in minutes, and were read as minutes and seconds: write h:mm:ss "+
						"if they are hours",
					t,
					fault.Quote(c.Text),
				)
				return true
			}
		}
		d.assumef(
			question{},
			"%s: times with a colon stand under a header in minutes, and were read as hours and minutes: put m:ss in the "+
				"header if they are not",
			t,
		)
		return false
	})
	return values{d, t, cell.Numbers{Mark: mark, Semicolons: t.sheet.Semicolons}, clockInMinutes}
}

// valuesUnder reads a table with a header, whose numbers are in some of its columns.
func (d *draft) valuesUnder(t *table, numeric ...heading) values {
	return d.newValues(t, func(yield func(sheet.Cell) bool) {
		for r := range t.rowsAfter(t.header.last) {
			for _, h := range numeric {
				if h.Text != "" && !yield(r.At(h.Column)) {
					return
				}
			}
		}
	})
}

var (
	errUncalculated = errors.New(
		"was never calculated: open the workbook in a spreadsheet program and save it, or put the value in place of " +
			"the formula",
	)
	errFailed = errors.New("is an error value: mend the formula")
)

func flawOf(c sheet.Cell) error {
	return map[sheet.Flaw]error{sheet.Uncalculated: errUncalculated, sheet.Failed: errFailed}[c.Flaw]
}

func (v values) number(c sheet.Cell) (cell.Decimal, error) {
	if c.Flaw != sheet.Sound {
		return cell.Decimal{}, flawOf(c)
	}
	return v.numbers.Parse(c.Text, c.Numeric)
}

// offset reads a number in its column's unit, or with units of its own as in "1h 30m".
func (v values) offset(c sheet.Cell, unit time.Duration) (ratio, error) {
	number, err := v.number(c)
	if err == nil {
		return v.time(number, unit)
	}
	if !errors.Is(err, cell.ErrNotANumber) {
		return zero, err
	}
	parts, err := v.numbers.Parts(c.Text)
	sum := new(big.Rat)
	for _, part := range parts {
		length, err := v.time(part.Number, part.Unit)
		if err != nil {
			return zero, err
		}
		sum.Add(sum, length.Rat())
	}
	if !sum.Num().IsInt64() || !sum.Denom().IsInt64() {
		return zero, cell.ErrTooLarge
	}
	return cell.NewRatio(sum.Num().Int64(), sum.Denom().Int64()), err
}

// duration also reads h:mm and h:mm:ss, and m:ss under a header that says so.
func (v values) duration(c sheet.Cell, under heading) (ratio, error) {
	if !strings.ContainsAny(c.Text, ":：") {
		return notNegative(v.offset(c, under.unit))
	}
	clock, ok := cell.ParseClock(c.Text)
	if !ok {
		return zero, cell.ErrNotANumber
	}
	if clock.Short && (under.minutesAndSeconds || under.unit == time.Minute && v.clockInMinutes()) {
		clock.Millis /= 60
	}
	return v.elapsed(clock.Millis), nil
}

// field is one cell of a table with a header.
type field struct {
	values
	sheet.Cell
	row   sheet.Row
	under heading
	role  role
}

func (v values) field(row sheet.Row, r role) field {
	h := v.table.header
	f := field{v, h.in(row, r), row, h.roles[r], r}
	if f.under.unit == 0 && (r == processingRole || r == setupRole) {
		f.under.unit = cell.Unit(cell.Fold(h.in(row, unitRole).Text))
	}
	return f
}

func (f field) place() string {
	if cell.Fold(f.under.Text) == string(f.role) {
		return fmt.Sprintf("%s (%s)", f.table.cellPlace(f.row.Number, f.under.Column), f.role)
	}
	return fmt.Sprintf(
		"%s (%s, the %s)",
		f.table.cellPlace(f.row.Number, f.under.Column),
		fault.Quote(f.under.Text),
		f.role,
	)
}

// sound names the fault, if err is one.
func (f field) sound(err error) bool {
	if err != nil {
		f.badValue(f.place(), f.Text, err)
	}
	return err == nil
}

// shownRows is the number of rows that a preview shows.
const shownRows = 5

// show keeps a value of the first rows for the preview.
func (f field) show(value func() string) {
	t := f.table
	if t.understood == nil {
		t.understood = map[[2]int]func() string{}
	}
	if len(t.understood) < shownRows*len(t.header.headings) {
		t.understood[[2]int{f.row.Number, f.under.Column}] = value
	}
}

// isNone is true for a blank, and for what people write in place of one.
func (f field) isNone() bool {
	return f.Text == "" || isDash(f.Text) ||
		slices.Contains([]string{"n/a", "none", "na", "null", "nan"}, strings.ToLower(f.Text))
}

func (f field) name() string {
	f.sound(flawOf(f.Cell))
	return f.Text
}

var listSeparators = regexp.MustCompile(`\s*[,;|/\n、]\s*`)

// names splits a list in one cell, unless all of it is a name that isKnown.
func (f field) names(isKnown func(string) bool) (names []string) {
	if f.isNone() || slices.Contains([]string{"any", "all", "*", "alle"}, cell.Fold(f.name())) {
		return nil
	}
	if isKnown(f.Text) {
		return []string{f.Text}
	}
	for _, name := range listSeparators.Split(strings.Trim(f.Text, "[]{}"), -1) {
		name = strings.Trim(name, `'" `)
		if parts := strings.Fields(
			name,
		); !isKnown(name) &&
			!slices.ContainsFunc(parts, func(part string) bool { return !isKnown(part) }) {
			names = append(names, parts...)
		} else {
			names = append(names, name)
		}
	}
	return names
}

// span returns nil for a blank or a fault.
func (f field) span() *ratio {
	if f.Text == "" {
		return nil
	}
	length, err := f.duration(f.Cell, f.under)
	if !f.sound(err) {
		return nil
	}
	f.show(func() string { return fmt.Sprintf("%s %s", problem.Decimal(length.Rat()), f.unit) })
	return &length
}

// amount returns nil for a blank or a fault.
func (f field) amount() *big.Rat {
	if f.isNone() {
		return nil
	}
	number, err := f.number(f.Cell)
	if err == nil && number.Float() < 0 && f.role != xRole && f.role != yRole && f.role != latitudeRole &&
		f.role != longitudeRole {
		err = cell.ErrNegative
	}
	if !f.sound(err) {
		return nil
	}
	f.show(func() string { return problem.Decimal(number.Rat()).String() })
	return number.Rat()
}

var errNoRate = errors.New("is 0, so nothing would ever be made: give a number above 0")

// rateIn reads a row's rate or its time for each piece, as pieces in one unit of time. It is nil without either.
func (v values) rateIn(row sheet.Row) *big.Rat {
	if f := v.field(row, rateRole); !f.isNone() {
		return f.rate()
	}
	f := v.field(row, pieceTimeRole)
	if f.isNone() {
		return nil
	}
	length := f.span()
	if length == nil || length.Numerator == 0 && !f.sound(errNoRate) {
		return nil
	}
	return new(big.Rat).Inv(length.Rat())
}

func (f field) rate() *big.Rat {
	rate := f.amount()
	if rate == nil || rate.Sign() == 0 && !f.sound(errNoRate) {
		return nil
	}
	if f.under.per == day {
		f.assumef(
			question{},
			"%s: %s was taken as the output of 24 open hours: give a rate per hour if a day has fewer",
			f.table,
			fault.Quote(f.under.Text),
		)
	}
	if f.under.per == 0 && f.params.TimeUnit == "" {
		q := question{
			choices: []Choice{
				set("It is per hour, and all bare numbers are hours", "time_unit", "hours"),
				set("It is per minute", "time_unit", "minutes"),
			},
		}
		f.assumef(
			q,
			"%s: %s states no unit, and was taken as per minute: if it is not, write one as in Rate (pcs/h)",
			f.table,
			fault.Quote(f.under.Text),
		)
	}
	if f.under.per != 0 {
		rate.Mul(rate, big.NewRat(int64(f.unit.Duration()), int64(f.under.per)))
	}
	return rate
}

// moment reads a time from the start or a date, to which clock may add the time of day. It is nil for a blank.
func (f field) moment(edge dayEdge, clock string) *ratio {
	if f.isNone() {
		return nil
	}
	text := strings.TrimSpace(f.Text + " " + clock)
	offset, err := f.offset(f.Cell, f.under.unit)
	at := &offset
	if dated := f.asDate(); dated != "" {
		text, err = dated, cell.ErrNotANumber
	}
	if errors.Is(err, cell.ErrNotANumber) {
		at, err = f.date(f.place(), text, edge)
	}
	if !f.sound(err) {
		return nil
	}
	f.show(func() string { return f.describe(at) })
	return at
}

// asDate writes a number as the date that it stands for, if its whole column lies
// within a year or so of the start in some notation for dates.
func (f field) asDate() string {
	const unixEpochDay, secondsPerDay, slack = 25569, 86400, 400
	number, isNumber := cell.Roughly(f.Text)
	held := f.under.contents
	if !isNumber || !held.isNumber() || f.under.unit != 0 {
		return ""
	}
	near := float64(time.Now().Unix()) / secondsPerDay
	if start := f.calendar.start; start != nil {
		near = float64(start.At.Unix()) / secondsPerDay
	}
	fits := func(days func(float64) float64) bool {
		return math.Abs(days(held.least)-near) < slack && math.Abs(days(held.greatest)-near) < slack
	}
	var text, notation string
	switch {
	case fits(func(n float64) float64 { return n - unixEpochDay }):
		text, notation = time.Unix(int64(math.Round((number-unixEpochDay)*secondsPerDay)), 0).
			UTC().
			Format(time.DateTime),
			"a spreadsheet's day numbers"
		if held.whole {
			text = text[:len(time.DateOnly)]
		}
	case fits(func(n float64) float64 { return n / secondsPerDay }):
		text, notation = time.Unix(int64(number), 0).UTC().Format(time.RFC3339), "Unix timestamps"
	case fits(func(n float64) float64 { return n / 1000 / secondsPerDay }):
		text, notation = time.UnixMilli(int64(number)).UTC().Format(time.RFC3339), "Unix timestamps"
	case held.whole && fits(func(n float64) float64 { return (math.Floor(n/10000)-1970)*365.25 + 180 }):
		text, notation = fmt.Sprintf(
			"%04d-%02d-%02d",
			int(number)/10000,
			int(number)/100%100,
			int(number)%100,
		), "years, months and days"
	default:
		return ""
	}
	if f.calendar.start == nil {
		f.assumef(
			question{parameter: "start"},
			"%s: the numbers in column %s look like dates, as %s, but were read as %s from the start: if they are dates, "+
				"set start",
			f.table,
			fault.Quote(f.under.Text),
			notation,
			f.unit,
		)
		return ""
	}
	f.assumef(
		question{},
		"%s: the numbers in column %s look like dates that lost their format, and were read as %s: if they are not, "+
			"put their unit in the header",
		f.table,
		fault.Quote(f.under.Text),
		notation,
	)
	return text
}

// describe shows a moment once the dates are resolved.
func (d *draft) describe(at *ratio) string {
	pending := slices.IndexFunc(d.dates, func(date pendingDate) bool { return date.target == at })
	switch {
	case pending >= 0 && !d.dates[pending].resolved:
		return d.dates[pending].text + " (not understood yet)"
	case pending >= 0 && d.dates[pending].edge == endOfDay && !d.dates[pending].written.HasTime:
		return d.dateOf(*at).Add(-time.Second).Format("end of Mon 2 Jan 2006")
	case d.calendar.start != nil && math.Abs(d.seconds(*at)) < 1e10:
		return d.dateOf(*at).Format("Mon 2 Jan 2006 15:04")
	}
	return fmt.Sprintf("%s %s", problem.Decimal(at.Rat()), d.unit)
}

func (d *draft) dateOf(at ratio) time.Time {
	return time.UnixMilli(d.calendar.start.At.UnixMilli() + int64(math.Round(d.seconds(at)*1000))).In(d.calendar.zone)
}
