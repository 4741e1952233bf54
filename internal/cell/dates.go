package cell

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// The orders of day and month.
const (
	DayFirst   = "dmy"
	MonthFirst = "mdy"
)

// Date is a date or a time of day, before its zone and its order are known.
type Date struct {
	year, month, day int
	// either is set where day and month may be the other way round, and dotted
	// where they are written as only day-first countries do.
	either, dotted   bool
	HasDate, HasTime bool
	SinceMidnight    time.Duration
	Offset           *int
}

// Errors read on from the text that caused them.
var (
	ErrAmbiguous = errors.New("is ambiguous, since day and month could be either way round")
	ErrNotADate  = errors.New("is neither a number nor a date such as 2027-03-15 14:30")
	ErrNoSuchDay = errors.New("is not a day of the calendar")
	ErrRange     = errors.New("is a range of two times, where one is needed")

	timePattern = regexp.MustCompile(
		`(?:^|[t ,_]+)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d{1,20}))?)? ?(am|pm|a\.m\.|p\.m\.|uhr|h)? ` +
			`?([a-z]{1,4})?(?:([+ -])(\d\d?):?(\d\d)?)?$`,
	)
	weekdayPattern = regexp.MustCompile(`^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+`)
	datePattern    = regexp.MustCompile(
		`^(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?([-/., ]+)(\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]+(\d{1,4})\.?$`,
	)

	asianDates = strings.NewReplacer("年", "-", "月", "-", "日", " ", "년", "-", "월", "-", "일", " ")

	// Abbreviations with several meanings, such as CST and IST, are left out.
	zoneHours = map[string]int{
		"z":    0,
		"utc":  0,
		"gmt":  0,
		"cet":  1,
		"cest": 2,
		"eet":  2,
		"eest": 3,
		"est":  -5,
		"edt":  -4,
		"mst":  -7,
		"mdt":  -6,
		"pst":  -8,
		"pdt":  -7,
		"jst":  9,
	}
)

// ParseDate reads a date, a time of day, or both.
func ParseDate(text string) (Date, error) {
	var w Date
	if len(text) > 80 {
		return w, ErrNotADate
	}
	text = weekdayPattern.ReplaceAllString(Fold(asianDates.Replace(text)), "")
	if match := timePattern.FindStringSubmatch(text); match != nil {
		if !w.readTime(match) {
			return w, ErrNotADate
		}
		text = strings.TrimSuffix(text, match[0])
		if text == "" && match[6] == "" && match[7] == "-" {
			return w, ErrRange
		}
		if text == "" {
			return w, nil
		}
	}
	match := datePattern.FindStringSubmatch(text)
	if match == nil {
		return w, ErrNotADate
	}
	first, separator, second, third := match[1], match[2], match[3], match[4]
	w.HasDate, w.year = true, whole(third)
	yearFirst := len(first) == 4 && whole(first) > 0
	switch {
	case yearFirst:
		w.year, w.month, w.day = whole(first), max(whole(second), monthNamed(second)), whole(third)
	case monthNamed(first) > 0:
		w.month, w.day = monthNamed(first), whole(second)
	case monthNamed(second) > 0:
		w.day, w.month = whole(first), monthNamed(second)
	default:
		w.day, w.month, w.either, w.dotted = whole(first), whole(second), true, separator[0] == '.'
	}
	if !yearFirst && len(third) == 2 {
		w.year += 2000
	}
	if w.day == 0 || w.month == 0 || w.year < 1000 && !yearFirst && len(third) < 4 {
		return w, ErrNotADate
	}
	return w, nil
}

func (w *Date) readTime(match []string) bool {
	hour, minute, second, half := whole(match[1]), whole(match[2]), whole(match[3]), match[5]
	if strings.HasPrefix(half, "a") || strings.HasPrefix(half, "p") {
		if hour > 12 {
			return false
		}
		if hour %= 12; half[0] == 'p' {
			hour += 12
		}
	}
	w.HasTime = true
	nanos := whole((match[4] + "000000000")[:9])
	w.SinceMidnight = time.Duration(hour*3600+minute*60+second)*time.Second + time.Duration(nanos)
	hours, named := zoneHours[match[6]]
	if named || match[7] != "" {
		// A space is the plus sign of an offset that came through a query string.
		offset := whole(match[8])*3600 + whole(match[9])*60
		if match[7] == "-" {
			offset = -offset
		}
		w.Offset = new(hours*3600 + offset)
	}
	return minute < 60 && second < 60 && w.SinceMidnight <= 24*time.Hour && (named || match[6] == "") &&
		whole(match[8]) <= 14 &&
		whole(match[9]) < 60
}

