package intake

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
)

// Choice is one answer to a question: a value for a parameter.
type Choice struct{ Label, Parameter, Value string }

func set(label, parameter, value string) Choice { return Choice{label, parameter, value} }

// question says what would settle a fault or a warning: one of the choices, or
// another value of the parameter.
type question struct {
	parameter string
	choices   []Choice
}

var (
	encodingQuestion = question{"encoding", []Choice{
		set("Western European", "encoding", "windows-1252"), set("Central European", "encoding", "windows-1250"),
		set("Cyrillic", "encoding", "windows-1251"), set("Japanese", "encoding", "shift_jis"),
		set("Chinese", "encoding", "gbk"), set("Korean", "encoding", "euc-kr"),
	}}
	dateOrderQuestion = question{choices: []Choice{
		set(
			"Day first: 03/04 is 3 April",
			"date_order",
			cell.DayFirst,
		),
		set("Month first: 03/04 is March 4", "date_order", cell.MonthFirst),
	}}
	decimalMarkQuestion = question{choices: []Choice{
		set(
			"A point sets off decimals: 1,234.5",
			"decimal_mark",
			"point",
		),
		set("A comma sets off decimals: 1.234,5", "decimal_mark", "comma"),
	}}
)

func (d *draft) remember(message string, q question) {
	if d.questions == nil {
		d.questions = map[string]question{}
	}
	d.questions[message] = q
}

// askf adds a fault that a parameter would settle.
func (d *draft) askf(q question, format string, args ...any) {
	if !d.faults.Full() {
		message := fmt.Sprintf(format, args...)
		d.faults.Addf("%s", message)
		d.remember(message, q)
	}
}

// badValue adds a fault, if err is one. A question is asked once, not for each cell.
func (d *draft) badValue(place, text string, err error) {
	var q question
	switch {
	case err == nil:
		return
	case errors.Is(err, cell.ErrAmbiguous), errors.Is(err, cell.ErrNoSuchDay):
		q = dateOrderQuestion
	case errors.Is(err, cell.ErrDoubtfulMark):
		q = decimalMarkQuestion
	}
	if q.choices != nil && slices.Contains(d.asked, err) {
		return
	}
	if q.choices != nil {
		d.asked = append(d.asked, err)
	}
	d.askf(q, "%s: %s %v", place, fault.Quote(text), err)
}

// warning returns "" for one that was given, or is one too many.
func (d *draft) warning(format string, args ...any) string {
	if len(d.warnings) >= mostWarnings {
		return ""
	}
	text := strings.ToValidUTF8(strings.ReplaceAll(fmt.Sprintf(format, args...), "\x00", ""), "?")
	if slices.Contains(d.warnings, text) {
		return ""
	}
	return text
}

func (d *draft) warnf(format string, args ...any) {
	if text := d.warning(format, args...); text != "" {
		d.warnings = append(d.warnings, text)
	}
}

// assumef warns, ahead of all plain warnings, of something that was assumed and could change the plan.
func (d *draft) assumef(q question, format string, args ...any) {
	if text := d.warning(format, args...); text != "" {
		d.warnings = slices.Insert(d.warnings, d.doubts, text)
		d.doubts++
		d.remember(text, q)
	}
}
