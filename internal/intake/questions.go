package intake

import (
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/sheet"
)

// completeRoles gives the jobs' spare columns the roles that only other tables can show.
func (j *jobsReader) completeRoles() {
	t := j.table
	h := &t.header
	isMachine := func(own heading) bool {
		_, known := j.machineAt[cell.Fold(strings.TrimSpace(brackets.ReplaceAllString(own.Text, "")))]
		return known
	}
	if h.perMachine == nil {
		h.perMachine = h.spareThat(isMachine)
	}
	if len(h.perMachine) == 0 {
		h.perMachine = nil
	}
	for _, own := range h.spareThat(func(own heading) bool { return own.rank(machineRole, jobsKind) != noFit }) {
		if j.listsMachines && !h.has(machineRole) && !j.columns.lacks(machineRole) &&
			isMachine(heading{Cell: t.firstBelowHeader(own)}) {
			h.roles[machineRole] = own
		}
	}
	if j.columns[productRole] == nil {
		h.drop(productRole)
		j.findProductColumn()
	}
	spare := h.spareThat(couldBeAmount)
	if j.hasRates() && !h.hasWork() && len(spare) == 1 && !j.columns.lacks(quantityRole) {
		h.roles[quantityRole] = spare[0]
		j.assumef(
			question{},
			"%s: column %s was taken as the quantity, since there are rates and no durations",
			t,
			fault.Quote(spare[0].Text),
		)
	}
	if units := h.spareThat(
		func(own heading) bool { return own.contents.isUnit() },
	); len(units) == 1 && !h.has(unitRole) &&
		!j.columns.lacks(unitRole) {
		h.roles[unitRole] = units[0]
	}
	if h.has(processingRole) &&
		(!j.hasRates() || h.has(quantityRole) &&
			h.roles[quantityRole].contents.filled <= h.roles[processingRole].contents.filled &&
			h.rivals[quantityRole].Text != "") {
		h.drop(quantityRole)
	}
	if !h.has(quantityRole) {
		h.drop(rateRole, pieceTimeRole)
	}
}

func (t *table) firstBelowHeader(own heading) sheet.Cell {
	for r := range t.rowsAfter(t.header.last) {
		return r.At(own.Column)
	}
	return sheet.Cell{}
}

// findProductColumn takes the column whose values the table of products knows, if that is not the family's.
func (j *jobsReader) findProductColumn() {
	h := j.table.header
	known := func(own heading) (count int) {
		for _, r := range j.table.head() {
			if own.Text != "" && j.products[cell.Fold(r.At(own.Column).Text)] != nil {
				count++
			}
		}
		return count
	}
	most := known(h.roles[familyRole])
	for _, own := range h.spare() {
		if count := known(own); count > most && (own.rank(productRole, jobsKind) != noFit || !own.contents.isNumber()) {
			h.roles[productRole], most = own, count
		}
	}
}

func (j *jobsReader) hasRates() bool {
	return j.table.header.perMachine != nil ||
		slices.ContainsFunc(j.tables, func(t *table) bool { return t.used && t.header.hasAny(rateRole, pieceTimeRole) })
}

// Words that say that a column is something which the plan does not need.
const unrelatedWords = "price/cost/total/value/revenue/profit/margin/stock/inventory/zip/postcode/phone/year/" +
	"month/week/id/code/no/nr/number/index/position/pos"

func couldBeAmount(h heading) bool { return h.contents.isNumber() && !h.says(unrelatedWords) }

func isPriority(h heading) bool {
	return h.says("priority/prio/urgency/rank/prioridad/prioridade/priorität/priorité")
}

// checkHeader lets a missing column pass only if no other column could be it.
func (j *jobsReader) checkHeader() {
	t, h := j.table, j.table.header
	j.checkRivals(t)
	timed := h.has(processingRole) || h.perMachine != nil || h.has(quantityRole) && j.hasRates()
	switch {
	case timed:
	case h.has(quantityRole) && !j.columns.lacks(processingRole):
		q := j.whichColumn(processingRole, h.spareThat(couldBeAmount), "")
		q.choices = append(q.choices, j.whichColumn(rateRole, h.spareThat(couldBeAmount), "").choices...)
		j.askf(
			q,
			"%s has a quantity in %s, but no rate and no duration: add a column of either, or a table of machines or "+
				"products with their rates",
			t.rowPlace(h.row),
			fault.Quote(h.roles[quantityRole].Text),
		)
	default:
		j.missing(
			processingRole,
			"every job takes no time",
			h.hasAny(xRole, latitudeRole),
			func(own heading) bool { return own.contents.isDuration() },
		)
	}
	if !h.has(dueRole) {
		j.missing(
			dueRole,
			"no job can be late",
			h.has(deadlineRole),
			func(own heading) bool { return own.contents.isMoment() },
		)
	}
}

