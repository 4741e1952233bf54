package propose

import (
	"maps"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
)

var fold = cell.Fold

// link holds the tables against each other: which has the orders, and how the others join it.
func (p *Proposer) link() {
	p.findAlternatives()
	p.preferSharedKeys()
	main := p.chooseJobs()
	if main == nil {
		p.findFleet()
		return
	}
	if main.Kind == mapping.Jobs {
		p.findID(main)
		for _, g := range p.guesses {
			if g != main && g.columns != nil && (g.Kind == "" || g.Kind == mapping.Jobs && !g.told) &&
				!slices.Contains(p.listing, g) {
				p.join(g, main)
			}
		}
	}
	for _, g := range p.ofKind(mapping.Operations) {
		p.joinOperations(g, main)
	}
	p.joinProducts(main)
	p.tellResourcesFromMachines()
	p.joinMachines()
	p.joinResources()

	machines := p.namesIn(mapping.Machine, p.ofKind(mapping.Machines))
	maps.Copy(machines, p.namesIn(mapping.Group, p.ofKind(mapping.Machines)))
	for _, g := range p.ofKind(mapping.Jobs, mapping.JobDetails, mapping.Products) {
		p.findNamedColumns(g, machines)
	}
	p.pairSheets()
	p.findFleet()
	for _, g := range p.orderTables() {
		p.settleWork(g)
	}
}

// preferSharedKeys is for a routing that has its product's code and its name, of which the orders have only one.
func (p *Proposer) preferSharedKeys() {
	isShared := func(c *column) bool {
		return slices.ContainsFunc(p.ofKind(mapping.Jobs), func(g *guess) bool {
			return len(g.where(func(other *column) bool { return fold(other.Text) == fold(c.Text) })) > 0
		})
	}
	for _, g := range p.ofKind(mapping.Operations) {
		others := g.where(func(c *column) bool {
			isFree := c.out.Role == "" || c.out.Role == mapping.Family && !c.told
			return isFree && c.rank(mapping.Product, g.Kind) != noFit && isShared(c)
		})
		if len(others) > 0 && g.fits(mapping.Product, func(c *column) bool { return !c.told && !isShared(c) }) {
			g.give(others[0], mapping.Product)
		}
	}
}

// namesIn has the folded values of a role in some tables.
func (p *Proposer) namesIn(role mapping.Role, guesses []*guess) map[string]bool {
	all := map[string]bool{}
	for _, g := range guesses {
		for _, c := range g.where(func(c *column) bool { return c.out.Is(role) }) {
			if c.out.Machine != "" {
				continue
			}
			for _, text := range g.valuesOf(c).texts {
				for _, name := range append(cell.Names(text, func(string) bool { return false }), text) {
					all[fold(name)] = true
				}
			}
		}
	}
	return all
}

// match returns the column of a table that has most of another's values, or nil. A key must be distinct in one table.
func (g *guess) match(wanted *values, test func(*column) bool) (best *column) {
	bestShare := most
	for _, c := range g.where(func(c *column) bool { return c.holds.isName() && c.holds.filled > 0 && test(c) }) {
		if share := wanted.among(g.valuesOf(c).folded); share > bestShare || share == bestShare && best == nil {
			best, bestShare = c, share
		}
	}
	return best
}

// isKeyLike keeps small whole numbers, which match by chance, from passing for keys.
func isKeyLike(c *column) bool {
	keys := []mapping.Role{mapping.ID, mapping.Family, mapping.Product}
	return slices.Contains(keys, c.out.Role) ||
		c.out.Role == "" && (!c.holds.isNumber() || c.Column == 0 || c.Says("unrelated"))
}

// ordersOf returns the table whose rows are the orders of some operations, or nil.
func (p *Proposer) ordersOf(operations *guess, candidates []*guess) (best *guess) {
	key := operations.key()
	for _, g := range candidates {
		if key == nil || g.columns == nil || g.Kind != mapping.Jobs && g.Kind != "" {
			continue
		}
		joins := func(c *column) bool {
			own, others := g.valuesOf(c), operations.valuesOf(key)
			return isKeyLike(c) && (own.among(others.folded) >= most || !own.repeats() && others.among(own.folded) >= most)
		}
		if slices.ContainsFunc(g.columns, joins) && (best == nil || g.jobsScore() > best.jobsScore()) {
			best = g
		}
	}
	if best != nil && best.Kind == "" && best.roleCount() < 2 {
		return nil
	}
	if best != nil {
		best.Kind = mapping.Jobs
	}
	return best
}

