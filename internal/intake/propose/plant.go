package propose

import (
	"maps"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
)

// tellResourcesFromMachines is for a table of "resources", a word that plants use for both.
func (p *Proposer) tellResourcesFromMachines() {
	users := p.ofKind(mapping.Jobs, mapping.JobDetails, mapping.Operations, mapping.Products)
	for _, g := range p.ofKind(mapping.Machines) {
		key := g.of(mapping.Machine)
		if g.told || key == nil || !key.Has("resource") || g.valuesOf(key).among(p.namesIn(mapping.Machine, users)) > 0 {
			continue
		}
		needed := p.namesIn(mapping.Needs, users)
		isOnly := len(p.ofKind(mapping.Machines)) == 1
		if !isOnly || p.anyHas(mapping.Needs) && len(p.namesIn(mapping.Machine, users)) > 0 &&
			g.valuesOf(key).among(needed) > 0 {
			p.become(g, mapping.Resources)
		}
	}
}

// joinMachines finds the table that lists the machines, and how the orders name them: by id, or by a type.
func (p *Proposer) joinMachines() {
	users := p.ofKind(mapping.Jobs, mapping.JobDetails, mapping.Operations, mapping.Products)
	for _, user := range users {
		named := user.of(mapping.Machine)
		for _, g := range p.ofKind("", mapping.Resources) {
			if named == nil || named.out.Machine != "" || g.columns == nil || g.told || len(p.ofKind(mapping.Machines)) > 0 {
				break
			}
			isKey := func(c *column) bool { return c == g.columns[0] && c.holds.distinct }
			if g.match(user.valuesOf(named), isKey) != nil {
				p.become(g, mapping.Machines)
				g.give(g.columns[0], mapping.Machine)
			}
		}
	}

	for _, g := range p.ofKind(mapping.Machines) {
		for _, user := range users {
			p.joinByType(g, user)
		}
	}
	for _, g := range p.ofKind(mapping.Shifts, mapping.Overtime, mapping.Closures) {
		known := p.namesIn(mapping.Machine, slices.Concat(users, p.ofKind(mapping.Machines)))
		maps.Copy(known, p.namesIn(mapping.Resource, p.ofKind(mapping.Resources)))
		maps.Copy(known, p.namesIn(mapping.Needs, slices.Concat(users, p.ofKind(mapping.Machines))))
		whose := g.spare(func(c *column) bool { return c.holds.isText() && g.valuesOf(c).among(known) >= most })
		if len(whose) > 0 && !g.has(mapping.Machine) {
			whose[0].out.Role = mapping.Machine
		}
	}
}

func (p *Proposer) joinByType(machines, user *guess) {
	id := machines.of(mapping.Machine)
	if id == nil || p.hints.lacks(mapping.Machine) {
		return
	}
	candidates := user.where(func(c *column) bool { return c.out.Is(mapping.Machine) && c.out.Machine == "" })
	if len(candidates) == 0 && !user.has(mapping.Machine, mapping.Route) {
		candidates = user.where(func(c *column) bool {
			takes := c.out.Role == "" || c.out.Role == mapping.StepName || c.out.Role == mapping.Family ||
				c.out.Role == mapping.Needs
			return takes && !c.told && (c.holds.isText() || c.Says("machine"))
		})
	}

	for _, c := range candidates {
		own := user.valuesOf(c)
		if own.among(machines.valuesOf(id).folded) >= most {
			if c.out.Role == mapping.Needs {
				c.out.Role = ""
			}
			c.giveToo(mapping.Machine)
			return
		}
		isType := func(other *column) bool {
			akin := c.out.Is(mapping.Machine) || c.out.Role == mapping.StepName || fold(other.Text) == fold(c.Text)
			// What a machine can do may be a kind of step, and no product.
			isSkill := other.out.Role == mapping.Makes && !other.told && c.out.Role != mapping.Family &&
				machines.valuesOf(other).among(own.folded) > 0 && !slices.ContainsFunc(machines.valuesOf(other).texts, isList)
			return akin && (other.out.Role == "" || other.out.Role == mapping.Group || isSkill)
		}
		if group := machines.match(own, isType); group != nil {
			machines.give(group, mapping.Group)
			c.giveToo(mapping.Machine)
			return
		}
	}
}

func isList(text string) bool { return len(cell.Names(text, func(string) bool { return false })) > 1 }

// joinResources finds who needs what a table of tools or people lists.
func (p *Proposer) joinResources() {
	users := p.ofKind(mapping.Jobs, mapping.JobDetails, mapping.Operations, mapping.Products, mapping.Machines)
	for _, g := range p.ofKind("", mapping.Resources) {
		if g.columns == nil {
			continue
		}
		trial, used := *g, false
		p.become(&trial, mapping.Resources)
		for _, user := range users {
			used = p.findNeeds(&trial, user, g.Kind == mapping.Resources) || used
		}
		if used || g.told {
			*g = trial
		} else {
			g.Kind = ""
		}
	}
}

// findNeeds reports whether a column of user names the resources, or their types.
func (p *Proposer) findNeeds(resources, user *guess, sure bool) (found bool) {
	for _, c := range user.where(func(c *column) bool { return c.holds.isText() }) {
		needs := c.out.Is(mapping.Needs) || c.out.Is(mapping.SetupNeeds)
		free := !c.told && (c.out.Role == "" || c.out.Role == mapping.Family && c.Says("needs"))
		if !needs && (!free || !sure && !c.Says("needs")) {
			continue
		}
		isKey := func(own *column) bool {
			return own.out.Role == "" || own.out.Is(mapping.Resource) || own.out.Is(mapping.Group)
		}
		own := resources.match(user.valuesOf(c), isKey)
		if own == nil && (!needs || !sure) {
			continue
		}
		if own != nil && own.out.Role == "" && !resources.has(mapping.Group) {
			own.out.Role = mapping.Group
		}
		if !needs {
			c.giveToo(mapping.Needs)
			if !c.Says("needs") {
				topic := notice.About(notice.Resources, c.Text, user.as(c, mapping.SetupNeeds), user.as(c, mapping.Ignore))
				p.log.Assumef(topic, "%s: %s names people or tools, which were taken as needed during the work", user.headerOf(c),
					c.name())
			}
		}
		found = true
	}
	return found
}
