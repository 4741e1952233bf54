package intake

import (
	"cmp"
	"fmt"
	"slices"
)

func (doc *document) readSetups() error {
	hasMatrix, hasFamilies := doc.seek("setup_times"), doc.seek("family_setups")
	tables := len(doc.tables) > 0
	var err error
	switch {
	case hasMatrix && hasFamilies:
		return invalid("setup_times and family_setups are both given: keep one")
	case tables && (hasMatrix || hasFamilies):
		return invalid("the setups are both in the JSON and in a file of their own: keep one")
	case hasMatrix && doc.params.InitialFamily != "":
		return invalid("initial_family needs family_setups: with setup_times, use initial_setup_times")
	case hasMatrix:
		err = doc.readMatrix()
	case hasFamilies:
		err = doc.readFamilySetups()
	case tables:
		err = doc.readSetupTables(nil)
	default:
		err = doc.withoutSetups()
	}
	if err != nil || !doc.seek("initial_setup_times") {
		return err
	}
	if doc.setups.initial != nil ||
		slices.ContainsFunc(doc.setups.machines, func(m machineSetups) bool { return m.initial != nil }) {
		return invalid("initial_setup_times and an initial family or start row are both given: keep one")
	}
	doc.setups.initial = newSeries(0)
	doc.readRow("initial_setup_times", doc.setups.initial, -1)
	return nil
}

func (doc *document) readMatrix() error {
	n := len(doc.jobs)
	// An entry takes two bytes of text at least, so a short file cannot claim much.
	room := min(n*n, (len(doc.text)-doc.at)/2)
	if err := doc.limits.admit(int64(room) * 8); err != nil {
		return err
	}
	doc.setups.matrix, doc.setups.side = &series{values: make([]int64, 0, room), scale: 1}, n
	rows := doc.entries("setup_times", func(row int) {
		if row >= n {
			doc.value()
			return
		}
		doc.readRow(fmt.Sprintf("setup_times[%d]", row), doc.setups.matrix, row)
	})
	if rows >= 0 && rows != n {
		doc.faults.Addf("setup_times has %d rows, but there are %d jobs: give one row for each", rows, n)
	}
	return nil
}

// readRow adds one setup for each job to a series. The entry at diagonal may be anything.
func (doc *document) readRow(place string, target *series, diagonal int) {
	n := len(doc.jobs)
	length := doc.entries(place, func(column int) {
		text := doc.numeral()
		switch {
		case column >= n:
		case column == diagonal:
			target.add(zero)
		case text == null && doc.defaultSetup != nil:
			target.add(*doc.defaultSetup)
		default:
			setup, err := doc.span(text)
			if err != nil {
				doc.badNumber(fmt.Sprintf("%s[%d]", place, column), text, err)
			}
			target.add(setup)
		}
	})
	if length >= 0 && length != n {
		doc.faults.Addf("%s has %d entries, but there are %d jobs: give one for each", place, length, n)
	}
}

func (doc *document) readFamilySetups() error {
	c, err := doc.newChangeovers("family_setups", doc.keys(true), true)
	if err != nil {
		return err
	}
	doc.objects("family_setups", func(place string) {
		var from, to string
		var setup *ratio
		p, known := pair{machine: allMachines}, true
		whole := doc.record(place, []string{"from", "to", "time"}, readers{
			"from":    func(at string) { from = doc.label(at) },
			"to":      func(at string) { to = doc.label(at) },
			"time":    func(at string) { setup = doc.number(at, doc.span) },
			"machine": func(at string) { p.machine, known = doc.machineNamed(doc.label(at), at) },
		})
		if !whole || !known || setup == nil {
			return
		}
		p.from, p.to = c.from(from), c.to(to)
		if !c.matters(p) {
			return
		}
		if err := c.set(p, *setup); err != nil {
			doc.faults.Addf("%s %v, from %s to %s", place, err, from, to)
		}
	})
	return cmp.Or(doc.broken, c.finish())
}
