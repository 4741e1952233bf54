// Package notice holds what a reader has to tell about some files: their faults, its questions, and all that it
// assumed or left out.
package notice

import (
	"fmt"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/sheet"
)

// Level says how much a notice matters.
type Level string

// The levels, the gravest first.
const (
	Error       Level = "error"
	Question    Level = "question"
	Unsupported Level = "unsupported"
	Assumed     Level = "assumed"
	Ignored     Level = "ignored"
)

// Noun is for a sentence.
func (l Level) Noun() string {
	return map[Level]string{Question: "question", Unsupported: "unsupported rule", Assumed: "assumption"}[l]
}

var levels = []Level{Error, Question, Unsupported, Assumed, Ignored}

// Notice is one thing to tell.
type Notice struct {
	Code    Code
	Level   Level
	Message string
	// Summary is the message without its advice on parameters, if it has any.
	Summary string
	// Stops is set if the files cannot be solved while it stands.
	Stops bool
	// Subject is the column, table or value that it is about.
	Subject string
	Place   *Place
	// Parameter is set if a value other than the choices may settle it.
	Parameter string
	Choices   []Choice
}

// Key is what accepts the notice, in a mapping or an answer.
func (n Notice) Key() string { return strings.TrimSpace(string(n.Code) + " " + n.Subject) }

// Open reports whether the plan may be for another problem than was meant.
func (n Notice) Open() bool { return n.Level != Ignored }

// Acceptable reports whether saving a mapping settles the notice. One that stops needs an answer first.
func (n Notice) Acceptable() bool { return n.Open() && !n.Stops && n.Code != CutShort }

// Recurs reports whether a mapping cannot say how to settle the notice, other than by accepting it.
func (n Notice) Recurs() bool {
	return n.Code == Encoding || n.Code == UnknownWord || n.Code == LeftOut
}

func (n Notice) rank() int {
	if n.Stops {
		return 0
	}
	return slices.Index(levels, n.Level)
}

// Choice is one answer to a question: a value for a parameter.
type Choice struct {
	Label     string
	Parameter string
	Value     string
	// Once is set for an answer about this file's rows, which says nothing of the next file.
	Once bool
}

// Answers is the parameter whose choices add up.
const Answers = "answers"

// Set is a value for a parameter.
func Set(label, parameter, value string) Choice {
	return Choice{Label: label, Parameter: parameter, Value: value}
}

// Answer is one more entry of the answers parameter.
func Answer(label, what, subject, value string) Choice {
	return Set(label, Answers, what+":"+subject+"="+value)
}

// OnlyOnce marks a choice that is not to be remembered.
func (c Choice) OnlyOnce() Choice {
	c.Once = true
	return c
}

// Place is a file, a row or a cell, or else a path in JSON.
type Place struct {
	File  string
	Sheet string
	// Row and Column count from 1.
	Row    int
	Column int
	Path   string
	// Header is that of the cell's column, and Role what that holds.
	Header string
	Role   string
}

// At is a place that has only a name.
func At(path string) Place { return Place{Path: path} }

func (p Place) String() string {
	if p.Path != "" {
		return p.Path
	}
	text := p.File
	if p.Sheet != "" {
		text += fmt.Sprintf(", sheet %q", p.Sheet)
	}
	if p.Row > 0 {
		text += fmt.Sprintf(", row %d", p.Row)
	}
	if p.Column > 0 {
		text += ", column " + sheet.ColumnName(p.Column-1)
	}

	switch {
	case p.Header == "":
		return text
	case p.Role == "" || strings.EqualFold(p.Header, p.Role):
		return fmt.Sprintf("%s (%.60s)", text, p.Header)
	default:
		return fmt.Sprintf("%s (%.60q, the %s)", text, p.Header, p.Role)
	}
}
