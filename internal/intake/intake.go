// Package intake reads instances from the files that people have. Guessing and reading are separate steps:
//
//	files → tables → propose → mapping → read → document → build → problem
//
// JSON and benchmark text go straight to the document. Whatever a step assumes or leaves out becomes a notice.
package intake

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/benchmark"
	"github.com/parptm/parptm/internal/intake/build"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/jsondoc"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/progress"
	"github.com/parptm/parptm/internal/intake/propose"
	"github.com/parptm/parptm/internal/intake/read"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/notice"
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
	ReturnToDepot                    *bool  `json:",omitempty"`
	Answers, Now                     string `json:",omitempty"`
	Strict                           bool   `json:",omitempty"`
	// MappingFile is nil to have a mapping proposed.
	MappingFile *File `json:",omitempty"`
	// Earlier is a plan with times, from which progress may follow, or nil.
	Earlier *api.Schedule `json:"-"`
	// Parent is nil, or the instance that the files change.
	Parent *Parent `json:"-"`
}

// Limits bound what one read may cost.
type Limits = document.Limits

// DefaultLimits are those of the contract.
var DefaultLimits = Limits{Jobs: 20_000, Bytes: 256 << 20}

// Reading is what came of some files.
type Reading struct {
	// Problem and Document are nil if the files cannot be solved as they are.
	Problem  *problem.Problem
	Document *document.Instance
	// Mapping is bound to Tables. It is nil if there are none.
	Mapping *mapping.Mapping
	Tables  []*tables.Table
	Shown   read.Shown
	Notices []notice.Notice
	// Sources is nil unless the problem came from tables.
	Sources *Sources
	// Err is why there is no problem.
	Err error
}

// Read reads one instance from its files, which may come in any order.
func Read(files []File, params Params, limits Limits) (*problem.Problem, error) {
	r := Look(files, params, limits)
	return r.Problem, r.Err
}

// reading is one on its way.
type reading struct {
	Reading
	params Params
	limits Limits
	log    *notice.Log
	// user has the settings of the parameters, the answers and the mapping.
	user     document.Settings
	proposer *propose.Proposer
	// proposed has the notices that stood before any cell was read.
	proposed []notice.Notice
	// inherited are the files of the parent's tables, whose indexes follow those of the new ones.
	inherited []File
}

// Look is Read with all that was understood on the way.
func Look(files []File, params Params, limits Limits) Reading {
	r := &reading{params: params, limits: limits, log: &notice.Log{}}
	err := r.run(files)
	if faults, ok := errors.AsType[*fault.Error](err); ok && faults.Kind == fault.Invalid && !r.log.Failed() {
		for _, message := range faults.Messages {
			r.log.Failf("%s", message)
		}
	}
	r.Notices, r.Err = r.log.Notices(), cmp.Or(err, r.log.Err())
	r.completeMapping()
	if r.Err == nil && params.Strict {
		r.Err = refuseOpen(r.Notices)
	}
	r.completeChoices()

	if r.Err != nil {
		r.Problem, r.Document = nil, nil
	} else {
		r.keepSources(files)
		r.Problem.Notices, r.Problem.Warnings = r.Notices, notice.Messages(r.Notices)
	}
	return r.Reading
}

func (r *reading) run(files []File) error {
	if err := r.takeParams(); err != nil {
		return err
	}
	whole, err := r.openAll(files)
	if err != nil {
		return err
	}

	var d document.Draft
	switch {
	case r.params.Parent != nil:
		d, err = r.readChanges(files, whole)
	case whole == nil:
		d, err = r.readTables(files)
	default:
		d, err = r.readWhole(*whole)
	}
	if err := cmp.Or(err, r.log.Err()); err != nil {
		return err
	}

	if r.params.Earlier != nil {
		progress.Follow(d.Instance, r.params.Earlier, r.log)
	}
	r.Document = d.Instance
	r.Problem, err = build.Problem(d.Instance, r.limits, r.log)
	d.TellOfRounding()
	return err
}

