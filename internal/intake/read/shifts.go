package read

import (
	"slices"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
)

func (u *unit) take(h hours) {
	c := &u.Calendar
	c.Shifts, c.Open, c.Closed = append(c.Shifts, h.Shifts...), append(c.Open, h.Open...), append(c.Closed, h.Closed...)
	c.ClosedByDefault, u.breaks = c.ClosedByDefault || h.ClosedByDefault, append(u.breaks, h.breaks...)
}

// attachCalendars gives each row to the machines or resources that it names, and then settles how they combine.
func (r *reader) attachCalendars() {
	var common unit
	weekly := false
	for _, h := range r.calendars.rows {
		owners := r.ownersOf(h.whose)
		if owners == nil {
			owners = []*unit{&common}
		}
		for _, own := range owners {
			own.take(h)
			if len(own.Calendar.Shifts) > 7*document.MostShifts {
				r.Log.Refuse(document.TooMany(h.whose.place().String()+": a calendar", document.MostShifts, "shifts"))
				return
			}
		}
		weekly = weekly || h.Shifts != nil
	}

	// A dated shift adds to the weekly ones, and closes nothing.
	common.Calendar.ClosedByDefault = common.Calendar.ClosedByDefault && !weekly
	r.dropEmptyShifts(&common)
	for _, m := range r.machines.units {
		r.dropEmptyShifts(m)
		r.addCommonShifts(m, common.Calendar.Shifts)
		if m.Calendar.Shifts != nil {
			m.breaks = append(m.breaks, common.breaks...)
		}
	}
	for _, own := range slices.Concat(r.machines.units, r.resources.units, []*unit{&common}) {
		r.takeBreaksOut(own)
	}
	r.Calendar = common.Calendar
	for _, m := range r.machines.units {
		r.closeAfterLeaving(m)
	}
}

func (r *reader) ownersOf(f field) (owners []*unit) {
	isKnown := func(name string) bool { return r.machines.knows(name) || r.resources.knows(name) }
	for _, name := range f.names(isKnown) {
		if r.resources.knows(name) {
			owners = append(owners, r.resources.named(name)...)
			continue
		}
		isNew := !r.machines.knows(name) && !r.machines.listed && r.jobsNameMachines()
		owners = append(owners, r.machines.find(f, name)...)
		if isNew {
			r.Log.Doubtf(notice.About(notice.OddValue, name), "%s names the machine %s, which no job names",
				f.place(), fault.Quote(name))
		}
	}
	return owners
}

func (r *reader) jobsNameMachines() bool {
	return len(r.orders) > 0 && (r.orders[0].options != nil || r.orders[0].steps != nil)
}

// dropEmptyShifts takes 00:00 to 00:00 for a day off, among shifts that are parts of days.
func (r *reader) dropEmptyShifts(own *unit) {
	isEmpty := func(s document.Shift) bool { return s.From == 0 && s.To == 0 }
	at := slices.IndexFunc(own.Calendar.Shifts, isEmpty)
	if at < 0 || !slices.ContainsFunc(own.Calendar.Shifts, func(s document.Shift) bool { return s.Length() < cell.Day }) {
		return
	}
	r.Log.Assumef(notice.About(notice.Calendar, "00:00-00:00"), "%s starts and ends at the same time, and was taken as a "+
		"day off: write 24:00 if it is open all day", own.Calendar.Shifts[at].Place)
	own.Calendar.Shifts = slices.DeleteFunc(own.Calendar.Shifts, isEmpty)
}

// addCommonShifts lets a machine whose own shifts are all on other days keep the common ones.
func (r *reader) addCommonShifts(m *unit, common []document.Shift) {
	daysOf := func(shifts []document.Shift) (days cell.Weekdays) {
		for _, s := range shifts {
			days |= s.Days
		}
		return days
	}
	own, topic := m.Calendar.Shifts, notice.About(notice.Calendar, m.ID)
	switch {
	case len(own) == 0 || len(common) == 0:
	case daysOf(own)&daysOf(common) == 0:
		r.Log.Assumef(topic, "%s: %s works these days beside the common shifts", own[0].Place, fault.Quote(m.ID))
		m.Calendar.Shifts = slices.Concat(common, own)
	case daysOf(common)&^daysOf(own) != 0:
		r.Log.Assumef(topic, "%s: the own shifts of %s replace the common shifts, so it is closed on the other days",
			own[0].Place, fault.Quote(m.ID))
	}
}

