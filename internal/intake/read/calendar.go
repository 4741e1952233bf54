package read

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
)

// hours are what one row of a calendar says.
type hours struct {
	document.Calendar
	breaks []document.Shift
	// whose is blank for all machines.
	whose field
}

// calendars wait for the jobs, which may be the first to name the machines.
type calendars struct {
	rows    []hours
	periods int
	// dayLength is that of the usual working day, once it is known.
	dayLength time.Duration
}

func (r *reader) readCalendar(t *table) {
	t.eachRow(func(row row) {
		meanings := []string{mapping.Open, mapping.Closed}
		if t.Kind == mapping.Closures {
			slices.Reverse(meanings)
		}
		meaning := row.field(mapping.Period).word(append(meanings, mapping.Skipped)...)
		if meaning == mapping.Skipped {
			return
		}
		h := row.hours(meaning == mapping.Open)
		h.whose, h.ClosedByDefault = row.field(mapping.Machine), t.Kind == mapping.Shifts && h.Open != nil
		r.calendars.rows = append(r.calendars.rows, h)
	})
}

// readHoursOf reads those in a machine's or a resource's own row.
func (r row) readHoursOf(own *unit) {
	if r.Has(mapping.Hours, mapping.From) {
		h := r.hours(true)
		own.take(h)
		if h.Shifts == nil && r.byRole[mapping.Hours] == nil && r.byRole[mapping.From] == nil {
			own.off = true
			r.Log.Assumef(notice.About(notice.Calendar, own.ID), "%s has no hours on any day, so it gets no work", r.place())
		}
	}
}

func (r row) hours(open bool) (h hours) {
	from, to := r.field(mapping.From), r.field(mapping.To)
	date, days := r.field(mapping.Date), r.field(mapping.Days)
	if written, err := r.parseDate(days.Text); err == nil && written.HasDate {
		date = days
	}

	var periods []document.Period
	var shifts []document.Shift
	switch {
	case from.column != nil && from.column.Format != mapping.ClockFormat:
		periods = r.between(from, to)
	case !date.isNone():
		periods, h.Closed = r.onDate(date, r.clockHours(), open), r.breaksOn(date)
	default:
		shifts = r.weekly(days, open)
	}

	r.calendars.periods += len(periods)
	if r.calendars.periods > document.MostPeriods {
		r.Log.Refuse(document.TooMany(r.Source.Place().String(), document.MostPeriods, "closed and open periods"))
	}
	if open {
		h.Open, h.Shifts = periods, shifts
	} else {
		h.Closed, h.breaks = periods, shifts
	}
	return h
}

// between reads a period from one moment to another, or of some length. A date alone is that whole day.
func (r row) between(from, to field) []document.Period {
	period := document.Period{Place: r.place(), From: from.moment(document.StartOfDay)}
	length := r.field(mapping.Duration).span()
	switch {
	case from.isNone() && to.isNone() && r.Kind == mapping.Shifts:
	case from.isNone():
		r.Log.Failf("%s is empty: the period has no start", from.place())
	case !to.isNone():
		period.To = to.moment(document.EndOfDay)
	case length != nil:
		period.To = r.later(period.From, *length)
	default:
		period.To = from.moment(document.EndOfDay)
	}
	if period.From == nil || period.To == nil {
		return nil
	}
	return []document.Period{period}
}

// clockHours are a row's, from one cell or from two.
func (r row) clockHours() []cell.Hours {
	all := r.field(mapping.Hours).hours()
	from := r.field(mapping.From)
	if length := r.field(mapping.Duration).span(); length != nil && r.field(mapping.To).isNone() {
		since, _ := from.timeOfDay()
		return append(all, cell.Hours{From: since, To: since + time.Duration(r.Seconds(*length)*float64(time.Second))})
	}
	return append(all, r.fromTo(from, r.field(mapping.To))...)
}

func (r row) fromTo(from, to field) []cell.Hours {
	begins, knownBegin := from.timeOfDay()
	ends, knownEnd := to.timeOfDay()
	if from.isNone() != to.isNone() {
		empty := from
		if to.isNone() {
			empty = to
		}
		r.Log.Failf("%s is empty: give both times of day, or neither", empty.place())
	}
	if !knownBegin || !knownEnd {
		return nil
	}
	return []cell.Hours{{From: begins, To: ends}}
}

func (r row) breakHours() []cell.Hours {
	return append(r.field(mapping.Break).hours(), r.fromTo(r.field(mapping.BreakFrom), r.field(mapping.BreakTo))...)
}

