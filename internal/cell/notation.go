package cell

import (
	"fmt"
	"math"
	"time"
)

// Notation is a way to write a date as one number, by its name in a mapping.
type Notation string

// The notations.
const (
	DayNumbers   Notation = "day-number"
	UnixSeconds  Notation = "unix"
	UnixMillis   Notation = "unix-ms"
	YearFirst    Notation = "yyyymmdd"
	PackedDays   Notation = "ddmmyyyy"
	PackedMonths Notation = "mmddyyyy"
)

// Notations has all, the likeliest first.
var Notations = []Notation{DayNumbers, UnixSeconds, UnixMillis, YearFirst, PackedDays, PackedMonths}

// Describe is for people.
func (n Notation) Describe() string {
	return map[Notation]string{
		DayNumbers: "a spreadsheet's day numbers", UnixSeconds: "Unix timestamps", UnixMillis: "Unix timestamps",
		YearFirst: "years, months and days", PackedDays: "days, months and years", PackedMonths: "months, days and years",
	}[n]
}

// Spell writes a number as the date that it stands for. A whole day number has no time of day, unless timed is set.
func (n Notation) Spell(number float64, timed bool) string {
	const unixEpochDay, secondsPerDay = 25569, 86400
	digits := int(max(min(number, 1e15), -1e15))
	switch n {
	case DayNumbers:
		at := time.Unix(int64(math.Round((min(number, 1e7)-unixEpochDay)*secondsPerDay)), 0).UTC()
		if !timed && number == math.Trunc(number) {
			return at.Format(time.DateOnly)
		}
		return at.Format(time.DateTime)
	case UnixSeconds:
		return time.Unix(int64(digits), 0).UTC().Format(time.RFC3339)
	case UnixMillis:
		return time.UnixMilli(int64(digits)).UTC().Format(time.RFC3339)
	case YearFirst:
		return fmt.Sprintf("%04d-%02d-%02d", digits/10000, digits/100%100, digits%100)
	case PackedDays:
		return fmt.Sprintf("%04d-%02d-%02d", digits%10000, digits/10000%100, digits/1000000)
	default:
		return fmt.Sprintf("%04d-%02d-%02d", digits%10000, digits/1000000, digits/10000%100)
	}
}

// Near reports whether a number stands for a date within a year or so of a moment.
func (n Notation) Near(number float64, moment time.Time) bool {
	written, err := ParseDate(n.Spell(number, false))
	if err != nil {
		return false
	}
	at, _, err := written.Instant("", time.UTC)
	return err == nil && at.Sub(moment).Abs() < 400*Day
}
