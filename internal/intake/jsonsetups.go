package intake

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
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
	if doc.setups.own != nil {
		return invalid("initial_setup_times and setup_time are both given: keep one")
	}
	if doc.setups.initial != nil ||
		slices.ContainsFunc(doc.setups.machines, func(m machineSetups) bool { return m.initial != nil }) {
		return invalid("initial_setup_times and an initial family or start row are both given: keep one")
	}
	doc.setups.initial = newSeries(0)
	doc.readRow("initial_setup_times", doc.setups.initial, -1)
	return nil
}

// spreadOverOperations gives each operation its job's row and column. Its own setup replaces the column.
func (doc *document) spreadOverOperations() error {
	own, s := doc.hasOwnSetups() && doc.setups.own == nil, &doc.setups
	if !own && !doc.hasOperations() {
		return nil
	}
	var orders []int
	for at, order := range doc.orders {
		orders = append(orders, slices.Repeat([]int{at}, order.last-order.first+1)...)
	}
	spread := func(target, source *series, row int) {
		for j, job := range doc.jobs {
			setup := zero
			if source != nil {
				setup = cell.NewRatio(source.values[row*len(doc.orders)+orders[j]], source.scale)
			}
			target.add(*cmp.Or(job.ownSetup, &setup))
			target.overflowed = target.overflowed || source != nil && source.overflowed
		}
	}

	if own || doc.seek("initial_setup_times") {
		initial := newSeries(0)
		spread(initial, s.initial, 0)
		s.initial = initial
	}
	if !doc.seek("setup_times") {
		return nil
	}
	if own {
		doc.warnf("jobs that have a setup_time pay that, and not their column of setup_times")
	}
	matrix := newSeries(0)
	for _, from := range orders {
		spread(matrix, s.matrix, from)
	}
	s.matrix, s.side = matrix, len(orders)
	return nil
}

func (doc *document) readMatrix() error {
	n := len(doc.orders)
	if err := tooManyForMatrix("setup_times", "jobs or operations", len(doc.jobs)); err != nil {
		return err
	}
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
	n := len(doc.orders)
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
	start := doc.at
	if byAttribute := strings.Contains(doc.value(), `"attribute"`); byAttribute {
		doc.at = start
		var listed []listedSetup
		doc.readListedSetups(func(entry listedSetup) { listed = append(listed, entry) })
		if slices.ContainsFunc(listed, func(entry listedSetup) bool { return entry.attribute != "" }) {
			return cmp.Or(doc.broken, doc.setByAttributes(listed))
		}
	}

	c, err := doc.newChangeovers("family_setups", doc.keys(true), true)
	if err != nil {
		return err
	}
	doc.at = start
	doc.readListedSetups(func(entry listedSetup) {
		for _, key := range entry.machines {
			p := pair{key, c.from(entry.from), c.to(entry.to)}
			if !c.matters(p) {
				continue
			}
			if err := c.set(p, entry.time); err != nil {
				doc.faults.Addf("%s %v, from %s to %s", entry.place, err, entry.from, entry.to)
			}
		}
	})
	return cmp.Or(doc.broken, c.finish())
}

func (doc *document) readListedSetups(visit func(listedSetup)) {
	doc.objects("family_setups", func(place string) {
		entry := listedSetup{place: place, machines: []int{allMachines}}
		var setup *ratio
		whole := doc.record(place, []string{"from", "to", "time"}, readers{
			"from":      func(at string) { entry.from = doc.label(at) },
			"to":        func(at string) { entry.to = doc.label(at) },
			"time":      func(at string) { setup = doc.number(at, doc.span) },
			"machine":   func(at string) { entry.machines = doc.machineKeys(doc.label(at), at) },
			"attribute": func(at string) { entry.attribute = doc.label(at) },
		})
		if whole && setup != nil {
			entry.time = *setup
			visit(entry)
		}
	})
}
