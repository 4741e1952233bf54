package intake

import (
	"cmp"
	"errors"
	"time"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
)

// calendar turns dates into times from the machine's start.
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
	at, err := written.instant(cmp.Or(c.order, written.order()), c.zone)
	if err != nil {
		return c, invalid("start %s %v", fault.Quote(params.Start), err)
	}
	if params.TimeZone == "" {
		c.zone = at.Location()
	}
	c.start = &problem.Start{At: at, Zoned: written.offset != nil || params.TimeZone != "", Zone: params.TimeZone}
	return c, nil
}

// dueDate is a job's due date as it was written.
type dueDate struct {
	job         int
	place, text string
	written     writtenDate
}

// dateJobs sets due dates. They are read together, since one can settle how to read the others.
func (d *draft) dateJobs(dates []dueDate) {
	if len(dates) == 0 {
		return
	}
	c := &d.calendar
	if c.start == nil {
		d.faults.Addf("%s: %s is a date or a time of day, which needs start: say when the machine starts, such as start=2027-03-15T06:00", dates[0].place, fault.Quote(dates[0].text))
		return
	}
	for _, date := range dates {
		// Dots alone yield to a date that can only be month first.
		if order := date.written.order(); d.params.DateOrder == "" && order != "" && c.order != monthFirst {
			c.order = order
		}
	}
	if !c.start.Zoned && !d.adoptOffset(dates) {
		return
	}
	for _, date := range dates {
		at, err := c.due(date.written)
		if err != nil {
			d.faults.Addf("%s: %s %v", date.place, fault.Quote(date.text), err)
			continue
		}
		if !date.written.hasDate && at.Before(c.start.At) {
			d.warnf("a time of day before the start was taken as overdue on the start's day: write the date if the next day is meant")
		}
		d.jobs[date.job].due = new(d.elapsed(at.UnixMilli() - c.start.At.UnixMilli()))
	}
}

// adoptOffset puts a start that has no zone in the zone of the due dates, if they agree on one.
func (d *draft) adoptOffset(dates []dueDate) bool {
	var shared *int
	for _, date := range dates {
		offset := date.written.offset
		if offset != nil && shared != nil && *offset != *shared {
			d.faults.Addf("%s: the due dates are in several time zones, and start is in none: set time_zone, or give start an offset such as +01:00", date.place)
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

func (c *calendar) due(w writtenDate) (time.Time, error) {
	if !w.hasDate {
		year, month, day := c.start.At.In(c.zone).Date()
		w.year, w.month, w.day = year, int(month), day
	}
	if !w.hasTime {
		w.sinceMidnight = 24 * time.Hour
	}
	at, err := w.instant(c.order, c.zone)
	if errors.Is(err, errNoSuchDay) && !w.either {
		err = errors.New("is not a day of the calendar")
	}
	return at, err
}
