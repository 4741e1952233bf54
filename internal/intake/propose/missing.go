package propose

import (
	"regexp"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/intake/words"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/sheet"
)

func none(role mapping.Role) notice.Choice {
	return notice.Answer("There is no "+role.Label(), "none", string(role), "yes")
}

func (p *Proposer) askForDurations(orders []*guess) {
	paced := p.hasRates()
	if p.anyHas(mapping.Route, mapping.Remaining) || paced && p.anyHas(mapping.Quantity, mapping.QuantityLeft) ||
		slices.ContainsFunc(p.ofKind(mapping.Jobs, mapping.JobDetails, mapping.Operations, mapping.Alternatives,
			mapping.Products),
			func(g *guess) bool { return g.has(mapping.Duration, mapping.To) }) {
		return
	}
	g := orders[0]
	if operations := p.ofKind(mapping.Operations); len(operations) > 0 {
		g = operations[0]
	}
	header := g.Source.RowPlace(g.HeaderRow)
	candidates := g.spare(func(c *column) bool { return (c.holds.isDuration() || c.holds.filled == 0) && !c.Money })
	topic := notice.About(notice.MissingColumn, string(mapping.Duration), g.eachAs(candidates, mapping.Duration)...)
	topic.Choices = append(topic.Choices, g.otherDurations(candidates)...)

	switch quantity := g.of(mapping.Quantity); {
	case p.hints.lacks(mapping.Duration):
		p.log.Ignoref(notice.MissingColumn, "%s has no column for processing_time, so every job takes no time", g.place())
	case quantity != nil:
		topic.Choices = append(topic.Choices, g.eachAs(candidates, mapping.Rate)...)
		p.log.Askf(topic.Advising("add a column of either, or a table of machines or products with their rates"),
			"%s has a quantity in %s, but no rate and no duration%s", header, quantity.name(), g.priceRemark())
	case g.has(mapping.X, mapping.Latitude) ||
		len(topic.Choices) == 0 && len(p.ofKind(mapping.SetupGrid, mapping.SetupList)) > 0:
		topic.Choices = append(topic.Choices, none(mapping.Duration))
		p.log.Doubtf(topic, "%s has no column for processing_time, so every job takes no time", g.place())
	default:
		if !tables.IsHeaderLike(sheet.Row{Cells: g.headerCells()}) {
			topic.Choices = append(topic.Choices, g.withoutHeader())
		}
		topic.Choices = append(topic.Choices, none(mapping.Duration))
		p.askForColumn(g, topic, mapping.Duration, candidates)
	}
}

func (g *guess) headerCells() (cells []sheet.Cell) {
	for _, c := range g.columns {
		cells = append(cells, c.Cell)
	}
	return cells
}

func (g *guess) priceRemark() string {
	if prices := g.spare(func(c *column) bool { return c.Money && (c.Per != 0 || c.Has("rate")) }); len(prices) > 0 {
		return ", since " + prices[0].name() + " is a price"
	}
	return ""
}

// otherDurations are a column for each stage or machine, and a planned start and end.
func (g *guess) otherDurations(candidates []*column) (choices []notice.Choice) {
	if len(candidates) > 1 && g.Kind != mapping.Operations {
		choices = g.stageChoices()
	}
	from := g.spare(func(c *column) bool { return c.Says("from") && c.holds.isMoment() })
	to := g.spare(func(c *column) bool { return c.Says("to") && c.holds.isMoment() })
	if len(from) > 0 && len(to) > 0 {
		between := g.as(from[0], mapping.From)
		between.Label = "It is the time from " + from[0].name() + " to " + to[0].name()
		between.Value += ";" + g.as(to[0], mapping.To).Value
		choices = append(choices, between)
	}
	return choices
}

func (p *Proposer) askForColumn(g *guess, topic notice.Topic, role mapping.Role, candidates []*column) {
	var among string
	for _, c := range candidates {
		c.asked, among = true, ", which may be one of "+fault.Some(headersOf(candidates))
	}
	if role == mapping.Duration && len(candidates) > 1 {
		among += ", unless those are stages or alternative machines"
	}
	advice := strings.ReplaceAll("map it with columns=ROLE=HEADER; if there is none, say columns=ROLE=", "ROLE",
		string(role))
	p.log.Askf(topic.Advising(advice), "%s has no column for the %s%s", g.Source.RowPlace(g.HeaderRow), role.Label(),
		among)
}

