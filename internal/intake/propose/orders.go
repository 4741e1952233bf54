package propose

import (
	"slices"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
)

func (g *guess) jobsScore() int {
	switch {
	case g.Kind == mapping.Jobs && g.told:
		return 300
	case g.Kind == mapping.Jobs && g.has(mapping.Due, mapping.Deadline):
		return 200 + g.roleCount()
	case g.Kind == mapping.Jobs:
		return 100 + g.roleCount()
	case g.Kind == "" && len(g.columns) > 1 &&
		slices.ContainsFunc(g.columns, func(c *column) bool { return c.holds.isMoment() }):
		return 1 + g.roleCount()
	}
	return 0
}

// named returns the tables that a parameter names, or all.
func (p *Proposer) named(parameter, name string) []*guess {
	found := slices.DeleteFunc(slices.Clone(p.guesses), func(g *guess) bool {
		return name != "" && !g.Source.IsNamed(name)
	})
	if len(found) == 0 && name != "" {
		var sheets []string
		for _, g := range p.guesses {
			sheets = append(sheets, g.Source.Name())
		}
		p.log.Failf("%s is %s, but there is no such sheet among %s", parameter, fault.Quote(name),
			fault.Some(slices.Compact(sheets)))
	}
	return found
}

// chooseJobs returns the table of orders, or of operations if those say all, or nil. Several that are alike count
// together if each has a file of its own.
func (p *Proposer) chooseJobs() *guess {
	candidates := p.named("jobs_sheet", p.hints.JobsSheet)
	if len(candidates) == 0 {
		return nil
	}
	if only := candidates[0]; p.hints.JobsSheet != "" && len(candidates) == 1 && only.columns != nil &&
		only.Kind != mapping.Operations {
		p.become(only, mapping.Jobs)
	}
	best := slices.MaxFunc(candidates, func(a, b *guess) int { return a.jobsScore() - b.jobsScore() })
	if operations := p.ofKind(mapping.Operations); len(operations) > 0 {
		if own := p.ordersOf(operations[0], candidates); own != nil {
			best = own
		} else if !best.isTimed() || best.Kind != mapping.Jobs || operations[0].has(mapping.Due) && !best.has(mapping.Due) {
			return p.aloneAsJobs(operations[0])
		}
	}
	if best.jobsScore() == 0 && best.Kind != mapping.Jobs {
		if p.Plant == nil {
			p.tellOfNoJobs(candidates[0])
		}
		return nil
	}

	p.listing = slices.DeleteFunc(candidates, func(g *guess) bool { return g != best && !g.isLike(best) })
	for at, g := range p.listing[1:] {
		if (g.Source.File == p.listing[at].Source.File || !g.has(mapping.ID)) && !g.told {
			p.askWhichTable("jobs_sheet", p.listing)
			p.leaveOut(p.listing[1:])
			break
		}
		p.log.Ignoref(notice.WhichTable, "the jobs of %s are planned together with those of %s", g.place(), best.place())
	}
	for _, g := range p.ofKind(mapping.Jobs) {
		if p.hints.JobsSheet != "" && !g.Source.IsNamed(p.hints.JobsSheet) && g.isLike(best) {
			p.log.Ignoref(notice.UnusedTable, "%s: the jobs at %s were ignored, since others were chosen", g.place(),
				g.Source.Range())
			p.leaveOut([]*guess{g})
		}
	}
	best.Kind = mapping.Jobs
	return best
}

// isLike reports whether two tables of jobs have the same roles.
func (g *guess) isLike(other *guess) bool {
	differs := func(c *column) bool { return c.out.Role != "" && !other.has(c.out.Role) }
	return g.Kind == mapping.Jobs && g.jobsScore() == other.jobsScore() && !slices.ContainsFunc(g.columns, differs)
}

// leaveOut is for tables that a question already names.
func (p *Proposer) leaveOut(guesses []*guess) {
	for _, g := range guesses {
		g.Kind, g.told, g.Setups = mapping.Ignored, true, nil
	}
}

func (p *Proposer) askWhichTable(parameter string, guesses []*guess) {
	topic := notice.About(notice.WhichTable, parameter).Advising("choose one with " + parameter)
	for _, g := range guesses {
		topic.Choices = append(topic.Choices, notice.Set("Use "+g.label(), parameter, g.Source.Reference))
	}
	p.log.Askf(topic, "the tables %s and %s fit equally well", fault.Quote(guesses[0].label()),
		fault.Quote(guesses[1].label()))
}

func (g *guess) label() string { return g.Source.Name() + "!" + g.Source.Range() }

func (p *Proposer) tellOfNoJobs(first *guess) {
	topic := notice.About(notice.WhichTable, first.Source.Reference, first.asKind("Its rows are the jobs", mapping.Jobs))
	if first.Kind != "" {
		p.log.Askf(topic.Advising("send the jobs too"), "%s holds no jobs, but %s", first.place(), first.Kind)
		return
	}
	topic.Choices = append(topic.Choices, first.withoutHeader())
	p.log.Askf(topic.Advising("send "+sheet.Formats+"; a table needs a header such as id, processing_time, due_date, "+
		"weight"),
		"%s is in no known format", first.place())
	p.leaveOut([]*guess{first})
}

func (g *guess) withoutHeader() notice.Choice {
	return notice.Answer("It has no header", "header", g.Source.Reference, "0")
}

// aloneAsJobs makes one job of each order, or of each product, that has operations.
func (p *Proposer) aloneAsJobs(g *guess) *guess {
	if key := g.key(); key != nil && key.out.Role == mapping.Product {
		key.out.Role, key.out.Also = mapping.ID, mapping.Product
		if len(p.guesses) == 1 {
			p.log.Assumef(notice.About(notice.WhichTable, g.Source.Reference), "%s has routings, but there are no orders, "+
				"so each %s is made once", g.place(), key.name())
		}
	}
	for _, other := range p.ofKind(mapping.Jobs) {
		other.Kind = ""
	}
	return g
}
