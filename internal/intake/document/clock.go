package document

import (
	"cmp"
	"errors"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

// Clock turns dates into times from the start.
type Clock struct {
	start *problem.Start
	// zone is that of dates that state none.
	zone  *time.Location
	scale *Scale
	log   *notice.Log

	// unreadable is set if there is a start, but a bad one.
	unreadable bool
	// offset is that of the dates that state one, while the start has no zone.
	offset *int
	// Without a start, need says what needs one, and dates has those from which to offer some.
	need  *written
	dates []time.Time
}

type written struct {
	place notice.Place
	text  string
}

func newClock(settings Settings, scale *Scale, log *notice.Log) *Clock {
	c := &Clock{zone: time.UTC, scale: scale, log: log}
	zoneName := settings[TimeZone]
	if zoneName != "" {
		zone, err := time.LoadLocation(zoneName)
		if err != nil || zoneName == "Local" {
			log.Failf("time_zone is %s: use a name such as Europe/Berlin or UTC", fault.Quote(zoneName))
			zone = time.UTC
		}
		c.zone = zone
	}
	if settings[Start] == "" {
		return c
	}

	date, err := ParseStart(settings[Start], today(zoneName, c.zone))
	var at time.Time
	if err == nil {
		at, _, err = date.Instant(cmp.Or(settings[DateOrder], date.Order()), c.zone)
	}
	if err != nil {
		BadValue(log, notice.At("start"), settings[Start], err)
		c.unreadable = true
		return c
	}
	if zoneName == "" {
		c.zone = at.Location()
	}
	c.start = &problem.Start{At: at, Zoned: date.Offset != nil || zoneName != "", Zone: zoneName}
	return c
}

// today is by the host's clock, unless a zone is named.
func today(zoneName string, zone *time.Location) time.Time {
	if zoneName == "" {
		return time.Now()
	}
	return time.Now().In(zone)
}

var errNoStart = errors.New(`is no start: give a date and time such as 2027-03-15T06:00, or "today at 06:00"`)

// ParseStart reads a date, "now", or a time today or tomorrow.
func ParseStart(text string, now time.Time) (cell.Date, error) {
	day, clock, _ := strings.Cut(strings.Replace(cell.Fold(text), " at ", " ", 1), " ")
	switch day {
	case "now":
		text = now.Format("2006-01-02 15:04 ") + clock
	case "today":
		text = now.Format("2006-01-02 ") + clock
	case "tomorrow":
		text = now.AddDate(0, 0, 1).Format("2006-01-02 ") + clock
	}
	date, err := cell.ParseDate(text)
	if err != nil || !date.HasDate {
		return date, errNoStart
	}
	return date, nil
}

// IsFixedStart reports whether a start is the same on every day.
func IsFixedStart(text string) bool {
	date, err := cell.ParseDate(text)
	return err == nil && date.HasDate
}

// Edge says what a date without a time means.
type Edge bool

// The edges of a day.
const (
	StartOfDay Edge = false
	EndOfDay   Edge = true
)

// NeedsZone reports whether Observe has anything to learn.
func (c *Clock) NeedsZone() bool { return c.start != nil && !c.start.Zoned }

// Observe takes every date before any is read, since they may give the start its zone.
func (c *Clock) Observe(place notice.Place, date cell.Date) {
	if !c.NeedsZone() || date.Offset == nil {
		return
	}
	if c.offset != nil && *c.offset != *date.Offset {
		topic := notice.About(notice.TimeZone, "").Taking("time_zone")
		c.log.Askf(topic.Advising("set time_zone, or give start an offset such as +01:00"),
			"%s: the dates are in several time zones, and start is in none", place)
		c.start.Zoned = true
	}
	c.offset = date.Offset
}

// AdoptZone puts a start that has no zone in that of the dates.
func (c *Clock) AdoptZone() {
	if !c.NeedsZone() || c.offset == nil {
		return
	}
	c.zone = time.FixedZone("", *c.offset)
	c.start.At, c.start.Zoned = c.start.At.Add(-time.Duration(*c.offset)*time.Second).In(c.zone), true
	c.log.Assumef(notice.About(notice.TimeZone, "").Taking("time_zone").Advising("if it is not, set time_zone"),
		"start has no time zone, and was taken to be in that of the due dates (%s)", c.start.At.Format("-07:00"))
}

// Read checks a date even without a start. It then gives the moment 0, and AskForStart has a question.
func (c *Clock) Read(place notice.Place, text string, date cell.Date, order string, edge Edge) (*Moment, error) {
	if c.start == nil {
		return &Moment{Ratio: cell.Zero}, c.await(place, text, date, order)
	}
	at, doubt, err := c.instant(date, order, edge)
	if err != nil {
		return nil, err
	}

	if doubt != "" && date.HasTime {
		c.log.Assumef(notice.About(notice.OddValue, text), "%s: %s %s, and was read as %s",
			place, fault.Quote(text), doubt, at.Format("15:04 -07:00"))
	}
	if !date.HasDate && at.Before(c.start.At) && edge == EndOfDay {
		c.log.Assumef(notice.About(notice.Notation, "time of day"), "a time of day before the start was taken as overdue on "+
			"the start's day: write the date if the next day is meant")
	}
	return &Moment{c.scale.Elapsed(at.UnixMilli() - c.start.At.UnixMilli()), true}, nil
}

func (c *Clock) await(place notice.Place, text string, date cell.Date, order string) error {
	c.need = cmp.Or(c.need, &written{place, text})
	if !date.HasDate {
		return nil
	}
	at, _, err := date.Instant(order, time.UTC)
	if err == nil {
		c.dates = append(c.dates, at)
	}
	return err
}

var errNoNow = errors.New(`is neither a time from the start, nor a date such as 2027-03-15T10:30, nor "now"`)

func (c *Clock) readNow(text, order string) (*Moment, error) {
	if c.start == nil {
		return nil, errors.New("needs a start: give one, or a number")
	}
	present := time.Now()
	if c.start.Zoned {
		present = present.In(c.zone)
	}
	date, err := ParseStart(text, present)
	if err != nil {
		date, err = cell.ParseDate(text)
	}
	if err != nil {
		return nil, errNoNow
	}
	return c.Read(notice.At("now"), text, date, cmp.Or(order, date.Order()), StartOfDay)
}

// NeedStart notes a shift, which means nothing without a start.
func (c *Clock) NeedStart(place notice.Place) { c.need = cmp.Or(c.need, &written{place: place}) }

func (c *Clock) instant(date cell.Date, order string, edge Edge) (at time.Time, doubt string, err error) {
	if !date.HasDate {
		date = date.On(c.start.At.In(c.zone))
	}
	if !date.HasTime && edge == EndOfDay {
		date.SinceMidnight = cell.Day
	}
	return date.Instant(order, c.zone)
}

// AskForStart follows the last date.
func (c *Clock) AskForStart() {
	if c.start != nil || c.need == nil || c.unreadable {
		return
	}
	topic := notice.About(notice.Start, "", c.likelyStarts()...).Taking("start").
		Advising("say when the plan starts, such as start=2027-03-15T06:00")
	if c.need.text == "" {
		c.log.Askf(topic, "%s: shifts need a start", c.need.place)
		return
	}
	c.log.Askf(topic, "%s: %s is a date or a time of day, which needs a start", c.need.place, fault.Quote(c.need.text))
}

// likelyStarts offers today, and the first day of the dates. A few that lie long before the rest are overdue.
func (c *Clock) likelyStarts() []notice.Choice {
	present := []notice.Choice{
		notice.Set("Start today at 06:00", "start", "today at 06:00"), notice.Set("Start now", "start", "now"),
	}
	if len(c.dates) == 0 {
		return present
	}
	slices.SortFunc(c.dates, time.Time.Compare)
	first := len(c.dates) / 2
	for first > 0 && c.dates[first].Sub(c.dates[first-1]) < 5*cell.Day {
		first--
	}

	morning := c.dates[first].Truncate(cell.Day).Add(6 * time.Hour)
	own := notice.Set("Start on "+morning.Format("Mon 2 Jan 2006 at 15:04"), "start", morning.Format("2006-01-02T15:04"))
	if time.Until(c.dates[len(c.dates)/2]).Abs() < 30*cell.Day {
		return append(present, own)
	}
	return append([]notice.Choice{own}, present...)
}

// Date is a moment in the start's zone. It needs a start.
func (c *Clock) Date(at cell.Ratio) time.Time {
	return time.UnixMilli(c.start.At.UnixMilli() + int64(c.scale.Seconds(at)*1000+0.5)).In(c.zone)
}

// TicksAt reads the option called field, a number or a date, as the first tick that is not before it.
func TicksAt(o *problem.Outline, field, text string) (int64, error) {
	units, err := unitsAt(o, text)
	var ticks int64
	if err == nil {
		ticks, err = cell.RoundUp(units.Mul(units, big.NewRat(o.TimeScale, 1)))
	}
	if err != nil {
		return 0, fault.New(fault.Invalid, "%s %s %v", field, fault.Quote(text), err)
	}
	return ticks, nil
}

func unitsAt(o *problem.Outline, text string) (*big.Rat, error) {
	if number, err := cell.ParseDecimal(text); err == nil {
		return number.Rat(), nil
	}
	date, err := cell.ParseDate(text)
	if err != nil {
		return nil, err
	}
	if o.Start == nil {
		return nil, errors.New("is a date, but the instance has no start")
	}
	c := Clock{start: o.Start, zone: o.Start.Location()}
	at, _, err := c.instant(date, date.Order(), StartOfDay)
	return big.NewRat(at.UnixMilli()-o.Start.At.UnixMilli(), o.Unit.Duration().Milliseconds()), err
}
