package cell

import (
	"regexp"
	"time"
)

var (
	looseTime = regexp.MustCompile(`^(\d\d?)(?:[.h]([0-5]\d)|([0-5]\d))?(?: ?uhr| ?h)?$`)
	timeRange = regexp.MustCompile(
		`^(\d[\d:.h]*(?: ?[ap]m)?) ?(?:[-–—~〜]|to|bis|à|a|tot) ?(\d[\d:.h]*(?: ?[ap]m)?)(?: ?uhr| ?h)?$`,
	)
	rangeList = regexp.MustCompile(`\s*(?:[,;/+&\n]|\band\b)\s*`)
)

// ShiftTime reads a cell that is known to hold a time of day, so that 6, 0600 and 22.00 will do too.
func ShiftTime(text string) (time.Duration, bool) {
	match := looseTime.FindStringSubmatch(Fold(text))
	if match == nil {
		return TimeOfDay(text)
	}
	since := time.Duration(whole(match[1]))*time.Hour + time.Duration(whole(match[2]+match[3]))*time.Minute
	return since, since <= Day
}

// Hours are a part of a day, as two times of day.
type Hours struct{ From, To time.Duration }

// ParseHours reads ranges such as "06:00-12:00, 13:00-17:00".
func ParseHours(text string) (all []Hours, ok bool) {
	for _, part := range rangeList.Split(Fold(text), 12) {
		match := timeRange.FindStringSubmatch(part)
		if match == nil {
			return nil, false
		}
		from, knownFrom := ShiftTime(match[1])
		to, knownTo := ShiftTime(match[2])
		if !knownFrom || !knownTo {
			return nil, false
		}
		all = append(all, Hours{from, to})
	}
	return all, len(all) > 0
}

// ClockAt is a time of day without a date.
func ClockAt(sinceMidnight time.Duration) Date {
	return Date{HasTime: true, SinceMidnight: sinceMidnight}
}
