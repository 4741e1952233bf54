package intake

import (
	"cmp"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/sheet"
)

// rowsOf yields the rows of a small table, without notes, and warns of its spare columns.
func (d *draft) rowsOf(t *table, read func(values, sheet.Row)) {
	h := t.header
	d.checkRivals(t)
	v, rows := d.valuesUnder(t, h.roles[rateRole], h.roles[pieceTimeRole], h.roles[availableRole]), 0
	for r := range t.rowsAfter(h.last) {
		rows++
		if rows > mostProductRows {
			d.refuse(fault.New(fault.TooLarge, "%s has more than the limit of %d rows", t, mostProductRows))
		}
		if d.faults.Full() || d.refusal != nil {
			return
		}
		if len(r.Cells) == 1 && len(h.roles) > 1 && len(words(r.Cells[0].Text)) > 3 {
			d.warnf("%s was left out: it looks like a note", t.rowPlace(r.Number))
			continue
		}
		read(v, r)
	}
	d.warnOfIgnored(t, h.spare())
}

const mostProductRows = 200_000

func (d *draft) readMachines(t *table) {
	d.rowsOf(t, func(v values, r sheet.Row) {
		id := v.field(r, machineRole).name()
		index, known := d.machineAt[cell.Fold(id)]
		if isTotal(id) {
			d.warnf("%s was ignored: it is a total", t.rowPlace(r.Number))
			return
		}
		if !known && d.addMachine(id, t.rowPlace(r.Number)) == nil {
			return
		}
		if !known {
			index = len(d.machines) - 1
		}
		m := d.machines[index]
		m.rate = cmp.Or(v.rateIn(r), m.rate)
		m.initialFamily = cmp.Or(v.field(r, initialFamilyRole).name(), m.initialFamily)
		m.availableFrom = cmp.Or(v.field(r, availableRole).moment(startOfDay, ""), m.availableFrom)
		d.checkLabel(m.place+": the initial family", m.initialFamily)
		if listed := v.field(r, productsRole).names(func(string) bool { return false }); listed != nil {
			m.makes = map[string]bool{cell.Fold(v.field(r, productsRole).Text): true}
			for _, product := range listed {
				m.makes[cell.Fold(product)] = true
			}
		}
	})
	d.listsMachines = true
}

// machinesIn reads a list of machines. Without a table of them, each new name is one more.
func (f field) machinesIn() (machines []int) {
	isKnown := func(id string) bool {
		_, known := f.machineAt[cell.Fold(id)]
		return known
	}
	for _, id := range f.names(isKnown) {
		if index, known := f.machineFor(id, f.place()); known && !slices.Contains(machines, index) {
			machines = append(machines, index)
		}
	}
	return machines
}

func (d *draft) machineFor(id, place string) (int, bool) {
	if _, known := d.machineAt[cell.Fold(id)]; !known && !d.listsMachines && d.addMachine(id, place) == nil {
		return 0, false
	}
	return d.machineNamed(id, place)
}

// product is what a table of products says of one.
type product struct {
	family string
	rate   *big.Rat
	// machines is nil if it can run anywhere. rates has those that are known.
	machines []int
	rates    map[int]*big.Rat
}

func (d *draft) readProducts(t *table) {
	if d.products == nil {
		d.products = map[string]*product{}
	}
	d.rowsOf(t, func(v values, r sheet.Row) {
		key := v.field(r, productRole)
		if key.name() == "" {
			d.faults.Addf("%s is empty: name the product", key.place())
			return
		}
		p := cmp.Or(d.products[cell.Fold(key.Text)], &product{rates: map[int]*big.Rat{}})
		d.products[cell.Fold(key.Text)] = p
		family, rate, machines := v.field(r, familyRole).name(), v.rateIn(r), v.field(r, machineRole).machinesIn()
		contradicts := family != "" && p.family != "" && cell.Fold(family) != cell.Fold(p.family)
		settle := func(old *big.Rat) *big.Rat {
			contradicts = contradicts || old != nil && rate != nil && old.Cmp(rate) != 0
			return cmp.Or(rate, old)
		}
		p.family = cmp.Or(family, p.family)
		if machines == nil {
			p.rate = settle(p.rate)
		}
		for _, m := range machines {
			if _, listed := p.rates[m]; !listed {
				p.machines = append(p.machines, m)
			}
			p.rates[m] = settle(p.rates[m])
		}
		if contradicts {
			d.faults.Addf(
				"%s: the product %s has another family or rate in an earlier row",
				t.rowPlace(r.Number),
				fault.Quote(key.Text),
			)
		}
	})
}

func (d *draft) readCalendar(t *table) {
	isOvertime := saysAny(t.titles(t.header.row), overtimeWords)
	d.rowsOf(t, func(v values, r sheet.Row) {
		calendars := []*draftCalendar{&d.common}
		if machines := v.field(r, machineRole).machinesIn(); machines != nil {
			calendars = nil
			for _, m := range machines {
				calendars = append(calendars, &d.machines[m].calendar)
			}
		}
		for _, c := range calendars {
			v.readCalendarRow(r, c, isOvertime)
		}
	})
}

func (v values) readCalendarRow(r sheet.Row, c *draftCalendar, isOvertime bool) {
	t, from, to := v.table, v.field(r, fromRole), v.field(r, toRole)
	days := v.field(r, daysRole)
	date := v.field(r, dateRole)
	if written, err := cell.ParseDate(days.Text); err == nil && written.HasDate {
		date = days
	}
	periods, period := &c.closed, draftPeriod{place: t.rowPlace(r.Number)}
	if t.kind == shiftsKind || isOvertime {
		periods = &c.open
	}
	switch {
	case t.kind == shiftsKind && (from.isNone() && to.isNone() || saysAny([]string{from.Text}, "closed/off")):
	case t.kind == shiftsKind && date.isNone():
		v.addWeeklyShift(c, days, from.Text, to.Text)
	case !date.isNone():
		period.from, period.to = date.moment(startOfDay, from.Text), date.moment(endOfDay, to.Text)
		begins, _ := cell.TimeOfDay(from.Text)
		if ends, timed := cell.TimeOfDay(to.Text); timed && ends <= begins && period.to != nil {
			v.dates[len(v.dates)-1].written.SinceMidnight += day
		}
		c.dated = c.dated || t.kind == shiftsKind && !isOvertime
	case from.isNone():
		v.faults.Addf("%s: the period has no start", period.place)
	case to.isNone():
		period.from, period.to = from.moment(startOfDay, ""), from.moment(endOfDay, "")
	default:
		period.from, period.to = from.moment(startOfDay, ""), to.moment(endOfDay, "")
	}
	if period.from != nil && period.to != nil {
		v.addPeriod(periods, period)
	}
}

func (v values) addWeeklyShift(c *draftCalendar, days field, from, to string) {
	set, known := cell.EveryDay, true
	if !days.isNone() {
		set, known = cell.ParseWeekdays(days.Text)
	}
	if !known {
		v.faults.Addf("%s: %s names no days: write them as Mon-Fri, or Mon, Wed", days.place(), fault.Quote(days.Text))
		return
	}
	days.show(func() (names string) {
		for weekday := time.Monday; weekday <= 7; weekday++ {
			if set.Has(weekday % 7) {
				names += (weekday % 7).String()[:3] + " "
			}
		}
		return strings.TrimSpace(names)
	})
	v.addShift(c, v.table.rowPlace(days.row.Number), set, from, to)
}
