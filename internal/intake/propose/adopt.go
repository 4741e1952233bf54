package propose

import (
	"slices"

	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
)

// adopt takes the tables as the user's mapping says. Only a table whose kind or header an answer gives is judged anew.
func (p *Proposer) adopt(found []*tables.Table) {
	for _, question := range p.base.Questions {
		p.log.Askf(notice.About(notice.WhichColumn,
			"mapping").Advising("settle it in the mapping, and delete it from questions"),
			"the mapping was saved with an open question (%s)", question)
	}
	p.base.Bind(found, p.log)

	for _, t := range found {
		at := slices.IndexFunc(p.base.Tables, func(own *mapping.Table) bool { return own.Source.Original() == t })
		edited := p.hints.aboutTable("kind", t) != "" || p.hints.aboutTable("header", t) != ""
		if at >= 0 && !edited {
			p.guesses = append(p.guesses, p.settle(p.base.Tables[at]))
			continue
		}
		g := p.classify(t)
		g.told = edited
		if !edited {
			g.Kind = ""
		}
		p.guesses = append(p.guesses, g)
	}
}

// settle leaves the columns that the mapping lacks spare.
func (p *Proposer) settle(t *mapping.Table) *guess {
	g := &guess{Table: t, settled: true, told: true}
	if t.Columns == nil {
		return g
	}
	for _, own := range headerAt(t.Source, t.HeaderRow).heads {
		c := &column{head: own, out: mapping.Column{Header: own.Text, Nth: own.Nth, Index: own.Column}}
		if at := slices.IndexFunc(t.Columns, func(known *mapping.Column) bool { return known.Index == own.Column }); at >= 0 {
			c.out = *t.Columns[at]
		}
		g.columns = append(g.columns, c)
	}
	if t.Kind != mapping.Ignored {
		p.applyRoleHints(g)
	}
	return g
}

// Wants reports whether the user's mapping names a sheet, which is then read even if it is hidden.
func (p *Proposer) Wants(s *sheet.Sheet) bool {
	return p.base != nil && slices.ContainsFunc(p.base.Tables, func(t *mapping.Table) bool { return t.Sheet == s.Name })
}
