// Package intake reads instances from the files that people have, and names the
// place and the cause of whatever it cannot read.
package intake

import (
	"bytes"
	"cmp"
	"path"
	"strings"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
)

// File is one upload. Its name is for messages and never decides the format.
type File struct {
	Name string
	Data []byte
}

// Params say what a file cannot, and override what it does. All may be empty.
type Params struct {
	Name, Start, TimeUnit, TimeZone  string
	DateOrder, DecimalMark, Encoding string
	InitialFamily, DefaultSetup      string
	Columns, JobsSheet, SetupsSheet  string
}

// Limits bound what one read may cost.
type Limits struct {
	Jobs int
	// Bytes applies after decompression.
	Bytes int64
	// Admit, if not nil, is asked before more than LargeBytes are taken.
	Admit func() error
}

// LargeBytes is the memory from which a read counts as large.
const LargeBytes = 8 << 20

// DefaultLimits are those of the contract.
var DefaultLimits = Limits{Jobs: 5000, Bytes: 256 << 20}

func (l Limits) admit(size int64) error {
	if l.Admit == nil || size <= LargeBytes {
		return nil
	}
	return l.Admit()
}

func (l Limits) tooManyJobs(place string) error {
	return fault.New(fault.TooLarge, "%s has more than the limit of %d jobs", place, l.Jobs)
}

func invalid(format string, args ...any) error { return fault.New(fault.Invalid, format, args...) }

// Read reads one instance. The setups are nil if they have no file of their own.
func Read(jobs File, setups *File, params Params, limits Limits) (*problem.Problem, error) {
	d := &draft{params: params, limits: limits, fileName: jobs.Name}
	if err := params.check(); err != nil {
		return nil, err
	}
	main, err := d.open(jobs)
	if err != nil {
		return nil, err
	}
	var setupTables []*table
	if setups != nil {
		second, err := d.open(File{cmp.Or(setups.Name, "setups"), setups.Data})
		if err != nil {
			return nil, err
		}
		if setupTables = second.tables; setupTables == nil || main.format == formatWTSDS {
			return nil, invalid("%s: a file of setups must be a table (CSV or xlsx), beside jobs in a table or in JSON", second.name)
		}
	}
	switch main.format {
	case formatJSON:
		err = d.readJSON(main, setupTables)
	case formatWTSDS:
		err = d.readWTSDS(main)
	case formatTables:
		err = d.readTables(main.tables, setupTables)
	}
	if err != nil {
		return nil, err
	}
	return d.finish()
}

func (p Params) check() error {
	var faults fault.List
	if p.DateOrder != "" && p.DateOrder != dayFirst && p.DateOrder != monthFirst {
		faults.Addf("date_order is %s: use dmy or mdy", fault.Quote(p.DateOrder))
	}
	if p.DecimalMark != "" && p.DecimalMark != "point" && p.DecimalMark != "comma" {
		faults.Addf("decimal_mark is %s: use point or comma", fault.Quote(p.DecimalMark))
	}
	if _, known := codePage(p.Encoding); !known {
		faults.Addf("encoding is %s: use a name such as windows-1250 or shift_jis", fault.Quote(p.Encoding))
	}
	return faults.Err()
}

type format int

const (
	formatJSON format = iota
	formatWTSDS
	formatTables
)

// source is a file, unpacked and told apart by its content.
type source struct {
	name   string
	format format
	text   string
	tables []*table
}

func (d *draft) open(file File) (source, error) {
	s := source{name: cmp.Or(file.Name, "the file"), format: formatTables}
	data, err := unpack(s.name, file.Data, d.limits)
	if err != nil {
		return s, err
	}
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		s.tables, err = d.openWorkbook(s.name, data)
		return s, err
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return s, invalid("%s is an old .xls workbook, or has a password: save it as .xlsx or CSV, without one", s.name)
	}
	if s.text, err = d.decode(s.name, data); err != nil {
		return s, err
	}
	switch start := strings.TrimSpace(s.text); {
	case start == "":
		return s, invalid("%s is empty: send JSON, wtsds text, CSV or xlsx", s.name)
	case looksLikeJSON(start):
		s.format = formatJSON
	case looksLikeWTSDS(start):
		s.format = formatWTSDS
	default:
		s.tables = []*table{openCSV(s.name, s.text)}
	}
	return s, nil
}

// stem is a file's name without its folder and endings.
func stem(name string) string {
	if name == "" {
		return ""
	}
	name = strings.TrimSuffix(path.Base(strings.ReplaceAll(name, `\`, "/")), ".gz")
	return strings.ToValidUTF8(strings.TrimSuffix(name, path.Ext(name)), "?")
}
