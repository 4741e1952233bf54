package intake

import (
	"cmp"
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/sheet"
)

// jobsReader reads order lists: one job to a row.
type jobsReader struct {
	*draft
	// table is the last one read, and rows are its jobs.
	table *table
	rows  []sheet.Row
	// ownSetups and points are by job. depot is nil for a route that has none.
	ownSetups []*ratio
	points    []point
	depot     *point
}

var totalLabels = []string{"total", "totals", "sum", "subtotal", "grand total", "summe", "gesamt"}

func (j *jobsReader) read(t *table) {
	j.table, j.rows = t, nil
	j.completeRoles()
	j.checkHeader()
	h := t.header
	numeric := slices.Clone(h.perMachine)
	for r, own := range h.roles {
		if !slices.Contains([]role{idRole, familyRole, productRole, machineRole}, r) {
			numeric = append(numeric, own)
		}
	}
	v := j.valuesUnder(t, numeric...)
	j.collectRows(v)
	if j.refusal != nil {
		return
	}
	columns := j.machineColumns()
	for _, r := range j.rows {
		j.readJob(v, r, columns)
	}
	j.shownUnit = cmp.Or(j.shownUnit, problem.UnitOf(h.roles[processingRole].unit))
	if due := h.roles[dueRole]; j.shownUnit != "" && j.shownUnit != j.unit && due.unit == 0 && due.contents.isNumber() &&
		j.params.TimeUnit == "" {
		q := question{
			choices: []Choice{
				set("All bare numbers are "+string(j.shownUnit), "time_unit", string(j.shownUnit)),
				set("They are minutes", "time_unit", "minutes"),
			},
		}
		j.assumef(
			q,
			"%s: the durations are in %s, but %s states no unit, and was read as %s: if it is not, set time_unit",
			t,
			j.shownUnit,
			fault.Quote(due.Text),
			j.unit,
		)
	}
}

// machineColumns returns the machine of each column that is one machine's.
func (j *jobsReader) machineColumns() (machines []int) {
	for _, own := range j.table.header.perMachine {
		name := strings.TrimSpace(brackets.ReplaceAllString(own.Text, ""))
		if _, known := j.machineAt[cell.Fold(name)]; !known {
			name = cmp.Or(own.machineName(), name)
		}
		index, _ := j.machineFor(name, j.table.cellPlace(j.table.header.row, own.Column))
		machines = append(machines, index)
	}
	if j.err() != nil {
		return nil
	}
	return machines
}

func (j *jobsReader) readJob(v values, r sheet.Row, columns []int) {
	h := j.table.header
	job := draftJob{
		id:     strconv.Itoa(len(j.jobs)),
		family: v.field(r, familyRole).name(),
		weight: one,
		place:  j.table.rowPlace(r.Number),
	}
	if h.has(idRole) {
		job.id = v.field(r, idRole).name()
	}
	if f := v.field(r, weightRole); f.Text != "" {
		weight, err := j.weight(f.number(f.Cell))
		f.sound(err)
		f.show(func() string { return problem.Decimal(weight.Rat()).String() })
		job.weight = weight
	}
	due := v.field(r, dueRole)
	if due.isNone() && due.Text != "" {
		j.warnf("%s: jobs whose due date is %s are never late", j.table, fault.Quote(due.Text))
	}
	job.due = due.moment(endOfDay, h.in(r, dueTimeRole).Text)
	job.release = v.field(r, releaseRole).moment(startOfDay, "")
	job.deadline = v.field(r, deadlineRole).moment(endOfDay, "")
	job.machines = v.field(r, machineRole).machinesIn()
	if f := v.field(r, pausableRole); f.Text != "" {
		pausable, known := cell.Flag(f.Text)
		job.pausable = &pausable
		if !known {
			j.faults.Addf("%s: %s is neither yes nor no", f.place(), fault.Quote(f.Text))
		}
	}
	j.readWork(v, r, &job, columns)
	j.ownSetups = append(j.ownSetups, v.field(r, setupRole).span())
	if h.hasAny(xRole, latitudeRole) {
		j.points = append(j.points, v.pointIn(r))
	}
	j.addJob(job)
}

