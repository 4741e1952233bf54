package propose

import (
	"cmp"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/words"
	"github.com/parptm/parptm/internal/notice"
)

// asWork also drops the roles that make sense only beside another.
func (p *Proposer) asWork(h header, kind mapping.Kind) *guess {
	g := p.assign(h, kind)
	g.findPlaces()
	for _, pair := range [][]mapping.Role{{mapping.X, mapping.Y}, {mapping.Latitude, mapping.Longitude}} {
		if !g.has(pair[0]) || !g.has(pair[1]) {
			// Half of a place is asked about, since a route without driving would be no route.
			told := func(c *column) bool { return c.told || c.Has("latitude", "longitude", "lat", "lng") }
			if !g.fits(pair[0], told) && !g.fits(pair[1], told) {
				g.drop(pair...)
			}
		}
	}
	if !g.has(mapping.Due) {
		g.drop(mapping.DueTime)
	}
	ofProducts := kind == mapping.Products ||
		kind == mapping.Operations && !g.fits(mapping.ID, func(c *column) bool { return c.Says("order-word") })
	if c := g.of(mapping.BatchSize); c != nil && !g.has(mapping.TimePerBatch, mapping.Quantity) && !ofProducts {
		g.give(c, mapping.Quantity)
	}
	if c := g.of(mapping.Cleanup); c != nil && !g.has(mapping.Setup) && c.Has("cleaning") {
		g.give(c, mapping.Setup)
	}

	// Numbers under "Line" are as likely the lines of an order, and ones that never repeat are no machines.
	isPosition := func(c *column) bool { return c.holds.isNumber() && (c.Has("line") || c.holds.distinct) }
	if kind == mapping.Jobs && g.fits(mapping.Machine, isPosition) {
		g.drop(mapping.Machine)
	}
	for _, c := range g.spare(func(c *column) bool {
		return c.Says("alternative") && c.holds.isName() &&
			!c.holds.isFlag()
	}) {
		if g.has(mapping.Machine) {
			c.out.Role = mapping.Machine
		}
	}
	g.settleNeeds()
	if corner := g.spare(anyColumn); len(corner) > 0 && corner[0] == g.columns[0] && !g.has(mapping.ID) &&
		corner[0].holds.distinct {
		if own := words.Value(corner[0].Text); own.Says("job-word") && own.Says("stage-word") {
			corner[0].out.Role = mapping.ID
		}
	}
	for _, role := range []mapping.Role{mapping.ExtraTime, mapping.Needs, mapping.After} {
		for _, c := range g.spare(func(c *column) bool { return g.has(role) && c.rank(role, kind) != noFit }) {
			c.out.Role = role
		}
	}

	if kind == mapping.Operations {
		g.settleSteps()
	} else {
		p.findNumberedColumns(g)
	}
	return g
}

// settleNeeds tells by its values whether a column called "Needs" has orders that come first, or people and tools.
func (g *guess) settleNeeds() {
	for _, c := range g.where(func(c *column) bool { return !c.told && c.Has("needs", "requires") && len(c.Words) == 1 }) {
		namesRows := func(key *column) bool {
			isKey := key.out.Is(mapping.ID) || key.out.Is(mapping.Step) || key.out.Is(mapping.StepName)
			return isKey && g.valuesOf(c).among(g.valuesOf(key).folded) > 0
		}
		c.out.Role = mapping.Needs
		if slices.ContainsFunc(g.columns, namesRows) {
			c.out.Role = mapping.After
		}
	}
}

// settleSteps takes a column for the steps' numbers only if they have some.
func (g *guess) settleSteps() {
	step := g.of(mapping.Step)
	if step == nil || step.told || step.holds.isNumber() {
		return
	}
	numbered := 0
	for _, r := range g.Source.Head() {
		count(&numbered, r.Number > g.LastHeaderRow && strings.ContainsAny(r.At(step.Column).Text, "0123456789"))
	}
	if sequence := g.spare(func(c *column) bool { return c.Says("step") && c.holds.isNumber() }); len(sequence) > 0 {
		g.give(sequence[0], mapping.Step)
	} else if 2*numbered < step.holds.filled {
		g.drop(mapping.Step)
	}
	if step.out.Role == "" && !g.has(mapping.StepName) {
		step.out.Role = mapping.StepName
	}
}

