// Package propose holds all the guessing. It looks at some tables and gives a mapping, with a notice for each thing
// that it is not sure of.
//
// Each table is first judged alone, by its headers. The tables are then held against each other, since keys that join
// are evidence too. Last, each column gets its units and formats, and whatever is left over is told of.
package propose

import (
	"cmp"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/read"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/notice"
)

// Proposer makes one proposal.
type Proposer struct {
	hints *Hints
	// base is a mapping that the user gave, or nil. The hints then only edit it.
	base *mapping.Mapping
	log  *notice.Log

	// settings include the files' own.
	settings document.Settings
	guesses  []*guess
	// listing has the tables of jobs that count together.
	listing []*guess
	// given is an instance in JSON to which the tables add setups, or nil.
	given *document.Instance
	// Plant is nil, or the instance whose machines, setups and jobs hold where no table replaces them.
	Plant *document.Instance
	// dated is set if any column has dates.
	dated bool
}

// New takes a base mapping or nil. Its methods change the base.
func New(hints *Hints, base *mapping.Mapping, log *notice.Log) *Proposer {
	return &Proposer{hints: hints, base: base, log: log}
}

// Propose returns a mapping that is bound to the tables, with the user's settings. given may be nil.
func (p *Proposer) Propose(found []*tables.Table, user document.Settings, given *document.Instance) *mapping.Mapping {
	p.given = given
	m := &mapping.Mapping{Version: mapping.Version, Settings: user.Over(nil), Accepted: slices.Clone(p.log.Accepted)}
	if p.base != nil {
		p.adopt(found)
	} else {
		for _, t := range found {
			p.guesses = append(p.guesses, p.classify(t))
		}
	}
	for _, g := range p.ofKind(mapping.Settings) {
		m.Tables = append(m.Tables, g.Table)
	}
	p.settings = user.Over(read.Settings(m, p.log))

	if p.base == nil && given == nil {
		p.leaveOutEmpty()
		p.link()
	}
	p.chooseSetups(m.Settings)
	if p.base == nil {
		p.assumeFleet(m.Settings)
	}
	p.describeColumns()
	p.tellOfTheRest()
	p.hints.tellOfUnused(p.log)

	m.Tables = nil
	for _, g := range p.guesses {
		m.Tables = append(m.Tables, g.finish())
	}
	addHints(m.Tables)
	return m
}

func (p *Proposer) ofKind(kinds ...mapping.Kind) []*guess {
	return slices.DeleteFunc(slices.Clone(p.guesses), func(g *guess) bool { return !slices.Contains(kinds, g.Kind) })
}

// orderTables are those whose rows are orders or their operations.
func (p *Proposer) orderTables() []*guess {
	return p.ofKind(mapping.Jobs, mapping.JobDetails, mapping.Operations)
}

// anyHas reports whether a table that is used has a column with one of the roles.
func (p *Proposer) anyHas(roles ...mapping.Role) bool {
	return slices.ContainsFunc(p.guesses, func(g *guess) bool { return g.isUsed() && g.has(roles...) })
}

// start is today without one.
func (p *Proposer) start() (at time.Time, known bool) {
	date, err := document.ParseStart(p.settings[document.Start], time.Now())
	if err == nil {
		at, _, err = date.Instant(cmp.Or(p.settings[document.DateOrder], date.Order()), time.UTC)
	}
	if err != nil {
		return time.Now(), false
	}
	return at, true
}

// addHints tells tables apart that have the same headers.
func addHints(all []*mapping.Table) {
	signature := func(t *mapping.Table) string {
		var headers []string
		for _, c := range t.Columns {
			headers = append(headers, cell.Fold(c.Header))
		}
		slices.Sort(headers)
		return strings.Join(headers, "\x00")
	}
	counts := map[string]int{}
	for _, t := range all {
		counts[signature(t)]++
	}
	for _, t := range all {
		if counts[signature(t)] == 1 && t.Kind != mapping.Ignored && !t.Source.Sheet.Hidden {
			continue
		}
		t.Sheet = t.Source.Sheet.Name
		if t.Sheet == "" {
			t.File = path.Base(t.Source.Sheet.File)
		}
		if titles := t.Source.Titles(t.HeaderRow); len(titles) > 0 && titles[0] != t.Sheet {
			t.Title = titles[0]
		}
	}
}

// leaveOutEmpty is for a template's sheets that have only their header, beside one with orders.
func (p *Proposer) leaveOutEmpty() {
	isEmpty := func(g *guess) bool { return len(g.Source.Head()) == 1 && g.Source.Sheet.Name != "" && !g.told }
	if !slices.ContainsFunc(p.orderTables(), func(g *guess) bool { return !isEmpty(g) }) {
		return
	}
	for _, g := range p.guesses {
		if isEmpty(g) && g.Kind != mapping.Settings {
			p.log.Ignoref(notice.UnusedTable, "%s: the table at %s has only one row, and was ignored", g.place(),
				g.Source.Range())
			p.leaveOut([]*guess{g})
		}
	}
}

// KindOf judges a table alone.
func (p *Proposer) KindOf(t *tables.Table) mapping.Kind { return p.classify(t).Kind }

// hasRates reports whether any table, or the plant, says how fast work goes.
func (p *Proposer) hasRates() bool {
	return slices.ContainsFunc(p.guesses, func(g *guess) bool { return g.isUsed() && g.hasPace() }) ||
		p.Plant != nil && slices.ContainsFunc(p.Plant.Machines, func(m document.Machine) bool { return m.Rate != nil })
}