// onDate takes a row without hours for the whole day, unless it is a shift's.
func (r row) onDate(date field, all []cell.Hours, open bool) (periods []document.Period) {
	day, offset, ok := date.written()
	if offset != nil {
		date.sound(errNoDate)
	}
	if all == nil && (!open || r.Kind != mapping.Shifts) {
		all = []cell.Hours{{To: cell.Day}}
	}
	if !ok || offset != nil {
		return nil
	}

	at := func(since time.Duration) *document.Moment {
		day.SinceMidnight, day.HasTime = since, true
		return date.momentOf(day, document.StartOfDay)
	}
	for _, own := range all {
		to := at(own.From + document.Shift{Hours: own}.Length())
		if from := at(own.From); from != nil && to != nil {
			periods = append(periods, document.Period{Place: r.place(), From: from, To: to})
		}
	}
	return periods
}

func (r row) breaksOn(date field) []document.Period {
	if all := r.breakHours(); all != nil {
		return r.onDate(date, all, false)
	}
	return nil
}

// weekly reads the days from one cell, or from a column for each.
func (r row) weekly(days field, open bool) (shifts []document.Shift) {
	add := func(days cell.Weekdays, all []cell.Hours) {
		for _, own := range all {
			shifts = append(shifts, document.Shift{Place: r.place(), Days: days, Hours: own})
		}
	}
	named, ticks := days.weekdays(), false
	for _, c := range r.special {
		day, _ := cell.ParseWeekdays(c.Day)
		if c.Role == mapping.Hours {
			add(day, r.under(c).hours())
		}
		if c.Role == mapping.Days {
			ticks = true
			if ticked := r.under(c).flag(); ticked != nil && *ticked {
				named |= day
			}
		}
	}

	all := r.clockHours()
	if all == nil && !open {
		all = []cell.Hours{{To: cell.Day}}
	}
	switch {
	case named != 0:
		add(named, all)
	case !open && r.Kind == mapping.Closures && r.byRole[mapping.Date] != nil:
		r.Log.Failf("%s is empty: the period has no day", r.field(mapping.Date).place())
	case !ticks:
		add(cell.EveryDay, all)
	}
	if shifts != nil {
		r.Clock.NeedStart(r.place())
	}

	var breaks []document.Shift
	for _, own := range r.breakHours() {
		breaks = append(breaks, document.Shift{Days: cell.EveryDay, Hours: own})
	}
	return withoutBreaks(shifts, breaks)
}

// weekdays is 0 for a blank or a fault.
func (f field) weekdays() cell.Weekdays {
	if f.isNone() {
		return 0
	}
	set, known := cell.ParseWeekdays(f.Text)
	if !known {
		f.Log.Failf("%s: %s names no days: write them as Mon-Fri, or Mon, Wed", f.place(), fault.Quote(f.Text))
	}
	f.show(func() (names string) {
		for weekday := time.Monday; weekday <= 7; weekday++ {
			if set.Has(weekday % 7) {
				names += (weekday % 7).String()[:3] + " "
			}
		}
		return strings.TrimSpace(names)
	})
	return set
}

// workingTime is a day or a week of work. Where there are shifts, that is less than the calendar's.
func (r *reader) workingTime(unit time.Duration, place notice.Place) time.Duration {
	c := &r.calendars
	if c.dayLength == 0 {
		c.dayLength = r.dayLength(place)
	}
	if unit > cell.Day && c.dayLength < cell.Day {
		return 5 * c.dayLength
	}
	return unit / cell.Day * c.dayLength
}

func (r *reader) dayLength(place notice.Place) time.Duration {
	if text := r.settings[document.HoursPerDay]; text != "" {
		number, isNumber := cell.Roughly(text)
		if !isNumber || number < 0.1 || number > 24 {
			r.Log.Failf("hours_per_day is %s: give a number up to 24", fault.Quote(text))
			return cell.Day
		}
		return time.Duration(number * float64(time.Hour)).Round(time.Second)
	}

	perDay := map[string]*[7]time.Duration{}
	for _, h := range r.calendars.rows {
		perDay[h.whose.Text] = cmp.Or(perDay[h.whose.Text], new([7]time.Duration))
		for _, s := range h.Shifts {
			for day := range time.Weekday(7) {
				if s.Days.Has(day) {
					perDay[h.whose.Text][day] += s.Length()
				}
			}
		}
	}
	var longest time.Duration
	for _, days := range perDay {
		longest = max(longest, slices.Max(days[:]))
	}
	if longest == 0 || longest >= cell.Day {
		return cell.Day
	}

	topic := notice.About(notice.Unit, "working day",
		notice.Answer("A day of work is 8 hours", "set", string(document.HoursPerDay), "8"),
		notice.Answer("It is 24 hours", "set", string(document.HoursPerDay), "24"))
	r.Log.Doubtf(topic, "%s counts in days, and a working day was taken as the %g hours of the shifts", place,
		longest.Hours())
	return longest
}
