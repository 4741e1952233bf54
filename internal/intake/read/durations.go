package read

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
)

// resolve says where some work may run, and for how long. It keeps a quantity and a rate where the document can hold
// them, and else works the times out.
func (r *reader) resolve(id string, w, product work) document.Step {
	options, restricted := r.optionsFor(id, w, product)
	w.options, product.options = nil, nil
	w = w.over(product)
	step := document.Step{
		Place: w.place, ID: id, Family: w.family, Release: w.release, StartAt: w.startAt, Wait: w.wait, Setup: w.setup,
		Pausable: w.pausable, Needs: w.needs,
	}
	if w.remaining != nil {
		w.pace, w.extra, w.done, w.left = pace{duration: w.remaining}, nil, nil, nil
	}

	usesMachine := func(o option) bool { return !w.known() && o.machine.rate != nil && !w.isPlainAt(o.machine.pace) }
	if slices.ContainsFunc(options, func(o option) bool {
		return o.known() || o.machine.efficiency != nil ||
			usesMachine(o)
	}) {
		step.Durations = []document.MachineTime{}
		for _, o := range options {
			length := r.timeOf(w, o.or(w.pace).or(o.machine.pace), o.machine.efficiency)
			if length == nil {
				break
			}
			step.Durations = append(step.Durations, document.MachineTime{Machine: o.machine.ID, Time: *length})
		}
		return step
	}

	for _, o := range options {
		if restricted {
			step.Machines = append(step.Machines, o.machine.ID)
		}
	}
	hasRates := len(options) > 0 && !slices.ContainsFunc(options, func(o option) bool { return o.machine.rate == nil })
	if w.rest() != nil && (w.rate != nil && w.isPlainAt(w.pace) || !w.known() && hasRates) {
		step.Quantity, step.Rate = w.rest(), w.rate
	} else {
		step.Duration = r.timeOf(w, w.pace, nil)
	}
	return step
}

// isPlainAt reports whether the time is just the quantity over a rate.
func (w work) isPlainAt(p pace) bool {
	factor := cell.Convert(w.measure, p.rateMeasure)
	return w.extra == nil && p.duration == nil && factor != nil && factor.Cmp(big.NewRat(1, 1)) == 0
}

// rest is the quantity that is still to be made, or nil.
func (w work) rest() *big.Rat {
	if w.left != nil || w.done == nil || w.quantity == nil {
		return cmp.Or(w.left, w.quantity)
	}
	return new(big.Rat).Sub(w.quantity, w.done)
}

// optionsFor has the machines in service that the work, its product and the machines themselves allow.
func (r *reader) optionsFor(id string, w, product work) (options []option, restricted bool) {
	listed := w.options
	if listed == nil {
		listed = make([]option, len(r.machines.units))
		for at, m := range r.machines.units {
			listed[at].machine = m
		}
	}
	name, family := cell.Fold(w.product), cell.Fold(w.family)
	makes := func(m *unit) bool {
		_, byName := m.makes[name]
		_, byFamily := m.makes[family]
		_, byStep := m.makes[cell.Fold(id)]
		return m.makes == nil || byName || byFamily || byStep
	}

	var off []string
	for _, o := range listed {
		at := slices.IndexFunc(product.options, func(own option) bool { return own.machine == o.machine })
		switch {
		case product.options != nil && at < 0 || !makes(o.machine):
			restricted = true
			continue
		case o.machine.off:
			off = append(off, o.machine.ID)
			continue
		case at >= 0 && !w.known():
			o.pace = o.or(product.options[at].pace)
		}
		options = append(options, o)
	}

	switch {
	case options != nil || w.options == nil && len(listed) == 0:
	case off != nil:
		r.Log.Failf("%s: the job %s fits nowhere, since its machines are out of service: %s",
			w.place, fault.Quote(id), fault.Some(off))
	default:
		r.Log.Failf("%s: the job %s fits nowhere, since no machine may take it and make %s",
			w.place, fault.Quote(id), fault.Quote(w.product))
	}
	return options, restricted || w.options != nil
}

// timeOf names the fault, and returns nil, if a figure is missing.
func (r *reader) timeOf(w work, p pace, efficiency *big.Rat) *cell.Ratio {
	rest := w.rest()
	partly := rest != nil && w.quantity != nil && rest.Cmp(w.quantity) < 0
	if p.duration != nil && !partly && efficiency == nil {
		return new(r.sum(*p.duration, *cmp.Or(w.extra, &cell.Zero)))
	}

	length := new(big.Rat)
	switch factor := cell.Convert(w.measure, p.rateMeasure); {
	case p.duration != nil && partly:
		length.Mul(p.duration.Rat(), length.Quo(rest, w.quantity))
	case p.duration != nil:
		length = p.duration.Rat()
	case !p.known() || rest == nil || p.batchTime != nil && w.batchSize == nil:
		return r.withoutTime(w, p)
	case p.batchTime != nil:
		batches, _ := cell.RoundUp(length.Quo(rest, w.batchSize))
		length.Mul(p.batchTime.Rat(), length.SetInt64(batches))
	case factor == nil:
		r.Log.Failf("%s: the quantity is in %s, but the rate in %s: give both in one unit", w.place, w.measure, p.rateMeasure)
		return nil
	default:
		length.Quo(length.Mul(rest, factor), p.rate)
	}

	if efficiency != nil {
		length.Quo(length, efficiency)
	}
	rounded, err := document.UpToSecond(length.Add(length, cmp.Or(w.extra, &cell.Zero).Rat()), r.Unit)
	if err != nil {
		r.Log.Failf("%s: the duration %v", w.place, err)
	}
	return &rounded
}

// withoutTime lets a job take none only where no column could have given it one.
func (r *reader) withoutTime(w work, p pace) *cell.Ratio {
	timed := func(t *mapping.Table) bool {
		return t.Kind != mapping.Closures && t.Has(mapping.Duration, mapping.Rate, mapping.TimePerUnit, mapping.TimePerBatch)
	}
	switch {
	case w.blank.column != nil && w.blank.column.Role == mapping.Route:
		r.Log.Failf("%s: a step of the route has no time: write it as Cut (25) > Weld (45)", w.blank.place())
	case w.blank.column != nil && w.blank.Text == "":
		r.Log.Failf("%s is empty: give a %s, or 0", w.blank.place(), w.blank.column.Role.Label())
	case w.blank.column != nil:
		r.Log.Failf("%s: %s is no %s: give one, or 0", w.blank.place(), fault.Quote(w.blank.Text),
			w.blank.column.Role.Label())
	case p.batchTime != nil && w.batchSize == nil:
		r.Log.Failf("%s has a time for each batch, but no batch size", w.place)
	case p.known():
		r.Log.Failf("%s has a rate or a time for each piece, but no quantity", w.place)
	case slices.ContainsFunc(r.mapping.Tables, timed):
		r.Log.Failf("%s has no duration, and no rate on one of its machines: give the job, its product or each machine one",
			w.place)
	default:
		return cmp.Or(w.extra, &cell.Zero)
	}
	return nil
}