func (r *reader) takeBreaksOut(own *unit) {
	shifts := own.Calendar.Shifts
	if own.breaks == nil {
		return
	}
	if shifts == nil {
		shifts = r.commonShifts()
	}
	own.Calendar.Shifts = withoutBreaks(shifts, own.breaks)
	if len(own.Calendar.Shifts) == 0 {
		r.Log.Failf("%s: the breaks leave no working time", own.breaks[0].Place)
	}
}

// commonShifts are round the clock if there are none.
func (r *reader) commonShifts() (shifts []document.Shift) {
	var breaks []document.Shift
	for _, h := range r.calendars.rows {
		if h.whose.isNone() || cell.IsAny(h.whose.Text) {
			shifts, breaks = append(shifts, h.Shifts...), append(breaks, h.breaks...)
		}
	}
	if shifts == nil {
		shifts = []document.Shift{{Days: cell.EveryDay, Hours: cell.Hours{To: cell.Day}}}
	}
	return withoutBreaks(shifts, breaks)
}

// closeAfterLeaving is for a machine that is there only until some time.
func (r *reader) closeAfterLeaving(m *unit) {
	if m.until == nil {
		return
	}
	c := &m.Calendar
	if len(c.Shifts)+len(r.Calendar.Shifts)+len(c.Open)+len(r.Calendar.Open) == 0 && m.until.Numerator > 0 {
		c.Open = []document.Period{{Place: m.Place, From: &document.Moment{Ratio: cell.Zero}, To: m.until}}
		c.ClosedByDefault = true
		return
	}
	years := r.Elapsed((3 * 366 * cell.Day).Milliseconds())
	if r.Seconds(m.until.Ratio) < r.Seconds(years) {
		c.Closed = append(c.Closed, document.Period{Place: m.Place, From: m.until, To: &document.Moment{Ratio: years}})
	}
}

// withoutBreaks cuts shifts into the parts that no break covers.
func withoutBreaks(shifts, breaks []document.Shift) []document.Shift {
	if breaks == nil || len(shifts) > 7*document.MostShifts {
		return shifts
	}
	var left []document.Shift
	for _, s := range shifts {
		for day := range time.Weekday(7) {
			for _, part := range partsOn(day, s, breaks) {
				days := cell.Weekdays(1) << ((day + time.Weekday(part.From/cell.Day)) % 7)
				part = cell.Hours{From: part.From % cell.Day, To: (part.To-1)%cell.Day + 1}
				if at := slices.IndexFunc(left, func(other document.Shift) bool { return other.Hours == part }); at >= 0 {
					left[at].Days |= days
				} else {
					left = append(left, document.Shift{Place: s.Place, Days: days, Hours: part})
				}
			}
		}
	}
	return left
}

// partsOn counts from the day's midnight, and may pass the next.
func partsOn(day time.Weekday, s document.Shift, breaks []document.Shift) (parts []cell.Hours) {
	if s.Days.Has(day) {
		parts = []cell.Hours{{From: s.From, To: s.From + s.Length()}}
	}
	for _, b := range breaks {
		for offset := -1; offset <= 1; offset++ {
			if b.Days.Has((day + time.Weekday(7+offset)) % 7) {
				from := b.From + time.Duration(offset)*cell.Day
				parts = cut(parts, from, from+b.Length())
			}
		}
	}
	return parts
}

func cut(parts []cell.Hours, from, to time.Duration) (left []cell.Hours) {
	for _, part := range parts {
		for _, rest := range []cell.Hours{{From: part.From, To: min(part.To, from)},
			{From: max(part.From, to), To: part.To}} {
			if rest.From < rest.To {
				left = append(left, rest)
			}
		}
	}
	return left
}
