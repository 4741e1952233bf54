package intake

import (
	"cmp"
	"fmt"
	"slices"
)

func (doc *document) readSetups(tables []*table) error {
	hasMatrix, hasFamilies := doc.seek("setup_times"), doc.seek("family_setups")
	var err error
	switch {
	case hasMatrix && hasFamilies:
		return invalid("setup_times and family_setups are both given: keep one")
	case tables != nil && (hasMatrix || hasFamilies):
		return invalid("the setups are both in the JSON and in a file of their own: keep one")
	case hasMatrix && doc.params.InitialFamily != "":
		return invalid("initial_family needs family_setups: with setup_times, use initial_setup_times")
	case hasMatrix:
		err = doc.readMatrix()
	case hasFamilies:
		err = doc.readFamilySetups()
	case tables != nil:
		err = doc.readSetupTables(tables, true, nil)
	default:
		err = doc.withoutSetups(false)
	}
	if err != nil || !doc.seek("initial_setup_times") {
		return err
	}
	if doc.initial != nil {
		return invalid("initial_setup_times and an initial family or start row are both given: keep one")
	}
	doc.initial = newSeries(0)
	doc.readRow("initial_setup_times", doc.initial, -1)
	return nil
}

func (doc *document) readMatrix() error {
	n := len(doc.jobs)
	// An entry takes two bytes of text at least, so a short file cannot claim much.
	room := min(n*n, (len(doc.text)-doc.at)/2)
	if err := doc.limits.admit(int64(room) * 8); err != nil {
		return err
	}
	doc.matrix, doc.side = &series{values: make([]int64, 0, room), scale: 1}, n
	rows := doc.entries("setup_times", func(row int) {
		if row >= n {
			doc.value()
			return
		}
		doc.readRow(fmt.Sprintf("setup_times[%d]", row), doc.matrix, row)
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
		text := doc.value()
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
	c, err := doc.newChangeovers("family_setups", doc.keys(true), true, false)
	if err != nil {
		return err
	}
	doc.entries("family_setups", func(index int) {
		place := fmt.Sprintf("family_setups[%d]", index)
		var from, to string
		var setup *ratio
		isObject := doc.fields(place, func(key string) {
			switch key {
			case "from":
				from = doc.label(place + ".from")
			case "to":
				to = doc.label(place + ".to")
			case "time":
				setup = doc.number(place+".time", doc.span)
			default:
				doc.unknown(place+": ", key, []string{"from", "to", "time"})
			}
		})
		if lacks := slices.Index([]bool{from == "", to == "", setup == nil}, true); lacks >= 0 {
			if isObject {
				doc.faults.Addf("%s.%s is missing", place, []string{"from", "to", "time"}[lacks])
			}
			return
		}
		if row, column := c.row(from), c.column(to); c.matters(row, column) {
			if err := c.set(row, column, *setup); err != nil {
				doc.faults.Addf("%s %v, from %s to %s", place, err, from, to)
			}
		}
	})
	return cmp.Or(doc.err, c.finish())
}
