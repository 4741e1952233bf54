package intake

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// numberStyle is what a cell's format says that its number means.
type numberStyle uint8

const (
	plainStyle numberStyle = iota
	dateStyle
	dateTimeStyle
	clockStyle
)

// formatNoise is the part of a number format that is not a date or time code.
var formatNoise = regexp.MustCompile(`"[^"]*"|[\\_*].|\[(?:[^hms\]][^\]]*|magenta)\]|general|am/pm`)

func styleOf(id int, custom map[int]string) numberStyle {
	format, isCustom := custom[id]
	format = formatNoise.ReplaceAllString(strings.ToLower(format), "")
	hasDate, hasTime := strings.ContainsAny(format, "dy") || strings.Contains(format, "mmm"), strings.ContainsAny(format, "hs") || strings.Contains(format, "[m")
	if !isCustom {
		hasDate = id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id == 36 || id >= 50 && id <= 58
		hasTime = id >= 18 && id <= 22 || id >= 32 && id <= 35 || id >= 45 && id <= 47
	}
	switch {
	case hasDate && hasTime:
		return dateTimeStyle
	case hasDate:
		return dateStyle
	case hasTime:
		return clockStyle
	}
	return plainStyle
}

func (w *workbook) readStyles() error {
	custom, inCells := map[int]string{}, false
	known := map[int]numberStyle{}
	return w.walk("xl/styles.xml", func(e element) bool {
		switch id := whole(e.attribute("numFmtId")); {
		case e.opens("numFmt"):
			custom[id] = e.attribute("formatCode")
		case e.name == "cellXfs":
			inCells = !e.closing
		case e.opens("xf") && inCells:
			if _, seen := known[id]; !seen {
				known[id] = styleOf(id, custom)
			}
			w.styles = append(w.styles, known[id])
		}
		return len(custom)+len(w.styles) < mostEntries
	})
}

// rawCell is a cell as its tags come.
type rawCell struct {
	column, style int
	kind          string
	value         []byte
	formula       bool
}

func (w *workbook) scanSheet(part string, yield func(row) bool) error {
	var r row
	var raw rawCell
	var misplaced error
	err := w.walk(part, func(e element) bool {
		switch {
		case e.opens("row"):
			r.number, r.cells, raw.column = max(whole(e.attribute("r")), r.number+1), r.cells[:0], -1
		case e.opens("c"):
			raw = rawCell{column: max(columnOf(e.attribute("r")), raw.column+1), style: whole(e.attribute("s")), kind: e.attribute("t"), value: raw.value[:0]}
			if raw.column >= mostColumns {
				misplaced = invalid("%s, row %d has more than %d columns", w.name, r.number, mostColumns)
			}
		case e.opens("f"):
			raw.formula = true
		case (e.closes("v") || e.closes("t")) && len(raw.value) < longestToken:
			raw.value = append(raw.value, e.text...)
		case e.closes("c"):
			if c := w.cell(raw); c.text != "" && (len(r.cells) == 0 || c.column > r.cells[len(r.cells)-1].column) {
				r.cells = append(r.cells, c)
			}
		case e.closes("row") && len(r.cells) > 0:
			more := yield(r)
			r.cells = r.cells[:0]
			return more
		}
		return misplaced == nil
	})
	if misplaced != nil {
		return misplaced
	}
	return err
}

// columnOf reads the letters of a reference such as C4. It is -1 without any.
func columnOf(reference string) int {
	column := 0
	for _, letter := range reference {
		if letter < 'A' || letter > 'Z' || column > mostColumns {
			break
		}
		column = column*26 + int(letter-'A') + 1
	}
	return column - 1
}

// cell writes dates and times as text, which is then read like any other.
func (w *workbook) cell(raw rawCell) cell {
	c := cell{column: raw.column, text: trim(string(raw.value))}
	switch {
	case c.text == "" && raw.formula && raw.kind != "str":
		c.text = "(a formula that was never calculated)"
	case c.text == "":
	case raw.kind == "s":
		if i := whole(c.text); i >= 0 && i < len(w.sharedEnds)-1 {
			c.text = trim(w.sharedText[w.sharedEnds[i]:w.sharedEnds[i+1]])
		} else {
			c.text = "(a text that the workbook lacks)"
		}
	case raw.kind == "b":
		c.text = strings.ToUpper(strconv.FormatBool(c.text == "1"))
	case slices.Contains([]string{"", "n"}, raw.kind):
		style := plainStyle
		if raw.style >= 0 && raw.style < len(w.styles) {
			style = w.styles[raw.style]
		}
		if value, err := strconv.ParseFloat(c.text, 64); err == nil {
			c.text, c.numeric = w.format(value, style)
		}
	}
	return c
}

func (w *workbook) format(value float64, style numberStyle) (text string, numeric bool) {
	const lastDay, millisPerDay = 2958465, 86_400_000
	if style == plainStyle || !(value >= 0 && value <= lastDay) {
		// A spreadsheet shows 15 digits. The rest is the noise of binary fractions.
		shown, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64)
		return strconv.FormatFloat(shown, 'f', -1, 64), true
	}
	millis := int64(math.Round(value * millisPerDay))
	// No duration is 10,000 days long: that is a date, shown without its day.
	if style == clockStyle && value < 10_000 || value < 1 {
		return strings.TrimSuffix(fmt.Sprintf("%d:%02d:%02d.%03d", millis/3_600_000, millis/60_000%60, millis/1000%60, millis%1000), ".000"), false
	}
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if w.from1904 {
		epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	at := time.UnixMilli(epoch.UnixMilli() + millis).UTC()
	if style == dateStyle && millis%millisPerDay == 0 {
		return at.Format(time.DateOnly), false
	}
	return at.Format("2006-01-02 15:04:05.999"), false
}
