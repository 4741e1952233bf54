package propose

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/words"
	"github.com/parptm/parptm/internal/notice"
)

// findPlaces keeps coordinates whose cells cannot be read, so that they are named and not dropped. It also takes a
// column that has both.
func (g *guess) findPlaces() {
	if !slices.Contains(g.Kind.Roles(), mapping.Latitude) {
		return
	}
	for _, c := range g.where(func(c *column) bool { return !c.told || c.out.Role == mapping.Latitude }) {
		isFree := c.out.Role == "" || c.out.Role == mapping.Latitude || c.out.Role == mapping.Longitude
		isPair := c.holds.mostly(c.holds.places) && (c.out.Role == mapping.Latitude || c.Has("location", "position", "point"))
		switch {
		case (isFree && c.Says("place") && !c.Has("latitude", "lat") && !c.Has("longitude", "lon", "lng", "long") ||
			isFree && c.Says("latitude") && c.Says("longitude") || isPair) && !g.has(mapping.X):
			g.drop(mapping.Latitude, mapping.Longitude)
			c.out.Role, c.out.Also = mapping.Latitude, mapping.Longitude
			return
		case c.out.Role == "" && c.Says("latitude") && !g.has(mapping.Latitude):
			c.out.Role = mapping.Latitude
		case c.out.Role == "" && c.Says("longitude") && !g.has(mapping.Longitude):
			c.out.Role = mapping.Longitude
		}
	}
}

func (g *guess) describesVehicles() bool {
	return slices.ContainsFunc(g.columns, func(c *column) bool { return c.Says("holds") || c.Says("hire") })
}

// hasLegs reports whether anything can say how far the stops are apart.
func (p *Proposer) hasLegs() bool {
	return p.anyHas(mapping.X, mapping.Latitude) || p.Plant != nil && hasVehicles(p.Plant) ||
		slices.ContainsFunc(p.guesses, func(g *guess) bool {
			return g.Kind == mapping.SetupGrid || g.Kind == mapping.SetupList || g.Kind == "" && g.Source.Width() > 2
		})
}

func hasVehicles(plant *document.Instance) bool {
	return plant.Returns != nil || hasCapacities(plant.Machines)
}

func hasCapacities(machines []document.Machine) bool {
	return slices.ContainsFunc(machines, func(m document.Machine) bool { return m.Capacity != nil })
}

// vehicles returns the table of them, or nil. One that only names them is a table of machines.
func (p *Proposer) vehicles() *guess {
	for _, g := range p.ofKind(mapping.Machines) {
		isNamed := g.fits(mapping.Machine, func(c *column) bool { return c.Says("vehicle") }) ||
			words.AnySays(slices.Concat(g.titles(), g.stem()), "vehicle") || p.anyHas(mapping.X, mapping.Latitude)
		if g.has(mapping.Capacity, mapping.UseCost) || isNamed && p.hasLegs() &&
			(g.describesVehicles() || g.has(mapping.Count, mapping.AvailableUntil, mapping.Hours, mapping.To)) {
			return g
		}
	}
	return nil
}

// findFleet gives the columns of vehicles and of their stops their roles.
func (p *Proposer) findFleet() {
	vans := p.vehicles()
	if vans == nil && (p.Plant == nil || !hasVehicles(p.Plant)) {
		return
	}
	var capacity *column
	carries := vans == nil && hasCapacities(p.Plant.Machines)
	if vans != nil {
		p.takeFirst(vans, mapping.Capacity, vans.spare(func(c *column) bool { return c.Says("holds") }))
		p.takeFirst(vans, mapping.UseCost, vans.spare(func(c *column) bool {
			return c.Says("hire") && (c.Per == 0 || c.Per == cell.Day) && c.Pieces == 0 && c.Measure == ""
		}))
		capacity = vans.of(mapping.Capacity)
		p.tellOfRunningCosts(vans)
	}
	for _, g := range p.ofKind(mapping.Jobs, mapping.JobDetails) {
		if capacity != nil || carries {
			p.findLoad(g, capacity)
		}
		// A window's end is the latest arrival.
		if c := g.of(mapping.Due); c != nil && !c.told && c.Has("window", "tw", "latest") &&
			!c.Has("finish", "completion") && !g.has(mapping.LatestStart) {
			g.give(c, mapping.LatestStart)
		}
	}
}

func (p *Proposer) takeFirst(g *guess, role mapping.Role, candidates []*column) {
	if len(candidates) > 0 && !g.has(role) && !p.hints.lacks(role) {
		g.give(candidates[0], role)
	}
}

