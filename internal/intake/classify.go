package intake

import (
	"regexp"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/sheet"
)

// classify finds a table's kind by its content, and gives its columns their roles.
func (d *draft) classify(t *table) {
	t.kind, t.header = unknownKind, header{}
	if isSettings(t) {
		t.kind = settingsKind
		return
	}
	t.kind, t.header = d.bestKind(t)
	grid := findGrid(t)
	isList := t.kind != unknownKind && (t.kind != jobsKind || t.header.has(dueRole))
	if grid.matches > 1 && grid.isSquare() && !isList {
		t.kind, t.header = gridKind, header{}
		return
	}
	if t.kind == jobsKind && len(t.header.roles) > 2 || isList {
		return
	}
	if turned := t.turn(); turned != nil && t.turned == nil {
		if k, h := d.bestKind(turned); k == jobsKind && len(h.roles) > max(len(t.header.roles), 1) {
			turned.kind, turned.header = k, h
			*t = *turned
		}
	}
}

// bestKind tries each row that could be the header with each kind. For an unknown
// kind it returns the likeliest header, with the roles of jobs.
func (d *draft) bestKind(t *table) (best kind, bestHeader header) {
	bestScore := -1
	for _, candidate := range candidatesOf(t) {
		k, h := d.kindUnder(t, candidate)
		score := 2*len(h.roles) + len(h.perMachine)
		if k != unknownKind {
			score += 3
		} else if len(h.roles) == 0 && !isHeaderLike(sheet.Row{Cells: cellsOf(h.headings)}) {
			continue
		}
		if score > bestScore {
			best, bestHeader, bestScore = k, h, score
		}
	}
	return best, bestHeader
}

func cellsOf(headings []heading) (cells []sheet.Cell) {
	for _, h := range headings {
		cells = append(cells, h.Cell)
	}
	return cells
}

func (d *draft) kindUnder(t *table, candidate header) (kind, header) {
	jobs := d.asJobs(candidate)
	if jobs.hasAny(dueRole, deadlineRole) && jobs.roles[dueRole].rank(toRole, closuresKind) == noFit {
		return jobsKind, jobs
	}
	// Orders have ids of their own, beside any times of day or dates.
	isWork := jobs.hasAny(quantityRole, weightRole) ||
		jobs.has(idRole) && jobs.roles[idRole].says("job/order/task/stop/wo/po/lot/batch")
	if h := candidate.assign(
		shiftsKind,
		d.columns,
	); !isWork && h.roles[fromRole].contents.isClock() &&
		h.roles[toRole].contents.isClock() {
		if saysAny(t.titles(h.row), closedWords) && h.has(dateRole) {
			return closuresKind, h
		}
		return shiftsKind, h
	}
	if h := candidate.assign(closuresKind, d.columns); !isWork && isClosures(t, h) {
		return closuresKind, h
	}
	if h, ok := d.asList(candidate); ok {
		return listKind, h
	}
	if isWork && jobs.hasWork() {
		return jobsKind, jobs
	}
	// A glossary has a plant's words for headers, and sentences below them.
	if len(candidate.headings) == 2 && candidate.headings[1].contents.isProse() {
		return unknownKind, header{row: jobs.row, last: jobs.last, headings: jobs.headings[:1]}
	}
	products := candidate.assign(productsKind, d.columns)
	if h, ok := d.asMachines(t, candidate, products); ok && !jobs.has(processingRole) {
		return machinesKind, h
	}
	if products.has(productRole) && products.hasAny(familyRole, rateRole, pieceTimeRole, machineRole) &&
		!jobs.hasAny(quantityRole, processingRole) {
		return productsKind, products
	}
	if jobs.hasWork() {
		return jobsKind, jobs
	}
	return unknownKind, jobs
}

func (h header) hasWork() bool {
	return h.hasAny(processingRole, quantityRole, xRole, latitudeRole) || h.perMachine != nil
}

// asJobs also drops the roles that make sense only beside another.
func (d *draft) asJobs(candidate header) header {
	h := candidate.assign(jobsKind, d.columns)
	for _, pair := range [][]role{{xRole, yRole}, {latitudeRole, longitudeRole}, {dueTimeRole, dueRole}} {
		if !h.has(pair[0]) || !h.has(pair[1]) && pair[1] != dueRole {
			h.drop(pair[0])
			if pair[1] != dueRole {
				h.drop(pair[1])
			}
		}
	}
	if own := h.roles[pieceTimeRole]; h.has(pieceTimeRole) && !h.hasAny(quantityRole, processingRole) && !own.perPiece &&
		own.hasWord("time") {
		h.drop(pieceTimeRole)
		h.roles[processingRole] = own
	}
	// Numbers under "Line" are as likely the lines of an order, and ones that never repeat are no machines.
	if own := h.roles[machineRole]; own.contents.isNumber() && (own.hasWord("line") || own.contents.distinct) &&
		!d.columns.gives(machineRole, own) {
		h.drop(machineRole)
	}
	if h.perMachine == nil && !d.columns.lacks(machineRole) {
		h.findMachineColumns(d.columns)
	}
	return h
}

var machineColumn = regexp.MustCompile(
	`(?:^| )(?:(?:` + strings.ReplaceAll(
		machineWords,
		"/",
		"|",
	) + `) ?(?:\d+|[a-z]|[a-z]+ ?\d+)|(?:m|l|mc|mach|wc) ?\d+)(?: |$)`,
)

