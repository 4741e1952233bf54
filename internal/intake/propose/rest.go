package propose

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/intake/words"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
)

// tellOfTheRest asks for what is missing, and covers every table and column that is not used with a notice.
func (p *Proposer) tellOfTheRest() {
	for _, g := range p.guesses {
		if p.given != nil && g.Kind != mapping.SetupGrid && g.Kind != mapping.SetupList && g.Kind != mapping.Ignored {
			g.Kind = ""
		}
		if g.isUsed() && !g.settled {
			p.tellOfRivals(g)
			p.tellOfRepeats(g)
			if g.doubt != nil && (!g.told || !slices.Contains(g.Kind.Roles(), mapping.Period)) {
				g.doubt()
			}
		}
	}
	if orders := p.orderTables(); len(orders) > 0 && p.base == nil {
		p.askForDurations(orders)
		p.askForDueDates(orders[0])
		p.askForKeys(orders[0])
	}
	p.checkColumnsHint()

	for _, g := range p.guesses {
		switch {
		case g.isUsed():
			p.tellOfTitles(g)
			p.tellOfUnknownHeaders(g)
			p.tellOfVagueHeaders(g)
			p.tellOfSpare(g)
		case g.Kind == "":
			p.tellOfTable(g)
		}
	}
}

func (p *Proposer) tellOfRivals(g *guess) {
	for _, role := range slices.Sorted(maps.Keys(g.rivals)) {
		taken, rival := g.of(role), g.rivals[role]
		if taken == nil || rival.out.Role != "" {
			continue
		}
		rival.asked = true
		topic := notice.About(notice.WhichColumn, string(role), g.as(taken, role), g.as(rival, role))
		if fold(taken.Text) == fold(rival.Text) {
			for at, c := range []*column{taken, rival} {
				topic.Choices[at].Label = "Column " + sheet.ColumnName(c.Column) + " is the " + role.Label()
			}
		}
		p.log.Askf(topic.Advising("rename one, or choose with columns="+string(role)+"=HEADER"),
			"%s: both %s (column %s) and %s (column %s) could be the %s", g.Source.RowPlace(g.HeaderRow),
			taken.name(), sheet.ColumnName(taken.Column), rival.name(), sheet.ColumnName(rival.Column), role.Label())
	}
}

// tellOfRepeats stops for two columns that are about the same machine, step or day in the same way.
func (p *Proposer) tellOfRepeats(g *guess) {
	firsts := map[[4]string]*column{}
	for _, c := range g.columns {
		for _, role := range []*mapping.Role{&c.out.Also, &c.out.Role} {
			key := [4]string{string(*role), c.out.Machine, c.out.Step, c.out.Day}
			if first := firsts[key]; first != nil && *role != "" && !role.Repeats() {
				p.log.Askf(notice.About(notice.WhichColumn, g.subject(c), g.as(c, mapping.Ignore)).Advising("rename one"),
					"%s: columns %s and %s both give the same %s", g.Source.RowPlace(g.HeaderRow),
					sheet.ColumnName(first.Column), sheet.ColumnName(c.Column), role.Label())
				*role, c.asked = "", true
			}
			firsts[key] = cmp.Or(firsts[key], c)
		}
	}
}

// checkColumnsHint names the headers of the columns parameter that no table has.
func (p *Proposer) checkColumnsHint() {
	for _, role := range slices.Sorted(maps.Keys(p.hints.columns)) {
		for _, name := range p.hints.columns[role] {
			has := func(g *guess) bool {
				return slices.ContainsFunc(g.columns, func(c *column) bool { return c.isNamed(name) })
			}
			if name != "" && role != mapping.Ignore && len(p.guesses) > 0 && !slices.ContainsFunc(p.guesses, has) {
				p.log.Failf("%s has no column %s, which columns names for %s", p.guesses[0].place(), fault.Quote(name), role)
			}
		}
	}
}

