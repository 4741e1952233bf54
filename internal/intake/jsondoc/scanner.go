package jsondoc

import (
	"encoding/json"
	"strings"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/sheet"
)

// scanner walks JSON text without building a tree, which for a large matrix
// would take many times its size. Its first error of syntax sticks.
type scanner struct {
	name, text string
	at         int
	broken     error
}

// peek returns the first byte of the next token, or 0 at the end or after an error.
func (s *scanner) peek() byte {
	for ; s.at < len(s.text) && s.broken == nil; s.at++ {
		c := s.text[s.at]
		if c != ' ' && c != '\n' && c != '\r' && c != '\t' && (c != '/' || !s.skipComment()) {
			return c
		}
	}
	return 0
}

// skipComment stops at a comment's last byte, if one starts here.
func (s *scanner) skipComment() bool {
	rest := s.text[s.at:]
	switch {
	case strings.HasPrefix(rest, "//"):
		line, _ := sheet.CutLine(rest)
		s.at += len(line) - 1
	case strings.HasPrefix(rest, "/*") && strings.Contains(rest[2:], "*/"):
		s.at += strings.Index(rest[2:], "*/") + 3
	default:
		return false
	}
	return true
}

func (s *scanner) fail(expected string) {
	if s.broken != nil {
		return
	}
	before := s.text[:s.at]
	line := 1 + max(strings.Count(before, "\n"), strings.Count(before, "\r"))
	column := s.at - strings.LastIndexAny(before, "\r\n")
	if s.at == len(s.text) {
		s.broken = invalid(
			"%s, line %d, column %d: the JSON ends where %s should be, so it may be truncated",
			s.name,
			line,
			column,
			expected,
		)
		return
	}
	found, _ := sheet.CutLine(s.text[s.at:min(s.at+20, len(s.text))])
	s.broken = invalid(
		"%s, line %d, column %d: invalid JSON: expected %s at %s",
		s.name,
		line,
		column,
		expected,
		fault.Quote(found),
	)
}

func (s *scanner) take(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.at++
	return true
}

// list calls item at each entry between two brackets. item must consume the entry.
func (s *scanner) list(opening, closing byte, item func(index int)) (length int) {
	if !s.take(opening) {
		s.fail(string(opening))
	}
	for s.broken == nil && !s.take(closing) {
		if length > 0 && !s.take(',') {
			s.fail("a comma or " + string(closing))
			break
		}
		// A comma after the last entry can mean nothing else.
		if length > 0 && s.take(closing) {
			break
		}
		item(length)
		length++
	}
	return length
}

// object calls field at the value of each key, of which it refuses repeats.
func (s *scanner) object(field func(key string)) {
	const mostFields = 2 * document.MostMachines
	seen := map[string]bool{}
	s.list('{', '}', func(int) {
		s.peek()
		start, key := s.at, s.string()
		if seen[key] || len(seen) == mostFields {
			s.at = start
			s.fail("no duplicate or further field")
		}
		seen[key] = true
		if !s.take(':') {
			s.fail("a colon")
		}
		if s.broken == nil {
			field(key)
		}
	})
}

func (s *scanner) string() string {
	if s.peek() != '"' {
		s.fail("text in double quotes")
		return ""
	}
	start, plain := s.at, true
	for s.at++; s.at < len(s.text) && s.text[s.at] != '"'; s.at++ {
		plain = plain && s.text[s.at] != '\\' && s.text[s.at] >= ' '
		if s.text[s.at] == '\\' && s.at+1 < len(s.text) {
			s.at++
		}
	}
	if s.at == len(s.text) {
		s.fail("a closing quote")
		return ""
	}
	s.at++
	text := s.text[start+1 : s.at-1]
	if !plain {
		return s.unescape(start)
	}
	return text
}

func (s *scanner) unescape(start int) (text string) {
	if json.Unmarshal([]byte(s.text[start:s.at]), &text) != nil {
		s.at = start
		s.fail("text with valid escapes")
	}
	return text
}

// value consumes any value, and returns it as written. Of an array or an object
// it checks only that it closes.
func (s *scanner) value() string {
	first := s.peek()
	start := s.at
	switch first {
	case '"':
		s.string()
	case '[', '{':
		s.skipNested()
	default:
		for s.broken == nil && s.at < len(s.text) && !endsWord[s.text[s.at]] {
			s.at++
		}
		if s.at == start {
			s.fail("a value")
		}
	}
	return s.text[start:s.at]
}

var endsWord = [256]bool{',': true, '/': true, ']': true, '}': true, ' ': true, '\n': true, '\r': true, '\t': true}

var nests = [256]bool{'"': true, '[': true, ']': true, '{': true, '}': true, '/': true}

func (s *scanner) skipNested() {
	for depth := 0; s.broken == nil; {
		at := s.at
		for at < len(s.text) && !nests[s.text[at]] {
			at++
		}
		s.at = at
		if at < len(s.text) && s.text[at] == '/' {
			s.skipComment()
			s.at++
			continue
		}
		switch s.peek() {
		case 0:
			s.fail("a closing bracket")
		case '"':
			s.string()
		case '[', '{':
			s.at, depth = at+1, depth+1
		default:
			s.at, depth = at+1, depth-1
			if depth == 0 {
				return
			}
		}
	}
}
