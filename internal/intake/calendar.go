package intake

import (
	"cmp"
	"errors"
	"math/big"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
)

// calendar turns dates into times from the start.
type calendar struct {
	start *problem.Start
	order string
	// zone is that of dates that state none.
	zone *time.Location
}

func newCalendar(params Params) (calendar, error) {
	c := calendar{order: params.DateOrder, zone: time.UTC}
	if params.TimeZone != "" {
		zone, err := time.LoadLocation(params.TimeZone)
		if err != nil || params.TimeZone == "Local" {
			return c, invalid("time_zone is %s: use a name such as Europe/Berlin or UTC", fault.Quote(params.TimeZone))
		}
		c.zone = zone
	}
	if params.Start == "" {
		return c, nil
	}
	written, err := cell.ParseDate(params.Start)
	if err != nil || !written.HasDate {
		return c, invalid("start is %s: give a date and time such as 2027-03-15T06:00", fault.Quote(params.Start))
	}
	at, _, err := written.Instant(cmp.Or(c.order, written.Order()), c.zone)
	if err != nil {
		return c, invalid("start %s %v", fault.Quote(params.Start), err)
	}
	if params.TimeZone == "" {
		c.zone = at.Location()
	}
	c.start = &problem.Start{At: at, Zoned: written.Offset != nil || params.TimeZone != "", Zone: params.TimeZone}
	return c, nil
}

// dayEdge says what a date without a time means.
type dayEdge bool

const startOfDay, endOfDay dayEdge = false, true

// pendingDate is a moment as it was written.
type pendingDate struct {
	target      *ratio
	place, text string
	written     cell.Date
	edge        dayEdge
	resolved    bool
}

// date returns a moment that resolveDates will fill in.
func (d *draft) date(place, text string, edge dayEdge) (*ratio, error) {
	written, err := cell.ParseDate(text)
	if err != nil {
		return nil, err
	}
	target := new(zero)
	d.dates = append(d.dates, pendingDate{target, place, text, written, edge, false})
	return target, nil
}

// resolveDates reads all dates together, since one can settle how to read the others.
func (d *draft) resolveDates() {
	dates, c := d.dates, &d.calendar
	if len(dates) == 0 {
		return
	}
	for _, date := range dates {
		// Dots alone yield to a date that can only be month first.
		if order := date.written.Order(); d.params.DateOrder == "" && order != "" && c.order != cell.MonthFirst {
			c.order = order
		}
	}
	if c.start == nil {
		d.checkDateOrder()
		d.askf(
			d.startQuestion(),
			"%s: %s is a date or a time of day, which needs start: say when the plan starts, such as start=2027-03-15T06:00",
			dates[0].place,
			fault.Quote(dates[0].text),
		)
		return
	}
	if !c.start.Zoned && !d.adoptOffset(dates) {
		return
	}
	for i, date := range dates {
		at, doubt, err := c.moment(date.written, date.edge)
		if err != nil {
			d.badValue(date.place, date.text, err)
			continue
		}
		if doubt != "" && date.written.HasTime {
			d.assumef(
				question{},
				"%s: %s %s, and was read as %s",
				date.place,
				fault.Quote(date.text),
				doubt,
				at.Format("15:04 -07:00"),
			)
		}
		if !date.written.HasDate && at.Before(c.start.At) {
			d.warnf(
				"a time of day before the start was taken as overdue on the start's day: write the date if the next day is meant",
			)
		}
		dates[i].resolved = true
		*date.target = d.elapsed(at.UnixMilli() - c.start.At.UnixMilli())
	}
}

// checkDateOrder asks for the order before the start, whose choices depend on it.
func (d *draft) checkDateOrder() {
	for _, date := range d.dates {
		if _, _, err := date.written.Instant(d.calendar.order, time.UTC); errors.Is(err, cell.ErrAmbiguous) {
			d.badValue(date.place, date.text, err)
			return
		}
	}
}

// startQuestion offers the morning of the earliest date, and the next full hour.
func (d *draft) startQuestion() question {
	var earliest time.Time
	for _, date := range d.dates {
		if at, _, err := date.written.Instant(
			d.calendar.order,
			time.UTC,
		); err == nil &&
			(earliest.IsZero() || at.Before(earliest)) {
			earliest = at
		}
	}
	starts := []time.Time{time.Now().In(d.calendar.zone).Truncate(time.Hour).Add(time.Hour)}
	if midnight := earliest.Truncate(day); !earliest.IsZero() {
		starts = append([]time.Time{midnight, midnight.Add(6 * time.Hour)}, starts...)
	}
	q := question{parameter: "start"}
	for _, at := range starts {
		q.choices = append(
			q.choices,
			set("Start on "+at.Format("Mon 2 Jan 2006 at 15:04"), "start", at.Format("2006-01-02T15:04")),
		)
	}
	return q
}

// adoptOffset puts a start that has no zone in the zone of the dates, if they agree on one.
func (d *draft) adoptOffset(dates []pendingDate) bool {
	var shared *int
	for _, date := range dates {
		offset := date.written.Offset
		if offset != nil && shared != nil && *offset != *shared {
			d.askf(
				question{parameter: "time_zone"},
				"%s: the dates are in several time zones, and start is in none: set time_zone, or give start an offset such "+
					"as +01:00",
				date.place,
			)
			return false
		}
		shared = cmp.Or(shared, offset)
	}
	if c := &d.calendar; shared != nil {
		c.zone = time.FixedZone("", *shared)
		c.start.At, c.start.Zoned = c.start.At.Add(-time.Duration(*shared)*time.Second).In(c.zone), true
		d.warnf(
			"start has no time zone, and was taken to be in that of the due dates (%s): if it is not, set time_zone",
			c.start.At.Format("-07:00"),
		)
	}
	return true
}

func (c *calendar) moment(w cell.Date, edge dayEdge) (at time.Time, doubt string, err error) {
	if !w.HasDate {
		w = w.On(c.start.At.In(c.zone))
	}
	if !w.HasTime && edge == endOfDay {
		w.SinceMidnight = 24 * time.Hour
	}
	return w.Instant(c.order, c.zone)
}

// TicksAt reads the option called field, a number or a date, as the first tick that is not before it.
func TicksAt(o *problem.Outline, field, text string) (int64, error) {
	var units *big.Rat
	if number, err := cell.ParseDecimal(text); err == nil {
		units = number.Rat()
	} else {
		written, err := cell.ParseDate(text)
		if err == nil && o.Start == nil {
			err = errors.New("is a date, but the instance has no start")
		}
		var at time.Time
		if err == nil {
			c := calendar{start: o.Start, order: written.Order(), zone: o.Start.Location()}
			at, _, err = c.moment(written, startOfDay)
		}
		if err != nil {
			return 0, invalid("%s %s %v", field, fault.Quote(text), err)
		}
		units = big.NewRat(at.UnixMilli()-o.Start.At.UnixMilli(), o.Unit.Duration().Milliseconds())
	}
	ticks, err := cell.RoundUp(units.Mul(units, big.NewRat(o.TimeScale, 1)))
	if err != nil {
		return 0, invalid("%s %s %v", field, fault.Quote(text), err)
	}
	return ticks, nil
}
