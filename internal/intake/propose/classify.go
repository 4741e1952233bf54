package propose

import (
	"slices"

	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/intake/words"
)

// Starts is for finding tables.
func (p *Proposer) Starts(t *tables.Table, row int) bool {
	if p.base != nil && slices.ContainsFunc(p.base.Tables, func(own *mapping.Table) bool { return own.HeadedBy(t, row) }) {
		return true
	}
	g := p.classify(t)
	return g.Kind != "" && (g.HeaderRow == row || g.Kind == mapping.Settings || g.Source.Upright != nil)
}

// StandsAlone is for finding tables.
func (p *Proposer) StandsAlone(t, left *tables.Table) bool {
	other := p.classify(left).Kind
	switch p.classify(t).Kind {
	case "":
		return false
	case mapping.Jobs, mapping.Operations:
		return other != "" && other != mapping.Jobs && other != mapping.Operations &&
			(left.Bottom != t.Bottom || other != mapping.Products && other != mapping.Machines)
	case mapping.Products, mapping.Machines, mapping.Resources:
		return other != "" && t.Bottom != left.Bottom
	default:
		return true
	}
}

func bare(t *tables.Table, kind mapping.Kind) *guess {
	return &guess{Table: &mapping.Table{Kind: kind, Found: mapping.Found{Source: t}}}
}

// classify judges a table alone, and gives its columns their roles.
func (p *Proposer) classify(t *tables.Table) *guess {
	kind := mapping.Kind(p.hints.aboutTable("kind", t))
	if labels, isSettings := settingsIn(t); kind == mapping.Settings || kind == "" && isSettings {
		g := bare(t, mapping.Settings)
		g.Labels = labels
		return g
	}

	g := p.bestHeader(t, kind)
	grids := t.Grids()
	isList := g.Kind != "" && (g.Kind != mapping.Jobs || g.has(mapping.Due))
	isGrid := len(grids) > 0 && grids[0].Matches > 1 && t.IsSquare(grids[0]) &&
		(!isList || !slices.ContainsFunc(g.columns, g.isNamedByRole) ||
			grids[0].Matches+1 >= t.Width() && grids[0].Matches+2 >= len(t.Head()))
	if isGrid && g.hasSteps() {
		isGrid = !words.Value(grids[0].Corner()).Says("stage-word")
	}
	switch {
	case kind == mapping.SetupGrid || kind == "" && isGrid:
		g = bare(t, mapping.SetupGrid)
	case g.Kind == mapping.Jobs && g.roleCount() > 3 || isList && g.Kind != mapping.Jobs && g.roleCount() > 1:
	case t.Width() > 1 && t.Turn() != nil:
		turned := p.bestHeader(t.Turn(), kind)
		_, sideways, _ := p.givenHeader(t)
		isJobs := turned.Kind == mapping.Jobs &&
			(turned.has(mapping.Due) || (!isList || g.Kind == mapping.Jobs) && turned.has(mapping.ID) && turned.isTimed())
		if sideways || isJobs && turned.evidence() > max(g.evidence(), 1) {
			g = turned
		}
	}
	g.told = kind != ""
	return g
}

// evidence counts the roles that more than a lone letter speaks for, since jobs have such names too.
func (g *guess) evidence() int {
	weak := len(g.where(func(c *column) bool { return c.out.Role != "" && len(c.Text) == 1 && !c.holds.isNumber() }))
	return g.roleCount() - weak
}

// bestHeader tries each row that could be the header. For an unknown kind it gives the likeliest the roles of jobs.
func (p *Proposer) bestHeader(t *tables.Table, kind mapping.Kind) *guess {
	best, bestScore, bestMerit := bare(t, ""), 0, 0
	for _, h := range p.candidatesOf(t) {
		g := p.kindUnder(h)
		if kind != "" {
			g = p.as(h, kind)
		}
		score := 2*g.roleCount() + 2*h.merit + len(g.where(func(c *column) bool { return c.out.Machine+c.out.Step != "" }))
		// A kind that only a file's name gave says nothing for this row.
		if g.Kind != "" && (kind != "" || slices.ContainsFunc(g.columns, g.isNamedByRole) || g.roleCount() > 1) {
			score += 3
		}
		// Of two rows that say nothing, the first is the header.
		isBetter := score > bestScore && (g.Kind != "" || best.columns == nil || h.merit > bestMerit ||
			g.roleCount() > best.roleCount()+1)
		if isBetter || h.row == 0 {
			bestMerit = h.merit
			best, bestScore = g, score
		}
	}
	if kind == mapping.Ignored {
		best.Kind = kind
	}
	return best
}

// as reads a header as that of a kind.
func (p *Proposer) as(h header, kind mapping.Kind) *guess {
	switch kind {
	case mapping.Jobs, mapping.JobDetails, mapping.Operations, mapping.Products:
		return p.asWork(h, kind)
	case mapping.Shifts, mapping.Overtime, mapping.Closures, mapping.Machines, mapping.Resources:
		g := p.assign(h, kind)
		g.findHours()
		g.takeFirstAsKey()
		return g
	default:
		return p.assign(h, kind)
	}
}

// become reads a table anew as another kind.
func (p *Proposer) become(g *guess, kind mapping.Kind) {
	h := header{table: g.Source, row: g.HeaderRow, last: g.LastHeaderRow}
	for _, c := range g.columns {
		h.heads = append(h.heads, c.head)
	}
	told := g.told
	*g = *p.as(h, kind)
	g.told = told
}

// takeFirstAsKey is for a table of machines or resources whose first column is called something else.
func (g *guess) takeFirstAsKey() {
	role := map[mapping.Kind]mapping.Role{mapping.Machines: mapping.Machine, mapping.Resources: mapping.Resource}[g.Kind]
	if role != "" && !g.has(role) && len(g.columns) > 0 && g.columns[0].out.Role == "" {
		g.columns[0].out.Role = role
	}
}
