package read

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
)

// pace says how long some work takes: in all, at a rate, or for each batch.
type pace struct {
	duration, batchTime *cell.Ratio
	// rate is so many of rateMeasure in one unit of time.
	rate        *big.Rat
	rateMeasure string
}

func (p pace) known() bool { return p.duration != nil || p.rate != nil || p.batchTime != nil }

func (p pace) or(other pace) pace {
	if p.known() {
		return p
	}
	return other
}

// option is a machine that may do some work, perhaps at a pace of its own.
type option struct {
	machine *unit
	pace
}

// work is what the rows of an order, an operation or a product say of it. nil is what they do not.
type work struct {
	place           notice.Place
	family, product string
	pace
	// options is nil for any machine.
	options []option
	// blank is the empty cell that should have said how long it takes.
	blank field

	quantity, batchSize, done, left *big.Rat
	measure                         string
	extra, remaining                *cell.Ratio
	setup, cleanup, wait            *cell.Ratio
	release, startAt, endedAt       *document.Moment
	pausable                        *bool
	needs                           document.Needs
	status                          string
}

// over fills in what the work lacks from another that it is part of.
func (w work) over(other work) work {
	w.family, w.product, w.pace = cmp.Or(w.family, other.family), cmp.Or(w.product, other.product), w.or(other.pace)
	if w.options == nil {
		w.options = other.options
	}
	if w.quantity == nil {
		w.quantity, w.measure = other.quantity, other.measure
	}
	if w.blank.column == nil {
		w.blank = other.blank
	}
	w.batchSize, w.done, w.left = cmp.Or(w.batchSize, other.batchSize), cmp.Or(w.done, other.done),
		cmp.Or(w.left, other.left)
	w.extra, w.remaining = cmp.Or(w.extra, other.extra), cmp.Or(w.remaining, other.remaining)
	w.setup, w.cleanup, w.wait = cmp.Or(w.setup, other.setup), cmp.Or(w.cleanup, other.cleanup), cmp.Or(w.wait, other.wait)
	w.release, w.startAt = cmp.Or(w.release, other.release), cmp.Or(w.startAt, other.startAt)
	w.pausable, w.needs = cmp.Or(w.pausable, other.pausable), joined(w.needs, other.needs)
	w.endedAt = cmp.Or(w.endedAt, other.endedAt)
	if w.status == "" || w.status == mapping.Open {
		w.status = cmp.Or(other.status, w.status)
	}
	return w
}

func (r row) pace() pace {
	p := r.field(mapping.Duration).pace(mapping.Duration)
	for _, role := range []mapping.Role{mapping.Rate, mapping.TimePerUnit, mapping.TimePerBatch} {
		p = p.or(r.field(role).pace(role))
	}
	return p
}

func (f field) pace(role mapping.Role) pace {
	switch {
	case f.isNone():
		return pace{}
	case role == mapping.Duration:
		return pace{duration: f.span()}
	case role == mapping.TimePerBatch:
		return pace{batchTime: f.span()}
	case role == mapping.Rate:
		return pace{rate: f.rate(), rateMeasure: f.column.Measure}
	}

	length := f.span()
	if length == nil || length.Numerator == 0 {
		return pace{duration: length}
	}
	rate := big.NewRat(max(f.column.Per, 1), 1)
	return pace{rate: rate.Quo(rate, length.Rat()), rateMeasure: f.column.Measure}
}

// rate is nil for a fault.
func (f field) rate() *big.Rat {
	rate, per := f.positive(), unitNamed(f.unit)
	if per >= cell.Day {
		per = f.workingTime(per, f.Source.Place())
	}
	if rate != nil && per != 0 {
		rate.Mul(rate, big.NewRat(int64(f.Unit.Duration()), int64(per)))
	}
	return rate
}

func (r row) work() work {
	w := work{
		place: r.place(), family: r.field(mapping.Family).name(), product: r.field(mapping.Product).name(), pace: r.pace(),
		quantity: r.field(mapping.Quantity).amount(), batchSize: r.field(mapping.BatchSize).positive(),
		done: r.field(mapping.QuantityDone).amount(), left: r.field(mapping.QuantityLeft).amount(),
		remaining: r.field(mapping.Remaining).span(), setup: r.field(mapping.Setup).span(),
		cleanup: r.field(mapping.Cleanup).span(), wait: r.field(mapping.Wait).span(),
		release:  r.field(mapping.Release).moment(document.StartOfDay),
		startAt:  r.field(mapping.StartAt).moment(document.StartOfDay),
		pausable: r.field(mapping.Pausable).flag(), needs: r.needs(),
	}
	w.status, w.endedAt = r.status()
	if c := r.field(mapping.Quantity).column; c != nil {
		usual, _ := cell.Measure(cell.Fold(r.field(mapping.Measure).Text))
		w.measure = cmp.Or(usual, c.Measure)
	}
	for _, f := range r.fields(mapping.ExtraTime) {
		if extra := f.span(); extra != nil {
			w.extra = new(r.sum(*extra, *cmp.Or(w.extra, &cell.Zero)))
		}
	}
	if r.Has(mapping.To) && !w.known() {
		w.duration = r.lengthBetween()
	}
	for _, role := range []mapping.Role{mapping.Quantity, mapping.Rate, mapping.TimePerUnit, mapping.Duration} {
		if f := r.field(role); f.column != nil && f.isNone() {
			w.blank = f
		}
	}
	w.options = r.options()
	return w
}

