package intake

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
)

// draft is what every reader fills in: a problem whose numbers have no common scale yet.
type draft struct {
	params         Params
	limits         Limits
	fileName, name string
	faults         fault.List
	// refusal is a limit that was passed, which ends the reading.
	refusal  error
	warnings []string

	unit problem.Unit
	// steps is the number of rounding steps in one unit.
	steps        int64
	calendar     calendar
	defaultSetup *ratio
	// roundedTimes and roundedWeights count the numbers that had too many decimals.
	roundedTimes, roundedWeights int

	jobs   []draftJob
	places map[string]string // by id
	setups draftSetups
	// forbidden lists the changes that are not yet in setups.
	forbidden []change
	dates     []pendingDate
	// depot is the name of a route's origin, if it has one.
	depot string

	machines    []*draftMachine
	machineAt   map[string]int // by folded id
	common      draftCalendar
	periods     int
	pausable    *bool
	setupWeight *ratio
}

// draftJob has nil for what is not given.
type draftJob struct {
	id, family             string
	weight                 ratio
	due, release, deadline *ratio
	processing             *ratio
	quantity, rate         *big.Rat
	// times and rates are by machine.
	times    []*ratio
	rates    map[int]*big.Rat
	machines []int
	pausable *bool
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

func (d *draft) refuse(err error) { d.refusal = cmp.Or(d.refusal, err) }

func (d *draft) err() error { return cmp.Or(d.refusal, d.faults.Err()) }

func (d *draft) seconds(r ratio) float64 {
	return float64(r.numerator) / float64(r.denominator) * d.unit.Duration().Seconds()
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

func (d *draft) plainWeight(text string) (ratio, error) { return d.weight(parseDecimal(text)) }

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

func (d *draft) warnOfRounding() {
	if d.roundedTimes > 0 {
		step := map[time.Duration]string{time.Microsecond: "microsecond", time.Millisecond: "millisecond"}[d.step()]
		d.warnf("times with more than %d decimals were rounded to the nearest %s (%d of them)", exactPlaces, step, d.roundedTimes)
	}
	if d.roundedWeights > 0 {
		d.warnf("weights with more than %d decimals were rounded to 4 decimals (%d of them)", exactPlaces, d.roundedWeights)
	}
}
