package intake

import (
	"strings"
)

// csvFile splits delimited text. Unlike encoding/csv it keeps the row numbers that a
// spreadsheet shows, allows spaces around quotes, and copies nothing.
type csvFile struct {
	name, text string
	delimiter  byte
}

func openCSV(name, text string) *table {
	f := csvFile{name: name, text: text}
	if hint, rest := cutLine(text); len(strings.Trim(hint, `"`)) == len("sep=;") && strings.HasPrefix(strings.ToLower(strings.Trim(hint, `"`)), "sep=") {
		f.text, f.delimiter = rest, strings.Trim(hint, `"`)[len("sep=")]
	} else {
		f.delimiter = f.guessDelimiter()
	}
	return &table{file: name, scan: f.scan, europeanLayout: f.delimiter == ';'}
}

// guessDelimiter takes the one that splits the most rows alike. A tie goes
// against the comma, which is also a decimal mark.
func (f csvFile) guessDelimiter() byte {
	best, bestScore := byte(','), 0
	for _, f.delimiter = range []byte{'\t', ';', '|', ','} {
		widths, rows := map[int]int{}, 0
		_ = f.scan(func(r row) bool {
			if last := r.cells[len(r.cells)-1].column; last > 0 {
				widths[last]++
			}
			rows++
			return rows < 50
		})
		split, alike := 0, 0
		for _, count := range widths {
			split, alike = split+count, max(alike, count)
		}
		if score := split*100 + alike; split > bestScore/100 || f.delimiter != ',' && score > bestScore {
			best, bestScore = f.delimiter, score
		}
	}
	return best
}

func (f csvFile) scan(yield func(row) bool) error {
	var r row
	for rest := f.text; rest != ""; {
		r.number, r.cells = r.number+1, r.cells[:0]
		for column, more := 0, true; more; column++ {
			text, after, closed := f.field(rest)
			if !closed {
				return invalid("%s, row %d, column %s: a quote is never closed, so the file may be truncated", f.name, r.number, columnName(column))
			}
			if text = trim(text); text != "" {
				if column >= mostColumns {
					return invalid("%s, row %d has more than %d columns", f.name, r.number, mostColumns)
				}
				r.cells = append(r.cells, cell{column: column, text: text})
			}
			if more = after != "" && after[0] == f.delimiter; more {
				rest = after[1:]
			} else {
				_, rest = cutLine(after)
			}
		}
		if len(r.cells) > 0 && !yield(r) {
			break
		}
	}
	return nil
}

// field returns the first field, and what follows it from its delimiter or line end on.
func (f csvFile) field(text string) (field, rest string, closed bool) {
	text = strings.TrimLeft(text, " ")
	// Exports write ="007" to keep a spreadsheet from dropping the zeros.
	if strings.HasPrefix(text, `="`) {
		text = text[1:]
	}
	if strings.HasPrefix(text, `"`) {
		end := 1
		for {
			next := strings.IndexByte(text[end:], '"')
			if next < 0 {
				return "", "", false
			}
			if end += next + 1; !strings.HasPrefix(text[end:], `"`) {
				break
			}
			end++
		}
		field, text = strings.ReplaceAll(text[1:end-1], `""`, `"`), text[end:]
	}
	end := 0
	for end < len(text) && text[end] != f.delimiter && text[end] != '\n' && text[end] != '\r' {
		end++
	}
	return field + text[:end], text[end:], true
}