// lengthBetween is that of a job whose row has only a planned start and end.
func (r row) lengthBetween() *cell.Ratio {
	from, to := r.field(mapping.From).moment(document.StartOfDay), r.field(mapping.To).moment(document.EndOfDay)
	if from == nil || to == nil {
		return nil
	}
	length := r.sum(to.Ratio, cell.Ratio{Numerator: -from.Numerator, Denominator: from.Denominator})
	if length.Numerator < 0 {
		r.Log.Failf("%s lies before the job's start", r.field(mapping.To).place())
	}
	return &length
}

// options are the machines that a row lists, or those of its columns that it fills.
func (r row) options() (options []option) {
	for _, f := range r.fields(mapping.Machine) {
		for _, m := range r.machines.in(f) {
			if !hasOption(options, m) {
				options = append(options, option{machine: m})
			}
		}
	}

	var own []option
	for _, c := range r.special {
		if c.Machine == "" || c.Step != "" {
			continue
		}
		if own == nil {
			own = []option{}
		}
		f := r.under(c)
		machines := r.machines.find(r.headerOf(c), c.Machine)
		p, allowed := f.allows()
		for _, m := range machines {
			if allowed && (options == nil || hasOption(options, m)) {
				own = append(own, option{m, p})
			}
		}
	}
	if own == nil {
		return options
	}
	return own
}

func (r row) headerOf(c *mapping.Column) field {
	return field{table: r.table, column: c, number: r.HeaderRow}
}

// allows reads a machine's column: a tick, a duration or a rate.
func (f field) allows() (p pace, allowed bool) {
	if f.column.Role == mapping.Machine {
		ticked := f.flag()
		return p, ticked != nil && *ticked
	}
	if f.isNone() || cell.Forbids(f.Text) {
		return p, false
	}
	return f.pace(f.column.Role), true
}

func hasOption(options []option, m *unit) bool {
	return slices.ContainsFunc(options, func(own option) bool { return own.machine == m })
}

// addOptions takes another row for the same work, with other machines.
func (w *work) addOptions(other work) {
	for i := range w.options {
		w.options[i].pace = w.options[i].or(w.pace)
	}
	w.pace = pace{}
	for _, own := range other.options {
		w.options = append(w.options, option{own.machine, own.or(other.pace)})
	}
}

func (r *reader) readProducts(t *table) {
	if r.products == nil {
		r.products = map[string]*work{}
	}
	t.eachRow(func(row row) {
		key := row.field(mapping.Product)
		if key.name() == "" {
			r.Log.Failf("%s is empty: name the product", key.place())
			return
		}
		if steps := row.steps(nil); steps != nil {
			r.routings[cell.Fold(key.Text)] = &routing{name: key, steps: steps}
		}

		own := row.work()
		switch known := r.products[cell.Fold(key.Text)]; {
		case known == nil:
			r.products[cell.Fold(key.Text)] = &own
		case contradicts(*known, own):
			r.Log.Failf("%s: the product %s has another family or rate in an earlier row", row.place(), fault.Quote(key.Text))
		default:
			known.merge(own)
		}
	})
}

// merge takes another row of the same product.
func (w *work) merge(other work) {
	for _, own := range other.options {
		if !hasOption(w.options, own.machine) {
			w.addOptions(work{options: []option{own}, pace: other.pace})
		}
	}
	if other.options != nil {
		other.pace = pace{}
	}
	*w = w.over(other)
}

func contradicts(a, b work) bool {
	differs := func(p, q pace) bool {
		return p.rate != nil && q.rate != nil && p.rate.Cmp(q.rate) != 0 ||
			p.duration != nil && q.duration != nil && *p.duration != *q.duration
	}
	for _, own := range b.options {
		clashes := func(other option) bool {
			return other.machine == own.machine && differs(other.or(a.pace), own.or(b.pace))
		}
		if slices.ContainsFunc(a.options, clashes) {
			return true
		}
	}
	return a.family != "" && b.family != "" && cell.Fold(a.family) != cell.Fold(b.family) ||
		a.options == nil && b.options == nil && differs(a.pace, b.pace)
}