func (p *Proposer) tellOfRunningCosts(vans *guess) {
	for _, c := range vans.spare(func(c *column) bool { return c.Money && c.holds.filled > 0 }) {
		c.asked = true
		p.log.Lackf(c.Text, "%s: %s is not modelled: a vehicle has one cost of use, and driving costs the same for all",
			vans.headerOf(c), c.name())
	}
}

// findLoad prefers the column that is measured as the capacity is. capacity is nil where an earlier plan has it.
func (p *Proposer) findLoad(g *guess, capacity *column) {
	if p.anyHas(mapping.Load) || p.hints.lacks(mapping.Load) {
		return
	}
	candidates := g.where(func(c *column) bool {
		isAmount := c.out.Role == mapping.Quantity && !p.hasRates() || c.Squeezed() == "weight" ||
			c.out.Role == "" && (c.Says("cargo") || c.Counts)
		return isAmount && !c.told && !c.Money
	})
	merit := func(c *column) int {
		switch {
		case capacity != nil && isAkin(c, capacity):
			return 3
		case c.Says("cargo"):
			return 2
		case c.out.Role != mapping.Weight:
			return 1
		}
		return 0
	}
	slices.SortStableFunc(candidates, func(a, b *column) int { return merit(b) - merit(a) })
	if len(candidates) == 0 {
		return
	}
	best := candidates[0]
	topic := notice.About(notice.WhichColumn, string(mapping.Load), g.eachAs(candidates, mapping.Load)...)
	switch {
	case merit(best) == 0:
		topic.Choices = append(topic.Choices, g.as(best, mapping.Weight))
		p.log.Assumef(topic, "%s: %s was taken as the load, and not as what being late costs", g.headerOf(best), best.name())
	case len(candidates) > 1 && merit(candidates[1]) == merit(best):
		p.log.Askf(topic, "%s: both %s and %s could be the load that counts against the capacity",
			g.Source.RowPlace(g.HeaderRow),
			best.name(), candidates[1].name())
	}
	delete(g.rivals, best.out.Role)
	best.out.Role = mapping.Load
}

func measureOf(c *column) string {
	usual, _ := cell.Measure(c.Squeezed())
	return cmp.Or(c.Measure, usual)
}

func isAkin(load, capacity *column) bool {
	a, b := measureOf(load), measureOf(capacity)
	return a != "" && b != "" && (a == b || cell.Convert(a, b) != nil) ||
		slices.ContainsFunc(load.Words, func(word string) bool {
			return capacity.Has(word)
		})
}

// assumeFleet adds the settings that a table of vehicles brings, unless they are given.
func (p *Proposer) assumeFleet(settings document.Settings) {
	isNamed := func(g *guess) bool { return words.AnySays(slices.Concat(g.titles(), g.stem()), "travel") }
	hasLegs := slices.ContainsFunc(p.ofKind(mapping.SetupGrid, mapping.SetupList), func(g *guess) bool {
		return g.Setups != nil && (g.Setups.Measure != "" || isNamed(g) ||
			g.fits(mapping.Setup, func(c *column) bool { return c.Says("travel") }))
	})
	if hasLegs {
		settings[document.IsTravel] = cmp.Or(p.settings[document.IsTravel], "true")
	}
	vans := p.vehicles()
	if vans == nil || !p.hasLegs() || p.Plant != nil && p.Plant.Returns != nil {
		return
	}

	type assumption struct {
		name        document.Setting
		value, text string
		otherwise   notice.Choice
	}
	assumptions := []assumption{
		{document.ReturnToDepot, "true", "each returns to the depot",
			notice.Set("The routes end at their last stop", "return_to_depot", "false")},
		{document.SetupWeight, "1", "a minute of driving costs as much as a minute late",
			notice.Set("Only lateness counts", "setup_weight", "0")},
		{document.Pausable, "false", "a delivery does not pause",
			notice.Answer("A delivery may pause", "set", string(document.Pausable), "true")},
	}
	if p.anyHas(mapping.LatestStart, mapping.Window) {
		assumptions = append(assumptions, assumption{document.HardWindows, "false",
			"arriving after a window closes has a cost, and breaks no rule",
			notice.Answer("The windows must be kept", "set", string(document.HardWindows), "true")})
	}
	for _, own := range assumptions {
		if p.settings[own.name] == "" {
			settings[own.name] = own.value
			p.log.Assumef(notice.About(notice.Route, string(own.name), own.otherwise),
				"%s has vehicles, so %s", vans.place(), own.text)
		}
	}
}