func (p *Proposer) tellOfTitles(g *guess) {
	texts := slices.Clone(g.Source.Captions)
	rows, isHeader := 0, false
	for _, r := range g.Source.Head() {
		if r.Number < g.HeaderRow {
			for _, c := range r.Cells[:min(len(r.Cells), 4)] {
				texts = append(texts, c.Text)
			}
			count(&rows, len(r.Cells) > 1 && !tables.IsHeaderLike(r))
			isHeader = isHeader || len(r.Cells) >= len(g.columns) && len(g.where(g.isNamedByRole)) < 2
		}
	}
	switch {
	case (rows > 1 || isHeader) && g.columns != nil:
		p.log.Doubtf(notice.About(notice.LeftOut, g.Source.Reference), "%s was taken as the header, so the rows above it "+
			"were left out: %s", g.Source.RowPlace(g.HeaderRow), fault.Some(texts))
	case texts != nil:
		p.log.Ignoref(notice.LeftOut, "%s: the rows above the table were taken as its title: %s", g.place(),
			fault.Some(texts))
	}
}

// tellOfUnknownHeaders names the columns that have their roles by their values alone.
func (p *Proposer) tellOfUnknownHeaders(g *guess) {
	for _, c := range g.where(func(c *column) bool { return !g.settled && !c.told && c.out.Role != "" && c.Text != "" }) {
		fits := func(role mapping.Role) bool { return c.rank(role, g.Kind) != noFit }
		ofFleet := slices.ContainsFunc([]string{"cargo", "holds", "hire", "place"}, c.Says)
		if c.out.Machine+c.out.Step+c.out.Day == "" && !ofFleet && !slices.ContainsFunc(mapping.AllRoles(), fits) {
			p.log.Ignoref(notice.WhichColumn, "%s: %s was taken as the %s, by its values", g.headerOf(c), c.name(),
				c.out.Role.Label())
		}
	}
}

// tellOfVagueHeaders names those that are as often used for something else.
func (p *Proposer) tellOfVagueHeaders(g *guess) {
	for _, c := range g.where(func(c *column) bool { return !g.settled && !c.told }) {
		topic := notice.About(notice.WhichColumn, c.Text, g.as(c, mapping.Ignore))
		switch role := c.out.Role; {
		case role == mapping.Count && g.Kind == mapping.Machines && c.holds.greatest > 1 &&
			slices.Contains([]string{"number", "amount", "available"}, c.Squeezed()):
			p.log.Assumef(topic, "%s: %s was taken as the number of such machines", g.headerOf(c), c.name())
		case role == mapping.After && c.Has("parent") && g.Kind == mapping.Jobs:
			topic.Choices = append(topic.Choices, notice.Answer("It comes later", "role", g.subject(c), string(mapping.Before)))
			p.log.Assumef(topic, "%s: the order under %s was taken to come first", g.headerOf(c), c.name())
		}
	}
}

// mostCarried bounds the spare columns that schedules show.
const mostCarried = 20