func (r *reading) takeParams() error {
	p := r.params
	hints, err := propose.ParseHints(p.Columns, p.Answers)
	if err != nil {
		return err
	}
	hints.JobsSheet, hints.SetupsSheet = p.JobsSheet, p.SetupsSheet
	r.user = document.Settings{
		document.Now: p.Now, document.Name: p.Name, document.Start: p.Start, document.TimeUnit: p.TimeUnit,
		document.TimeZone:  p.TimeZone,
		document.DateOrder: p.DateOrder, document.DecimalMark: p.DecimalMark, document.Encoding: p.Encoding,
		document.InitialFamily: p.InitialFamily, document.DefaultSetup: p.DefaultSetup, document.Speed: p.Speed,
		document.Depot: p.Depot, document.SetupWeight: p.SetupWeight,
	}.Over(hints.Settings())
	if p.ReturnToDepot != nil {
		r.user[document.ReturnToDepot] = strconv.FormatBool(*p.ReturnToDepot)
	}
	r.log.Accepted = hints.Accepted()

	var base *mapping.Mapping
	if p.MappingFile != nil {
		base, err = mapping.Parse(cmp.Or(p.MappingFile.Name, "the mapping"), p.MappingFile.Data)
		if err != nil {
			return err
		}
		if start := base.Settings[document.Start]; r.user[document.Start] == "" && document.IsFixedStart(start) {
			r.log.Ignoref(notice.Start, "the plan starts at %s on any day, as the mapping says: give start, or write "+
				`"today at 06:00" there`, fault.Quote(start))
		}
		r.user, r.log.Accepted = r.user.Over(base.Settings), slices.Concat(base.Accepted, r.log.Accepted)
	}
	r.proposer = propose.New(hints, base, r.log)
	return checkSettings(r.user)
}

func checkSettings(s document.Settings) error {
	var faults fault.List
	if order := s[document.DateOrder]; order != "" && order != cell.DayFirst && order != cell.MonthFirst {
		faults.Addf("date_order is %s: use dmy or mdy", fault.Quote(order))
	}
	if mark := s[document.DecimalMark]; mark != "" && mark != "point" && mark != "comma" {
		faults.Addf("decimal_mark is %s: use point or comma", fault.Quote(mark))
	}
	if !sheet.KnownEncoding(s[document.Encoding]) {
		faults.Addf("encoding is %s: use a name such as windows-1250 or shift_jis", fault.Quote(s[document.Encoding]))
	}
	return faults.Err()
}

func invalid(format string, args ...any) error { return fault.New(fault.Invalid, format, args...) }

// propose returns all settings, the tables' own too.
func (r *reading) propose(given *document.Instance) document.Settings {
	tables.Refer(r.Tables)
	r.Mapping = r.proposer.Propose(r.Tables, r.user, given)
	r.proposed = r.log.Notices()
	return r.Mapping.Settings.Over(read.Settings(r.Mapping, r.log))
}

func (r *reading) readTables(files []File) (d document.Draft, _ error) {
	if len(r.Tables) == 0 {
		return d, invalid("the files have no cells: send %s", sheet.Formats)
	}
	settings := r.propose(nil)
	orders := slices.Concat(r.Mapping.OfKind(mapping.Jobs), r.Mapping.OfKind(mapping.Operations))
	if len(orders) == 0 && r.log.Failed() {
		return d, nil
	}
	if err := checkSettings(settings); err != nil {
		return d, err
	}

	d, r.Shown = read.Tables(r.Mapping, settings, nil, r.limits, r.log)
	if len(orders) > 0 {
		d.Name = cmp.Or(d.Name, sheet.Stem(files[orders[0].Source.File].Name))
	}
	startAtDepot(d, settings)
	return d, nil
}