// readWork finds how long a job takes, and where it can run.
func (j *jobsReader) readWork(v values, r sheet.Row, job *draftJob, columns []int) {
	h, duration := j.table.header, v.field(r, processingRole)
	job.processing = duration.span()
	if duration.Text == "" {
		job.quantity, job.rate = v.field(r, quantityRole).amount(), v.rateIn(r)
	}
	j.readMachineColumns(v, r, job, columns)
	j.applyProduct(job, cmp.Or(v.field(r, productRole).name(), job.family, job.id))
	canTime := job.quantity != nil && j.hasRates()
	switch {
	case duration.Text != "" || canTime || job.times != nil:
	case h.has(processingRole):
		j.faults.Addf("%s is empty: give a time, or 0", duration.place())
	case h.has(quantityRole) && h.in(r, quantityRole).Text == "":
		j.faults.Addf("%s is empty: give a quantity, or 0", v.field(r, quantityRole).place())
	default:
		job.processing = &zero
	}
}

// readMachineColumns reads a duration, a rate or a tick for each machine.
func (j *jobsReader) readMachineColumns(v values, r sheet.Row, job *draftJob, columns []int) {
	h := j.table.header
	ticks := h.hasAny(processingRole, quantityRole) &&
		!slices.ContainsFunc(h.perMachine, func(own heading) bool { return !own.contents.isFlag() })
	allowed := []int{}
	for i, m := range columns {
		f := field{v, r.At(h.perMachine[i].Column), r, h.perMachine[i], processingRole}
		ticked, _ := cell.Flag(f.Text)
		if ticks && !ticked || !ticks && (f.isNone() || forbids(f.Text)) ||
			job.machines != nil && !slices.Contains(job.machines, m) {
			continue
		}
		allowed = append(allowed, m)
		switch {
		case ticks:
		case job.quantity != nil && (f.under.per != 0 || f.under.hasWord("rate", "speed")):
			if job.rates == nil {
				job.rates = map[int]*big.Rat{}
			}
			job.rates[m] = f.rate()
		default:
			if job.times == nil {
				job.times = map[int]*ratio{}
			}
			job.times[m] = f.span()
		}
	}
	if columns != nil {
		job.machines = allowed
	}
}

// applyProduct adds what the tables of products and machines say of the job's product.
func (j *jobsReader) applyProduct(job *draftJob, key string) {
	job.product = key
	if j.products == nil {
		return
	}
	p := j.products[cell.Fold(key)]
	if p == nil {
		if job.processing == nil && job.rate == nil && job.times == nil ||
			j.productsGiveFamilies() && !j.table.header.has(productRole) {
			j.faults.Addf("%s: the product %s is not in the table of products", job.place, fault.Quote(key))
		}
		return
	}
	if p.family != "" && (job.family == "" || !j.table.header.has(productRole)) {
		job.family = p.family
	}
	if job.rate == nil && job.rates == nil {
		job.rates = maps.Clone(p.rates)
		job.rates[allMachines] = p.rate
	}
	if p.machines != nil && job.machines == nil {
		job.machines = p.machines
	} else if p.machines != nil {
		job.machines = slices.DeleteFunc(job.machines, func(m int) bool { return !slices.Contains(p.machines, m) })
	}
}

func (d *draft) productsGiveFamilies() bool {
	return slices.ContainsFunc(d.tables, func(t *table) bool { return t.kind == productsKind && t.header.has(familyRole) })
}

