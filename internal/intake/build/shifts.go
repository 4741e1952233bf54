package build

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
)

// The limits of a plant.
const (
	// mostClosures counts the closed periods that shifts lay out too.
	mostClosures = 1_000_000
	horizonYears = 10
	horizonDays  = horizonYears * 366
	day          = cell.Day
)

type shift struct {
	days     cell.Weekdays
	from, to time.Duration
}

type draftPeriod struct {
	from, to *ratio
	place    notice.Place
}

type draftCalendar struct {
	// hasShifts is set also for an empty list, which means always open.
	hasShifts    bool
	shifts       []shift
	closed, open []draftPeriod
	// dated is set if shifts are given date by date. Without weekly ones, the machine is then open only in those.
	dated bool
}

func (d *draft) calendarOf(given document.Calendar) draftCalendar {
	c := draftCalendar{hasShifts: given.Shifts != nil, dated: given.ClosedByDefault}
	for _, own := range given.Shifts {
		switch {
		case own.From == day:
			d.log.Failf("%s: the shift starts at 24:00: give a time of day from 00:00 to 23:59", own.Place)
		case own.Days == 0:
			d.log.Failf("%s: the shift has no days: name some, or leave days out for all", own.Place)
		case d.doc.Start == nil:
			d.log.Failf("%s: shifts need a start", own.Place)
		}
		c.shifts = append(c.shifts, shift{own.Days, own.From, own.From + own.Length()})
	}
	if len(c.shifts) > document.MostShifts {
		d.log.Refuse(document.TooMany(given.Shifts[0].Place.String()+": a calendar", document.MostShifts, "shifts"))
	}
	c.closed, c.open = d.periodsOf(given.Closed), d.periodsOf(given.Open)
	return c
}

func (d *draft) periodsOf(given []document.Period) (periods []draftPeriod) {
	for _, own := range given {
		periods = append(periods, draftPeriod{own.From.Offset(), own.To.Offset(), own.Place})
	}
	d.periods += len(periods)
	if d.periods > document.MostPeriods {
		d.log.Refuse(document.TooMany("the instance", document.MostPeriods, "closed and open periods"))
	}
	return periods
}

func (c draftCalendar) limitsHours() bool { return len(c.shifts) > 0 || c.dated }

func (d *draft) shiftsOf(m *draftMachine) []shift {
	if m.calendar.hasShifts {
		return m.calendar.shifts
	}
	return d.common.shifts
}

func (d *draft) hasShifts() bool {
	return slices.ContainsFunc(d.machines, d.hasHours) ||
		slices.ContainsFunc(d.resources, func(r draftResource) bool { return r.calendar.limitsHours() })
}

func (d *draft) hasHours(m *draftMachine) bool {
	return len(d.shiftsOf(m)) > 0 || d.common.dated || m.calendar.dated
}

// span is a stretch of time, from its first value up to its second.
type span = [2]int64

// merged sorts spans, and joins those that touch.
func merged(spans []span) []span {
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a[0], b[0]) })
	joined := []span{}
	for _, s := range spans {
		switch last := len(joined) - 1; {
		case s[0] >= s[1]:
		case last >= 0 && s[0] <= joined[last][1]:
			joined[last][1] = max(joined[last][1], s[1])
		default:
			joined = append(joined, s)
		}
	}
	return joined
}

// layOut returns the shifts of so many days, in milliseconds from the start.
func (d *draft) layOut(shifts []shift, days int) []span {
	if len(shifts) == 0 {
		return nil
	}
	start, zone := d.doc.Start.At, d.zone
	year, month, first := start.In(zone).Date()
	var spans []span
	for offset := -1; offset <= days; offset++ {
		midnight := time.Date(year, month, first+offset, 0, 0, 0, 0, time.UTC)
		for _, s := range shifts {
			if s.days.Has(midnight.Weekday()) {
				from, _ := cell.OnClock(midnight.Add(s.from), zone)
				to, _ := cell.OnClock(midnight.Add(s.to), zone)
				spans = append(spans, span{from.Sub(start).Milliseconds(), to.Sub(start).Milliseconds()})
			}
		}
	}
	return merged(spans)
}

