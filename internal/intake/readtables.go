package intake

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/sheet"
)

// readTables builds the instance from tables alone, each kind before those that refer to it.
func (d *draft) readTables() error {
	if len(d.tables) == 0 {
		return invalid("the files have no cells: send %s", sheet.Formats)
	}
	for _, t := range d.ofKind(settingsKind) {
		d.readSettings(t)
	}
	if err := d.settle(); err != nil {
		return err
	}
	chosen, err := d.chooseJobs()
	if err != nil {
		return err
	}
	d.fileName = chosen[0].fileName
	d.checkMapping(chosen[0])
	for _, t := range d.ofKind(machinesKind) {
		d.readMachines(t)
	}
	for _, t := range d.ofKind(productsKind) {
		d.readProducts(t)
	}
	jobs := &jobsReader{draft: d}
	for _, t := range chosen {
		jobs.read(t)
	}
	for _, t := range d.ofKind(shiftsKind, closuresKind) {
		d.readCalendar(t)
	}
	if d.err() != nil {
		// The questions about dates come in the same round as the others.
		d.resolveDates()
		return d.err()
	}
	if err := d.readSetupTables(jobs); err != nil {
		return err
	}
	for _, t := range chosen {
		d.warnOfSpare(t)
	}
	return nil
}

// ofKind returns tables, which then count as used.
func (d *draft) ofKind(kinds ...kind) (found []*table) {
	for _, t := range d.tables {
		if slices.Contains(kinds, t.kind) && !t.isNamed(d.params.JobsSheet) {
			t.used = true
			found = append(found, t)
		}
	}
	return found
}

// isNamed reports whether jobs_sheet or setups_sheet means the table: by its sheet, its file or its label.
func (t *table) isNamed(name string) bool {
	name = cell.Fold(name)
	return name != "" && (name == cell.Fold(cmp.Or(t.sheet.Name, t.sheet.File)) || name == cell.Fold(t.label()))
}

func (t *table) label() string { return cmp.Or(t.sheet.Name, t.sheet.File) + "!" + t.area.String() }

// named returns the tables that a parameter names, or all.
func (d *draft) named(parameter, name string) ([]*table, error) {
	var found []*table
	var names []string
	for _, t := range d.tables {
		names = append(names, cmp.Or(t.sheet.Name, t.sheet.File))
		if name == "" || t.isNamed(name) {
			found = append(found, t)
		}
	}
	if found == nil && name != "" {
		return nil, invalid(
			"%s is %s, but there is no such sheet among %s",
			parameter,
			fault.Quote(name),
			fault.Some(slices.Compact(names)),
		)
	}
	return found, nil
}

func (d *draft) askWhichTable(parameter string, tables []*table) error {
	var q question
	for _, t := range tables {
		q.choices = append(q.choices, set("Use "+t.label(), parameter, t.label()))
	}
	d.askf(
		q,
		"the tables %s and %s fit equally well: choose one with %s",
		fault.Quote(tables[0].label()),
		fault.Quote(tables[1].label()),
		parameter,
	)
	return d.err()
}

// chooseJobs returns the table that names the most roles, or several such if each has a file of its own.
func (d *draft) chooseJobs() (best []*table, err error) {
	candidates, err := d.named("jobs_sheet", d.params.JobsSheet)
	if err != nil {
		return nil, err
	}
	bestScore := 0
	for _, t := range candidates {
		if d.params.JobsSheet != "" && t.kind != jobsKind && t.header.headings != nil && len(candidates) == 1 {
			t.kind, t.header = jobsKind, d.asJobs(t.header)
		}
		switch score := jobsScore(t); {
		case score > bestScore:
			best, bestScore = []*table{t}, score
		case score == bestScore && score > 0 && t.kind == jobsKind:
			best = append(best, t)
		}
	}
	if best == nil {
		return nil, noJobs(candidates[0])
	}
	for i, t := range best {
		if i > 0 && (t.file == best[i-1].file || !t.header.has(idRole)) {
			return nil, d.askWhichTable("jobs_sheet", best)
		}
		if i > 0 {
			d.warnf("the jobs of %s are planned together with those of %s", t, best[0])
		}
		t.kind, t.used = jobsKind, true
	}
	return best, nil
}

func jobsScore(t *table) int {
	h := t.header
	switch {
	case t.kind == jobsKind && h.hasAny(dueRole, deadlineRole):
		return 200 + len(h.roles)
	case t.kind == jobsKind:
		return 100 + len(h.roles)
	case t.kind == unknownKind && len(h.headings) > 1 && slices.ContainsFunc(h.headings,
		func(own heading) bool { return own.contents.isMoment() }):
		return 1 + len(h.roles)
	}
	return 0
}

func noJobs(first *table) error {
	if first.kind != unknownKind {
		return invalid("%s holds no jobs, but %s: send the jobs too", first, first.kind)
	}
	return invalid(
		"%s is in no known format: send %s; a table needs a header such as id, processing_time, due_date, weight",
		first,
		sheet.Formats,
	)
}

// warnOfUnused refuses a file of which nothing was read.
func (d *draft) warnOfUnused() {
	for _, t := range d.tables {
		sameFile := func(other *table) bool { return other.used && other.file == t.file }
		switch {
		case t.used,
			t.left == t.right && slices.ContainsFunc(d.tables, func(other *table) bool {
				return other.used &&
					other.sheet == t.sheet
			}):
		case !slices.ContainsFunc(d.tables, sameFile) && t.kind == unknownKind:
			d.faults.Addf(
				"%s is no table that is known: not jobs, machines, products, shifts or closures, nor setups as a grid with "+
					"the jobs' "+
					"labels or as a list with the columns from, to and setup_time; add labels, or map yours with "+
					"columns=from=HEADER,to=HEADER,setup_time=HEADER",
				t,
			)
			t.used = true
		default:
			d.warnf("%s: the table at %s was ignored (choose sheets with jobs_sheet and setups_sheet)", t, t.area)
		}
	}
}

func (d *draft) readSettings(t *table) {
	p := &d.params
	targets := map[string]*string{
		"start": &p.Start, "time_zone": &p.TimeZone, "time_unit": &p.TimeUnit, "initial_family": &p.InitialFamily,
		"default_setup": &p.DefaultSetup, "setup_weight": &p.SetupWeight, "speed": &p.Speed, "depot": &p.Depot,
	}
	for at, r := range t.head() {
		value := r.At(r.Cells[0].Column + 1)
		switch target := targets[settingIn(r)]; {
		case target != nil:
			d.badValue(t.cellPlace(r.Number, value.Column), value.Text, flawOf(value))
			*target = cmp.Or(*target, value.Text)
		case at > 0 && len(r.Cells) > 1:
			d.warnf("%s: the setting %s is unknown, and was ignored", t.rowPlace(r.Number), fault.Quote(r.Cells[0].Text))
		}
	}
}
