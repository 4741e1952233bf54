package read

import (
	"cmp"
	"math/big"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
)

// hasVehicles reports whether the row's table lists them.
func (r row) hasVehicles() bool { return r.Returns != nil || r.Has(mapping.Capacity, mapping.UseCost) }

// readVehicle follows the machine's other columns.
func (r row) readVehicle(m *unit) {
	if !r.hasVehicles() {
		return
	}
	m.Capacity = cmp.Or(r.field(mapping.Capacity).plainAmount(), m.Capacity)
	m.UseCost = cmp.Or(r.field(mapping.UseCost).plainAmount(), m.UseCost)
	m.AvailableUntil, m.until = cmp.Or(m.until, m.AvailableUntil), nil
	if f := r.field(mapping.Capacity); f.column != nil && f.isNone() && !m.off {
		r.Log.Doubtf(notice.About(notice.OddValue, m.ID), "%s is empty, so %s holds any load", f.place(), fault.Quote(m.ID))
	}
}

// readDay takes a vehicle's one range of hours as those of the plan's day, and reports whether it has one.
func (r row) readDay(m *unit) bool {
	from := r.field(mapping.From)
	isClock := from.column == nil || from.column.Format == mapping.ClockFormat
	if !r.hasVehicles() || !isClock || !r.Has(mapping.Hours, mapping.From) || len(r.fields(mapping.Hours)) > 1 ||
		r.Has(mapping.Days, mapping.Break, mapping.BreakFrom) {
		return false
	}
	all := r.clockHours()
	if len(all) != 1 || all[0].To <= all[0].From {
		return false
	}
	f := r.field(mapping.Hours)
	if from.column != nil {
		f = from
	}
	m.AvailableFrom = f.momentOf(cell.ClockAt(all[0].From), document.StartOfDay)
	m.AvailableUntil = f.momentOf(cell.ClockAt(all[0].To), document.EndOfDay)
	return true
}

// keepDepotHours lets no vehicle leave before the depot opens, or come home after it closes.
func (r *reader) keepDepotHours(m *unit) {
	depot := r.depotHours
	if opens := depot.release; opens != nil && opens.Numerator > 0 && earlier(m.AvailableFrom, opens) != opens ||
		m.AvailableFrom == nil {
		m.AvailableFrom = depot.release
	}
	if r.ComesHome() {
		m.AvailableUntil = earlier(earlier(m.AvailableUntil, depot.due), earlier(depot.deadline, depot.latestStart))
	}
}

// earlier takes nil for never.
func earlier(a, b *document.Moment) *document.Moment {
	if a == nil || b != nil && b.Rat().Cmp(a.Rat()) < 0 {
		return b
	}
	return a
}

func (f field) plainAmount() *cell.Ratio { return f.exactly(f.amount()) }

func (f field) exactly(value *big.Rat) *cell.Ratio {
	if value == nil {
		return nil
	}
	exact, err := f.PlainWeight(value.FloatString(cell.ExactPlaces))
	if !f.sound(err) {
		return nil
	}
	return &exact
}

// load is in the measure of the vehicles' capacity.
func (f field) load() *cell.Ratio {
	value := f.amount()
	if value == nil {
		if f.column != nil && f.isNone() && !f.Log.Has(notice.OddValue, f.column.Header) {
			f.Log.Doubtf(notice.About(notice.OddValue, f.column.Header),
				"%s is empty, so that stop, and any like it, has no load",
				f.place())
		}
		return nil
	}
	for _, t := range f.mapping.OfKind(mapping.Machines) {
		c := t.Of(mapping.Capacity)
		if c == nil || c.Measure == "" || f.column.Measure == "" || c.Measure == f.column.Measure {
			continue
		}
		factor := cell.Convert(f.column.Measure, c.Measure)
		if factor == nil {
			f.Log.Failf("%s: the loads are in %s, and the capacities in %s: give both in one measure", f.Source.Place(),
				f.column.Measure, c.Measure)
			return nil
		}
		return f.exactly(value.Mul(value, factor))
	}
	return f.exactly(value)
}
