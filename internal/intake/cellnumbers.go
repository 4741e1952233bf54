package intake

import (
	"errors"
	"iter"
	"regexp"
	"strings"
	"sync"

	"github.com/parptm/parptm/internal/problem"
)

// cellReader reads the numbers of one table, as people write them.
type cellReader struct {
	*draft
	table *table
	// mark is the table's decimal mark, or 0 if nothing shows it.
	mark func() byte
}

// newCellReader looks through the table's numbers only if it meets one such as 1,234.
func (d *draft) newCellReader(t *table, numbers iter.Seq[cell]) cellReader {
	return cellReader{d, t, sync.OnceValue(func() byte {
		if d.params.DecimalMark != "" {
			return map[string]byte{"point": '.', "comma": ','}[d.params.DecimalMark]
		}
		var found byte
		for c := range numbers {
			if mark, certain := markOf(tidyNumber(c.text)); certain && mark != 0 && !c.numeric {
				if found != 0 && found != mark {
					return 0
				}
				found = mark
			}
		}
		return found
	})}
}

var (
	plainNumber   = regexp.MustCompile(`^[+-]?\d*([.,])\d*(?:[eE][+-]?\d+)?$`)
	doubtfulMark  = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([.,])\d{3}$`)
	commaGroups   = regexp.MustCompile(`^[+-]?\d{1,3}(,\d{2,3})*,\d{3}(\.\d*)?$`)
	pointGroups   = regexp.MustCompile(`^[+-]?\d{1,3}(\.\d{3})+(,\d*)?$`)
	spacedGroups  = regexp.MustCompile(`^[+-]?\d{1,3}([ '’\x{a0}\x{202f}\x{2009}]\d{3})+([.,]\d*)?$`)
	groupSpaces   = strings.NewReplacer(" ", "", "'", "", "’", "", "\u00a0", "", "\u202f", "", "\u2009", "")
	clockDuration = regexp.MustCompile(`^(\d{1,9}):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,3}))?)?$`)
	unitDuration  = regexp.MustCompile(`^([+-]?[\d.,]+)\s*([a-z]+)\.?\s*`)

	errDoubtfulMark = errors.New("is ambiguous, since its mark could set off decimals or thousands: set decimal_mark to point or comma")
)

func tidyNumber(text string) string {
	text = strings.Replace(strings.TrimPrefix(text, "'"), "−", "-", 1)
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

func (r cellReader) number(c cell) (decimal, error) {
	// Most cells are plain, and a large grid cannot afford the patterns.
	point := strings.IndexByte(c.text, '.')
	if number, err := parseDecimal(c.text); c.numeric || err == nil && (point < 0 || len(c.text)-point != 4) {
		return number, err
	}
	text := tidyNumber(c.text)
	mark, certain := markOf(text)
	if !certain {
		switch known := r.mark(); {
		case known != 0:
			mark = known
		case mark == ',' || r.table.europeanLayout:
			return decimal{}, errDoubtfulMark
		}
	}
	switch mark {
	case '.':
		text = strings.ReplaceAll(text, ",", "")
	case ',':
		text = strings.Replace(strings.ReplaceAll(text, ".", ""), ",", ".", 1)
	}
	return parseDecimal(text)
}

// offset reads a number in its column's unit, or with units of its own as in "1h 30m".
func (r cellReader) offset(c cell, unit problem.Unit) (ratio, error) {
	number, err := r.number(c)
	if err == nil {
		return r.time(number, unit)
	} else if !errors.Is(err, errNotANumber) {
		return zero, err
	}
	total := newSeries(0)
	for rest := strings.ToLower(c.text); rest != ""; {
		match := unitDuration.FindStringSubmatch(rest)
		if match == nil || unitNames[match[2]] == "" || len(total.values) == 4 {
			return zero, errNotANumber
		}
		if number, err = r.number(cell{text: match[1]}); err != nil {
			return zero, err
		}
		part, err := r.time(number, unitNames[match[2]])
		if err != nil {
			return zero, err
		}
		total.add(part)
		rest = rest[len(match[0]):]
	}
	var sum int64
	for _, part := range total.values {
		if total.overflowed || max(part, -part) >= 1<<60 {
			return zero, errTooLarge
		}
		sum += part
	}
	return newRatio(sum, total.scale), nil
}

// duration also reads h:mm and h:mm:ss, and m:ss under a header that says so.
func (r cellReader) duration(c cell, under heading) (ratio, error) {
	if !strings.Contains(c.text, ":") {
		return notNegative(r.offset(c, under.unit))
	}
	match := clockDuration.FindStringSubmatch(c.text)
	if match == nil {
		return zero, errNotANumber
	}
	millis := int64(whole(match[1]))*3_600_000 + int64(whole(match[2])*60_000+whole(match[3])*1000+whole((match[4] + "000")[:3]))
	if under.minutesAndSeconds && match[3] == "" {
		millis /= 60
	}
	return r.elapsed(millis), nil
}
