package intake

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const (
	dayFirst   = "dmy"
	monthFirst = "mdy"
)

// writtenDate is a date or a time of day, before its zone and its order are known.
type writtenDate struct {
	year, month, day int
	// either is set where day and month may be the other way round, and dotted
	// where they are written as only day-first countries do.
	either, dotted   bool
	hasDate, hasTime bool
	sinceMidnight    time.Duration
	offset           *int
}

var (
	errNotADate  = errors.New("is neither a number nor a date such as 2027-03-15 14:30")
	errNoSuchDay = errors.New("is not a day of the calendar: check date_order")

	timePattern    = regexp.MustCompile(`(?:^|[t ,_]+)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?(am|pm|a\.m\.|p\.m\.|uhr|h)? ?([a-z]{1,4})?(?:([+ -])(\d\d?):?(\d\d)?)?$`)
	weekdayPattern = regexp.MustCompile(`^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+`)
	datePattern    = regexp.MustCompile(`^(\d{1,4}|[a-z]{3,9})(?:st|nd|rd|th)?([-/., ]+)(\d{1,2}|[a-z]{3,9})(?:st|nd|rd|th)?[-/., ]+(\d{1,4})\.?$`)

	// Abbreviations with several meanings, such as CST and IST, are left out.
	zoneHours = map[string]int{"z": 0, "utc": 0, "gmt": 0, "cet": 1, "cest": 2, "eet": 2, "eest": 3, "est": -5, "edt": -4, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, "jst": 9}
)

func parseDate(text string) (writtenDate, error) {
	var w writtenDate
	if len(text) > 80 {
		return w, errNotADate
	}
	text = weekdayPattern.ReplaceAllString(strings.ToLower(strings.Join(strings.Fields(text), " ")), "")
	if match := timePattern.FindStringSubmatch(text); match != nil {
		if !w.readTime(match) {
			return w, errNotADate
		}
		if text = strings.TrimSuffix(text, match[0]); text == "" {
			return w, nil
		}
	}
	match := datePattern.FindStringSubmatch(text)
	if match == nil {
		return w, errNotADate
	}
	first, separator, second, third := match[1], match[2], match[3], match[4]
	w.hasDate, w.year = true, whole(third)
	switch {
	case len(first) == 4 && whole(first) > 0:
		w.year, w.month, w.day = whole(first), max(whole(second), monthNamed(second)), whole(third)
	case monthNamed(first) > 0:
		w.month, w.day = monthNamed(first), whole(second)
	case monthNamed(second) > 0:
		w.day, w.month = whole(first), monthNamed(second)
	default:
		w.day, w.month, w.either, w.dotted = whole(first), whole(second), true, separator[0] == '.'
	}
	if w.year < 100 && len(third) == 2 {
		w.year += 2000
	}
	if w.day == 0 || w.month == 0 || w.year < 1000 {
		return w, errNotADate
	}
	return w, nil
}

func (w *writtenDate) readTime(match []string) bool {
	hour, minute, second, half := whole(match[1]), whole(match[2]), whole(match[3]), match[5]
	if strings.HasPrefix(half, "a") || strings.HasPrefix(half, "p") {
		if hour > 12 {
			return false
		}
		if hour %= 12; half[0] == 'p' {
			hour += 12
		}
	}
	w.hasTime = true
	w.sinceMidnight = time.Duration(hour*3600+minute*60+second)*time.Second + time.Duration(whole((match[4] + "000000000")[:9]))
	hours, named := zoneHours[match[6]]
	if named || match[7] != "" {
		// A space is the plus sign of an offset that came through a query string.
		offset := whole(match[8])*3600 + whole(match[9])*60
		if match[7] == "-" {
			offset = -offset
		}
		w.offset = new(hours*3600 + offset)
	}
	return minute < 60 && second < 60 && w.sinceMidnight <= 24*time.Hour && (named || match[6] == "") && whole(match[8]) <= 14 && whole(match[9]) < 60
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

// order returns the one order in which the date can be read, if there is only one.
func (w writtenDate) order() string {
	switch {
	case w.either && w.month > 12:
		return monthFirst
	case w.either && (w.day > 12 || w.dotted):
		return dayFirst
	}
	return ""
}

// instant reads the date in an order, and in a zone unless it states an offset.
// doubt is as for onClock.
func (w writtenDate) instant(order string, zone *time.Location) (at time.Time, doubt string, err error) {
	if w.either && order == monthFirst {
		w.day, w.month = w.month, w.day
	} else if w.either && order == "" && w.day != w.month {
		return at, "", errors.New("is ambiguous, since day and month could be either way round: set date_order to dmy or mdy")
	}
	if day := time.Date(w.year, time.Month(w.month), w.day, 0, 0, 0, 0, time.UTC); day.Day() != w.day || w.month > 12 {
		return at, "", errNoSuchDay
	}
	if w.offset != nil {
		zone = time.FixedZone("", *w.offset)
	}
	midnight := time.Date(w.year, time.Month(w.month), w.day, 0, 0, 0, 0, time.UTC)
	at, doubt = onClock(midnight.Add(w.sinceMidnight.Round(time.Millisecond)), zone)
	return at, doubt, nil
}

// onClock returns when a zone's clocks show a time, which is given as if in UTC. If
// they skip it or show it twice, doubt says so, and the offset before the change applies.
func onClock(shown time.Time, zone *time.Location) (at time.Time, doubt string) {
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
