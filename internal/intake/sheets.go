package intake

import (
	"slices"

	"github.com/parptm/parptm/internal/fault"
)

// readTables reads jobs from one of main, and setups from one of separate or
// from another of main.
func (d *draft) readTables(main, separate []*table) error {
	m, err := parseColumns(d.params.Columns)
	if err != nil {
		return err
	}
	if err := d.settle(); err != nil {
		return err
	}
	t, err := choose(main, "jobs_sheet", d.params.JobsSheet, func(t *table) int { return jobsScore(t, m) })
	if err != nil {
		return err
	}
	if t == nil {
		t = main[0]
	}
	jobs := &jobsTable{draft: d, table: t, header: findHeader(t, jobColumns, m)}
	if err := jobs.read(m); err != nil {
		return err
	}
	others := slices.DeleteFunc(slices.Clone(main), func(other *table) bool { return other == t })
	if separate != nil {
		d.warnOfSheets(others, nil)
		others = separate
	}
	err = d.readSetupTables(others, separate != nil, jobs)
	d.warnOfIgnored(t, jobs.header.spare())
	return err
}

func jobsScore(t *table, m mapping) int {
	h := findHeader(t, jobColumns, m)
	if _, isList := findList(t, m); isList && !h.has(dueField) || !h.has(processingField) && !h.has(dueField) {
		return 0
	}
	return len(h.fields)
}

// choose returns the sheet that a parameter names, or else the one that scores
// best. It is nil if none scores.
func choose(tables []*table, parameter, name string, score func(*table) int) (*table, error) {
	var best []*table
	var names []string
	bestScore := 1
	for _, t := range tables {
		if names = append(names, t.sheet); name != "" && fold(t.sheet) == fold(name) {
			return t, nil
		}
		if name != "" || t.hidden {
			continue
		}
		if s := score(t); t.err != nil {
			return nil, t.err
		} else if s > bestScore {
			best, bestScore = []*table{t}, s
		} else if s == bestScore {
			best = append(best, t)
		}
		t.top = nil
	}
	switch {
	case name != "":
		return nil, invalid("%s is %s, but there is no such sheet among %s", parameter, fault.Quote(name), fault.Some(names))
	case len(best) > 1:
		return nil, invalid("%s: the sheets %q and %q fit equally well: choose one with %s", best[0].file, best[0].sheet, best[1].sheet, parameter)
	case len(best) == 1:
		return best[0], nil
	}
	return nil, nil
}

func (d *draft) warnOfSheets(tables []*table, used *table) {
	var ignored []string
	for _, t := range tables {
		if t != used && len(t.head()) > 0 {
			ignored = append(ignored, t.sheet)
		}
		t.top = nil
	}
	if len(ignored) > 0 {
		d.warnf("%s: ignored sheets: %s (choose sheets with jobs_sheet and setups_sheet)", tables[0].file, fault.Some(ignored))
	}
}

// readSetupTables reads the setups from one of tables. jobs is nil unless they came from a table.
func (d *draft) readSetupTables(tables []*table, required bool, jobs *jobsTable) error {
	m, err := parseColumns(d.params.Columns)
	if err != nil {
		return err
	}
	t, err := choose(tables, "setups_sheet", d.params.SetupsSheet, func(t *table) int {
		if _, isList := findList(t, m); isList || findGrid(t).matches > 1 {
			return 1
		}
		return 0
	})
	switch {
	case err != nil:
		return err
	case t == nil && required:
		t = tables[0]
	}
	d.warnOfSheets(tables, t)
	if t == nil {
		return d.withoutSetups(true)
	}
	return d.readSetupsTable(t, m, jobs)
}
