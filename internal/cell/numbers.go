package cell

import (
	"errors"
	"iter"
	"regexp"
	"strings"
	"time"
)

// Numbers reads the numbers of one table, as people write them.
type Numbers struct {
	// Mark is the table's decimal mark, or 0 if nothing shows it. It counts only for a number such as 1,234.
	Mark byte
	// Semicolons separate the table's cells.
	Semicolons bool
}

// MarkAmong returns the decimal mark that texts show, or 0 if they show none or both.
func MarkAmong(texts iter.Seq[string]) (found byte) {
	for text := range texts {
		if !strings.ContainsAny(text, ".,") {
			continue
		}
		if mark, certain := markOf(tidyNumber(text)); certain && mark != 0 {
			if found != 0 && found != mark {
				return 0
			}
			found = mark
		}
	}
	return found
}

var (
	plainNumber   = regexp.MustCompile(`^[+-]?\d*([.,])\d*(?:[eE][+-]?\d+)?$`)
	doubtfulMark  = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([.,])\d{3}$`)
	commaGroups   = regexp.MustCompile(`^[+-]?\d{1,3}(,\d{2,3})*,\d{3}(\.\d*)?$`)
	pointGroups   = regexp.MustCompile(`^[+-]?\d{1,3}(\.\d{3})+(,\d*)?$`)
	spacedGroups  = regexp.MustCompile(`^[+-]?\d{1,3}([ '’\x{a0}\x{202f}\x{2009}]\d{3})+([.,]\d*)?$`)
	groupSpaces   = strings.NewReplacer(" ", "", "'", "", "’", "", "\u00a0", "", "\u202f", "", "\u2009", "")
	clockDuration = regexp.MustCompile(`^(\d{1,9}):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,3}))?)?$`)
	unitDuration  = regexp.MustCompile(`^([+-]?[\d.,]+)\s*(\pL+)\.?\s*`)

	// ErrDoubtfulMark reads on from the text that caused it.
	ErrDoubtfulMark = errors.New("is ambiguous, since its mark could set off decimals or thousands")
)

func tidyNumber(text string) string {
	text = strings.Replace(strings.TrimPrefix(narrow(text), "'"), "−", "-", 1)
	if spacedGroups.MatchString(text) {
		return groupSpaces.Replace(text)
	}
	return text
}

// markOf returns the decimal mark that a number implies. For one such as 1,234 it
// returns the mark that is there, and false.
func markOf(text string) (mark byte, certain bool) {
	if match := doubtfulMark.FindStringSubmatch(text); match != nil {
		return match[1][0], false
	}
	if match := plainNumber.FindStringSubmatch(text); match != nil {
		return match[1][0], true
	}
	switch {
	case commaGroups.MatchString(text):
		return '.', true
	case pointGroups.MatchString(text):
		return ',', true
	}
	return 0, true
}

// Parse takes typed for a workbook's own number, whose mark is a point.
func (r Numbers) Parse(text string, typed bool) (Decimal, error) {
	// Most cells are plain, and a large grid cannot afford the patterns.
	point := strings.IndexByte(text, '.')
	if number, err := ParseDecimal(text); typed || err == nil && (point < 0 || len(text)-point != 4) {
		return number, err
	}
	text = tidyNumber(text)
	mark, certain := markOf(text)
	if !certain {
		switch {
		case r.Mark != 0:
			mark = r.Mark
		case mark == ',' || r.Semicolons:
			return Decimal{}, ErrDoubtfulMark
		}
	}
	switch mark {
	case '.':
		text = strings.ReplaceAll(text, ",", "")
	case ',':
		text = strings.Replace(strings.ReplaceAll(text, ".", ""), ",", ".", 1)
	}
	return ParseDecimal(text)
}

// Part is a number with its unit.
type Part struct {
	Number Decimal
	Unit   time.Duration
}

// Parts reads a duration with units of its own, as in "1h 30m".
func (r Numbers) Parts(text string) (parts []Part, _ error) {
	for rest := Fold(text); rest != ""; {
		match := unitDuration.FindStringSubmatch(rest)
		if match == nil || Unit(match[2]) == 0 || len(parts) == 4 {
			return nil, ErrNotANumber
		}
		number, err := r.Parse(match[1], false)
		if err != nil {
			return nil, err
		}
		parts = append(parts, Part{number, Unit(match[2])})
		rest = rest[len(match[0]):]
	}
	return parts, nil
}

// Clock is a duration that is written with colons.
type Clock struct {
	// Millis takes the first number as hours.
	Millis int64
	// Short is set for two numbers, which may be minutes and seconds.
	Short bool
}

// ParseClock reads h:mm and h:mm:ss.
func ParseClock(text string) (Clock, bool) {
	match := clockDuration.FindStringSubmatch(narrow(text))
	if match == nil {
		return Clock{}, false
	}
	withinHour := whole(match[2])*60_000 + whole(match[3])*1000 + whole((match[4] + "000")[:3])
	millis := int64(whole(match[1]))*3_600_000 + int64(withinHour)
	return Clock{millis, match[3] == ""}, true
}

// Roughly reads a number in any notation, for judging what a column holds.
func Roughly(text string) (float64, bool) {
	if len(text) > 40 || !strings.ContainsAny(narrow(text), "0123456789") {
		return 0, false
	}
	number, err := Numbers{Mark: '.'}.Parse(text, false)
	return number.Float(), err == nil
}
