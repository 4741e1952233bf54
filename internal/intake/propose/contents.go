package propose

import (
	"strings"

	"github.com/parptm/parptm/internal/cell"
)

// contents counts the kinds of value among some cells.
type contents struct {
	filled, numbers, spans, dates, clocks, ranges, weekdays, routes int
	flags, units, measures, sentences, fractions, places            int
	distinct, whole                                                 bool
	least, greatest                                                 float64
}

func contentsOf(texts []string) contents {
	c, seen := contents{whole: true}, map[string]bool{}
	for _, text := range texts {
		if cell.IsNone(text) {
			continue
		}
		c.filled++
		seen[text] = true
		if _, isFlag := cell.Flag(text); isFlag {
			c.flags++
		}

		switch value, isNumber := cell.Roughly(strings.TrimSuffix(text, "%")); {
		case isNumber:
			c.addNumber(value)
		case len(text) < 2000:
			c.addText(text)
		}
	}
	c.distinct = len(seen) == c.filled && c.filled > 0
	return c
}

func (c *contents) addNumber(value float64) {
	if c.numbers == 0 {
		c.least, c.greatest = value, value
	}
	c.numbers++
	c.least, c.greatest = min(c.least, value), max(c.greatest, value)
	count(&c.fractions, value != float64(int64(value)))
	c.whole = c.fractions == 0
}

func count(counter *int, holds bool) {
	if holds {
		*counter++
	}
}

func (c *contents) addText(text string) {
	folded := cell.Fold(text)
	usual, _ := cell.Measure(folded)
	count(&c.units, cell.Unit(folded) != 0)
	count(&c.measures, usual != "")
	count(&c.sentences, strings.Count(text, " ") > 3 && !strings.ContainsAny(text, ",;|>"))
	count(&c.routes, strings.ContainsAny(text, ">→") || strings.ContainsAny(text, "(:") && isTimedRoute(text))
	if !strings.ContainsAny(folded, "0123456789") {
		_, isDays := cell.ParseWeekdays(text)
		count(&c.weekdays, isDays)
		return
	}

	_, _, notPlace := cell.ParsePlace(text)
	count(&c.places, notPlace == nil && strings.ContainsAny(text, ".°"))
	_, isSpan := cell.ParseClock(text)
	_, err := cell.Numbers{Mark: '.'}.Parts(text)
	count(&c.spans, isSpan || err == nil)
	_, isClock := cell.TimeOfDay(text)
	_, isRange := cell.ParseHours(text)
	_, err = cell.ParseDate(text)
	count(&c.clocks, isClock)
	count(&c.ranges, isRange && err != nil)
	count(&c.dates, !isClock && err == nil)
}

func isTimedRoute(text string) bool {
	legs := cell.ParseRoute(text)
	return len(legs) > 1 && legs[0].Time != "" && legs[1].Time != "" &&
		!strings.ContainsAny(legs[0].Machine[:1], "0123456789") ||
		len(legs) > 1 && strings.HasPrefix(strings.TrimPrefix(text, "["), "(")
}

// mostly is evidence by itself.
func (c contents) mostly(count int) bool { return count > 0 && 3*count >= 2*c.filled }

// may leaves it to the header. Bad cells are then named, and do not make their column disappear.
func (c contents) may(count int) bool {
	return 3*count >= c.filled || c.filled == 1 && c.flags == c.numbers
}

func (c contents) moments() int { return c.numbers + c.dates + max(c.spans, c.clocks) }

func (c contents) isNumber() bool   { return c.mostly(c.numbers) }
func (c contents) isDuration() bool { return c.mostly(c.numbers + c.spans) }
func (c contents) isDate() bool     { return c.mostly(c.dates) }
func (c contents) isMoment() bool   { return c.mostly(c.moments()) }
func (c contents) isFlag() bool     { return c.mostly(c.flags) }
func (c contents) isProse() bool    { return 3*c.sentences > c.filled }
func (c contents) isText() bool     { return c.filled > 0 && !c.isMoment() }

func (c contents) isWords() bool { return c.numbers+c.spans+c.flags == 0 }

// isName lets one odd cell pass, even in a short column.
func (c contents) isName() bool {
	return c.dates+c.fractions < 2 && c.filled < 3 || !c.isDate() && (!c.isNumber() || c.fractions < 2)
}