// openEachWeek is in seconds.
func openEachWeek(shifts []shift) (seconds float64) {
	var spans []span
	for weekday := range 7 {
		for _, s := range shifts {
			if s.days.Has(time.Weekday(weekday)) {
				spans = append(
					spans,
					span{int64(time.Duration(weekday)*day + s.from), int64(time.Duration(weekday)*day + min(s.to, day))},
				)
			}
		}
	}
	for _, s := range merged(spans) {
		seconds += time.Duration(s[1] - s[0]).Seconds()
	}
	return seconds
}

// openHours are all calendars on their way to ticks.
type openHours struct {
	// moments has each period's ends in turn.
	moments *document.Series
	// machines goes on with the resources.
	machines []machineHours
	// laidOut has the range of each list of shifts.
	laidOut map[string][2]int
	// horizon is an index into moments, or -1 without shifts.
	horizon int
	capped  bool
}

// machineHours has ranges of indexes into openHours.moments.
type machineHours struct {
	hasShifts    bool
	open, closed [][2]int
}

// layOutHours takes the most seconds of work that any machine can get.
func (d *draft) layOutHours(work float64) (*openHours, error) {
	h := &openHours{moments: document.NewSeries(0), horizon: -1, laidOut: map[string][2]int{}}
	days := 0
	if d.hasShifts() {
		days, h.capped = d.daysNeeded(work)
		h.horizon = 0
		h.moments.Add(d.elapsed(int64(days-1) * day.Milliseconds()))
	}
	common := machineHours{
		open:   [][2]int{h.addPeriods(d, d.common.open)},
		closed: [][2]int{h.addPeriods(d, d.common.closed)},
	}
	for _, m := range d.machines {
		shifts := h.addShifts(d, d.shiftsOf(m), days)
		if len(h.moments.Values) > 2*mostClosures {
			return nil, errTooManyClosures
		}
		closed := slices.Clone(m.calendar.closed)
		if now := d.doc.Now; now != nil && now.Numerator > 0 {
			closed = append(closed, draftPeriod{from: &zero, to: &now.Ratio})
		}
		if m.availableFrom != nil && m.availableFrom.Numerator > 0 {
			closed = append(closed, draftPeriod{from: &zero, to: m.availableFrom})
		}
		h.machines = append(h.machines, machineHours{
			hasShifts: d.hasHours(m),
			open:      [][2]int{common.open[0], shifts, h.addPeriods(d, m.calendar.open)},
			closed:    [][2]int{common.closed[0], h.addPeriods(d, closed)},
		})
		if !d.hasHours(m) && len(d.common.open)+len(m.calendar.open) > 0 {
			d.log.Ignoref(notice.Calendar, "open periods add nothing where there are no shifts, since the machine never stops")
		}
	}
	for _, r := range d.resources {
		h.machines = append(h.machines, machineHours{
			hasShifts: r.calendar.limitsHours(),
			open:      [][2]int{h.addShifts(d, r.calendar.shifts, days), h.addPeriods(d, r.calendar.open)},
			closed:    [][2]int{h.addPeriods(d, r.calendar.closed)},
		})
		if len(h.moments.Values) > 2*mostClosures {
			return nil, errTooManyClosures
		}
		if !r.calendar.limitsHours() && len(r.calendar.open) > 0 {
			d.log.Ignoref(notice.Calendar, "%s: open periods add nothing to a resource that is always there", r.place)
		}
	}
	return h, d.log.Err()
}

func (h *openHours) addShifts(d *draft, shifts []shift, days int) [2]int {
	key := fmt.Sprint(shifts)
	if _, done := h.laidOut[key]; !done && len(shifts) > 0 {
		from := len(h.moments.Values)
		for _, s := range d.layOut(shifts, days) {
			h.moments.Add(d.elapsed(s[0]))
			h.moments.Add(d.elapsed(s[1]))
		}
		h.laidOut[key] = [2]int{from, len(h.moments.Values)}
	}
	return h.laidOut[key]
}

var errTooManyClosures = fault.New(
	fault.TooLarge,
	"the machines' calendars have more than the limit of %d closed periods together, up to the end of the work",
	mostClosures,
)

