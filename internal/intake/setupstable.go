package intake

import (
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/sheet"
)

// setupsLayout is a way to lay setups out in a table.
type setupsLayout interface {
	// labels yields the names of what the setups lead from and to.
	labels() iter.Seq[string]
	// numbers yields the cells that hold setups.
	numbers() iter.Seq[sheet.Cell]
	read(c *changeovers, v values)
}

// keying is one thing that the setups' labels may name, with its value for each job.
type keying struct {
	keys []string
	// role is family or id. column is set if it is a spare one.
	role   role
	column heading
}

// setupsTable is a table with the way to read it.
type setupsTable struct {
	*table
	layout setupsLayout
	keying *keying
}

// readSetupTables finds the setups among the tables, or else among the jobs' own
// columns. jobs is nil unless they came from a table.
func (d *draft) readSetupTables(jobs *jobsReader) error {
	d.restrictToProducts()
	found, err := d.chooseSetups(d.keyings(jobs))
	if err != nil {
		return err
	}
	d.warnOfUnused()
	if d.err() != nil {
		return d.err()
	}
	own := []role{setupRole, xRole, yRole, latitudeRole, longitudeRole}
	switch {
	case found != nil:
		if jobs != nil {
			jobs.table.header.drop(own...)
			jobs.adopt(found[0].keying)
		}
		return d.readSetups(found)
	case jobs != nil && jobs.points != nil:
		jobs.table.header.drop(setupRole)
		return jobs.travel()
	case jobs != nil && jobs.table.header.has(setupRole):
		return jobs.setupsOfJobs()
	}
	return d.withoutSetups()
}

func (d *draft) keyings(jobs *jobsReader) []*keying {
	all := []*keying{{keys: d.keys(true), role: familyRole}, {keys: d.keys(false), role: idRole}}
	if jobs == nil || len(jobs.rows) != len(d.jobs) {
		return all
	}
	products := &keying{role: familyRole}
	for _, job := range d.jobs {
		products.keys = append(products.keys, job.product)
	}
	var spare []*keying
	for _, h := range jobs.table.header.spare() {
		k := &keying{role: familyRole, column: h}
		for _, r := range jobs.rows {
			k.keys = append(k.keys, r.At(h.Column).Text)
		}
		if !jobs.table.header.has(idRole) && len(slices.Compact(slices.Sorted(slices.Values(k.keys)))) == len(k.keys) {
			k.role = idRole
		}
		spare = append(spare, k)
	}
	if !jobs.table.header.has(idRole) {
		// The jobs' numbers are only for want of a column.
		return slices.Concat(all[:1], []*keying{products}[:min(len(d.products), 1)], spare, all[1:])
	}
	return slices.Concat(all, []*keying{products}[:min(len(d.products), 1)], spare)
}

// bestKeying returns the one whose values the labels cover best, or nil if they cover none.
func bestKeying(keyings []*keying, labels iter.Seq[string]) (best *keying) {
	labelled, seen := map[string]bool{}, map[string]bool{}
	for label := range labels {
		if !seen[label] && len(seen) < 4*DefaultLimits.Jobs {
			seen[label], labelled[cell.Fold(label)] = true, label != ""
		}
	}
	bestCovered, bestDistinct := 0, 0
	for _, k := range keyings {
		covered, distinct := 0, map[string]bool{}
		for _, key := range k.keys {
			if folded := cell.Fold(key); labelled[folded] {
				covered, distinct[folded] = covered+1, true
			}
		}
		better := covered > bestCovered ||
			covered == bestCovered && len(distinct) > bestDistinct && best != nil && best.column.Text == ""
		// A spare column must fit every job, and better than the family and the id do.
		if k.column.Text != "" {
			better = covered == len(k.keys) && covered > bestCovered
		}
		if better {
			best, bestCovered, bestDistinct = k, covered, len(distinct)
		}
	}
	return best
}

// adopt gives the jobs the families or ids that the setups use.
func (j *jobsReader) adopt(k *keying) {
	if k.column.Text != "" {
		j.table.header.roles[k.role] = k.column
		j.warnf(
			"%s: column %s was taken as the %s, since the setups use its values",
			j.table,
			fault.Quote(k.column.Text),
			k.role,
		)
	}
	for i, key := range k.keys {
		j.checkLabel(j.jobs[i].place+": the "+string(k.role), key)
		if k.role == idRole {
			j.jobs[i].id = key
		} else {
			j.jobs[i].family = key
		}
	}
}

const gridWords = setupWords + "/travel/distance/matrix/rüstzeit/rüstzeiten/rüstmatrix"