// missing asks for a role's column. Where the plan makes sense without it, that is only a warning.
func (j *jobsReader) missing(r role, effect string, sensible bool, couldBe func(heading) bool) {
	t := j.table
	candidates := t.header.spareThat(func(own heading) bool { return couldBe(own) || own.contents.filled == 0 })
	q := j.whichColumn(r, candidates, "There is no "+string(r))
	switch {
	case j.columns.lacks(r):
		j.warnf("%s has no column for %s, so %s", t, r, effect)
	case j.columns[r] != nil:
	case len(candidates) > 0 && !sensible:
		j.askf(
			q,
			"%s has no column for %s: if it is one of %s, map it with columns=%s=HEADER; if there is none, say columns=%s=",
			t.rowPlace(t.header.row),
			r,
			fault.Some(texts(candidates)),
			r,
			r,
		)
	default:
		j.assumef(q, "%s has no column for %s, so %s", t, r, effect)
	}
}

// warnOfSpare asks about the jobs' columns that could be a missing weight, id or machine, and lists the rest.
func (d *draft) warnOfSpare(t *table) {
	h := t.header
	var asked []heading
	doubt := func(r role, effect, none string, couldBe func(heading) bool) {
		candidates := h.spareThat(couldBe)
		if h.has(r) || d.columns.lacks(r) || len(candidates) == 0 {
			return
		}
		asked = append(asked, candidates...)
		d.assumef(
			d.whichColumn(r, candidates, none),
			"%s: %s could be the %s, but %s: if it is, map it with columns=%s=HEADER",
			t,
			fault.Some(texts(candidates)),
			r,
			effect,
			r,
		)
	}
	const same = "All jobs have the same weight"
	doubt(
		weightRole,
		"a priority is not taken for one, since 1 often means the most urgent, so every job has weight 1",
		same,
		func(own heading) bool {
			return isPriority(own) && own.contents.isNumber()
		},
	)
	doubt(weightRole, "every job was given weight 1", same, func(own heading) bool {
		known := isPriority(own) || own.unit != 0 || own.hasWord("time", "date") || own.contents.greatest > 1000 ||
			own.counts && !own.hasWord("weight") ||
			own.rank(quantityRole, jobsKind) != noFit
		return own.contents.isNumber() && own.contents.least >= 0 && !known &&
			(!own.says(unrelatedWords) || own.hasWord("cost", "value", "profit"))
	})
	doubt(idRole, "the jobs were numbered from 0", "Number the jobs", func(own heading) bool {
		return own.contents.distinct && own.contents.isName() &&
			(own.Column == h.headings[0].Column || !own.contents.isNumber())
	})
	doubt(
		machineRole,
		"it was ignored",
		"There is one machine",
		func(own heading) bool { return own.rank(machineRole, jobsKind) != noFit },
	)
	d.warnOfIgnored(t, slices.DeleteFunc(h.spare(), func(own heading) bool {
		return slices.ContainsFunc(asked, func(other heading) bool { return other.Column == own.Column })
	}))
}

func (d *draft) warnOfIgnored(t *table, ignored []heading) {
	var harmless []string
	for _, h := range ignored {
		switch {
		case t.kind == jobsKind && h.says("predecessor/successor/depends/dependency/dependencies/precedence/prerequisite"):
			d.assumef(
				question{},
				"%s: column %s was ignored: precedence is not supported, and would change the plan: jobs may come in any order",
				t,
				fault.Quote(h.Text),
			)
		case t.kind == jobsKind && isPriority(h) && !t.header.has(weightRole):
			d.assumef(
				question{},
				"%s: column %s was ignored, and every job has weight 1: give each priority a number in a column called weight",
				t,
				fault.Quote(h.Text),
			)
		default:
			harmless = append(harmless, h.Text)
		}
	}
	for some := range slices.Chunk(harmless, 20) {
		d.warnf("%s: ignored columns: %s", t, fault.Some(some))
	}
}
