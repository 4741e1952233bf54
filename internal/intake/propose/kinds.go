package propose

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/intake/words"
)

func (p *Proposer) kindUnder(h header) *guess {
	if len(h.heads) == 0 {
		return bare(h.table, "")
	}
	jobs := p.asWork(h, mapping.Jobs)
	g := cmp.Or(p.asOperations(h, jobs), p.asDatedJobs(jobs), p.asCalendar(h, jobs), p.asList(h), p.asPlant(h, jobs), jobs)
	if g == jobs && !jobs.hasWork() && !jobs.has(mapping.Due, mapping.Deadline) {
		g.Kind = ""
	}
	if g.Kind == "" {
		g = cmp.Or(p.asTitled(h, g), g)
	}

	// A role that the user gave may be one that only another kind has.
	for _, c := range g.columns {
		a := p.hints.aboutColumn("role", h.table, c.head)
		if a == nil || c.out.Role == mapping.Role(a.value) {
			continue
		}
		hasRole := func(kind mapping.Kind) bool { return slices.Contains(kind.Roles(), mapping.Role(a.value)) }
		if at := slices.IndexFunc(mapping.Kinds, hasRole); at >= 0 && !hasRole(g.Kind) {
			return p.as(h, mapping.Kinds[at])
		}
	}
	return g
}

// asTitled keeps a calendar whose title says what it is, though a header is mistyped. The reader then asks for that.
func (p *Proposer) asTitled(h header, unknown *guess) *guess {
	for _, own := range []struct {
		set  string
		kind mapping.Kind
	}{{"closures-title", mapping.Closures}, {"shifts-title", mapping.Shifts}} {
		g := p.as(h, own.kind)
		isTime := func(c *column) bool { return c.holds.mostly(c.holds.dates + c.holds.clocks) }
		if words.AnySays(unknown.titles(), own.set) && g.has(mapping.From, mapping.To) && len(g.where(isTime)) > 1 {
			return g
		}
	}
	return nil
}

func (g *guess) hasWork() bool {
	return g.isTimed() || g.has(mapping.Quantity, mapping.X, mapping.Latitude) ||
		slices.ContainsFunc(g.columns, func(c *column) bool { return c.out.Step != "" })
}

func (g *guess) isTimed() bool {
	return g.has(mapping.Duration, mapping.Route, mapping.Remaining) ||
		g.has(mapping.Quantity, mapping.QuantityLeft) && g.hasPace()
}

func (g *guess) hasPace() bool { return g.has(mapping.Rate, mapping.TimePerUnit, mapping.TimePerBatch) }

// isWork is true for orders, which have ids or figures of their own beside any times of day or dates.
func (g *guess) isWork() bool {
	return g.has(mapping.Quantity, mapping.Weight, mapping.X, mapping.Latitude) ||
		g.fits(mapping.ID, func(c *column) bool { return c.Says("job-word") })
}

func (p *Proposer) asDatedJobs(jobs *guess) *guess {
	isEnd := func(c *column) bool { return c.Says("to") && !c.Has("due", "target", "deadline") }
	if jobs.has(mapping.Due, mapping.Deadline) && !jobs.fits(mapping.Due, isEnd) {
		return jobs
	}
	return nil
}

// asOperations returns nil unless the rows are steps of orders or of products.
func (p *Proposer) asOperations(h header, jobs *guess) *guess {
	g := p.asWork(h, mapping.Operations)
	step := cmp.Or(g.of(mapping.Step), g.of(mapping.StepName))
	if step == nil || step.holds.filled == 0 ||
		!g.isTimed() && !g.hasPace() && !g.has(mapping.Machine) && !g.namesAndNumbersSteps() {
		return nil
	}
	if step.told {
		return g
	}

	key := g.key()
	if key == nil || key.out.Role == mapping.Product && (g.has(mapping.Due) || g.fits(mapping.Quantity, isOrdered)) {
		return nil
	}
	own := g.valuesOf(key)
	isTitled := step.holds.isNumber() && !g.has(mapping.Due) && words.AnySays(g.titles(), "operations-title")
	if !own.repeats() && !isTitled && (own.blank < 2 || !g.valuesOf(step).repeats()) {
		return nil
	}
	// Tasks that all have names of their own may be jobs, of which one order has several.
	if jobs.of(mapping.ID) != nil && jobs.of(mapping.ID).head == step.head && !g.has(mapping.Machine) &&
		!g.valuesOf(step).repeats() && step.Has("task") {
		return nil
	}
	return g
}

// isOrdered tells the quantity of an order from the lot size of a routing.
func isOrdered(quantity *column) bool { return !quantity.Says("batch_size") }

