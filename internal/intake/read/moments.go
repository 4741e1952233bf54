package read

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

var (
	errNoDate  = errors.New("is not a date such as 2027-03-15 14:30, as the others in its column are")
	errNoClock = errors.New("is not a time of day such as 06:00")
)

// parseDate keeps what it has read, since dates repeat.
func (r *reader) parseDate(text string) (cell.Date, error) {
	if date, known := r.dates[text]; known {
		return date, nil
	}
	if !strings.ContainsAny(text, "-/.: 年년") {
		return cell.Date{}, cell.ErrNotADate
	}
	date, err := cell.ParseDate(text)
	if err == nil && len(r.dates) < mostRows {
		r.dates[text] = date
	}
	return date, err
}

// spelled writes a number as the date that it stands for, in a column that has a notation.
func spelled(c *mapping.Column, text string) string {
	notation := cell.Notation(c.Format)
	if !slices.Contains(cell.Notations, notation) {
		return text
	}
	if number, isNumber := cell.Roughly(strings.Replace(text, ",", ".", 1)); isNumber {
		return notation.Spell(number, false)
	}
	return text
}

// moment reads a time from the start, or a date. It is nil for a blank or a fault.
func (f field) moment(edge document.Edge) *document.Moment {
	date, offset, ok := f.written()
	if !ok || offset != nil {
		return offset
	}
	return f.momentOf(date, edge)
}

// written returns a time from the start, or else a date.
func (f field) written() (date cell.Date, offset *document.Moment, ok bool) {
	if f.isNone() || !f.sound(flawOf(f.Cell)) {
		return date, nil, false
	}
	format := f.column.Format
	if since, isClock := cell.ShiftTime(f.Text); format == mapping.ClockFormat && isClock {
		return cell.ClockAt(since), nil, true
	}
	if format == "" {
		at, err := f.offset(f.Cell, f.unit, false)
		if !errors.Is(err, cell.ErrNotANumber) {
			f.show(func() string { return f.describe(at, false) })
			return date, &document.Moment{Ratio: at}, f.sound(err)
		}
	}

	date, err := f.parseDate(spelled(f.column, f.Text))
	switch {
	case !errors.Is(err, cell.ErrNotADate) || format == "":
	case format == mapping.ClockFormat:
		err = errNoClock
	default:
		err = errNoDate
	}
	return date, nil, f.sound(err) && f.isLikely(date)
}

// firstYear is after those with which programs fill an empty date.
const firstYear = 1971

func (f field) isLikely(date cell.Date) bool {
	if !date.HasDate || date.Year() >= firstYear || f.Start != nil && f.Start.At.Year() < firstYear {
		return true
	}
	if topic := notice.About(notice.OddValue, f.Text); !f.Log.Has(topic.Code, topic.Subject) {
		topic.Choices = []notice.Choice{f.meaning(fault.Quote(f.Text)+" means that there is none", "")}
		f.Log.Askf(topic, "%s: %s is in the year %d, which may stand for no date", f.place(), fault.Quote(f.Text),
			date.Year())
	}
	return false
}

func (f field) momentOf(date cell.Date, edge document.Edge) *document.Moment {
	order := f.settings[document.DateOrder]
	if format := f.column.Format; format == cell.DayFirst || format == cell.MonthFirst {
		order = format
	}
	at, err := f.Clock.Read(f.place(), f.Text, date, cmp.Or(order, date.Order()), edge)
	if !f.sound(err) {
		return nil
	}
	if f.Start != nil {
		f.show(func() string { return f.describe(at.Ratio, edge == document.EndOfDay && !date.HasTime) })
	}
	return at
}

// momentAt gives a date the time of day of another cell.
func (f field) momentAt(clock field, edge document.Edge) *document.Moment {
	date, offset, ok := f.written()
	if !ok || offset != nil {
		return offset
	}
	if since, given := clock.timeOfDay(); given {
		date.SinceMidnight, date.HasTime = since, true
	}
	return f.momentOf(date, edge)
}

// timeOfDay is not given for a blank or a fault.
func (f field) timeOfDay() (since time.Duration, given bool) {
	if f.isNone() {
		return 0, false
	}
	since, given = cell.ShiftTime(f.Text)
	if minutes, err := strconv.ParseUint(f.Text, 10, 16); err == nil && cell.Unit(f.column.Unit) == time.Minute {
		since = time.Duration(minutes) * time.Minute
		given = since <= cell.Day
	}
	if !given {
		f.sound(cmp.Or(flawOf(f.Cell), errNoClock))
		return 0, false
	}
	f.show(func() string { return fmt.Sprintf("%02d:%02d", int(since.Hours()), int(since.Minutes())%60) })
	return since, true
}

// hours is nil for a blank or a fault.
func (f field) hours() []cell.Hours {
	if f.isNone() {
		return nil
	}
	all, known := cell.ParseHours(f.Text)
	if !known {
		f.sound(errors.New("is not a range of times such as 06:00-14:00"))
	}
	return all
}

func (r *reader) describe(at cell.Ratio, wholeDay bool) string {
	switch {
	case r.Start == nil || math.Abs(r.Seconds(at)) > 1e10:
		return fmt.Sprintf("%s %s", problem.Decimal(at.Rat()), r.Unit)
	case wholeDay:
		return r.Clock.Date(at).Add(-time.Second).Format("end of Mon 2 Jan 2006")
	default:
		return r.Clock.Date(at).Format("Mon 2 Jan 2006 15:04")
	}
}

// later is nil for nil.
func (r *reader) later(at *document.Moment, by cell.Ratio) *document.Moment {
	if at == nil {
		return nil
	}
	return &document.Moment{Ratio: r.sum(at.Ratio, by), Dated: at.Dated}
}

func (r *reader) sum(a, b cell.Ratio) cell.Ratio {
	total := a.Rat()
	exact, err := document.Exactly(total.Add(total, b.Rat()))
	if err != nil {
		r.Log.Failf("a sum of times %v", err)
	}
	return exact
}