// settleWork drops the roles that need something which no table has.
func (p *Proposer) settleWork(g *guess) {
	paced := p.hasRates()
	counted := p.anyHas(mapping.Quantity, mapping.QuantityLeft)
	if amounts := g.spare(couldBeAmount); paced && !counted && !p.anyHas(mapping.Duration) && len(amounts) == 1 &&
		g.Kind == mapping.Jobs && !p.hints.lacks(mapping.Quantity) {
		amounts[0].out.Role, counted = mapping.Quantity, true
		p.log.Assumef(notice.About(notice.WhichColumn, amounts[0].Text), "%s: %s was taken as the quantity, since there "+
			"are rates and no durations", g.headerOf(amounts[0]), amounts[0].name())
	}
	if c := cmp.Or(g.of(mapping.TimePerUnit), g.of(mapping.TimePerBatch)); c != nil && !counted &&
		!g.has(mapping.Duration) &&
		c.Pieces == 0 && !c.told && (c.Has("time", "duration") || c.Unit != 0) {
		c.out.Role = mapping.Duration
	}
	if !counted {
		g.drop(mapping.Rate, mapping.TimePerUnit, mapping.TimePerBatch, mapping.QuantityDone)
	}
	p.dropUnusedPaces(g, counted)
	if !p.anyHas(mapping.TimePerBatch) {
		g.drop(mapping.BatchSize)
	}

	units := g.spare(func(c *column) bool { return c.holds.mostly(c.holds.units) && !c.Has("shift") })
	if len(units) == 1 &&
		!g.has(mapping.TimeUnit) && !p.hints.lacks(mapping.TimeUnit) {
		units[0].out.Role = mapping.TimeUnit
	}
	if p.Plant == nil && !p.anyHas(mapping.Machine, mapping.Resource) &&
		!slices.ContainsFunc(p.guesses, (*guess).hasSteps) {
		// One machine does one thing at a time anyway.
		g.drop(mapping.Needs, mapping.SetupNeeds)
	}
	if p.anyHas(mapping.Weight) {
		g.drop(mapping.Priority)
	}
	// A duration that only some orders have is for those without operations.
	isPartial := func(c *column) bool { return g.valuesOf(c).blank > 0 }
	if g.Kind != mapping.Operations && len(p.ofKind(mapping.Operations)) > 0 && !g.fits(mapping.Duration, isPartial) {
		g.drop(mapping.Duration, mapping.Route, mapping.Machine)
	}
	if !paced {
		g.drop(mapping.Measure)
	}
	if !paced && !p.anyHas(mapping.QuantityDone, mapping.QuantityLeft) &&
		p.anyHas(mapping.Duration, mapping.Route, mapping.X, mapping.Latitude) {
		p.dropQuantity(g)
	}
	if !p.anyHas(mapping.Product) || len(p.ofKind(mapping.Products, mapping.Operations)) == 0 && !p.anyHas(mapping.Makes) {
		g.drop(mapping.Product)
	}
}

// dropUnusedPaces frees the rates and times that could never count beside a table's own, so that they are asked about.
func (p *Proposer) dropUnusedPaces(g *guess, counted bool) {
	isFull := func(c *column) bool { return g.valuesOf(c).blank == 0 && c.out.Machine+c.out.Step == "" }
	if counted && g.fits(mapping.Duration, isFull) && g.fits(mapping.TimePerUnit, isFull) {
		isRouting := g.Kind == mapping.Operations && !g.has(mapping.ID)
		if isRouting || g.of(mapping.Duration).Says("needs-word") {
			g.drop(mapping.Duration)
		} else {
			g.drop(mapping.TimePerUnit)
		}
	}
	if p.hasAllWork(g) && (g.fits(mapping.TimePerUnit, isFull) || g.fits(mapping.Duration, isFull)) {
		for _, other := range p.ofKind(mapping.Machines, mapping.Products) {
			other.drop(mapping.Rate, mapping.TimePerUnit)
		}
	}
}

// hasAllWork reports whether every order has its work in this table.
func (p *Proposer) hasAllWork(g *guess) bool {
	orders := p.ofKind(mapping.Jobs)
	if g.Kind != mapping.Operations || len(orders) != 1 || len(p.orderTables()) != 2 {
		return len(p.orderTables()) == 1
	}
	return slices.ContainsFunc([]mapping.Role{mapping.ID, mapping.Product}, func(role mapping.Role) bool {
		key := g.of(role)
		return key != nil && orders[0].fits(role, func(c *column) bool {
			own := orders[0].valuesOf(c)
			return own.blank == 0 && own.among(g.valuesOf(key).folded) == 1
		})
	})
}

func couldBeAmount(c *column) bool { return c.holds.isNumber() && !c.Says("unrelated") && !c.Money }

// dropQuantity asks whether the durations are for one piece. For a product's routing they often are.
func (p *Proposer) dropQuantity(g *guess) {
	quantity := g.of(mapping.Quantity)
	g.drop(mapping.Quantity)
	for _, other := range p.ofKind(mapping.Jobs, mapping.JobDetails, mapping.Operations, mapping.Products) {
		c := other.of(mapping.Duration)
		if quantity == nil || quantity.holds.greatest <= 1 || c == nil || c.told || c.out.Machine+c.out.Step != "" {
			continue
		}
		topic := notice.About(notice.Duration, c.Text,
			notice.Answer("It is for each piece", "role", other.subject(c), string(mapping.TimePerUnit)),
			notice.Answer("It is for the whole order", "role", other.subject(c), string(mapping.Duration)))
		if other.has(mapping.ID) || other.Kind == mapping.Jobs {
			p.log.Assumef(topic, "%s: %s was taken as the time for the whole %s", other.headerOf(c), c.name(), quantity.name())
		} else {
			p.log.Askf(topic, "%s: %s may be the time for one piece, or for the whole %s of an order",
				other.headerOf(c), c.name(), quantity.name())
		}
	}
}
