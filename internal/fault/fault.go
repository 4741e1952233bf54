// Package fault holds the errors that are meant for users to read. Any other
// error is only logged.
package fault

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Kind says whose turn it is, and maps to an HTTP status and an exit code.
type Kind int

// The kinds of fault.
const (
	Internal Kind = iota
	Invalid
	TooLarge
	NotFound
	Conflict
	KeyReused
	Busy
	Unavailable
	Unauthorized
	Forbidden
	WrongMethod
	TooSlow
)

// Error is one or more faults of a kind.
type Error struct {
	Kind     Kind
	Messages []string
}

func (e *Error) Error() string { return strings.Join(e.Messages, "; ") }

// New formats one fault.
func New(kind Kind, format string, args ...any) error {
	return &Error{kind, []string{fmt.Sprintf(format, args...)}}
}

// KindOf returns Internal for an error that is not meant for users.
func KindOf(err error) Kind {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Kind
	}
	return Internal
}

const mostListed = 20

// List collects faults of input, so that a user can mend several at once.
type List struct{ messages []string }

// Addf adds a fault, unless the list is full.
func (l *List) Addf(format string, args ...any) {
	if !l.Full() {
		l.messages = append(l.messages, fmt.Sprintf(format, args...))
	}
}

// Full reports that looking for more faults is pointless.
func (l *List) Full() bool { return len(l.messages) >= mostListed }

// Err returns nil for an empty list.
func (l *List) Err() error {
	switch {
	case len(l.messages) == 0:
		return nil
	case l.Full():
		return &Error{Invalid, append(l.messages, "there may be more")}
	default:
		return &Error{Invalid, l.messages}
	}
}

// Quote shows a user's text in a message, cut short if it is long.
func Quote(text string) string {
	const longest = 60
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return strconv.Quote(text)
}

// Some lists the first few of a user's texts.
func Some(texts []string) string {
	var quoted []string
	for _, text := range texts[:min(len(texts), mostListed)] {
		quoted = append(quoted, Quote(text))
	}
	if more := len(texts) - mostListed; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(quoted, ", "), more)
	}
	return strings.Join(quoted, ", ")
}