// findID takes a first column of distinct names that is called something else.
func (p *Proposer) findID(g *guess) {
	// A customer or a place names a job only if each has one.
	if g.fits(mapping.ID, func(c *column) bool {
		return c.Has("customer", "client", "location", "site", "address", "project") && !c.Says("job-word") &&
			g.valuesOf(c).repeats()
	}) {
		g.drop(mapping.ID)
	}
	if len(g.columns) == 0 || g.has(mapping.ID) || p.hints.lacks(mapping.ID) {
		return
	}
	first := g.columns[0]
	if first.out.Role == "" && (first.holds.isText() || first.Text == "" && first.holds.whole) &&
		!g.valuesOf(first).repeats() {
		first.out.Role = mapping.ID
	}
}

// join finds what another table is to the orders: more of their columns, their operations, or their products.
func (p *Proposer) join(g, main *guess) {
	g.Kind = ""
	id := main.of(mapping.ID)
	var key *column
	if id != nil {
		key = g.match(main.valuesOf(id), func(c *column) bool { return isKeyLike(c) || c == g.columns[0] })
	}
	if key == nil || key.told && key.out.Role != mapping.ID {
		return
	}

	// Beside orders that are complete, a table with machines is more likely an earlier plan.
	if main.isTimed() && !main.hasSteps() {
		g.drop(mapping.Machine, mapping.Duration, mapping.Setup, mapping.Route)
	}
	adds := func(c *column) bool {
		return c != key && c.out.Role != "" && (c.out.Step != "" || !main.has(c.out.Role))
	}
	switch {
	case !slices.ContainsFunc(g.columns, adds):
	case !g.valuesOf(key).repeats():
		for _, c := range g.where(func(c *column) bool { return !adds(c) && !c.told }) {
			c.out.Role = ""
		}
		g.Kind, key.out.Role = mapping.JobDetails, mapping.ID
	case !main.isTimed() && (g.isTimed() || g.hasPace()):
		p.become(g, mapping.Operations)
	}
}

// joinOperations finds the key by which they name their orders, or their orders' products.
func (p *Proposer) joinOperations(g, main *guess) {
	key := g.key()
	if g != main && main.Kind == mapping.Jobs {
		key = p.joinByValues(g, main)
	}
	switch {
	case key == nil && !g.told:
		g.Kind = ""
		return
	case key != nil && key.out.Role == mapping.ID:
		own := g.valuesOf(key)
		key.out.FillDown = own.blank > 1 && !own.repeats()
	}

	// A step that names no machine is done at a place of its own name.
	if name := g.of(mapping.StepName); name != nil && !g.has(mapping.Machine) && g.valuesOf(name).repeats() &&
		len(p.ofKind(mapping.Machines)) == 0 && len(g.spare(func(c *column) bool { return c.Says("machine") })) == 0 {
		name.out.Also = mapping.Machine
		p.log.Assumef(notice.About(notice.Stages, name.Text), "%s names no machines, so each %s was given one of its own",
			g.place(), name.name())
	}
	if !g.has(mapping.Step, mapping.StepName) && !g.told {
		p.log.Assumef(notice.About(notice.Stages, g.Source.Reference), "%s does not number its steps, so they were taken "+
			"in the order of the rows", g.place())
	}
}

