package intake

import (
	"cmp"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/benchmark"
	"github.com/parptm/parptm/internal/intake/build"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/jsondoc"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/sheet"
)

// MostFiles is the limit for one instance.
const MostFiles = 256

// source is a whole instance in JSON or a benchmark's text.
type source struct {
	// name is for messages. fileName may be empty.
	name, fileName, text string
	// guessed is set if its encoding was.
	isJSON, guessed bool
}

// openAll finds the files' tables, and returns the file that is a whole instance, if one is.
func (r *reading) openAll(files []File) (whole *source, _ error) {
	if len(files) > MostFiles {
		return nil, fault.New(fault.TooLarge, "there are more than the limit of %d files", MostFiles)
	}
	var taken int64
	options := sheet.Options{Encoding: r.user[document.Encoding], Bytes: r.limits.Bytes, Admit: func(size int64) error {
		taken += size
		if taken > r.limits.Bytes {
			return fault.New(fault.TooLarge, "the files are larger than the limit of %d bytes, once decompressed",
				r.limits.Bytes)
		}
		return r.limits.Take(taken)
	}}

	for index, file := range files {
		own, sheets, err := r.open(file, options, len(files) == 1)
		switch {
		case err != nil:
			return nil, err
		case own != nil && whole != nil:
			return nil, invalid("%s and %s are each a whole instance: send one at a time", whole.name, own.name)
		}
		whole = cmp.Or(own, whole)
		for _, s := range sheets {
			if err := r.findTables(s, index); err != nil {
				return nil, err
			}
		}
	}
	return whole, nil
}

// open returns a whole instance, or sheets.
func (r *reading) open(file File, options sheet.Options, alone bool) (*source, []*sheet.Sheet, error) {
	name := cmp.Or(strings.ToValidUTF8(file.Name, "?"), "the file")
	opened, err := sheet.Open(name, file.Data, options)
	if err != nil || opened.Sheets != nil {
		return nil, opened.Sheets, err
	}
	if opened.IsMarkup() {
		return nil, nil, invalid("%s is XML or HTML, which is no known format: save it as .xlsx or CSV", name)
	}
	if opened.Guessed {
		r.log.Assumef(document.EncodingQuestion, "%s is not Unicode, and was read as windows-1252", notice.Place{File: name})
	}

	start := strings.TrimSpace(opened.Text)
	isJSON := jsondoc.Starts(start)
	if isJSON {
		if grid, err := jsondoc.OSRM(name, opened.Text); grid != nil || err != nil {
			return nil, []*sheet.Sheet{grid}, err
		}
		if table, err := jsondoc.Table(name, opened.Text); table != nil || err != nil {
			return nil, []*sheet.Sheet{table}, err
		}
	}
	if isJSON || benchmark.IsWTSDS(start) || benchmark.IsCVRPLIB(start) || benchmark.IsSolomon(start) ||
		alone && benchmark.IsJobShop(start) {
		return &source{name, file.Name, opened.Text, isJSON, opened.Guessed}, nil, nil
	}
	return nil, []*sheet.Sheet{sheet.CSV(name, opened.Text)}, nil
}

func (r *reading) findTables(s *sheet.Sheet, file int) error {
	isAsked := cell.Fold(s.Name) == cell.Fold(r.params.JobsSheet) || cell.Fold(s.Name) == cell.Fold(r.params.SetupsSheet)
	if s.Hidden && !isAsked && !r.proposer.Wants(s) {
		r.log.Ignoref(notice.UnusedTable, "%s is hidden, and was ignored (choose sheets with jobs_sheet and setups_sheet)",
			notice.Place{File: s.File, Sheet: s.Name})
		return nil
	}
	found, err := tables.Find(s, file, r.proposer, tables.Most-len(r.Tables))
	r.Tables = append(r.Tables, found...)
	return err
}

// ReadORLibrary reads a file of many instances, such as wt40.txt.
func ReadORLibrary(file File) (problems []*problem.Problem, _ error) {
	opened, err := sheet.Open(file.Name, file.Data, sheet.Options{Bytes: DefaultLimits.Bytes})
	if err != nil {
		return nil, err
	}
	var log notice.Log
	all, err := benchmark.ReadORLibrary(file.Name, opened.Text, &log)
	if err != nil {
		return nil, err
	}
	for _, doc := range all {
		p, err := build.Problem(doc, DefaultLimits, &log)
		if err != nil {
			return nil, err
		}
		p.Warnings = []string{}
		problems = append(problems, p)
	}
	return problems, nil
}