func startAtDepot(d document.Draft, settings document.Settings) {
	depot := settings[document.Depot]
	isDepot := func(job document.Job) bool {
		return strings.EqualFold(job.ID, depot) || strings.EqualFold(job.Family, depot)
	}
	if d.Pairs != nil && depot != "" && !slices.ContainsFunc(d.Jobs, isDepot) {
		d.Pairs.StartingAt(depot)
		d.IsTravel = true
	}
}

// readWhole reads JSON or a benchmark's text.
func (r *reading) readWhole(from source) (d document.Draft, err error) {
	settings := r.user
	switch {
	case from.isJSON:
		d, err = jsondoc.Read(from.name, from.text, r.user, r.limits, r.log)
	case len(r.Tables) > 0:
		return d, invalid("%s is a benchmark's text, which is a whole instance: send it alone", from.name)
	case benchmark.IsWTSDS(strings.TrimSpace(from.text)):
		d = document.Begin(r.user, r.log)
		err = benchmark.ReadWTSDS(d, from.name, from.text, r.limits)
	case benchmark.IsCVRPLIB(from.text):
		d = document.Begin(r.user, r.log)
		err = benchmark.ReadCVRPLIB(d, from.name, from.text, r.limits)
	case benchmark.IsSolomon(from.text):
		d = document.Begin(r.user, r.log)
		err = benchmark.ReadSolomon(d, from.name, from.text, r.limits)
	default:
		d = document.Begin(r.user, r.log)
		err = benchmark.ReadJobShop(d, from.name, from.text, r.limits)
	}

	// In a guessed code page, half a character can pass for a backslash.
	if _, isSyntax := errors.AsType[jsondoc.SyntaxError](err); isSyntax {
		r.log = r.log.WithoutFaults()
		if from.guessed {
			r.log.Askf(document.EncodingQuestion.Advising("set its encoding"), "%v; the file is not Unicode", err)
			return d, nil
		}
	}
	if err != nil || r.log.Failed() {
		return d, err
	}

	if len(r.Tables) > 0 {
		settings = r.propose(d.Instance)
		read.Setups(d, r.Mapping, settings, r.limits)
	}
	d.Name = cmp.Or(d.Name, sheet.Stem(from.fileName))
	startAtDepot(d, settings)
	return d, nil
}

func refuseOpen(notices []notice.Notice) error {
	var faults fault.List
	for at, n := range notices {
		if n.Open() {
			notices[at].Stops = true
			faults.Addf("strict is set, and this %s stands: %s", n.Level.Noun(), n.Message)
		}
	}
	return faults.Err()
}

// completeMapping makes it settle what stands, so that the same files pass strict by it. What stopped the proposal
// stays a question.
func (r *reading) completeMapping() {
	if r.Mapping == nil {
		return
	}
	for _, n := range r.Notices {
		proposed := slices.IndexFunc(r.proposed, func(own notice.Notice) bool { return own.Message == n.Message })
		switch {
		case proposed >= 0 && r.proposed[proposed].Stops && n.Level == notice.Question && r.params.MappingFile == nil:
			r.Mapping.Questions = append(r.Mapping.Questions, cmp.Or(n.Summary, n.Message))
		case n.Acceptable() && (proposed < 0 || n.Recurs()):
			r.Mapping.Accepted = append(r.Mapping.Accepted, n.Key())
		}
	}
	r.Mapping.Accepted = slices.Compact(slices.Sorted(slices.Values(r.Mapping.Accepted)))
}

// completeChoices makes each answer's value the whole parameter's.
func (r *reading) completeChoices() {
	for _, n := range r.Notices {
		for at, choice := range n.Choices {
			if choice.Parameter == notice.Answers && r.params.Answers != "" {
				n.Choices[at].Value = r.params.Answers + ";" + choice.Value
			}
		}
	}
}

// Fitting has the names of those of some mappings that find all their tables and columns in the files.
func (r Reading) Fitting(mappings []File) (names []string) {
	for _, file := range mappings {
		if m, err := mapping.Parse(file.Name, file.Data); err == nil && m.Fits(r.Tables) {
			names = append(names, file.Name)
		}
	}
	return names
}
