package sheet

import (
	"strings"
)

// csvFile splits delimited text. Unlike encoding/csv it keeps the row numbers that a
// spreadsheet shows, allows spaces around quotes, and copies nothing.
type csvFile struct {
	name, text string
	delimiter  byte
	// marks has the offset of every markEvery-th row so far, so that a scan can start there.
	marks *[]int
}

const markEvery = 16

// CSV reads text as one sheet.
func CSV(name, text string) *Sheet {
	f := csvFile{name: name, text: text}
	line, rest := CutLine(text)
	if hint := strings.ToLower(strings.Trim(line, `"`)); len(hint) == len("sep=;") && strings.HasPrefix(hint, "sep=") {
		f.text, f.delimiter = rest, hint[len("sep=")]
	} else {
		f.delimiter = f.guessDelimiter()
	}
	f.marks = new([]int)
	unended := !strings.HasSuffix(text, "\n") && !strings.HasSuffix(text, "\r")
	return &Sheet{File: name, Scan: f.scan, Semicolons: f.delimiter == ';', Unended: unended}
}

// guessDelimiter takes the one that splits the most rows alike. A tie goes
// against the comma, which is also a decimal mark.
func (f csvFile) guessDelimiter() byte {
	best, bestScore := byte(','), 0
	for _, f.delimiter = range []byte{'\t', ';', '|', ','} {
		widths, rows := map[int]int{}, 0
		f.marks = new([]int)
		_ = f.scan(1, func(r Row) bool {
			if last := r.Cells[len(r.Cells)-1].Column; last > 0 {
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

func (f csvFile) scan(from int, yield func(Row) bool) error {
	r, rest := Row{}, f.text
	if mark := min((from-1)/markEvery, len(*f.marks)-1); mark > 0 {
		r.Number, rest = mark*markEvery, f.text[(*f.marks)[mark]:]
	}
	for rest != "" {
		if r.Number == len(*f.marks)*markEvery {
			*f.marks = append(*f.marks, len(f.text)-len(rest))
		}
		r.Number, r.Cells = r.Number+1, r.Cells[:0]
		for column, more := 0, true; more; column++ {
			text, after, closed := f.field(rest)
			if !closed {
				return invalid(
					"%s, row %d, column %s: a quote is never closed, so the file may be truncated",
					f.name,
					r.Number,
					ColumnName(column),
				)
			}
			text = trim(text)
			if text != "" {
				if column >= mostColumns {
					return invalid("%s, row %d has more than %d columns", f.name, r.Number, mostColumns)
				}
				r.Cells = append(r.Cells, textCell(column, text))
			}
			r.Fields = column + 1
			more = after != "" && after[0] == f.delimiter
			if more {
				rest = after[1:]
			} else {
				_, rest = CutLine(after)
			}
		}
		if len(r.Cells) > 0 && r.Number >= from && !yield(r) {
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
			end += next + 1
			if !strings.HasPrefix(text[end:], `"`) {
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