// tellOfSpare asks about the columns that look like rules. The orders' other columns are carried along.
func (p *Proposer) tellOfSpare(g *guess) {
	var harmless []*column
	carries := (g.Kind == mapping.Jobs || g.Kind == mapping.JobDetails) && !g.settled
	for at, c := range g.spare(anyColumn) {
		if !c.asked && !p.tellOfRule(g, c) {
			harmless = append(harmless, c)
		}
		if carries && at < mostCarried && c.Text != "" && c.Nth == 0 && c.holds.filled > 0 {
			c.out.Role = mapping.Attribute
		}
	}

	for some := range slices.Chunk(harmless, 20) {
		switch {
		case g.settled:
			p.log.Ignoref(notice.NewColumn, "%s: ignored columns, which the mapping lacks: %s", g.place(),
				fault.Some(headersOf(some)))
		case carries && p.vehicles() != nil:
			p.log.Ignoref(notice.UnusedColumn, "%s: these columns are only shown to the drivers: %s", g.place(),
				fault.Some(headersOf(some)))
		default:
			p.log.Ignoref(notice.UnusedColumn, "%s: ignored columns: %s", g.place(), fault.Some(headersOf(some)))
		}
	}
	if needs := g.of(mapping.Needs); needs != nil && !g.settled && !needs.told && len(p.ofKind(mapping.Resources)) == 0 &&
		needs.holds.filled > 0 {
		p.log.Assumef(notice.About(notice.Resources, needs.Text, g.as(needs, mapping.Ignore)),
			"%s: there is taken to be one of "+
				"each %s, which serves one job at a time", g.headerOf(needs), needs.name())
	}
	if c := g.of(mapping.Family); c != nil && !g.settled && !c.told && c.out.Also == "" && c.Says("needs") &&
		p.anyHas(mapping.Machine) {
		p.log.Doubtf(notice.About(notice.Resources, c.Text, g.as(c, mapping.Needs)), "%s: %s was taken as the family alone, "+
			"so two machines may use the same at once", g.headerOf(c), c.name())
	}
}

// tellOfRule reports whether a column that is not used looks like a rule.
func (p *Proposer) tellOfRule(g *guess, c *column) bool {
	topic := notice.About(notice.UnusedColumn, c.Text)
	if g.settled {
		topic.Code = notice.NewColumn
	}
	for _, role := range g.Kind.Roles() {
		if c.rank(role, g.Kind) != noFit && role != mapping.ID && len(topic.Choices) < 3 {
			topic.Choices = append(topic.Choices, g.as(c, role))
		}
	}
	hasRole := g.settled && len(topic.Choices) > 0 && !c.Says("family")
	if (c.holds.isDate() || c.Says("from") && c.holds.isMoment()) && g.Kind == mapping.Jobs && !g.has(mapping.Release) &&
		topic.Choices == nil {
		topic.Choices = append(topic.Choices, g.as(c, mapping.Release))
	}
	topic.Choices = append(topic.Choices, g.as(c, mapping.Ignore))

	isLoad := (c.Says("cargo") || c.Says("holds")) && c.holds.isNumber() && p.isFleet()
	switch {
	case len(g.valuesOf(c).texts) == 0, c.Says("priority") && len(g.valuesOf(c).texts) == 1 && g.valuesOf(c).blank == 0:
		return false
	case c.Has("shift") && slices.Contains(g.Kind.Roles(), mapping.Period) && c.holds.isText():
		return false
	case g.Kind != mapping.Jobs && !g.settled && c.Says("permits") && c.holds.isFlag() && len(g.valuesOf(c).texts) > 1:
		p.log.Askf(topic.Advising("delete the rows that it rules out; among setups, write X for their time"),
			"%s: %s rules some rows out, but every row would count", g.headerOf(c), c.name())
	case isLoad:
		p.log.Lackf(c.Text, "%s: %s looks like a load or a capacity, and is not kept: a table of vehicles gives them one "+
			"capacity, and the stops have one load", g.headerOf(c), c.name())
	case c.Says("unsupported"):
		p.log.Lackf(c.Text, "%s: %s looks like a rule that is not modelled, so the plan does not keep it", g.headerOf(c),
			c.name())
	case c.Says("grave-rule") && !g.settled && (!c.holds.isFlag() || c.holds.numbers > 0):
		p.log.Askf(topic, "%s: %s looks like a rule, but is not understood", g.headerOf(c), c.name())
	case g.Kind == mapping.Jobs && !p.anyHas(mapping.Priority, mapping.Weight) && g.marksUrgency(c):
		topic.Choices = slices.Insert(topic.Choices, 0, g.as(c, mapping.Priority))
		p.log.Doubtf(topic, "%s: %s says that some jobs are urgent, but is not used", g.headerOf(c), c.name())
	case c.Says("rule") || c.Says("grave-rule") || c.Says("permits") || hasRole ||
		c.holds.isDate() && !c.Has("last", "created", "updated", "entry") ||
		(c.Unit != 0 || c.Per != 0) && !c.Money && c.holds.isDuration() || c.holds.mostly(c.holds.ranges+c.holds.clocks):
		p.log.Doubtf(topic, "%s: %s looks like a rule, but is not used", g.headerOf(c), c.name())
	default:
		return false
	}
	return true
}

