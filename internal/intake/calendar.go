package intake

import (
	"cmp"
	"errors"
	"math/big"
	"time"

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
	written, err := parseDate(params.Start)
	if err != nil || !written.hasDate {
		return c, invalid("start is %s: give a date and time such as 2027-03-15T06:00", fault.Quote(params.Start))
	}
	at, _, err := written.instant(cmp.Or(c.order, written.order()), c.zone)
	if err != nil {
		return c, invalid("start %s %v", fault.Quote(params.Start), err)
	}
	if params.TimeZone == "" {
		c.zone = at.Location()
	}
	c.start = &problem.Start{At: at, Zoned: written.offset != nil || params.TimeZone != "", Zone: params.TimeZone}
	return c, nil
}

// dayEdge says what a date without a time means.
type dayEdge bool

const startOfDay, endOfDay dayEdge = false, true

// pendingDate is a moment as it was written.
type pendingDate struct {
	target      *ratio
	place, text string
	written     writtenDate
	edge        dayEdge
}

// date returns a moment that resolveDates will fill in.
func (d *draft) date(place, text string, edge dayEdge) (*ratio, error) {
	written, err := parseDate(text)
	if err != nil {
		return nil, err
	}
	target := new(zero)
	d.dates = append(d.dates, pendingDate{target, place, text, written, edge})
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
		if order := date.written.order(); d.params.DateOrder == "" && order != "" && c.order != monthFirst {
			c.order = order
		}
	}
	if c.start == nil {
		d.faults.Addf("%s: %s is a date or a time of day, which needs start: say when the plan starts, such as start=2027-03-15T06:00", dates[0].place, fault.Quote(dates[0].text))
		return
	}
	if !c.start.Zoned && !d.adoptOffset(dates) {
		return
	}
	for _, date := range dates {
		at, doubt, err := c.moment(date.written, date.edge)
		if err != nil {
			d.faults.Addf("%s: %s %v", date.place, fault.Quote(date.text), err)
			continue
		}
		if doubt != "" && date.written.hasTime {
			d.warnf("%s: %s %s, and was read as %s", date.place, fault.Quote(date.text), doubt, at.Format("15:04 -07:00"))
		}
		if !date.written.hasDate && at.Before(c.start.At) {
			d.warnf("a time of day before the start was taken as overdue on the start's day: write the date if the next day is meant")
		}
		*date.target = d.elapsed(at.UnixMilli() - c.start.At.UnixMilli())
	}
}

// adoptOffset puts a start that has no zone in the zone of the dates, if they agree on one.
func (d *draft) adoptOffset(dates []pendingDate) bool {
	var shared *int
	for _, date := range dates {
		offset := date.written.offset
		if offset != nil && shared != nil && *offset != *shared {
			d.faults.Addf("%s: the dates are in several time zones, and start is in none: set time_zone, or give start an offset such as +01:00", date.place)
			return false
		}
		shared = cmp.Or(shared, offset)
	}
	if c := &d.calendar; shared != nil {
		c.zone = time.FixedZone("", *shared)
		c.start.At, c.start.Zoned = c.start.At.Add(-time.Duration(*shared)*time.Second).In(c.zone), true
		d.warnf("start has no time zone, and was taken to be in that of the due dates (%s): if it is not, set time_zone", c.start.At.Format("-07:00"))
	}
	return true
}

func (c *calendar) moment(w writtenDate, edge dayEdge) (at time.Time, doubt string, err error) {
	if !w.hasDate {
		year, month, day := c.start.At.In(c.zone).Date()
		w.year, w.month, w.day = year, int(month), day
	}
	if !w.hasTime && edge == endOfDay {
		w.sinceMidnight = 24 * time.Hour
	}
	at, doubt, err = w.instant(c.order, c.zone)
	if errors.Is(err, errNoSuchDay) && !w.either {
		err = errors.New("is not a day of the calendar")
	}
	return at, doubt, err
}

// TicksAt reads the option called field, a number or a date, as the first tick that is not before it.
func TicksAt(o *problem.Outline, field, text string) (int64, error) {
	var units *big.Rat
	if number, err := parseDecimal(text); err == nil {
		units = number.rational()
	} else {
		written, err := parseDate(text)
		if err == nil && o.Start == nil {
			err = errors.New("is a date, but the instance has no start")
		}
		var at time.Time
		if err == nil {
			c := calendar{start: o.Start, order: written.order(), zone: o.Start.Location()}
			at, _, err = c.moment(written, startOfDay)
		}
		if err != nil {
			return 0, invalid("%s %s %v", field, fault.Quote(text), err)
		}
		units = big.NewRat(at.UnixMilli()-o.Start.At.UnixMilli(), o.Unit.Duration().Milliseconds())
	}
	ticks, err := roundUp(units.Mul(units, big.NewRat(o.TimeScale, 1)))
	if err != nil {
		return 0, invalid("%s %s %v", field, fault.Quote(text), err)
	}
	return ticks, nil
}
