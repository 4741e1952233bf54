package intake

import (
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/sheet"
)

var (
	// countUnits would give a wrong plan if they passed for the default unit of time.
	countUnits = strings.Fields(
		`kg kgs g lb lbs t ton tons tonnes km mi miles ms week weeks wk shifts unit units piece pieces pc pcs ea each
		l litres liters stk stück cases boxes pallets`,
	)
	brackets  = regexp.MustCompile(`[(\[（][^)\]）]*[)\]）]`)
	camelCase = regexp.MustCompile(`(\p{Ll})(\p{Lu})`)
	perHour   = regexp.MustCompile(`^(?:[bcjlptu]|kg)ph$`)
	// assignment is text such as "times: [1", which is no header.
	assignment = regexp.MustCompile(`[:=] *[\[({]`)
	// perUnit finds the two units of "pcs/h", "kg per hr" or "min per piece".
	perUnit = regexp.MustCompile(`(\pL*)[ _]*(?:/|(?:^|[ _])(?:per|pro|por|je)[ _])[ _]*(\pL+)`)
)

// heading is a header cell, taken apart, with what its column holds.
type heading struct {
	sheet.Cell
	// words lack the unit and whatever stood in brackets.
	words []string
	// unit is that of the values, and per that of a rate.
	unit, per time.Duration
	// counts is set for a unit that is no time, and perPiece for a time for each piece.
	counts, perPiece  bool
	minutesAndSeconds bool
	contents          contents
}

func words(text string) []string {
	text = cell.Fold(camelCase.ReplaceAllString(text[:min(len(text), longestLabel)], "$1 $2"))
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

func newHeading(c sheet.Cell) heading {
	text := c.Text[:min(len(c.Text), longestLabel)]
	h := heading{Cell: c, words: words(brackets.ReplaceAllString(text, " "))}
	aside := words(strings.Join(brackets.FindAllString(text, -1), " "))
	if len(h.words) == 0 {
		h.words, aside = aside, nil
	}
	h.counts = len(aside) == 1 && len(aside[0]) > 3 && strings.HasSuffix(aside[0], "s") && cell.Unit(aside[0]) == 0
	if last := len(h.words) - 1; last >= 0 && h.endsInUnit() {
		h.words, aside = h.words[:last], append(aside, h.words[last])
		if last > 0 && slices.Contains([]string{"in", "per"}, h.words[last-1]) {
			h.words = h.words[:last-1]
		}
	}
	for _, word := range aside {
		h.counts = h.counts || slices.Contains(countUnits, word)
		if h.unit == 0 {
			h.unit = cell.Unit(word)
		}
	}
	lower := cell.Fold(camelCase.ReplaceAllString(text, "$1 $2"))
	h.readFraction(lower)
	h.minutesAndSeconds = strings.Contains(lower, "m:ss") && !strings.Contains(lower, "h:m")
	return h
}

func (h heading) endsInUnit() bool {
	last := h.words[len(h.words)-1]
	if len(h.words) == 1 {
		return cell.Unit(last) != 0 && len(last) > 1
	}
	return cell.Unit(last) != 0 || slices.Contains(countUnits, last)
}

func (h *heading) readFraction(text string) {
	match := perUnit.FindStringSubmatch(text)
	switch {
	case match != nil && cell.Unit(match[2]) != 0:
		h.per = cell.Unit(match[2])
	case match != nil && (cell.Unit(match[1]) != 0 || slices.Contains(countUnits, match[2]) || match[2] == "item" ||
		match[2] == "part"):
		h.perPiece = true
		if unit := cell.Unit(match[1]); unit != 0 {
			h.unit = unit
		}
	case h.hasWord("hourly") || slices.ContainsFunc(h.words, perHour.MatchString):
		h.per = time.Hour
	}
}

func (h heading) squeezed() string { return strings.Join(h.words, "") }

func (h heading) hasWord(wanted ...string) bool {
	return slices.ContainsFunc(h.words, func(word string) bool {
		return slices.Contains(wanted, word) || slices.Contains(wanted, strings.TrimSuffix(word, "s"))
	})
}

// contents counts the kinds of value among a column's first cells.
type contents struct {
	filled, numbers, spans, dates, clocks, flags, units, sentences int
	distinct, whole                                                bool
	least, greatest                                                float64
}

func contentsOf(rows []sheet.Row, column int) contents {
	c, seen := contents{whole: true}, map[string]bool{}
	for _, r := range rows {
		text := r.At(column).Text
		if text == "" || isDash(text) {
			continue
		}
		c.filled++
		seen[text] = true
		if _, isFlag := cell.Flag(text); isFlag {
			c.flags++
		}
		if cell.Unit(cell.Fold(text)) != 0 {
			c.units++
		}
		if strings.Count(text, " ") > 3 && !strings.ContainsAny(text, ",;|") {
			c.sentences++
		}
		if value, isNumber := cell.Roughly(text); isNumber {
			c.addNumber(value)
		} else if strings.ContainsAny(text, "0123456789") {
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
	c.whole = c.whole && value == float64(int64(value))
}

func (c *contents) addText(text string) {
	_, isSpan := cell.ParseClock(text)
	if _, err := (cell.Numbers{Mark: func() byte { return '.' }}).Parts(text); isSpan || err == nil {
		c.spans++
	}
	if _, isClock := cell.TimeOfDay(text); isClock {
		c.clocks++
	} else if _, err := cell.ParseDate(text); err == nil {
		c.dates++
	}
}

// mostly lets a few cells be wrong, so that the error names them and not their column.
func (c contents) mostly(count int) bool { return count > 0 && 3*count >= 2*c.filled }

func (c contents) isNumber() bool   { return c.mostly(c.numbers) }
func (c contents) isDuration() bool { return c.mostly(c.numbers + c.spans) }
func (c contents) isDate() bool     { return c.mostly(c.dates) }
func (c contents) isClock() bool    { return c.mostly(c.clocks) }
func (c contents) isMoment() bool   { return c.mostly(c.numbers + c.dates + max(c.spans, c.clocks)) }
func (c contents) isFlag() bool     { return c.mostly(c.flags) }
func (c contents) isUnit() bool     { return c.mostly(c.units) }
func (c contents) isProse() bool    { return 3*c.sentences > c.filled }
func (c contents) isName() bool     { return c.filled > 0 && !c.isDate() && (c.numbers == 0 || c.whole) }

func isDash(text string) bool { return slices.Contains([]string{"-", "–", "—"}, text) }

func isNumeral(text string) bool {
	_, ok := cell.Roughly(text)
	return ok
}

// isBare reports whether a row has no label.
func isBare(r sheet.Row) bool {
	return !slices.ContainsFunc(r.Cells[:min(len(r.Cells), mostHeadings)], func(c sheet.Cell) bool {
		return !isNumeral(c.Text) && !isDash(c.Text) && !forbids(c.Text)
	})
}

// isHeaderLike reports whether most of a row's cells are words.
func isHeaderLike(r sheet.Row) bool {
	if len(r.Cells) > mostHeadings {
		return false
	}
	numerals := 0
	for _, c := range r.Cells {
		if isNumeral(c.Text) {
			numerals++
		}
	}
	return 2*numerals < len(r.Cells)
}
