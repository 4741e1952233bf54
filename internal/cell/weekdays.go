package cell

import (
	"regexp"
	"slices"
	"strings"
	"time"
)

// Weekdays has bit time.Sunday and so on.
type Weekdays uint8

// The usual sets of days.
const (
	EveryDay Weekdays = 1<<7 - 1
	weekend  Weekdays = 1<<time.Saturday | 1<<time.Sunday
)

// Has reports whether a day is in the set.
func (w Weekdays) Has(day time.Weekday) bool { return w&(1<<day) != 0 }

// German comes before French and Spanish, which share its "di" and "do".
var dayNames = [][]string{
	strings.Fields("sunday monday tuesday wednesday thursday friday saturday"),
	strings.Fields("sonntag montag dienstag mittwoch donnerstag freitag samstag"),
	strings.Fields("dimanche lundi mardi mercredi jeudi vendredi samedi"),
	strings.Fields("domingo lunes martes miércoles jueves viernes sábado"),
}

// weekdayNamed takes a name, its plural, or its first two letters or more.
func weekdayNamed(name string) (int, bool) {
	name = strings.Trim(name, ". ")
	for _, names := range dayNames {
		day := slices.IndexFunc(names, func(full string) bool { return strings.HasPrefix(full+"s", name) })
		if day >= 0 && len(name) >= 2 {
			return day, true
		}
	}
	return 0, false
}

var (
	dayRange = regexp.MustCompile(`\s*(?:[-–—]|\.\.|\bto\b|\bthrough\b|\bbis\b)\s*`)
	dayList  = regexp.MustCompile(`[\s,;/+&|]+`)
	daySets  = map[string]Weekdays{
		"all":       EveryDay,
		"daily":     EveryDay,
		"every day": EveryDay,
		"everyday":  EveryDay,
		"täglich":   EveryDay,
		"*":         EveryDay,
		"weekdays":  EveryDay &^ weekend,
		"weekday":   EveryDay &^ weekend,
		"workdays":  EveryDay &^ weekend,
		"weekend":   weekend,
		"weekends":  weekend,
	}
)

// ParseWeekdays reads a day, or a list of days and ranges such as "Mon-Wed, Fri".
func ParseWeekdays(text string) (days Weekdays, ok bool) {
	text = Fold(text)
	if set := daySets[text]; set != 0 {
		return set, true
	}
	for _, item := range dayList.Split(dayRange.ReplaceAllString(text, "-"), 32) {
		if item == "" || item == "and" {
			continue
		}
		from, to, isRange := strings.Cut(item, "-")
		if !isRange {
			to = from
		}
		first, knownFirst := weekdayNamed(from)
		last, knownLast := weekdayNamed(to)
		if !knownFirst || !knownLast {
			return 0, false
		}
		for day := first; day != last; day = (day + 1) % 7 {
			days |= 1 << day
		}
		days |= 1 << last
	}
	return days, days != 0
}
