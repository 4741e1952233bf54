package intake

import (
	"cmp"
	"math/big"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
)

type ratio = cell.Ratio

var zero, one = cell.Zero, cell.One

// draft is what every reader fills in: a problem whose numbers have no common scale yet.
type draft struct {
	params         Params
	limits         Limits
	fileName, name string
	faults         fault.List
	// refusal is a limit that was passed, which ends the reading.
	refusal  error
	warnings []string
	// doubts is the number of warnings, at their front, that say what was assumed.
	doubts int
	// questions says what would settle a fault or a warning, by its text.
	questions map[string]question
	asked     []error

	columns  mapping
	tables   []*table
	products map[string]*product // by folded key
	// shownUnit is that of the durations' column.
	shownUnit               problem.Unit
	isJSON, guessedEncoding bool
	// exactNames tells labels apart that differ only in case or spacing. Without it,
	// contradicts is set if that gave a pair two setups.
	exactNames, contradicts bool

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

	machines  []*draftMachine
	machineAt map[string]int // by folded id
	// listsMachines is set if a table names all machines.
	listsMachines bool
	common        draftCalendar
	periods       int
	pausable      *bool
	setupWeight   *ratio

	// orders is empty for tables.
	orders []draftOrder
	// groups are those of machines. groupAt has their keys, by folded name.
	groups    []string
	groupAt   map[string]int
	resources []draftResource
	// These are by folded name. A group has its first member.
	resourceAt, resourceGroupAt map[string]int
	makespanWeight              *ratio
	sumsSetups                  bool
}

// draftJob has nil for what is not given.
type draftJob struct {
	id, family string
	// product is the key into a table of products.
	product                string
	weight                 ratio
	due, release, deadline *ratio
	processing             *ratio
	quantity, rate         *big.Rat
	// times, rates and machines have keys of machines.
	times    map[int]*ratio
	rates    map[int]*big.Rat
	machines []int
	pausable *bool
	// place is where the job was read, for messages.
	place string

	// order is the id of an operation's job.
	order                   string
	after                   []int
	wait, ownSetup, startAt *ratio
	needs                   []problem.Need
	attributes              map[string]string
}

const (
	longestLabel = 500
	mostWarnings = 100
	weightSteps  = 10_000
)

func (d *draft) refuse(err error) { d.refusal = cmp.Or(d.refusal, err) }

func (d *draft) err() error { return cmp.Or(d.refusal, d.faults.Err()) }

func (d *draft) seconds(r ratio) float64 {
	return float64(r.Numerator) / float64(r.Denominator) * d.unit.Duration().Seconds()
}

// settle fixes the unit, the calendar and the default setup, before any time is read.
func (d *draft) settle() error {
	d.unit = problem.Minutes
	if d.params.TimeUnit != "" {
		d.unit = problem.UnitOf(cell.Unit(cell.Fold(d.params.TimeUnit)))
		if d.unit == "" {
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
	if text := d.params.SetupWeight; text != "" {
		weight, err := d.plainWeight(text)
		if err != nil {
			return invalid("setup_weight %s %v", fault.Quote(text), err)
		}
		d.setupWeight = &weight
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

// time converts a number to the instance's unit. A unit of 0 is that one.
func (d *draft) time(number cell.Decimal, unit time.Duration) (ratio, error) {
	if !number.Exact() {
		d.roundedTimes++
	}
	if unit == 0 {
		return number.Times(d.steps, d.steps)
	}
	return number.Times(int64(unit/d.step()), d.steps)
}

func (d *draft) elapsed(millis int64) ratio {
	return cell.NewRatio(millis, d.unit.Duration().Milliseconds())
}

// offset reads a plain number in the instance's unit.
func (d *draft) offset(text string) (ratio, error) {
	number, err := cell.ParseDecimal(text)
	if err != nil {
		return zero, err
	}
	return d.time(number, 0)
}

// span is an offset that cannot be negative.
func (d *draft) span(text string) (ratio, error) { return notNegative(d.offset(text)) }

func (d *draft) weight(number cell.Decimal, err error) (ratio, error) {
	if err != nil {
		return zero, err
	}
	if !number.Exact() {
		d.roundedWeights++
	}
	return notNegative(number.Times(weightSteps, weightSteps))
}

func (d *draft) plainWeight(text string) (ratio, error) { return d.weight(cell.ParseDecimal(text)) }

func notNegative(r ratio, err error) (ratio, error) {
	if err == nil && r.Numerator < 0 {
		return zero, cell.ErrNegative
	}
	return r, err
}

func (d *draft) addJob(job draftJob) {
	d.claimID(job.id, job.place)
	d.checkLabel(job.place+": the family", job.family)
	d.jobs = append(d.jobs, job)
}

// claimID is for jobs and operations alike, since plans name both.
func (d *draft) claimID(id, place string) {
	if d.places == nil {
		d.places = map[string]string{}
	}
	switch first, repeated := d.places[id]; {
	case id == "":
		d.faults.Addf("%s: the id is empty", place)
	case repeated:
		d.askf(
			question{choices: []Choice{d.columns.choice("Number the rows instead", idRole, "")}},
			"%s: the id %s is a duplicate of %s: give each job its own",
			place,
			fault.Quote(id),
			first,
		)
	default:
		d.places[id] = place
	}
	d.checkLabel(place+": the id", id)
}

func (d *draft) checkLabel(what, text string) {
	if len(text) > longestLabel || !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
		d.faults.Addf("%s must be text of at most %d bytes, with no NUL character", what, longestLabel)
	}
}

func (d *draft) warnOfRounding() {
	if d.roundedTimes > 0 {
		step := map[time.Duration]string{time.Microsecond: "microsecond", time.Millisecond: "millisecond"}[d.step()]
		d.warnf(
			"times with more than %d decimals were rounded to the nearest %s (%d of them)",
			cell.ExactPlaces,
			step,
			d.roundedTimes,
		)
	}
	if d.roundedWeights > 0 {
		d.warnf(
			"weights with more than %d decimals were rounded to 4 decimals (%d of them)",
			cell.ExactPlaces,
			d.roundedWeights,
		)
	}
}
