package model

import (
	"math"
	"slices"
	"sort"
)

// Never is later than any moment.
const Never = math.MaxInt64

// Period runs from one moment up to another.
type Period struct{ From, To int64 }

// Calendar converts between elapsed time and a machine's open time, in which
// closed periods take no room.
type Calendar struct {
	// Closes is the open time at which each open period ends. The last never does.
	Closes []int64
	// Offsets is what turns an open time in each period into elapsed time.
	Offsets []int64
}

// NewCalendar takes closed periods that are in order, apart, and not before 0.
func NewCalendar(closed []Period) *Calendar {
	c := &Calendar{Offsets: []int64{0}}
	var offset int64
	for _, period := range closed {
		c.Closes = append(c.Closes, period.From-offset)
		offset += period.To - period.From
		c.Offsets = append(c.Offsets, offset)
	}
	c.Closes = append(c.Closes, Never)
	return c
}

// AlwaysOpen reports whether open time is elapsed time.
func (c *Calendar) AlwaysOpen() bool { return len(c.Closes) == 1 }

// OpenTime is how long the machine has been open by a moment.
func (c *Calendar) OpenTime(moment int64) int64 {
	period := sort.Search(len(c.Closes)-1, func(i int) bool { return moment-c.Offsets[i+1] < c.Closes[i] })
	return max(min(moment-c.Offsets[period], c.Closes[period]), 0)
}

// StartAt is the moment at which work that starts at an open time begins.
func (c *Calendar) StartAt(open int64) int64 {
	return open + c.Offsets[sort.Search(len(c.Closes)-1, func(i int) bool { return open < c.Closes[i] })]
}

// PeriodOf is the first period that lasts until an open time.
func (c *Calendar) PeriodOf(open int64) int {
	return sort.Search(len(c.Closes)-1, func(i int) bool { return open <= c.Closes[i] })
}

// EndAt is the moment at which work that lasts until an open time is done.
func (c *Calendar) EndAt(open int64) int64 {
	return open + c.Offsets[c.PeriodOf(open)]
}

// Clock is a point in open time, with its period.
type Clock struct {
	Open   int64
	Period int
}

// Elapsed is the clock's moment.
func (c *Calendar) Elapsed(clock Clock) int64 { return clock.Open + c.Offsets[clock.Period] }

// Until leaves out the closures that come after an open time.
func (c *Calendar) Until(open int64) *Calendar {
	periods := sort.Search(len(c.Closes)-1, func(i int) bool { return open < c.Closes[i] }) + 1
	return &Calendar{Closes: append(slices.Clone(c.Closes[:periods-1]), Never), Offsets: c.Offsets[:periods]}
}

// Equal reports whether two calendars have the same closed periods.
func (c *Calendar) Equal(other *Calendar) bool {
	return c == other || slices.Equal(c.Closes, other.Closes) && slices.Equal(c.Offsets, other.Offsets)
}

// Cursor is at one open period of a calendar, and finds those nearby quickly.
type Cursor struct {
	Period
	// Offset turns the period's open time into elapsed time.
	Offset   int64
	index    int
	calendar *Calendar
}

// Cursor is at the first period.
func (c *Calendar) Cursor() Cursor {
	cursor := Cursor{calendar: c}
	cursor.moveTo(0)
	return cursor
}

// Reach moves to the first open period that ends after a moment.
func (c *Cursor) Reach(moment int64) {
	const nearby = 3
	calendar := c.calendar
	for range nearby {
		switch {
		case c.To <= moment:
			c.moveTo(c.index + 1)
		case moment < c.From && c.index > 0 && moment < calendar.endOf(c.index-1):
			c.moveTo(c.index - 1)
		default:
			return
		}
	}
	c.moveTo(sort.Search(len(calendar.Closes)-1, func(i int) bool { return moment < calendar.endOf(i) }))
}

func (c *Cursor) moveTo(index int) {
	c.index, c.Offset = index, c.calendar.Offsets[index]
	c.From, c.To = 0, c.calendar.endOf(index)
	if index > 0 {
		c.From = c.calendar.Closes[index-1] + c.Offset
	}
}

func (c *Calendar) endOf(period int) int64 { return SaturatingAdd(c.Closes[period], c.Offsets[period]) }