// askForDueDates lets them be missing only if no other column could be them.
func (p *Proposer) askForDueDates(g *guess) {
	if p.anyHas(mapping.Due, mapping.LatestStart, mapping.Window) {
		return
	}
	isShop := p.anyHas(mapping.After, mapping.Before) || len(p.ofKind(mapping.Operations)) > 0 ||
		slices.ContainsFunc(p.guesses, (*guess).hasSteps)
	candidates := g.spare(func(c *column) bool {
		known := c.Money || c.Counts || c.rank(mapping.Quantity, g.Kind) != noFit || c.Says("priority") ||
			c.Says("unrelated") ||
			c.holds.filled > 2 && c.holds.flags == c.holds.filled || c.Has("count", "limit", "temp", "temperature")
		return c.holds.isDate() || (c.holds.isMoment() || c.holds.filled == 0) && !known
	})
	topic := notice.About(notice.MissingColumn, string(mapping.Due),
		append(g.eachAs(candidates, mapping.Due), none(mapping.Due))...)

	effect := "no job can be late"
	if isShop {
		effect = "the plan ends all work as early as it can"
	}
	switch {
	case p.hints.lacks(mapping.Due) || (isShop || p.vehicles() != nil) && len(candidates) == 0:
		p.log.Ignoref(notice.MissingColumn, "%s has no column for due_date, so %s", g.place(), effect)
	case len(candidates) > 0 && !p.anyHas(mapping.Deadline) && !isShop:
		p.askForColumn(g, topic, mapping.Due, candidates)
	default:
		p.log.Doubtf(topic, "%s has no column for due_date, so %s", g.place(), effect)
	}
}

// askForKeys asks about the columns that could be a missing weight, id or machine.
func (p *Proposer) askForKeys(g *guess) {
	doubt := func(role mapping.Role, effect string, couldBe func(*column) bool) {
		candidates := g.spare(func(c *column) bool { return !c.asked && couldBe(c) })
		if p.anyHas(role) || p.hints.lacks(role) || len(candidates) == 0 {
			return
		}
		for _, c := range candidates {
			c.asked = true
		}
		topic := notice.About(notice.WhichColumn, string(role), append(g.eachAs(candidates, role), none(role))...)
		p.log.Doubtf(topic.Advising("if it is, map it with columns="+string(role)+"=HEADER"),
			"%s: %s could be the %s, but %s",
			g.headerOf(candidates[0]), fault.Some(headersOf(candidates)), role, effect)
	}

	doubt(mapping.ID, "the jobs were numbered from 0", func(c *column) bool {
		return c.holds.distinct && c.holds.isName() && (c == g.columns[0] || !c.holds.isNumber())
	})
	for _, steps := range p.ofKind(mapping.Operations) {
		p.askForMachines(steps)
	}
	doubt(mapping.Machine, "it was ignored", func(c *column) bool {
		return c.rank(mapping.Machine, g.Kind) != noFit || g.holdsMachines(c)
	})
	doubt(mapping.Weight, "every job was given weight 1", func(c *column) bool {
		known := c.Unit != 0 || c.Says("rule") || c.Says("grave-rule") || c.Says("unsupported") || c.holds.greatest > 1000 ||
			c.Has("power", "energy", "kw", "kwh") || c.Counts && !c.Has("weight") ||
			c.rank(mapping.Quantity, g.Kind) != noFit || p.anyHas(mapping.Priority)
		return c.holds.isNumber() && c.holds.least >= 0 && !known &&
			(!c.Says("unrelated") || c.Has("cost", "value", "profit"))
	})
}

var numberedName = regexp.MustCompile(`^(\pL+)[ _.-]?(\d{1,3})$`)

// holdsMachines goes by the values alone: a few that repeat, such as M1 or Line 2, or the header with a number.
func (g *guess) holdsMachines(c *column) bool {
	isMachine := func(text string) bool {
		parts := numberedName.FindStringSubmatch(text)
		return parts != nil && (words.Value(parts[1]).Says("machine-word") || fold(parts[1]) == fold(c.Text))
	}
	if !c.holds.isText() || c.Says("id") || c.Says("family") {
		return false
	}
	own := g.valuesOf(c)
	return len(own.texts) > 1 && own.repeats() &&
		!slices.ContainsFunc(own.texts, func(t string) bool { return !isMachine(t) })
}

// askForMachines is for operations that name none, but have a column of words that repeat.
func (p *Proposer) askForMachines(g *guess) {
	candidates := g.spare(func(c *column) bool {
		return c.holds.isText() && !c.holds.isProse() && g.valuesOf(c).repeats()
	})
	if g.has(mapping.Machine) || len(p.ofKind(mapping.Alternatives)) > 0 || p.hints.lacks(mapping.Machine) ||
		len(candidates) == 0 {
		return
	}
	for _, c := range candidates {
		c.asked = true
	}
	choices := append(g.eachAs(candidates, mapping.Machine), none(mapping.Machine))
	p.log.Askf(notice.About(notice.MissingColumn, string(mapping.Machine), choices...),
		"%s has no column for each step's "+
			"machine, which may be one of %s", g.Source.RowPlace(g.HeaderRow), fault.Some(headersOf(candidates)))
}