// findMachineColumns takes headers such as "Line 1" and "Line 2" over durations or ticks.
func (h *header) findMachineColumns(m mapping) {
	var found []heading
	for _, own := range h.headings {
		holds := own.contents.mostly(own.contents.numbers + own.contents.spans + own.contents.flags)
		mapped := slices.ContainsFunc(rolesOf[jobsKind], func(r role) bool { return m.gives(r, own) }) ||
			slices.Contains(h.ignored, own.Column)
		if holds && !mapped && own.machineName() != "" && !own.hasWord("cost", "setup", "changeover") {
			found = append(found, own)
		}
	}
	if len(found) < 2 {
		return
	}
	for r, taken := range h.roles {
		if slices.ContainsFunc(found, func(own heading) bool { return own.Column == taken.Column }) {
			h.drop(r)
		}
	}
	h.perMachine = found
}

// machineName is the part of a header that names a machine, if one does.
func (h heading) machineName() string {
	plain := strings.TrimSpace(
		strings.NewReplacer("_", " ", "-", " ").
			Replace(brackets.ReplaceAllString(h.Text[:min(len(h.Text), longestLabel)], "")),
	)
	lower := strings.ToLower(plain)
	at := machineColumn.FindStringIndex(lower)
	if at == nil {
		return ""
	}
	if len(lower) != len(plain) {
		plain = lower
	}
	return strings.TrimSpace(plain[at[0]:at[1]])
}

func (d *draft) asList(candidate header) (header, bool) {
	h := candidate.assign(listKind, d.columns)
	if !h.has(fromRole) || !h.has(toRole) || h.roles[fromRole].contents.isDate() || h.roles[fromRole].contents.isClock() {
		return h, false
	}
	// Words such as start and end make a pair only beside a word for a setup.
	if h.roles[fromRole].hasWord("start", "begin", "open") && !h.roles[setupRole].says(setupWords+"/travel") {
		return h, false
	}
	spare := h.spareThat(func(own heading) bool { return !own.counts && !own.hasWord("cost", "price") })
	if !h.has(setupRole) && len(spare) == 1 && d.columns[setupRole] == nil {
		h.roles[setupRole] = spare[0]
	}
	return h, h.has(setupRole)
}

func (d *draft) asMachines(t *table, candidate, products header) (header, bool) {
	h := candidate.assign(machinesKind, d.columns)
	if first := candidate.headings[0]; !h.has(machineRole) && !slices.ContainsFunc(texts(h.headings), isNumeral) &&
		!h.uses(first.Column) &&
		saysAny(t.titles(h.row), machineWords) {
		h.roles[machineRole] = first
	}
	own := h.roles[machineRole]
	// With a product in each row and the products first, the table is about them.
	aboutProducts := products.has(productRole) && products.roles[productRole].Column < own.Column
	return h, h.has(machineRole) && own.contents.distinct && !aboutProducts &&
		(own.Column == t.left || len(h.roles) > 1 || saysAny(t.titles(h.row), machineWords))
}

const closedWords = "closure/closed/holiday/maintenance/downtime/shutdown/outage/unavailable/unavailability/" +
	"feiertag/feiertage/wartung/stillstand"

func isClosures(t *table, h header) bool {
	titled := saysAny(append(t.titles(h.row), texts(h.headings)...), closedWords+"/"+overtimeWords)
	from, to := h.roles[fromRole], h.roles[toRole]
	if from.contents.isDate() && to.contents.isDate() {
		return titled || len(h.spare()) <= 1
	}
	return titled && (h.has(dateRole) && !h.has(fromRole) || from.contents.isMoment() && to.contents.isMoment())
}

const overtimeWords = "overtime/extra/überstunden"

// saysAny reports whether one of the texts has one of the words.
func saysAny(texts []string, words string) bool {
	return slices.ContainsFunc(texts, func(text string) bool { return newHeading(sheet.Cell{Text: text}).says(words) })
}

// settingNames are the parameters that a table may give, by their squeezed names.
var settingNames = map[string]string{
	"start":         "start",
	"planstart":     "start",
	"startdate":     "start",
	"starttime":     "start",
	"timezone":      "time_zone",
	"timeunit":      "time_unit",
	"initialfamily": "initial_family",
	"defaultsetup":  "default_setup",
	"setupweight":   "setup_weight",
	"speed":         "speed",
	"depot":         "depot",
}

func settingIn(r sheet.Row) string {
	return settingNames[strings.Join(words(r.Cells[0].Text), "")]
}

// isSettings knows a short table of names and values, with a header or none.
func isSettings(t *table) bool {
	rows := t.head()
	if t.bottom-t.top > 2*len(settingNames) || t.right-t.left > 2 || t.right == t.left {
		return false
	}
	known := 0
	for _, r := range rows {
		name := settingIn(r)
		// A table of machines may begin with its column of initial families.
		if name != "" && len(r.Cells) > 1 &&
			slices.ContainsFunc(
				r.Cells[1:],
				func(c sheet.Cell) bool { return slices.Contains(strings.Split(machineWords, "/"), cell.Fold(c.Text)) },
			) {
			return false
		}
		if name == "start" && len(r.Cells) > 1 {
			// A row of setups or a stop may be called start too.
			if written, err := cell.ParseDate(r.Cells[1].Text); err != nil || !written.HasDate {
				return false
			}
		}
		if name != "" && name != "depot" && name != "speed" {
			known++
		}
	}
	return known > 0 && known >= len(rows)-3
}