func whole(digits string) int {
	value, _ := strconv.Atoi(digits)
	return value
}

func monthNamed(name string) int {
	for month := time.January; month <= time.December && len(name) >= 3; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), name) {
			return int(month)
		}
	}
	return 0
}

// On gives a time of day the date of a moment.
func (w Date) On(at time.Time) Date {
	w.year, w.month, w.day = at.Year(), int(at.Month()), at.Day()
	return w
}

// TimeOfDay reads 6:00, 14:30, 24:00, 6 am and the like.
func TimeOfDay(text string) (time.Duration, bool) {
	w, err := ParseDate(wholeHour.ReplaceAllString(Fold(text), "$1:00 $2"))
	return w.SinceMidnight, err == nil && !w.HasDate && w.Offset == nil
}

var wholeHour = regexp.MustCompile(`^(\d\d?) ?(am|pm|h|uhr)$`)

// Year is 0 for a time of day.
func (w Date) Year() int { return w.year }

// Order returns the one order in which the date can be read, if there is only one. Dots mean day first.
func (w Date) Order() string {
	var votes Votes
	votes.Add(w)
	return votes.Order()
}

// Votes count what some dates say of the order of day and month.
type Votes struct {
	// DayFirst and MonthFirst count the dates that can only be read so, and Either the rest that have an order.
	DayFirst, MonthFirst, Either int
	dotted                       int
}

// Add counts a date.
func (v *Votes) Add(w Date) {
	switch {
	case !w.either || w.day > 12 && w.month > 12:
	case w.month > 12:
		v.MonthFirst++
	case w.day > 12:
		v.DayFirst++
	case w.dotted:
		v.dotted++
	default:
		v.Either++
	}
}

// Order is that of the majority, or empty. One slip does not outvote several dates with dots.
func (v Votes) Order() string {
	switch {
	case v.MonthFirst > v.DayFirst && (v.MonthFirst > 1 || v.dotted < 2):
		return MonthFirst
	case v.DayFirst > 0 || v.dotted > 0:
		return DayFirst
	}
	return ""
}

// Instant reads the date in an order, and in a zone unless it states an offset.
// doubt is as for onClock.
func (w Date) Instant(order string, zone *time.Location) (at time.Time, doubt string, err error) {
	if w.either && order == MonthFirst {
		w.day, w.month = w.month, w.day
	} else if w.either && order == "" && w.day != w.month {
		return at, "", ErrAmbiguous
	}
	if day := time.Date(w.year, time.Month(w.month), w.day, 0, 0, 0, 0, time.UTC); day.Day() != w.day || w.month > 12 {
		if w.either && w.month > 12 && w.day <= 12 {
			return at, "", errors.New("has day and month the other way round from the other dates")
		}
		return at, "", ErrNoSuchDay
	}
	if w.Offset != nil {
		zone = time.FixedZone("", *w.Offset)
	}
	midnight := time.Date(w.year, time.Month(w.month), w.day, 0, 0, 0, 0, time.UTC)
	at, doubt = OnClock(midnight.Add(w.SinceMidnight.Round(time.Millisecond)), zone)
	return at, doubt, nil
}

// OnClock returns when a zone's clocks show a time, which is given as if in UTC. If
// they skip it or show it twice, doubt says so, and the offset before the change applies.
func OnClock(shown time.Time, zone *time.Location) (at time.Time, doubt string) {
	offsetAt := func(t time.Time) time.Duration {
		_, seconds := t.In(zone).Zone()
		return time.Duration(seconds) * time.Second
	}
	before, after := offsetAt(shown.Add(-24*time.Hour)), offsetAt(shown.Add(24*time.Hour))
	early, late := shown.Add(-before).In(zone), shown.Add(-after).In(zone)
	switch {
	case before == after:
		return early, ""
	case offsetAt(early) == before && offsetAt(late) == after:
		return early, "comes twice, since the clocks go back"
	case offsetAt(early) == before:
		return early, ""
	case offsetAt(late) == after:
		return late, ""
	}
	return early, "does not exist, since the clocks go forward"
}
