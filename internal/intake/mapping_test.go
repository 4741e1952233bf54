package intake

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
	"github.com/parptm/parptm/internal/testkit"
)

// eachReadable visits the cases that give a problem.
func eachReadable(t *testing.T, visit func(*testing.T, []File, Reading)) {
	eachCase(t, func(c fileCase, files []File) {
		if seen := Look(files, c.params(), DefaultLimits); seen.Err == nil {
			t.Run(c.Why, func(t *testing.T) { visit(t, files, seen) })
		}
	})
}

func TestASavedMappingSettlesItsFilesUnderAnyNames(t *testing.T) {
	eachReadable(t, func(t *testing.T, files []File, seen Reading) {
		if seen.Mapping == nil || slices.ContainsFunc(seen.Notices,
			func(n notice.Notice) bool { return n.Code == notice.CutShort }) {
			return
		}
		slices.Reverse(files)
		if !strings.Contains(string(seen.Mapping.JSON()), `"file":`) {
			for at := range files {
				files[at].Name = fmt.Sprint("export ", at)
			}
		}
		p, err := Read(files, Params{MappingFile: &File{Data: seen.Mapping.JSON()}, Strict: true}, DefaultLimits)
		testkit.Check(t, err)
		testkit.Equal(t, "the fingerprint", p.Fingerprint(), seen.Problem.Fingerprint())
	})
}

func TestTheDocumentIsTheSameInstance(t *testing.T) {
	eachReadable(t, func(t *testing.T, _ []File, seen Reading) {
		for name, stored := range map[string]StoredDocument{"as it is stored": seen.Stored(), "without a document": {}} {
			if stored.JSON == nil && (seen.Problem.Shop() != nil || seen.Problem.Fleet() != nil) {
				continue
			}
			var text bytes.Buffer
			testkit.Check(t, stored.Write(&text, seen.Problem))
			p, err := Read([]File{{Data: text.Bytes()}}, Params{}, DefaultLimits)
			testkit.Check(t, err)
			testkit.Equal(t, "the fingerprint "+name, p.Fingerprint(), seen.Problem.Fingerprint())
			testkit.Equal(t, "the unit "+name, p.Unit, seen.Problem.Unit)
		}
	})
}

func TestEveryFilledCellIsUsedCarriedOrToldOf(t *testing.T) {
	eachReadable(t, func(t *testing.T, _ []File, seen Reading) {
		if seen.Mapping == nil {
			return
		}
		told := strings.Join(seen.Problem.Warnings, "\n")
		sheets := map[*sheet.Sheet]bool{}
		for _, table := range seen.Tables {
			sheets[table.Sheet] = true
		}
		for s := range sheets {
			testkit.Check(t, s.Scan(1, func(row sheet.Row) bool {
				for _, c := range row.Cells {
					if !isCovered(seen.Mapping, s, row.Number, c, told) {
						t.Errorf("%s, row %d: %q went missing, with these notices:\n%s", s, row.Number, c.Text, told)
					}
				}
				return true
			}))
		}
	})
}

func isCovered(m *mapping.Mapping, s *sheet.Sheet, row int, c sheet.Cell, told string) bool {
	for _, table := range m.Tables {
		source, column := table.Source, c.Column
		inside := row >= source.Top && row <= source.Bottom && column >= source.Left && column <= source.Right
		if source.Sheet != s || !inside && !slices.Contains(source.Captions, c.Text) {
			continue
		}
		if table.Sideways {
			row, column = column+1, row-1
		}
		at := slices.IndexFunc(table.Columns, func(own *mapping.Column) bool { return own.Index == column })
		switch {
		case table.Kind == mapping.Ignored || !inside || row < table.HeaderRow:
			return strings.Contains(told, source.Place().String())
		case at < 0 && table.Columns != nil:
			return strings.Contains(told, "column "+sheet.ColumnName(column))
		case at >= 0 && table.Columns[at].Role == mapping.Ignore:
			return strings.Contains(told, cmp.Or(table.Columns[at].Header, "column "+sheet.ColumnName(column)))
		}
		return true
	}
	return false
}

const export = "Auftrag;Takes;Termin;Status\nA;90;60;Freigegeben\nB;30;20;Freigegeben\nC;5;5;Storniert\n"

func TestAMappingNamesWhatChangedInTheNextExport(t *testing.T) {
	saved := Look([]File{{Data: []byte(export)}}, Params{Answers: "role:Takes=processing_time"},
		DefaultLimits).Mapping.JSON()
	for name, c := range map[string]struct{ old, next, want string }{
		"the same":          {"", "", "=70."},
		"a title":           {"Auftrag", "Datum:;03/04/2027\nAuftrag", "=70."},
		"a column is gone":  {"Takes", "Lasts", `error|no column "Takes"`},
		"a harmless column": {"Status\n", "Status;Kunde\n", `=70.|the mapping lacks: "Kunde"`},
		"a new rule": {"Status\nA;90;60;Freigegeben", "Status;Ready at\nA;90;60;Freigegeben;5",
			`error|strict|"Ready at"`},
		"a new status": {"Storniert", "XY7", `error|strict|row 4|"XY7"`},
	} {
		files := []File{{Data: []byte(strings.Replace(export, c.old, c.next, 1))}}
		p, err := Read(files, Params{MappingFile: &File{Data: saved}, Strict: true}, DefaultLimits)
		t.Run(name, func(t *testing.T) { testkit.Contains(t, optimum(t, p, err), strings.Split(c.want, "|")...) })
	}
}

func TestABadMappingIsRefusedByName(t *testing.T) {
	const table = `{"version": 1, "tables": [{"kind": "jobs", "columns": [%s]}]}`
	for text, want := range map[string]string{
		`{"version": 2, "tables": []}`:                 "version is 2",
		`{"version": 1, "tabels": []}`:                 `unknown field "tabels"`,
		`{"version": 1, "settings": {"begin": "now"}}`: `unknown setting "begin"`,
		fmt.Sprintf(table, `{"header": "A", "role": "du"}`): `tables[0].columns[0].role is ` +
			`"du"`,
		fmt.Sprintf(table, `{"header": "Z", "role": "id"}`): `lack a table that the ` +
			`mapping names`,
		fmt.Sprintf(table, `{"header": "A", "role": "id"}, {"header": "B", "role": "id"}`): "an earlier column is the id too",
	} {
		_, err := Read([]File{{Data: []byte(twoJobs)}}, Params{MappingFile: &File{Data: []byte(text)}}, DefaultLimits)
		testkit.Contains(t, fmt.Sprint(err), want)
	}
}