func (j *jobsReader) collectRows(v values) {
	t, h, headed := j.table, j.table.header, map[int]string{}
	for _, own := range h.headings {
		headed[own.Column] = own.Text
	}
	lastHeaded, previous, hidden := h.headings[len(h.headings)-1].Column, h.last, 0
	for r := range t.rowsAfter(h.last) {
		if j.isDepot(r) {
			j.warnf("%s was left out: the depot is where the route starts, not a stop", t.rowPlace(r.Number))
			j.params.Depot = h.in(r, idRole).Text
			if h.hasAny(xRole, latitudeRole) {
				j.depot = new(v.pointIn(r))
			}
			continue
		}
		if reason := j.notAJob(r, headed, r.Number > previous+1); reason != "" {
			j.warnf("%s was left out: %s", t.rowPlace(r.Number), reason)
			continue
		}
		previous = r.Number
		if len(j.jobs)+len(j.rows) == j.limits.Jobs {
			j.refuse(j.limits.tooManyJobs(t.String()))
			return
		}
		if r.Hidden {
			hidden++
		}
		j.rows = append(j.rows, j.headedCells(r, headed, lastHeaded))
	}
	if hidden > 0 {
		j.assumef(
			question{},
			"%s has %d hidden rows, which are planned like the others: delete them if they should not be",
			t,
			hidden,
		)
	}
	if len(j.rows) == 0 {
		j.refuse(invalid("%s has no jobs below its header in row %d", t, h.row))
	}
}

func (j *jobsReader) headedCells(r sheet.Row, headed map[int]string, lastHeaded int) sheet.Row {
	t, kept := j.table, sheet.Row{Number: r.Number}
	for _, c := range r.Cells {
		switch {
		case headed[c.Column] != "":
			kept.Cells = append(kept.Cells, c)
		case c.Column > lastHeaded && t.sheet.Name == "":
			// An unquoted decimal comma shifts every cell after it.
			j.faults.Addf(
				"%s: %s lies beyond the header: give its column one, or quote a value that holds the separator",
				t.cellPlace(r.Number, c.Column),
				fault.Quote(c.Text),
			)
		default:
			j.warnf("%s: column %s has no header, and was ignored", t, sheet.ColumnName(c.Column))
		}
	}
	return kept
}

func (j *jobsReader) isDepot(r sheet.Row) bool {
	h := j.table.header
	id, idle := h.in(r, idRole).Text, strings.Trim(h.in(r, processingRole).Text, "0.,:") == ""
	if j.params.Depot != "" {
		return cell.Fold(id) == cell.Fold(j.params.Depot)
	}
	return idle && (cell.Fold(id) == "depot" || h.hasAny(xRole, latitudeRole) && j.isStartLabel(id))
}

func isTotal(label string) bool {
	return slices.Contains(totalLabels, strings.TrimSuffix(cell.Fold(label), ":"))
}

// sumsTheRowsAbove tells a row of totals from a stop that is called Total.
func (j *jobsReader) sumsTheRowsAbove(work string) bool {
	roughly := func(text string) float64 {
		value, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		return value
	}
	rest := roughly(work)
	for _, r := range j.rows {
		rest -= roughly(j.table.header.in(r, processingRole).Text)
	}
	return len(j.rows) > 1 && roughly(work) > 0 && math.Abs(rest) < 1e-6
}

// notAJob says why a row is something else, or is empty for a job.
func (j *jobsReader) notAJob(r sheet.Row, headed map[int]string, afterGap bool) string {
	h := j.table.header
	first, work, due := r.Cells[0].Text, h.in(r, processingRole).Text, h.in(r, dueRole).Text
	switch {
	case !slices.ContainsFunc(r.Cells, func(c sheet.Cell) bool { return h.uses(c.Column) }) && len(h.roles) > 0:
		return "it has nothing in the columns that are read"
	case !slices.ContainsFunc(r.Cells, func(c sheet.Cell) bool { return headed[c.Column] != c.Text }):
		return "it repeats the header"
	case isTotal(first) && (due == "" || j.sumsTheRowsAbove(work)):
		return "it is a total"
	case len(r.Cells) == 1 && work == "" && (afterGap || strings.HasPrefix(first, "#")) && strings.Contains(first, " "):
		return "it looks like a note: " + fault.Quote(first)
	}
	return ""
}
