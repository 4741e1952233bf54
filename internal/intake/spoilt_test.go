package intake

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/report"
	"github.com/parptm/parptm/internal/sheet"
	"github.com/parptm/parptm/internal/testkit"
	"github.com/xuri/excelize/v2"
)

var spoilAll = flag.Bool("spoil-all", false, "spoil each cell of every book in every way")

// spoilings are slips of the hand, and values of another kind.
var spoilings = []func(text string) string{
	func(string) string { return "tbd?" },
	func(text string) string { return text + "q" },
	func(string) string { return "16.03" },
	func(string) string { return "31/02/2027" },
}

// spoilt is some files in which one cell has another text.
type spoilt struct {
	files     []File
	place     notice.Place
	old, text string
	// key is the first cell of its row.
	key string
}

func eachSpoilt(t *testing.T, files []File, visit func(spoilt)) {
	turn := 0
	for at, file := range files {
		opened, err := sheet.Open(file.Name, file.Data, sheet.Options{Bytes: 1 << 20})
		testkit.Check(t, err)
		if opened.Sheets == nil {
			opened.Sheets = []*sheet.Sheet{sheet.CSV(file.Name, opened.Text)}
		}
		for _, s := range opened.Sheets {
			testkit.Check(t, s.Scan(1, func(row sheet.Row) bool {
				for _, c := range row.Cells {
					turn++
					for kind, spoil := range spoilings {
						if !*spoilAll && kind != turn%len(spoilings) {
							continue
						}
						place := notice.Place{File: file.Name, Sheet: s.Name, Row: row.Number, Column: c.Column + 1}
						own := spoilt{slices.Clone(files), place, c.Text, spoil(c.Text), row.Cells[0].Text}
						own.files[at].Data = withCell(t, file, place, own.text)
						visit(own)
					}
				}
				return true
			}))
		}
	}
}

func withCell(t *testing.T, file File, place notice.Place, text string) []byte {
	var out bytes.Buffer
	if place.Sheet != "" {
		book, err := excelize.OpenReader(bytes.NewReader(file.Data))
		testkit.Check(t, err)
		testkit.Check(t, book.SetCellStr(place.Sheet, fmt.Sprint(sheet.ColumnName(place.Column-1), place.Row), text))
		testkit.Check(t, book.Write(&out))
		return out.Bytes()
	}

	var rows [][]string
	testkit.Check(t, sheet.CSV("", string(file.Data)).Scan(1, func(row sheet.Row) bool {
		rows = append(rows, make([][]string, row.Number-len(rows))...)
		rows[row.Number-1] = make([]string, row.Fields)
		for _, c := range row.Cells {
			rows[row.Number-1][c.Column] = c.Text
		}
		return true
	}))
	rows[place.Row-1][place.Column-1] = text
	testkit.Check(t, csv.NewWriter(&out).WriteAll(rows))
	return out.Bytes()
}

// entriesOf has each job, machine, setup and setting of the instance's document.
func entriesOf(t *testing.T, seen Reading) (entries []string) {
	var text bytes.Buffer
	testkit.Check(t, seen.Document.Write(&text))
	var fields map[string]json.RawMessage
	testkit.Check(t, json.Unmarshal(text.Bytes(), &fields))
	for name, value := range fields {
		var array []json.RawMessage
		if json.Unmarshal(value, &array) != nil {
			array = []json.RawMessage{value}
		}
		for _, own := range array {
			entries = append(entries, name+string(own))
		}
	}
	return entries
}

func columnsUsed(seen Reading) (count int) {
	for _, table := range seen.Mapping.Tables {
		for _, c := range table.Columns {
			if c.Role != mapping.Ignore && c.Role != mapping.Attribute {
				count++
			}
		}
	}
	return count
}

// isNamed takes a message about the cell's row, or one that quotes what it held or holds.
func (s spoilt) isNamed(before, after Reading) bool {
	return slices.ContainsFunc(after.Notices, func(n notice.Notice) bool {
		if slices.ContainsFunc(before.Notices, func(old notice.Notice) bool { return old.Message == n.Message }) {
			return false
		}
		at := optional.Value(n.Place)
		inRow := at.File == s.place.File && at.Sheet == s.place.Sheet && at.Row == s.place.Row
		message := strings.ToLower(n.Message)
		return inRow || strings.Contains(message, strings.ToLower(s.text)) ||
			n.Stops && strings.Contains(message, strings.ToLower(s.old))
	})
}

// changesOnlyItself lets one entry go, and those that had the cell's text or its row's key. One number may be many
// jobs' rate.
func (s spoilt) changesOnlyItself(before, after []string) bool {
	gone := slices.DeleteFunc(slices.Clone(before), func(entry string) bool {
		return slices.Contains(after, entry) || strings.Contains(entry, s.old) || strings.Contains(entry, `"`+s.key+`"`)
	})
	return len(gone) <= 1 || tables.IsNumeral(s.text) && tables.IsNumeral(s.old)
}

func TestASpoiltCellIsNamedOrChangesOnlyItsOwnValue(t *testing.T) {
	testkit.SkipIfShort(t)
	monday := time.Date(2027, 3, 22, 0, 0, 0, 0, time.UTC)
	var template bytes.Buffer
	testkit.Check(t, report.Template(&template, monday))
	try := func(files []File, params Params) {
		good := Look(files, params, DefaultLimits)
		testkit.Check(t, good.Err)
		entries := entriesOf(t, good)
		eachSpoilt(t, files, func(s spoilt) {
			seen := Look(s.files, params, DefaultLimits)
			isOwn := seen.Err == nil && (seen.Problem.Fingerprint() == good.Problem.Fingerprint() ||
				columnsUsed(seen) == columnsUsed(good) && s.changesOnlyItself(entries, entriesOf(t, seen)))
			if !isOwn && !s.isNamed(good, seen) {
				t.Errorf("%s: %q in place of %q gives %q", s.place, s.text, s.old, notice.Messages(seen.Notices))
			}
		})
	}

	try([]File{{"template.xlsx", template.Bytes()}}, Params{Start: "2027-03-22T06:00"})
	eachCase(t, func(c fileCase, files []File) {
		if strings.HasPrefix(files[0].Name, "books/") && c.Refused == nil && (*spoilAll || len(files) > 1) {
			try(files, c.params())
		}
	})
}
