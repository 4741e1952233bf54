package sheet

import (
	"fmt"
	"math"
	"regexp"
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
	// paddedStyle plus n shows a whole number with zeros in front, up to n digits.
	paddedStyle
)

// formatNoise is the part of a number format that is not a date or time code.
var formatNoise = regexp.MustCompile(`"[^"]*"|[\\_*].|\[(?:[^hms\]][^\]]*|magenta)\]|general|am/pm`)

func styleOf(id int, custom map[int]string) numberStyle {
	format, isCustom := custom[id]
	if len(format) > 1 && len(format) < 30 && strings.Trim(format, "0") == "" {
		return paddedStyle + numberStyle(len(format))
	}
	format = formatNoise.ReplaceAllString(strings.ToLower(format), "")
	hasDate, hasTime := strings.ContainsAny(format, "dy") ||
		strings.Contains(format, "mmm"), strings.ContainsAny(format, "hs") ||
		strings.Contains(format, "[m")
	if !isCustom {
		hasDate = id >= 14 && id <= 17 || id == 22 || id >= 27 && id <= 31 || id >= 34 && id <= 36 || id >= 50 && id <= 58
		hasTime = id >= 18 && id <= 22 || id == 32 || id == 33 || id >= 45 && id <= 47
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

func (w *workbook) readStyles(part string) error {
	custom, inCells := map[int]string{}, false
	known := map[int]numberStyle{}
	return w.walk(part, func(e element) bool {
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

// escapes stand for characters that XML cannot hold.
var escapes = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func unescaped(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return string(rune(code))
	})
}

func (w *workbook) cellOf(s *worksheet, row int, raw rawCell) Cell {
	if raw.isFormula && w.noteFormula(s, row, raw) {
		return Cell{Column: raw.column, Text: uncalculatedText, Flaw: Uncalculated}
	}
	return w.typed(raw)
}

// typed writes dates and times as text, which is then read like any other.
func (w *workbook) typed(raw rawCell) Cell {
	c := Cell{Column: raw.column, Text: trim(unescaped(string(raw.value)))}
	var style numberStyle
	if raw.style >= 0 && raw.style < len(w.styles) {
		style = w.styles[raw.style]
	}

	switch {
	case c.Text == "":
	case raw.kind == "e":
		c.Flaw = Failed
	case raw.kind == "s":
		if i := whole(c.Text); i >= 0 && i < len(w.sharedEnds)-1 {
			c.Text = trim(w.sharedText[w.sharedEnds[i]:w.sharedEnds[i+1]])
		} else {
			c.Text, c.Flaw = "(a text that the workbook lacks)", Failed
		}
	case raw.kind == "b":
		c.Text = strings.ToUpper(strconv.FormatBool(c.Text == "1"))
	case raw.kind == "d":
		c.Text = formatISO(c.Text, style)
	case raw.kind == "" || raw.kind == "n":
		if value, err := strconv.ParseFloat(c.Text, 64); err == nil {
			c.Text, c.Numeric = w.format(value, style)
		}
	}
	if c.Text != "" && c.Flaw == Sound {
		c.Flaw = textCell(c.Column, c.Text).Flaw
	}
	return c
}

var isoDuration = regexp.MustCompile(`^P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$`)

// formatISO shows a strict workbook's date, time or duration as format shows a number.
func formatISO(text string, style numberStyle) string {
	var days float64
	epoch := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	bare := strings.TrimSuffix(text, "Z")
	if match := isoDuration.FindStringSubmatch(text); match != nil {
		seconds, _ := strconv.ParseFloat(match[4], 64)
		days, style = float64(whole(match[1]))+(float64(whole(match[2])*3600+whole(match[3])*60)+seconds)/86400, clockStyle
	} else if clock, err := time.Parse(time.TimeOnly, strings.TrimPrefix(bare, "T")); err == nil {
		days, style = clock.Sub(clock.Truncate(24*time.Hour)).Hours()/24, clockStyle
	} else if at, err := time.Parse("2006-01-02T15:04:05", bare); err == nil && !at.Before(epoch) {
		days = float64(at.UnixMicro()-epoch.UnixMicro()) / 86400e6
	} else {
		return text
	}

	if style == plainStyle || style >= paddedStyle {
		style = dateTimeStyle
	}
	// The 1904 system does not shift a date that is written out.
	shown, _ := (&workbook{}).format(days, style)
	return shown
}

func (w *workbook) format(value float64, style numberStyle) (text string, numeric bool) {
	const lastDay, millisPerDay = 2958465, 86_400_000
	if style > paddedStyle && value >= 0 && value == math.Trunc(value) && value < 1e15 {
		return fmt.Sprintf("%0*.0f", int(style-paddedStyle), value), true
	}
	if style == plainStyle || style > paddedStyle || !(value >= 0 && value <= lastDay) {
		// A spreadsheet shows 15 digits. The rest is the noise of binary fractions.
		shown, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', 15, 64), 64)
		return strconv.FormatFloat(shown, 'f', -1, 64), true
	}
	millis := int64(math.Round(value * millisPerDay))
	// No duration is 10,000 days long: that is a date, shown without its day.
	if style == clockStyle && value < 10_000 || value < 1 {
		return strings.TrimSuffix(
			fmt.Sprintf("%d:%02d:%02d.%03d", millis/3_600_000, millis/60_000%60, millis/1000%60, millis%1000),
			".000",
		), false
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
