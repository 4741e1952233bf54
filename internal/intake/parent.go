package intake

import (
	"bytes"
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/intake/change"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/jsondoc"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/progress"
	"github.com/parptm/parptm/internal/intake/propose"
	"github.com/parptm/parptm/internal/intake/read"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

// Parent is an instance that is planned again.
type Parent struct {
	// JSON is its whole document.
	JSON      []byte
	ShownUnit problem.Unit
	// Sources may be nil.
	Sources *Sources
}

// AsParent takes a reading that has a problem.
func (r Reading) AsParent() (*Parent, error) { return r.Stored().AsParent(r.Problem) }

// AsParent needs the problem's setups only if NeedsProblem.
func (s StoredDocument) AsParent(p *problem.Problem) (*Parent, error) {
	var text bytes.Buffer
	err := s.Write(&text, p)
	return &Parent{text.Bytes(), p.ShownUnit, s.Sources}, err
}

// WithJob returns the parent's problem with one more job, which comes last. outline is the parent's.
func (p *Parent) WithJob(text []byte, outline *problem.Outline, limits Limits) (*problem.Problem, error) {
	var job map[string]json.RawMessage
	if err := json.Unmarshal(text, &job); err != nil || job == nil {
		return nil, invalid(`the body is not one job in JSON, such as {"family": "Nut", "processing_time": 40}`)
	}
	if job["status"] != nil || job["remove"] != nil {
		return nil, invalid("a job that is to be promised has no status, and no remove")
	}
	if job["id"] == nil {
		job["id"] = json.RawMessage(`"the promised job"`)
	}
	changes, _ := json.Marshal(map[string][]map[string]json.RawMessage{"jobs": {job}}) // its parts were read as JSON
	grown, err := Read([]File{{"the job", changes}}, Params{Parent: p}, limits)
	if err == nil && len(grown.Orders()) != len(outline.Orders())+1 {
		return nil, invalid("the job %s is in the instance already, or is after one that is held: give a new id", job["id"])
	}
	return grown, err
}

// readChanges reads changes in JSON, or tables that replace the parent's.
func (r *reading) readChanges(files []File, changes *source) (d document.Draft, err error) {
	parent := r.params.Parent
	switch {
	case changes != nil && (!changes.isJSON || len(r.Tables) > 0):
		return d, invalid("send changes in JSON, or tables, but not both, and no benchmark's text")
	case r.user[document.TimeUnit] != "":
		return d, invalid("time_unit cannot change when a run is planned again, since the earlier numbers are in it")
	case changes != nil:
		d, err = r.merge(parent, *changes)
	case len(r.Tables) > 0:
		d, err = r.replaceTables(parent, len(files))
	default:
		d, err = r.merge(parent, source{text: "{}"})
	}
	if d.Instance != nil {
		d.ShownUnit = cmp.Or(d.ShownUnit, parent.ShownUnit)
	}
	return d, err
}

func (r *reading) readParent(text []byte, given document.Settings, log *notice.Log) (document.Draft, error) {
	d, err := jsondoc.Read("the changed instance", string(text), given, r.limits, log)
	return d, cmp.Or(err, log.Err())
}

func (r *reading) merge(parent *Parent, from source) (d document.Draft, _ error) {
	changes, err := change.Parse(cmp.Or(from.name, "the changes"), from.text)
	if err != nil {
		return d, err
	}
	text := parent.JSON
	if movesOn := changes.MovesOn() || r.user[document.Now] != ""; movesOn || len(changes.Units()) > 0 {
		before, err := r.readParent(text, nil, &notice.Log{})
		if err != nil {
			return d, err
		}
		for _, id := range changes.Units() {
			before.Separate(id)
		}
		if movesOn && r.params.Earlier != nil {
			progress.Forget(before.Instance)
		}
		var written bytes.Buffer
		_ = before.Write(&written) // a buffer takes all
		text = written.Bytes()
	}

	text, err = changes.ApplyTo(text)
	if err != nil {
		return d, err
	}
	return r.readParent(text, r.user, r.log)
}

// sameKind is true of two tables of which one replaces the other.
func sameKind(a, b mapping.Kind) bool {
	isSetups := func(kind mapping.Kind) bool { return kind == mapping.SetupGrid || kind == mapping.SetupList }
	return a == b || isSetups(a) && isSetups(b)
}

func (r *reading) replaceTables(parent *Parent, files int) (d document.Draft, err error) {
	before, err := r.readParent(parent.JSON, r.user, &notice.Log{})
	if err != nil {
		return d, err
	}
	if r.user[document.Now] != "" && r.params.Earlier != nil {
		progress.Forget(before.Instance)
	}
	if err := r.addParentsTables(cmp.Or(parent.Sources, &Sources{}), files); err != nil {
		return d, err
	}

	r.proposer.Plant = before.Instance
	settings := r.propose(nil).Over(before.Settings())
	settings[document.TimeUnit] = string(before.Unit)
	if err := checkSettings(settings); err != nil {
		return d, err
	}
	d, r.Shown = read.Tables(r.Mapping, settings, before.Instance, r.limits, r.log)
	startAtDepot(d, settings)

	isNew := func(kinds ...mapping.Kind) bool {
		return slices.ContainsFunc(r.Mapping.OfKind(kinds...), func(t *mapping.Table) bool { return t.Source.File < files })
	}
	change.Keep(d.Instance, before.Instance, isNew)
	return d, nil
}

// addParentsTables also chooses how to read them all: by the parent's mapping, if that fits the new ones.
func (r *reading) addParentsTables(sources *Sources, files int) error {
	saved, err := mapping.Parse("the earlier run's mapping", sources.Mapping)
	if err != nil {
		saved = &mapping.Mapping{}
	}
	tables.Refer(r.Tables)
	var kinds []mapping.Kind
	fits := true
	for _, t := range r.Tables {
		kinds = append(kinds, cmp.Or(saved.For(t), r.proposer.KindOf(t)))
		// Today's export may have gained columns for progress, which a proposal is made anew to take in.
		fits = fits && saved.For(t) != "" && (sources.Given || saved.Covers(t))
	}
	replaced := func(kind mapping.Kind) bool {
		return slices.ContainsFunc(kinds, func(own mapping.Kind) bool { return sameKind(own, kind) })
	}
	if err := r.inherit(sources, replaced, files); err != nil || r.params.MappingFile != nil {
		return err
	}

	// The document has the start, and what else may have changed since.
	for name := range (&document.Instance{}).Settings() {
		delete(saved.Settings, name)
	}
	r.user, r.log.Accepted = r.user.Over(saved.Settings), slices.Concat(saved.Accepted, r.log.Accepted)
	saved.Tables = slices.DeleteFunc(saved.Tables, func(t *mapping.Table) bool {
		return !(&mapping.Mapping{Tables: []*mapping.Table{t}}).Fits(r.Tables) && t.Kind != mapping.Ignored
	})
	if !fits {
		saved, r.params.Columns = nil, cmp.Or(r.params.Columns, sources.Columns)
		r.params.Answers = strings.Trim(sources.Answers+";"+r.params.Answers, ";")
	}
	hints, err := propose.ParseHints(r.params.Columns, r.params.Answers)
	if err == nil {
		hints.JobsSheet, hints.SetupsSheet = r.params.JobsSheet, r.params.SetupsSheet
		r.proposer = propose.New(hints, saved, r.log)
	}
	return err
}