// chooseSetups returns one table, or one for each machine.
func (d *draft) chooseSetups(keyings []*keying) (found []setupsTable, err error) {
	candidates, err := d.named("setups_sheet", d.params.SetupsSheet)
	if err != nil {
		return nil, err
	}
	for _, t := range candidates {
		alone := !slices.ContainsFunc(d.tables, func(other *table) bool { return other != t && other.file == t.file })
		demanded := alone || d.params.SetupsSheet != ""
		layout := d.layoutOf(t, keyings, demanded)
		if layout == nil {
			continue
		}
		if k := bestKeying(keyings, layout.labels()); k != nil {
			found = append(found, setupsTable{t, layout, k})
		} else if demanded || t.kind == listKind || saysAny(t.titles(t.top+1), gridWords) {
			var first string
			for first = range layout.labels() {
				break
			}
			return nil, invalid(
				"%s: its labels, such as %s, match neither the jobs' ids nor their families: use the same names in both, or "+
					"map the column with columns=family=HEADER",
				t,
				fault.Quote(first),
			)
		}
	}
	return d.onePerMachine(found)
}

// layoutOf returns nil for a table that holds no setups.
func (d *draft) layoutOf(t *table, keyings []*keying, demanded bool) setupsLayout {
	switch {
	case t.used:
		return nil
	case t.kind == listKind:
		return setupsList{t}
	case t.kind == gridKind:
		return findGrid(t)
	}
	t.turned, t.cached = nil, nil
	keys := map[string]bool{}
	for _, k := range keyings {
		for _, key := range k.keys {
			keys[cell.Fold(key)] = key != "" && (k.column.Text == "" || !isNumeral(key))
		}
	}
	known := func(label string) bool { return keys[cell.Fold(label)] || d.isStartLabel(label) }
	named := demanded || saysAny(t.titles(t.top+1), gridWords)
	if grid, ok := gridByKeys(t, known, d.keys(false), named); ok {
		if grid.top.Number < t.top && grid.side != nil {
			d.assumef(
				question{},
				"%s: the grid has no labels, so its rows and columns were taken in the jobs' order, rows as from",
				t,
			)
		}
		return grid
	}
	if grid := findGrid(t); grid.matches > 0 && named {
		return grid
	}
	if first := t.head()[0]; named && len(first.Cells) > 1 && isBare(first) {
		d.faults.Addf(
			"%s: the grid at %s has no labels, and does not fit the %d jobs: give it a row and a column for each, and "+
				"perhaps one more of both, first, for the start",
			t,
			t.area,
			len(d.jobs),
		)
		t.used = true
	}
	return nil
}

// onePerMachine asks which table is meant, unless they are for different machines.
func (d *draft) onePerMachine(found []setupsTable) ([]setupsTable, error) {
	byMachine := map[int][]*table{}
	for _, s := range found {
		machine := allMachines
		if grid, ok := s.layout.(setupsGrid); ok {
			machine = grid.machine(d)
		} else if s.header.has(machineRole) {
			machine = allMachines - 1
		}
		byMachine[machine] = append(byMachine[machine], s.table)
		if len(byMachine[machine]) > 1 {
			return nil, d.askWhichTable("setups_sheet", byMachine[machine])
		}
	}
	for _, s := range found {
		s.used = true
		if s.kind != listKind {
			s.kind, s.header = gridKind, header{}
		}
	}
	return found, nil
}

func (d *draft) readSetups(found []setupsTable) error {
	for _, s := range found {
		if list, ok := s.layout.(setupsList); ok {
			list.addMachines(d)
		}
	}
	k := found[0].keying
	c, err := d.newChangeovers(found[0].String(), k.keys, k.role == familyRole)
	if err != nil {
		return err
	}
	for _, s := range found {
		s.layout.read(c, d.newValues(s.table, s.layout.numbers()))
	}
	return c.finish()
}

// forbids knows the words and marks that rule a change out.
func forbids(text string) bool {
	if text[0] >= '0' && text[0] <= '9' {
		return false
	}
	return slices.Contains(
		[]string{"x", "×", "✗", "forbidden", "never", "not allowed", "verboten", "inf", "infinity", "∞"},
		cell.Fold(text),
	)
}

// readCell stores one setup. A blank or a dash leaves the pair out.
func (c *changeovers) readCell(v values, under heading, p pair, row int, value sheet.Cell) {
	if value.Text == "" || !c.matters(p) || isDash(value.Text) {
		return
	}
	setup, err := v.duration(value, under)
	barred := errors.Is(err, cell.ErrNegative) || err != nil && forbids(value.Text)
	switch {
	case p.from == p.to && (barred || err != nil && !strings.ContainsAny(value.Text, "0123456789")):
		return
	case barred:
		c.forbid(p)
		return
	case err == nil:
		err = c.set(p, setup)
	}
	if err != nil {
		c.badValue(v.table.cellPlace(row, value.Column)+" (a setup)", value.Text, err)
	}
	if len(value.Text) >= len("9999") && (strings.Trim(value.Text, "9,.") == "" || c.seconds(setup) > 365*day.Seconds()) {
		c.assumef(
			question{},
			"%s: the setup %s was taken as a time: write X if it stands for a change that is forbidden",
			v.table,
			fault.Quote(value.Text),
		)
	}
}