func (g *guess) marksUrgency(c *column) bool {
	texts := g.valuesOf(c).texts
	return len(texts) > 1 && len(texts) < 8 && slices.ContainsFunc(texts, func(text string) bool {
		return len(words.Split(text)) == 1 && words.Value(text).Has("rush", "urgent", "expedite", "emergency")
	})
}

// isFleet reports whether the machines are vehicles.
func (p *Proposer) isFleet() bool {
	return p.anyHas(mapping.X, mapping.Latitude) || slices.ContainsFunc(p.guesses, func(g *guess) bool {
		return g.fits(mapping.Machine, func(c *column) bool { return c.Says("vehicle") }) ||
			g.fits(mapping.ID, func(c *column) bool { return c.Has("stop") })
	})
}

// tellOfTable stops for a file of which nothing is used, since it was sent for a reason.
func (p *Proposer) tellOfTable(g *guess) {
	t := g.Source.Original()
	texts := slices.Concat(g.titles(), g.stem())
	headers := headersOf(g.where(func(c *column) bool { return c.Text != "" }))
	fileIsUsed := slices.ContainsFunc(p.guesses, func(other *guess) bool {
		return other.Kind != "" && other.Source.File == t.File
	})
	isNotes := t.Width() == 1 && fileIsUsed || len(t.Head()) == 1 ||
		len(g.where(func(c *column) bool { return c.holds.isProse() })) == len(g.columns)-1 && len(g.columns) == 2

	isNotes = isNotes || !slices.ContainsFunc(t.Head(), func(r sheet.Row) bool { return !isMerged(r) })
	topic := notice.About(notice.UnusedTable, t.Reference, g.asKind("Plan without it", mapping.Ignored))
	for _, kind := range []mapping.Kind{mapping.Operations, mapping.Machines, mapping.Products, mapping.Resources,
		mapping.SetupList} {
		topic.Choices = append(topic.Choices,
			g.asKind("It holds "+strings.Replace(string(kind), "setup list", "setups", 1), kind))
	}
	table := "the table at " + t.Range()
	if headers != nil {
		table += ", with the columns " + fault.Some(headers) + ","
	}
	switch {
	case isNotes && fileIsUsed:
		p.log.Ignoref(notice.UnusedTable, "%s: the text at %s was taken as notes", g.place(), t.Range())
	case words.AnySays(texts, "unsupported") || len(headers) < 8 && words.AnySays(headers, "unsupported"):
		p.log.Lackf(t.Reference, "%s: the table at %s looks like a rule that is not modelled, such as stock or skills, so "+
			"the "+
			"plan does not keep it", g.place(), t.Range())
	case !fileIsUsed && p.base == nil:
		p.log.Askf(topic.Advising("say what it is with answers='kind:"+t.Reference+"=KIND', which may be ignored; for a "+
			"list of "+
			"setups, map its columns with columns=from=HEADER,to=HEADER,setup_time=HEADER"),
			"%s: %s is of no known kind, or has no key in common with the jobs", g.place(), table)
	case p.base != nil || g.columns == nil && t.Width() > 2 && words.AnySays(texts, "grid") ||
		words.AnySays(slices.Concat(texts, headers), "rule"):
		p.log.Doubtf(topic, "%s: %s may hold rules, but was ignored", g.place(), table)
	default:
		p.log.Ignoref(notice.UnusedTable, "%s: %s was ignored", g.place(), table)
	}
}