func (h *openHours) addPeriods(d *draft, periods []draftPeriod) [2]int {
	if len(periods) == 0 {
		return [2]int{}
	}
	from := len(h.moments.Values)
	for _, period := range periods {
		if period.to.Rat().Cmp(period.from.Rat()) <= 0 {
			d.log.Failf("%s: the period does not end after it starts", period.place)
		}
		h.moments.Add(*period.from)
		h.moments.Add(*period.to)
	}
	return [2]int{from, len(h.moments.Values)}
}

// daysNeeded is more than any plan takes, unless it is capped. Work past the horizon breaks a rule.
func (d *draft) daysNeeded(work float64) (days int, capped bool) {
	var latest, weeks, unbroken float64
	note := func(place notice.Place, what string, moment *ratio) {
		if moment == nil {
			return
		}
		distance := d.seconds(*moment) / day.Seconds()
		if distance > horizonDays {
			d.log.Failf("%s: %s lies past the limit of %d years from the start", place, what, horizonYears)
		}
		latest = max(latest, distance)
	}
	note(notice.At("now"), "it", d.doc.Now.Offset())
	for _, period := range slices.Concat(d.common.closed, d.common.open) {
		note(period.place, "the period", period.to)
	}
	for _, m := range d.machines {
		note(m.place, "available_from", m.availableFrom)
		for _, period := range slices.Concat(m.calendar.closed, m.calendar.open) {
			note(period.place, "the period", period.to)
		}
		open := 7 * day.Seconds()
		if shifts := d.shiftsOf(m); len(shifts) > 0 {
			open = openEachWeek(shifts)
		}
		weeks = max(weeks, work/open)
	}
	for _, job := range d.jobs {
		note(job.place, "the release date", job.release)
		if !d.mayPause(job) {
			unbroken++
		}
	}
	if d.isShop() {
		for _, job := range d.jobs {
			note(job.place, "start_at", job.startAt)
		}
		return d.shopDays(), false
	}

	// A job that may not pause can wait up to a week for a period that holds it. The horizon is part of the
	// fingerprint, so it allows for all those waits in a row wherever that fits the limit.
	days = int(min(math.Ceil(latest+7*(weeks+unbroken+2)), horizonDays))
	if d.closuresIn(days) <= mostClosures {
		return days, days == horizonDays
	}
	return int(min(math.Ceil(latest+7*(weeks+unbroken/float64(len(d.machines))+2)), horizonDays)), true
}

// shopDays is as many as the limits allow, since waits and resources can draw a shop's plan out.
func (d *draft) shopDays() int {
	distinct := map[string][]shift{}
	for _, m := range d.machines {
		distinct[fmt.Sprint(d.shiftsOf(m), m.calendar.closed, m.calendar.open, m.availableFrom)] = d.shiftsOf(m)
	}
	for _, r := range d.resources {
		distinct[fmt.Sprint(r.calendar)] = r.calendar.shifts
	}
	weekly := 1
	for _, shifts := range distinct {
		weekly += d.closuresEachWeek(shifts)
	}
	return min(7*((mostClosures*9/10)/weekly), horizonDays)
}

func (d *draft) closuresEachWeek(shifts []shift) int {
	return len(d.layOut(shifts, 13)) - len(d.layOut(shifts, 6))
}

// closuresIn counts the gaps that the shifts of all machines leave in so many days.
func (d *draft) closuresIn(days int) (closures int) {
	for _, m := range d.machines {
		closures += d.closuresEachWeek(d.shiftsOf(m)) * days / 7
	}
	return closures
}

// closedOn returns a machine's closed periods, once the moments are ticks.
func (h *openHours) closedOn(m machineHours) []span {
	spans := func(ranges [][2]int) (all []span) {
		for _, r := range ranges {
			for pair := range slices.Chunk(h.moments.Values[r[0]:r[1]], 2) {
				all = append(all, span{max(pair[0], 0), pair[1]})
			}
		}
		return all
	}
	closed := spans(m.closed)
	if m.hasShifts {
		horizon, from := h.moments.Values[h.horizon], int64(0)
		for _, open := range merged(spans(m.open)) {
			closed = append(closed, span{from, min(open[0], horizon)})
			from = open[1]
		}
		closed = append(closed, span{from, horizon})
	}
	return merged(closed)
}