// key is the column that says whose operation a row is, or nil. It gives a likely one that role.
func (g *guess) key() *column {
	isOrder := func(c *column) bool { return c.told || c.Says("order-word") || c.out.Also == mapping.Product }
	product := cmp.Or(g.of(mapping.Product), g.of(mapping.Family))
	switch {
	case g.fits(mapping.ID, isOrder):
	case product != nil && product.rank(mapping.Product, g.Kind) != noFit:
		g.drop(mapping.ID)
		g.give(product, mapping.Product)
		return product
	case g.fits(mapping.ID, func(c *column) bool { return !c.holds.distinct }):
	case g.has(mapping.Step) || g.Kind == mapping.Operations && !g.has(mapping.After):
		if spare := g.spare(func(c *column) bool { return c.holds.isName() && !c.holds.distinct }); len(spare) > 0 {
			g.give(spare[0], mapping.ID)
		}
	}
	return g.of(mapping.ID)
}

func (p *Proposer) asList(h header) *guess {
	g := p.assign(h, mapping.SetupList)
	from := g.of(mapping.From)
	if from == nil || !g.has(mapping.To) || from.holds.isDate() || from.holds.mostly(from.holds.clocks) {
		return nil
	}
	// Words such as start and end make a pair only beside a word for a setup.
	if from.Has("start", "begin", "open") && !g.fits(mapping.Setup, func(c *column) bool { return c.Says("grid") }) {
		return nil
	}
	if from.Says("after") && !g.fits(mapping.Setup, func(c *column) bool { return c.Says("grid") }) {
		return p.asLinks(h)
	}
	if spare := g.spare(func(c *column) bool { return !c.Counts && !c.Money }); !g.has(mapping.Setup) && len(spare) == 1 {
		spare[0].out.Role = mapping.Setup
	}
	if !g.has(mapping.Setup) {
		return nil
	}
	return g
}

func (p *Proposer) asLinks(h header) *guess {
	if g := p.assign(h, mapping.Links); len(h.heads) < 4 && g.has(mapping.After) && g.has(mapping.Before) {
		return g
	}
	return nil
}

// asPlant returns nil unless the table lists machines, resources or products.
func (p *Proposer) asPlant(h header, jobs *guess) *guess {
	if jobs.isWork() && jobs.hasWork() && (jobs.isTimed() || jobs.has(mapping.ID, mapping.Family, mapping.Product) &&
		!h.heads[0].Says("machine") && !h.heads[0].Says("resource")) {
		return nil
	}
	// A glossary has a plant's words for headers, and sentences below them.
	if len(h.heads) == 2 && h.heads[1].holds.isProse() && !h.heads[1].Has("description", "name") {
		return bare(h.table, "")
	}

	first, products, machines := h.heads[0], p.asWork(h, mapping.Products), p.assign(h, mapping.Machines)
	titled := func(set string) bool {
		return words.AnySays(slices.Concat(jobs.titles(), jobs.stem()), set) && !jobs.has(mapping.Duration) &&
			!slices.ContainsFunc(h.heads, func(c *head) bool { return tables.IsNumeral(c.Text) })
	}
	if first.Says("resource") && !first.Says("machine") && first.holds.distinct && !products.hasPace() ||
		titled("needs") && !machines.has(mapping.Machine) && first.holds.distinct {
		return p.as(h, mapping.Resources)
	}

	own, product := machines.of(mapping.Machine), products.of(mapping.Product)
	aboutProducts := product != nil && own != nil && product.head != own.head &&
		!product.Has("id", "name", "code", "type") &&
		(product.Column < own.Column || !own.holds.distinct)
	isListed := own != nil && (own.head == first ||
		own.holds.distinct && (machines.roleCount() > 1 || titled("machine"))) ||
		own == nil && titled("machine") && first.holds.distinct
	repeated := product != nil && own != nil && !own.holds.distinct && product.head != own.head
	if isListed && !aboutProducts && !repeated && !jobs.has(mapping.Duration) && !jobs.hasSteps() {
		return p.as(h, mapping.Machines)
	}

	describes := products.hasPace() || products.has(mapping.Family, mapping.Machine, mapping.Setup)
	if product != nil && describes && !jobs.has(mapping.Quantity, mapping.Duration) && !jobs.isWork() {
		return products
	}
	return nil
}

func (g *guess) hasSteps() bool {
	return g.has(mapping.Route) || slices.ContainsFunc(g.columns, func(c *column) bool { return c.out.Step != "" })
}

// namesAndNumbersSteps is true of operations whose machines and times are in a table of their own.
func (g *guess) namesAndNumbersSteps() bool {
	return g.fits(mapping.Step, func(c *column) bool { return c.holds.isNumber() }) &&
		g.fits(mapping.StepName, func(c *column) bool { return c.holds.distinct })
}
