package intake

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/fault"
)

// setupsLayout is a way to lay setups out in a table.
type setupsLayout interface {
	// labels yields the names of what the setups lead from and to.
	labels() iter.Seq[string]
	// numbers yields the cells that hold setups.
	numbers() iter.Seq[cell]
	read(c *changeovers, numbers cellReader)
}

func (d *draft) readSetupsTable(t *table, m mapping, jobs *jobsTable) error {
	var layout setupsLayout
	if list, isList := findList(t, m); isList {
		list.header.check(t, setupColumns, m, &d.faults)
		d.warnOfIgnored(t, list.header.spare())
		layout = list
	} else if grid := findGrid(t); grid.matches > 0 {
		layout = grid
	} else {
		return cmp.Or(t.err, invalid("%s is neither a grid with the same labels along its top and its side, nor a list with the columns from, to and setup_time: add labels, or map yours with columns=from=HEADER,to=HEADER,setup_time=HEADER", t))
	}
	keys, byFamily, err := d.chooseKeys(t, layout, jobs)
	if err != nil {
		return err
	}
	c, err := d.newChangeovers(t.String(), keys, byFamily, true)
	if err != nil {
		return err
	}
	layout.read(c, d.newCellReader(t, layout.numbers()))
	return cmp.Or(t.err, c.finish())
}

// chooseKeys finds what the setups' labels name: the jobs' families, their ids,
// or the values of some other column.
func (d *draft) chooseKeys(t *table, layout setupsLayout, jobs *jobsTable) (keys []string, byFamily bool, err error) {
	candidates := [][]string{d.keys(true), d.keys(false)}
	var spare []heading
	if jobs != nil {
		spare = jobs.header.spare()
		for _, h := range spare {
			var values []string
			for _, r := range jobs.rows {
				values = append(values, r.at(h.column).text)
			}
			candidates = append(candidates, values)
		}
	}
	labelled := map[string]bool{}
	for _, key := range slices.Concat(candidates...) {
		labelled[fold(key)] = false
	}
	var first string
	for label := range layout.labels() {
		if _, wanted := labelled[fold(label)]; wanted && label != "" {
			labelled[fold(label)] = true
		}
		first = cmp.Or(first, label)
	}
	best, bestScore := -1, 0
	for i, candidate := range candidates {
		covered, distinct := 0, map[string]bool{}
		for _, key := range candidate {
			if labelled[fold(key)] {
				covered, distinct[fold(key)] = covered+1, true
			}
		}
		// An ignored column must fit every job, and better than the family and the id do.
		if score := covered*(len(candidate)+1) + len(distinct); score > bestScore && (i < 2 || covered == len(candidate) && bestScore/(covered+1) < covered) {
			best, bestScore = i, score
		}
	}
	switch {
	case best < 0:
		return nil, false, cmp.Or(t.err, invalid("%s: its labels, such as %s, match neither the jobs' ids nor their families: use the same names in both, or map the column with columns=family=HEADER", t, fault.Quote(first)))
	case best >= 2:
		jobs.header.fields[familyField] = spare[best-2]
		d.warnf("%s: column %s was taken as the family, since the setups use its values", jobs.table, fault.Quote(spare[best-2].text))
		for i := range d.jobs {
			d.jobs[i].family = candidates[best][i]
			d.checkLabel(d.jobs[i].place+": the family", d.jobs[i].family)
		}
	}
	return candidates[best], best != 1, nil
}

// readCell stores one setup. A blank or a dash leaves the pair out.
func (c *changeovers) readCell(numbers cellReader, under heading, from, to, row int, value cell) {
	if !c.matters(pair{allMachines, from, to}) || slices.Contains([]string{"", "-", "–", "—"}, value.text) {
		return
	}
	setup, err := numbers.duration(value, under)
	if err != nil && from == to && !strings.ContainsAny(value.text, "0123456789") {
		return
	}
	if err == nil {
		err = c.set(pair{allMachines, from, to}, setup)
	}
	if err != nil {
		c.faults.Addf("%s: the setup %s %v", numbers.table.cellPlace(row, value.column), fault.Quote(value.text), err)
	}
}

// setupsList has one pair to a row.
type setupsList struct {
	table  *table
	header header
}

func findList(t *table, m mapping) (setupsList, bool) {
	h := findHeader(t, setupColumns, m)
	if spare := h.spare(); h.has(fromField) && h.has(toField) && !h.has(setupField) && len(spare) == 1 && !spare[0].foreignUnit && m[setupField] == "" {
		h.fields[setupField] = spare[0]
	}
	return setupsList{t, h}, h.has(fromField) && h.has(toField) && h.has(setupField)
}

func (l setupsList) labels() iter.Seq[string] {
	return func(yield func(string) bool) {
		for r := range l.table.rowsAfter(l.header.row) {
			if !yield(l.header.in(r, fromField).text) || !yield(l.header.in(r, toField).text) {
				return
			}
		}
	}
}

func (l setupsList) numbers() iter.Seq[cell] {
	return func(yield func(cell) bool) {
		for r := range l.table.rowsAfter(l.header.row) {
			if !yield(l.header.in(r, setupField)) {
				return
			}
		}
	}
}

func (l setupsList) read(c *changeovers, numbers cellReader) {
	lastHeaded := l.header.headings[len(l.header.headings)-1].column
	for r := range l.table.rowsAfter(l.header.row) {
		from, to, value := l.header.in(r, fromField).text, l.header.in(r, toField).text, l.header.in(r, setupField)
		switch last := r.cells[len(r.cells)-1]; {
		case c.faults.Full():
			return
		case last.column > lastHeaded && l.table.sheet == "":
			c.faults.Addf("%s: %s lies beyond the header: quote a value that holds the separator", l.table.cellPlace(r.number, last.column), fault.Quote(last.text))
		case from != "" && to != "":
			c.readCell(numbers, l.header.fields[setupField], c.from(from), c.to(to), r.number, value)
		case value.text != "":
			c.faults.Addf("%s: the setup needs both a from and a to: write start for the first job's", l.table.rowPlace(r.number))
		default:
			c.warnf("%s was left out: it has no setup", l.table.rowPlace(r.number))
		}
	}
}
