package intake

import (
	"iter"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/sheet"
)

// setupsList has one pair to a row.
type setupsList struct{ table *table }

func (l setupsList) labels() iter.Seq[string] {
	return func(yield func(string) bool) {
		h := l.table.header
		from, to := h.roles[fromRole].Column, h.roles[toRole].Column
		for r := range l.table.rowsAfter(h.last) {
			if !yield(r.At(from).Text) || !yield(r.At(to).Text) {
				return
			}
		}
	}
}

func (l setupsList) numbers() iter.Seq[sheet.Cell] {
	return func(yield func(sheet.Cell) bool) {
		for r := range l.table.rowsAfter(l.table.header.last) {
			if !yield(l.table.header.in(r, setupRole)) {
				return
			}
		}
	}
}

// addMachines reads the machines that the list names, before the setups are laid out for them.
func (l setupsList) addMachines(d *draft) {
	if !l.table.header.has(machineRole) {
		return
	}
	v := d.valuesUnder(l.table)
	for r := range l.table.rowsAfter(l.table.header.last) {
		v.field(r, machineRole).machinesIn()
		if d.err() != nil {
			return
		}
	}
}

func (l setupsList) read(c *changeovers, v values) {
	t, h := l.table, l.table.header
	c.checkRivals(t)
	c.warnOfIgnored(t, h.spare())
	lastHeaded, under := h.headings[len(h.headings)-1].Column, h.roles[setupRole]
	fromColumn, toColumn, byMachine := h.roles[fromRole].Column, h.roles[toRole].Column, h.has(machineRole)
	everywhere := []int{allMachines}
	for r := range t.rowsAfter(h.last) {
		from, to, value := r.At(fromColumn).Text, r.At(toColumn).Text, r.At(under.Column)
		switch last := r.Cells[len(r.Cells)-1]; {
		case c.faults.Full():
			return
		case last.Column > lastHeaded && t.sheet.Name == "":
			c.faults.Addf(
				"%s: %s lies beyond the header: quote a value that holds the separator",
				t.cellPlace(r.Number, last.Column),
				fault.Quote(last.Text),
			)
		case from != "" && to != "":
			machines := everywhere
			if byMachine {
				if named := v.field(r, machineRole).machinesIn(); named != nil {
					machines = named
				}
			}
			for _, m := range machines {
				c.readCell(v, under, pair{m, c.from(from), c.to(to)}, r.Number, value)
			}
		case value.Text != "":
			c.faults.Addf("%s: the setup needs both a from and a to: write start for the first job's", t.rowPlace(r.Number))
		default:
			c.warnf("%s was left out: it has no setup", t.rowPlace(r.Number))
		}
	}
}
