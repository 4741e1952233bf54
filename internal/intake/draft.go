package intake

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// draft is what every reader fills in: a problem whose numbers have no common scale yet.
type draft struct {
	params         Params
	limits         Limits
	fileName, name string
	faults         fault.List
	warnings       []string

	unit problem.Unit
	// steps is the number of rounding steps in one unit.
	steps        int64
	calendar     calendar
	defaultSetup *ratio
	// roundedTimes and roundedWeights count the numbers that had too many decimals.
	roundedTimes, roundedWeights int

	jobs   []draftJob
	places map[string]string // by id
	// matrix has a row and a column for each class: a job, or with classes a family.
	matrix  *series
	side    int
	classes []int
	initial *series // by job
}

type draftJob struct {
	id, family         string
	processing, weight ratio
	due                *ratio
	// place is where the job was read, for messages.
	place string
}

const (
	longestLabel = 500
	mostWarnings = 100
	weightSteps  = 10_000
)

func (d *draft) warnf(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); len(d.warnings) < mostWarnings && !slices.Contains(d.warnings, warning) {
		d.warnings = append(d.warnings, strings.ToValidUTF8(strings.ReplaceAll(warning, "\x00", ""), "?"))
	}
}

// settle fixes the unit, the calendar and the default setup, before any time is read.
func (d *draft) settle() error {
	d.unit = problem.Minutes
	if d.params.TimeUnit != "" {
		if d.unit = unitNames[strings.ToLower(d.params.TimeUnit)]; d.unit == "" {
			return invalid("time_unit is %s: use seconds, minutes, hours or days", fault.Quote(d.params.TimeUnit))
		}
	}
	d.steps = int64(d.unit.Duration() / d.step())
	if text := d.params.DefaultSetup; text != "" {
		setup, err := d.span(text)
		if err != nil {
			return invalid("default_setup %s %v", fault.Quote(text), err)
		}
		d.defaultSetup = &setup
	}
	var err error
	d.calendar, err = newCalendar(d.params)
	return err
}

// step is what a time with too many decimals is rounded to.
func (d *draft) step() time.Duration {
	if d.unit == problem.Seconds {
		return time.Microsecond
	}
	return time.Millisecond
}

// time converts a number to the instance's unit. An empty unit is that one.
func (d *draft) time(number decimal, unit problem.Unit) (ratio, error) {
	if !number.exact() {
		d.roundedTimes++
	}
	if unit == "" {
		return number.times(d.steps, d.steps)
	}
	return number.times(int64(unit.Duration()/d.step()), d.steps)
}

func (d *draft) elapsed(millis int64) ratio {
	return newRatio(millis, d.unit.Duration().Milliseconds())
}

// offset reads a plain number in the instance's unit.
func (d *draft) offset(text string) (ratio, error) {
	number, err := parseDecimal(text)
	if err != nil {
		return zero, err
	}
	return d.time(number, "")
}

// span is an offset that cannot be negative.
func (d *draft) span(text string) (ratio, error) { return notNegative(d.offset(text)) }

func (d *draft) weight(number decimal, err error) (ratio, error) {
	if err != nil {
		return zero, err
	}
	if !number.exact() {
		d.roundedWeights++
	}
	return notNegative(number.times(weightSteps, weightSteps))
}

func notNegative(r ratio, err error) (ratio, error) {
	if err == nil && r.numerator < 0 {
		return zero, errNegative
	}
	return r, err
}

func (d *draft) addJob(job draftJob) {
	if d.places == nil {
		d.places = map[string]string{}
	}
	switch first, repeated := d.places[job.id]; {
	case job.id == "":
		d.faults.Addf("%s: the id is empty", job.place)
	case repeated:
		d.faults.Addf("%s: the id %s is a duplicate of %s: give each job its own", job.place, fault.Quote(job.id), first)
	default:
		d.places[job.id] = job.place
	}
	d.checkLabel(job.place+": the id", job.id)
	d.checkLabel(job.place+": the family", job.family)
	d.jobs = append(d.jobs, job)
}

func (d *draft) checkLabel(what, text string) {
	if len(text) > longestLabel || !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
		d.faults.Addf("%s must be text of at most %d bytes, with no NUL character", what, longestLabel)
	}
}

// finish scales every number to an integer.
func (d *draft) finish() (*problem.Problem, error) {
	name := cmp.Or(d.params.Name, d.name, stem(d.fileName))
	d.checkLabel("the name", name)
	if err := d.faults.Err(); err != nil {
		return nil, err
	}
	n := len(d.jobs)
	processing, due, weight := newSeries(n), newSeries(n), newSeries(n)
	for i, job := range d.jobs {
		processing.set(i, job.processing)
		weight.set(i, job.weight)
		if job.due != nil {
			due.set(i, *job.due)
		}
	}
	matrix, initial := cmp.Or(d.matrix, newSeries(0)), cmp.Or(d.initial, newSeries(0))
	scale, ok := unify(processing, due, initial, matrix)
	if !ok || weight.overflowed {
		return nil, invalid("%v", solver.ErrOverflow)
	}
	// The clones let go of the file that the texts were cut from.
	p := &problem.Problem{Outline: problem.Outline{
		Name: strings.Clone(name), Unit: d.unit, TimeScale: scale, WeightScale: weight.scale, Start: d.calendar.start,
	}}
	for i, job := range d.jobs {
		p.Jobs = append(p.Jobs, problem.Job{ID: strings.Clone(job.id), Family: strings.Clone(job.family), Processing: processing.values[i], Weight: weight.values[i]})
		if job.due != nil {
			p.Jobs[i].Due = &due.values[i]
		}
	}
	if d.matrix != nil {
		p.Setups.Matrix, p.Setups.Families = slices.Collect(slices.Chunk(matrix.values, d.side)), d.classes
	}
	if d.initial != nil {
		p.Setups.Initial = initial.values
	}
	if err := p.Exact().Validate(); err != nil {
		return nil, invalid("%v", err)
	}
	d.warnOfRounding()
	p.Warnings = append([]string{}, d.warnings...)
	return p, nil
}

func (d *draft) warnOfRounding() {
	if d.roundedTimes > 0 {
		step := map[time.Duration]string{time.Microsecond: "microsecond", time.Millisecond: "millisecond"}[d.step()]
		d.warnf("times with more than %d decimals were rounded to the nearest %s (%d of them)", exactPlaces, step, d.roundedTimes)
	}
	if d.roundedWeights > 0 {
		d.warnf("weights with more than %d decimals were rounded to 4 decimals (%d of them)", exactPlaces, d.roundedWeights)
	}
}
