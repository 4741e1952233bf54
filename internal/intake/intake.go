// Package intake reads instances from the files that people have, and names the
// place and the cause of whatever it cannot read. Sheets become tables, their
// columns get roles, and the problem is built from those. JSON and benchmark
// text go straight to the last step.
package intake

import (
	"cmp"
	"path"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/sheet"
)

// File is one upload. Its name never decides the format.
type File struct {
	Name string
	Data []byte
}

// Params say what a file cannot, and override what it does. All may be empty.
// Their JSON is part of stored idempotency keys, so new ones are left out of it when empty.
type Params struct {
	Name, Start, TimeUnit, TimeZone  string
	DateOrder, DecimalMark, Encoding string
	InitialFamily, DefaultSetup      string
	Columns, JobsSheet, SetupsSheet  string
	Speed, Depot, SetupWeight        string `json:",omitempty"`
}

// Limits bound what one read may cost.
type Limits struct {
	Jobs int
	// Bytes applies after decompression, to all files together.
	Bytes int64
	// Admit, if not nil, is asked before more than LargeBytes are taken.
	Admit func() error
}

// LargeBytes is the memory from which a read counts as large.
const LargeBytes = 8 << 20

// MostFiles is the limit for one instance.
const MostFiles = 256

// DefaultLimits are those of the contract.
var DefaultLimits = Limits{Jobs: 20_000, Bytes: 256 << 20}

func (l Limits) admit(size int64) error {
	if l.Admit == nil || size <= LargeBytes {
		return nil
	}
	return l.Admit()
}

func (l Limits) tooManyJobs(place string) error {
	return fault.New(fault.TooLarge, "%s has more than the limit of %d jobs or operations", place, l.Jobs)
}

// tooManyForMatrix returns nil for up to the limit.
func tooManyForMatrix(place, what string, count int) error {
	if count <= problem.MostMatrixJobs {
		return nil
	}
	return fault.New(
		fault.TooLarge, "%s has more than the limit of %d %s for setups by pair", place, problem.MostMatrixJobs, what,
	)
}

func invalid(format string, args ...any) error { return fault.New(fault.Invalid, format, args...) }

// Read reads one instance from its files, which may come in any order.
func Read(files []File, params Params, limits Limits) (*problem.Problem, error) {
	_, p, err := read(files, params, limits)
	return p, err
}

func read(files []File, params Params, limits Limits) (*draft, *problem.Problem, error) {
	d := &draft{params: params, limits: limits}
	p, err := d.readFiles(files)
	if d.isJSON && d.contradicts {
		// In JSON, families that differ only in case may have setups of their own.
		exact := &draft{params: params, limits: limits, exactNames: true}
		if p, err := exact.readFiles(files); err == nil {
			return exact, p, nil
		}
	}
	return d, p, err
}

func (d *draft) readFiles(files []File) (p *problem.Problem, err error) {
	if err := d.params.check(); err != nil {
		return nil, err
	}
	d.columns, err = parseColumns(d.params.Columns)
	if err != nil {
		return nil, err
	}
	main, err := d.openAll(files)
	switch {
	case err != nil:
	case main == nil:
		err = d.readTables()
	case main.isJSON:
		d.fileName, d.isJSON = main.fileName, true
		err = d.readJSON(*main)
	case len(d.tables) > 0:
		err = invalid("%s is a benchmark's text, which is a whole instance: send it alone", main.name)
	case looksLikeWTSDS(strings.TrimSpace(main.text)):
		d.fileName = main.fileName
		err = d.readWTSDS(*main)
	default:
		d.fileName = main.fileName
		err = d.readJobShop(*main)
	}
	if err != nil {
		return nil, err
	}
	return d.finish()
}

func (p Params) check() error {
	var faults fault.List
	if p.DateOrder != "" && p.DateOrder != cell.DayFirst && p.DateOrder != cell.MonthFirst {
		faults.Addf("date_order is %s: use dmy or mdy", fault.Quote(p.DateOrder))
	}
	if p.DecimalMark != "" && p.DecimalMark != "point" && p.DecimalMark != "comma" {
		faults.Addf("decimal_mark is %s: use point or comma", fault.Quote(p.DecimalMark))
	}
	if !sheet.KnownEncoding(p.Encoding) {
		faults.Addf("encoding is %s: use a name such as windows-1250 or shift_jis", fault.Quote(p.Encoding))
	}
	return faults.Err()
}

// source is a whole instance in JSON or a benchmark's text.
type source struct {
	// name is for messages. fileName may be empty.
	name, fileName, text string
	isJSON               bool
}

// openAll finds the files' tables, and returns the file that is a whole instance, if one is.
func (d *draft) openAll(files []File) (main *source, err error) {
	if len(files) > MostFiles {
		return nil, fault.New(fault.TooLarge, "there are more than the limit of %d files", MostFiles)
	}
	var taken int64
	admit := func(size int64) error {
		taken += size
		if taken > d.limits.Bytes {
			return fault.New(
				fault.TooLarge,
				"the files are larger than the limit of %d bytes, once decompressed",
				d.limits.Bytes,
			)
		}
		return d.limits.admit(taken)
	}
	for index, file := range files {
		name := cmp.Or(strings.ToValidUTF8(file.Name, "?"), "the file")
		opened, err := sheet.Open(
			name,
			file.Data,
			sheet.Options{Encoding: d.params.Encoding, Bytes: d.limits.Bytes, Admit: admit},
		)
		if err != nil {
			return nil, err
		}
		if opened.Guessed {
			d.guessedEncoding = true
			d.assumef(
				encodingQuestion,
				"%s is not Unicode, and was read as windows-1252: if names look wrong, set encoding",
				name,
			)
		}
		start := strings.TrimSpace(opened.Text)
		if isJSON := looksLikeJSON(start); isJSON || looksLikeWTSDS(start) || len(files) == 1 && LooksLikeJobShop(start) {
			if main != nil {
				return nil, invalid("%s and %s are each a whole instance: send one at a time", main.name, name)
			}
			main = &source{name, file.Name, opened.Text, isJSON}
			continue
		}
		if opened.Sheets == nil {
			opened.Sheets = []*sheet.Sheet{sheet.CSV(name, opened.Text)}
		}
		for _, s := range opened.Sheets {
			if err := d.findTables(s, index, file.Name); err != nil {
				return nil, err
			}
		}
	}
	return main, nil
}

// stem is a file's name without its folder and endings.
func stem(name string) string {
	if name == "" {
		return ""
	}
	name = strings.TrimSuffix(path.Base(strings.ReplaceAll(name, `\`, "/")), ".gz")
	return strings.ToValidUTF8(strings.TrimSuffix(name, path.Ext(name)), "?")
}
