// Package build validates an instance document, and turns it into a problem: names become indexes, shifts closed
// periods, and all numbers integers of one scale.
package build

import (
	"math/big"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/progress"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

type ratio = cell.Ratio

var zero, one = cell.Zero, cell.One

func invalid(format string, args ...any) error { return fault.New(fault.Invalid, format, args...) }

// draft is a problem whose numbers have no common scale yet.
type draft struct {
	// doc is what is left to plan of whole.
	doc, whole *document.Instance
	rest       progress.Rest
	// atlas is nil unless the setups are left to the coordinates.
	atlas  *atlas
	limits document.Limits
	log    *notice.Log
	// zone is the start's.
	zone *time.Location
	// exactNames tells labels apart that differ only in case or spacing. Without it,
	// contradicts is set if that gave a pair two setups.
	exactNames, contradicts bool

	jobs   []draftJob
	orders []draftOrder
	places map[string]*notice.Place // by id
	setups draftSetups
	// forbidden lists the changes that are not yet in setups.
	forbidden []document.Change

	machines  []*draftMachine
	machineAt map[string]int // by folded id
	common    draftCalendar
	periods   int
	// groups are those of machines. groupAt has their keys, by folded name.
	groups    []string
	groupAt   map[string]int
	resources []draftResource
	// These are by folded name. A group has its first member.
	resourceAt, resourceGroupAt map[string]int
}

// draftJob has nil for what is not given.
type draftJob struct {
	id, family             string
	weight                 ratio
	due, release, deadline *ratio
	processing             *ratio
	quantity, rate         *big.Rat
	// times and machines have keys of machines.
	times    map[int]*ratio
	machines []int
	pausable *bool
	// place is where the job was read, for messages.
	place notice.Place

	// order is the id of an operation's job.
	order                   string
	after                   []int
	wait, ownSetup, startAt *ratio
	needs                   []problem.Need
	attributes              map[string]string
	load                    *ratio

	// running is nil unless the work is under way, and then has its machine's name, which may be empty.
	running *string
	runsOn  *int
}

// Problem builds a document's. The problem may share the document's matrix.
func Problem(doc *document.Instance, limits document.Limits, log *notice.Log) (*problem.Problem, error) {
	if doc.Matrix != nil && doc.InitialFamily != "" {
		return nil, invalid("initial_family needs family_setups: with setup_times, use initial_setup_times")
	}
	doc, atlas := withLegs(doc, limits, log)
	rest := progress.Of(doc, log)
	if err := log.Err(); err != nil {
		return nil, err
	}
	d := &draft{doc: rest.Instance, whole: doc, rest: rest, atlas: atlas, limits: limits, log: log}
	p, err := d.build()
	if err == nil || !d.contradicts {
		return p, err
	}

	// Families that differ only in case may have setups of their own.
	exact := &draft{doc: rest.Instance, whole: doc, rest: rest, limits: limits, log: log.WithoutFaults(), exactNames: true}
	if p, _ := exact.build(); p != nil && !exact.log.Failed() {
		*log = *exact.log
		return p, nil
	}
	return nil, err
}

func (d *draft) build() (*problem.Problem, error) {
	if d.doc.Start != nil {
		d.zone = d.doc.Start.Location()
	}
	d.forbidden, d.common = slices.Clone(d.doc.Forbidden), d.calendarOf(d.doc.Calendar)
	for _, resource := range d.doc.Resources {
		d.addResources(resource)
	}
	d.indexGroups()
	for _, machine := range d.doc.Machines {
		d.addMachines(machine)
	}
	d.closeMachines()
	if err := d.log.Err(); err != nil {
		return nil, err
	}

	d.addOrders()
	d.linkOrders()
	d.checkLoads()
	d.placeRunning()
	lastDone := d.setUpForLastDone()
	if err := d.log.Err(); err != nil {
		return nil, err
	}
	if err := d.addSetups(); err != nil {
		return nil, err
	}
	d.addWayHome()
	d.startFromMatrix(lastDone)
	return d.finish()
}

func (d *draft) seconds(r ratio) float64 {
	return float64(r.Numerator) / float64(r.Denominator) * d.doc.Unit.Duration().Seconds()
}

func (d *draft) elapsed(millis int64) ratio {
	return cell.NewRatio(millis, d.doc.Unit.Duration().Milliseconds())
}

func (d *draft) checkLabel(place notice.Place, what, text string) {
	if len(text) > document.LongestLabel || !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
		d.log.Failf("%s: the %s must be text of at most %d bytes, with no NUL character",
			place, what, document.LongestLabel)
	}
}