func (p *Proposer) joinByValues(g, main *guess) *column {
	candidate := func(c *column) bool { return isKeyLike(c) && !c.holds.isFlag() || c == g.key() }
	toldOther := func(c *column, role mapping.Role) bool { return c.told && c.out.Role != role }
	sameHeader := func(c, other *column) bool { return c != nil && other != nil && fold(c.Text) == fold(other.Text) }

	key, id := g.key(), main.of(mapping.ID)
	byProduct := key != nil && key.out.Role == mapping.Product && !sameHeader(key, id) &&
		(key.told || slices.ContainsFunc(main.columns, func(c *column) bool { return sameHeader(key, c) }))
	if id != nil && !byProduct {
		if own := g.match(main.valuesOf(id), candidate); own != nil && !toldOther(own, mapping.ID) {
			g.give(own, mapping.ID)
			return own
		}
	}
	if key == nil {
		return nil
	}

	// The orders may have more rows than the operations, or the other way round.
	var best *column
	bestShare := 0.0
	for _, c := range main.where(isKeyLike) {
		share := main.valuesOf(c).among(g.valuesOf(key).folded)
		if !main.valuesOf(c).repeats() {
			share = max(share, g.valuesOf(key).among(main.valuesOf(c).folded))
		}
		if sameHeader(key, c) && share > 0 {
			share++
		}
		if share > bestShare {
			best, bestShare = c, share
		}
	}
	switch {
	case bestShare < most && (!key.told || best == nil):
		return nil
	case best == id || id == nil && key.out.Role == mapping.ID && !main.valuesOf(best).repeats():
		best.giveToo(mapping.ID)
		g.give(key, mapping.ID)
	default:
		main.makeProduct(best)
		g.give(key, mapping.Product)
	}
	return key
}

// makeProduct makes a column the key into products and routings. One that is the family stays that too.
func (g *guess) makeProduct(c *column) {
	if !c.out.Is(mapping.Product) {
		g.drop(mapping.Product)
		c.giveToo(mapping.Product)
	}
}

// joinProducts finds the tables that say more of the orders' products, and the column that names those.
func (p *Proposer) joinProducts(main *guess) {
	for _, g := range p.guesses {
		if g.columns == nil || g == main ||
			g.Kind != mapping.Products && (g.Kind != "" || main.isTimed() && !g.has(mapping.Family)) {
			continue
		}
		trial := *g
		p.become(&trial, mapping.Products)
		own, key := trial.productKey(main)
		describes := trial.hasPace() || trial.isTimed() || trial.has(mapping.Family, mapping.Machine, mapping.Setup)
		switch {
		case own == nil && g.Kind == mapping.Products && !g.told &&
			(main.isTimed() || p.anyHas(mapping.Step, mapping.StepName)):
			g.Kind = ""
		case own == nil:
		case describes || g.told:
			*g = trial
			g.give(own, mapping.Product)
			if !g.has(mapping.Family) && !p.hints.lacks(mapping.Family) {
				g.recognise(mapping.Family, phraseRank)
			}
			if g.fits(mapping.Family, func(c *column) bool { return c.Has("product") && c.Has("name") }) {
				g.drop(mapping.Family)
			}
			main.makeProduct(key)
			if g.has(mapping.Family) && key.out.Role == mapping.Family && !key.told {
				key.out.Role, key.out.Also = mapping.Product, ""
			}
		}
	}
}

// productKey returns the table's column that has most of the values of one of the orders' columns, and that one.
func (g *guess) productKey(main *guess) (own, key *column) {
	bestShare := 0.0
	for _, c := range main.where(isKeyLike) {
		for _, other := range g.where(func(other *column) bool {
			return isKeyLike(other) &&
				(!g.fits(mapping.Product, isTold) || other.told)
		}) {
			share := main.valuesOf(c).among(g.valuesOf(other).folded)
			if share < most && (other.out.Role != mapping.Product || share == 0) {
				continue
			}
			for _, agrees := range []bool{other.out.Role == mapping.Product, c.out.Is(mapping.Product), c.out.Role != ""} {
				if agrees {
					share += 0.01
				}
			}
			if share > bestShare {
				own, key, bestShare = other, c, share
			}
		}
	}
	return own, key
}

func isTold(c *column) bool { return c.told }

// findAlternatives takes a table whose rows each name a step of the operations, and a machine for it.
func (p *Proposer) findAlternatives() {
	for _, operations := range p.ofKind(mapping.Operations) {
		name := operations.of(mapping.StepName)
		if name == nil || operations.isTimed() && operations.has(mapping.Machine) {
			continue
		}
		for _, g := range p.ofKind("", mapping.Jobs, mapping.Products) {
			if g.told || g.columns == nil || g.has(mapping.Due) {
				continue
			}
			trial := *g
			p.become(&trial, mapping.Alternatives)
			key := trial.match(operations.valuesOf(name), func(c *column) bool {
				return c.out.Role == "" || c.out.Is(mapping.StepName)
			})
			if key != nil && trial.has(mapping.Machine) && (trial.isTimed() || trial.hasPace()) {
				trial.give(key, mapping.StepName)
				*g = trial
			}
		}
	}
}
