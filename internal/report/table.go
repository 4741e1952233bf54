package report

import (
	"bufio"
	"encoding/csv"
	"io"
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// Kind says how a column's cells are aligned and typed.
type Kind int

// The kinds of column.
const (
	Text Kind = iota
	Number
	date
	shortDate
	minuteDate
	prose
	link
)

// Column heads a column.
type Column struct {
	Name string
	Kind Kind
}

// Table has a cell for each column in each row.
type Table struct {
	Columns []Column
	Rows    [][]string
}

// Float writes a number in full, and nil as an empty cell.
func Float(value *float64) string {
	if value == nil {
		return ""
	}
	return strconv.FormatFloat(*value, 'f', -1, 64)
}

// lines returns the header, and the rows with each text passed through clean.
func (t Table) lines(clean func(string) string) [][]string {
	lines := make([][]string, 1+len(t.Rows))
	for at, column := range t.Columns {
		lines[0] = append(lines[0], clean(column.Name))
		for i, row := range t.Rows {
			cell := row[at]
			if column.Kind == Text || column.Kind == prose {
				cell = clean(cell)
			}
			lines[i+1] = append(lines[i+1], cell)
		}
	}
	return lines
}

// CSV writes the table so that no text runs as a formula.
func (t Table) CSV(w io.Writer) error {
	lines := t.lines(inert)
	// Excel reads UTF-8 only after a byte order mark, which plain ASCII is better without.
	for _, line := range lines {
		if strings.ContainsFunc(strings.Join(line, ""), func(r rune) bool { return r > unicode.MaxASCII }) {
			if _, err := io.WriteString(w, "\ufeff"); err != nil {
				return err
			}
			break
		}
	}
	return csv.NewWriter(w).WriteAll(lines)
}

func inert(text string) string {
	if trimmed := strings.TrimLeft(text, " "); trimmed != "" && strings.ContainsRune("=+-@\t\r\n", rune(trimmed[0])) {
		return "'" + text
	}
	return text
}

// printable keeps a user's text from steering a terminal or breaking a line.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// Print writes the table in aligned columns.
func (t Table) Print(w io.Writer) error {
	lines, widths := t.lines(printable), make([]int, len(t.Columns))
	for _, line := range lines {
		for at, cell := range line {
			widths[at] = max(widths[at], uniseg.StringWidth(cell))
		}
	}
	out := bufio.NewWriter(w)
	for _, line := range lines {
		for at, cell := range line {
			padding := strings.Repeat(" ", widths[at]-uniseg.StringWidth(cell))
			line[at] = cell + padding
			if t.Columns[at].Kind == Number {
				line[at] = padding + cell
			}
		}
		_, _ = out.WriteString(strings.TrimRight(strings.Join(line, "  "), " ") + "\n") // Flush reports it
	}
	return out.Flush()
}
