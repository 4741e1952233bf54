package intake

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/schedule"
	"github.com/parptm/parptm/internal/testkit"
)

// holds checks that any input gives a fault that users may read, or a problem that can be solved and stored.
func holds(t *testing.T, params Params, files ...File) {
	seen := Look(files, params, Limits{Jobs: 50, Bytes: 1 << 20})
	if seen.Err != nil && fault.KindOf(seen.Err) == fault.Internal {
		t.Fatal(seen.Err)
	}
	if seen.Mapping != nil {
		_, err := mapping.Parse("the proposal", seen.Mapping.JSON())
		testkit.Check(t, err)
	}
	p := seen.Problem
	if p == nil {
		return
	}
	testkit.Check(t, p.Exact().Validate())
	testkit.Check(t, seen.Stored().Write(io.Discard, p))
	order, text := make([]int, len(p.Jobs)), p.Name+strings.Join(slices.Concat(p.Warnings, p.MachineIDs()), "")
	for i, job := range p.Jobs {
		order[i], text = i, text+job.ID+job.Family
	}
	timed, err := schedule.Of(&p.Outline, p.Plan(p.Exact().Dispatch(order)))
	testkit.Check(t, err)
	testkit.Equal(t, "the schedule's objective", timed.Objective, p.Baselines().AsSubmitted)
	testkit.Equal(t, "whether PostgreSQL takes the text", utf8.ValidString(text) && !strings.Contains(text, "\x00"), true)
}

func FuzzRead(f *testing.F) {
	eachCase(f, func(c fileCase, files []File) {
		f.Add(files[0].Data, slices.Concat(files[1:], []File{{}})[0].Data, c.params().Start, "")
	})
	f.Add(
		[]byte(twoJobs),
		[]byte(
			"Days,From,To,Machine\nMon-Fri,06:00,14:00,L1\n\nFrom,To\n2027-03-15,2027-03-16\n\nMachine,Rate,Products\nL1,4,\n",
		),
		"2027-03-15T06:00",
		"weight=due",
	)
	f.Add(testkit.Read(f, testkit.Path("internal/runs/testdata/small/09.json")), []byte{}, "", "")
	asJSON, asWTSDS := generated(f)
	f.Add(asJSON, []byte{}, "", "")
	f.Add(asWTSDS, []byte{}, "", "")
	f.Fuzz(func(t *testing.T, first, second []byte, start, columns string) {
		files := []File{{Data: first}}
		if len(second) > 0 {
			files = append(files, File{Data: second})
		}
		holds(t, Params{Start: start, Columns: columns, Speed: "40"}, files...)
	})
}

func FuzzMapping(f *testing.F) {
	eachCase(f, func(c fileCase, files []File) {
		if seen := Look(files, c.params(), DefaultLimits); seen.Mapping != nil {
			files = append(files, File{}, File{})
			f.Add(seen.Mapping.JSON(), files[0].Data, files[1].Data, files[2].Data, "role:@B=due_date;kind:x=jobs")
		}
	})
	f.Fuzz(func(t *testing.T, saved, first, second, third []byte, answers string) {
		files := slices.DeleteFunc([]File{{Data: first}, {Data: second}, {Data: third}}, func(file File) bool {
			return len(file.Data) == 0
		})
		holds(t, Params{MappingFile: &File{Data: saved}}, files...)
		holds(t, Params{Answers: answers, Start: "2027-03-22"}, files...)
	})
}

// FuzzWorkbook changes a workbook's parts, since a change to its bytes only ever breaks the zip.
func FuzzWorkbook(f *testing.F) {
	names := []string{
		"xl/worksheets/sheet1.xml",
		"xl/sharedStrings.xml",
		"xl/styles.xml",
		"xl/workbook.xml",
		"xl/_rels/workbook.xml.rels",
	}
	eachCase(f, func(_ fileCase, files []File) {
		archive, err := zip.NewReader(bytes.NewReader(files[0].Data), int64(len(files[0].Data)))
		if err != nil {
			return
		}
		part := func(i int) []byte {
			data, _ := fs.ReadFile(archive, names[i])
			return data
		}
		f.Add(part(0), part(1), part(2), part(3), part(4))
	})
	f.Fuzz(func(t *testing.T, cells, texts, styles, book, relations []byte) {
		var packed bytes.Buffer
		archive := zip.NewWriter(&packed)
		for i, data := range [][]byte{cells, texts, styles, book, relations} {
			part, err := archive.CreateHeader(&zip.FileHeader{Name: names[i]})
			testkit.Check(t, err)
			_, err = part.Write(data)
			testkit.Check(t, err)
		}
		testkit.Check(t, archive.Close())
		holds(t, Params{Start: "2027-04-12T06:00"}, File{Data: packed.Bytes()})
	})
}
