package propose

import (
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/intake/words"
	"github.com/parptm/parptm/internal/notice"
)

// layOut finds a grid's labels. It returns no sides for a table that is no grid.
func (p *Proposer) layOut(g *guess, keyings []*keying, named bool) (grid tables.Grid, sides string) {
	t := g.Source.Original()
	var keys, ids []string
	for _, k := range keyings {
		if !k.isSpare() || !k.column.holds.isNumber() {
			keys = append(keys, k.texts...)
		}
		if k.by == mapping.ByID && ids == nil {
			ids = slices.DeleteFunc(slices.Clone(k.texts), func(id string) bool { return fold(id) == "depot" })
		}
	}
	if g.Kind == mapping.SetupGrid && len(t.Grids()) > 0 {
		grid, _ = t.GridFor(keys)
		return grid, tables.BothSides
	}

	known := valuesFrom(keys).folded
	for _, sides := range []string{tables.OnTop, tables.OnTheSide} {
		grid, fits := t.BareGrid(sides, ids)
		labels, found := valuesFrom(slices.Collect(grid.Labels())), 0
		for key := range labels.folded {
			count(&found, known[key] || cell.IsStart(key))
		}
		if fits && !labels.repeats() && 2*found > labels.filled && len(labels.folded) > 1 && holdsTimes(t, grid) {
			return grid, sides
		}
	}

	first := t.Head()[0]
	isBare := named && len(first.Cells) > 1 && tables.IsBare(first)
	if grid, fits := t.BareGrid(tables.Nowhere, ids); fits && isBare {
		p.log.Assumef(notice.About(notice.Setups, t.Reference), "%s: the grid has no labels, so its rows and columns were "+
			"taken in the jobs' order, rows as from", g.place())
		return grid, tables.Nowhere
	}
	if grid, found := t.GridFor(keys); found && named && holdsTimes(t, grid) {
		return grid, tables.BothSides
	}
	if isBare || g.told {
		p.log.Failf("%s: the grid at %s has no labels, and does not fit the %d jobs: give it a row and a column for each, "+
			"and perhaps one more of both, first, for the start", g.place(), t.Range(), len(ids))
		p.leaveOut([]*guess{g})
	}
	return tables.Grid{}, ""
}

func holdsTimes(t *tables.Table, grid tables.Grid) bool {
	var texts []string
	for _, r := range t.Head() {
		for _, c := range grid.RightOfLabels(r) {
			if r.Number > grid.Top.Number && len(texts) < 200 && !cell.Forbids(c.Text) {
				texts = append(texts, c.Text)
			}
		}
	}
	own := contentsOf(texts)
	return own.may(own.numbers + own.spans)
}

func (p *Proposer) describeGrid(g *guess, grid tables.Grid, sides string, k *keying) {
	corner := grid.Corner()
	g.HeaderRow, g.LastHeaderRow = max(grid.Top.Number, g.Source.Top), grid.Top.Number
	g.Setups = &mapping.Setups{Labels: sides, Corner: corner}
	titles := append([]string{corner}, g.titles()...)
	g.Setups.Machine = p.machineNamedIn(append(slices.Clone(titles), g.stem()...))
	g.Setups.Units = p.gridUnits(g, titles)

	g.Setups.Transposed = words.Value(corner).Squeezed() == "tofrom" && !strings.ContainsAny(corner, "→↓>")
	if g.Setups.Transposed {
		p.log.Ignoref(notice.Setups, "%s: the corner says %s, so rows were read as to and columns as from", g.place(),
			fault.Quote(corner))
	}
	g.Setups.Symmetric = p.settings[document.DefaultSetup] == "" && len(k.folded) > 2 && isTriangle(g.Source, grid)
	if g.Setups.Symmetric {
		p.log.Assumef(notice.About(notice.Setups, g.Source.Reference), "%s: only a triangle of the grid is filled, so it "+
			"was taken as symmetric: each setup holds both ways", g.place())
	}

	var sample []string
	for _, r := range g.Source.Head() {
		for _, c := range grid.RightOfLabels(r) {
			if r.Number > grid.Top.Number && !c.Numeric {
				sample = append(sample, c.Text)
			}
		}
	}
	g.DecimalMark = markAmong(sample)
	if g.Setups.Unit == "minutes" {
		g.Setups.Unit = p.minutesOrClock(g.place(), g.Source.Reference, sample)
	}
}

func isTriangle(t *tables.Table, grid tables.Grid) bool {
	columns := map[string]int{}
	for _, c := range grid.RightOfLabels(grid.Top) {
		columns[fold(c.Text)] = c.Column
	}
	above, below := 0, 0
	for label, r := range t.Rows(grid) {
		diagonal, onTop := columns[fold(label)]
		for _, c := range grid.RightOfLabels(r) {
			if onTop && !cell.IsDash(c.Text) && !cell.IsStart(label) && !cell.IsStart(grid.Top.At(c.Column).Text) {
				count(&above, c.Column > diagonal)
				count(&below, c.Column < diagonal)
			}
		}
		if above > 0 && below > 0 {
			break
		}
	}
	return (above == 0) != (below == 0)
}

// gridUnits finds them in the corner, the titles or the sheet's name.
func (p *Proposer) gridUnits(g *guess, titles []string) mapping.Units {
	if a := p.hints.find("unit", g.Source.Reference, g.Source.Name()); a != nil {
		return mapping.Units{Unit: a.value}
	}
	saysDistance := false
	for _, title := range titles {
		h, all := &head{Heading: words.Parse(strings.ReplaceAll(title, "/", " "))}, words.English(words.Split(title))
		if at := slices.Index(all, "in"); h.Unit == 0 && at >= 0 && at+1 < len(all) {
			h.Unit = cell.Unit(all[at+1])
		}
		// A lone letter that ends a title, as in "Line D", is no unit.
		if len(all) > 0 && len(all[len(all)-1]) == 1 && !strings.ContainsAny(title, "([") && !slices.Contains(all, "in") {
			continue
		}
		if units := h.setupUnits(title); units != (mapping.Units{}) {
			return units
		}
		saysDistance = saysDistance || h.Says("distance")
	}
	if saysDistance || words.AnySays(g.stem(), "distance") {
		return p.bareDistances(g)
	}
	return mapping.Units{}
}

// setupUnits are those of time or of distance that a header states.
func (c *head) setupUnits(text string) mapping.Units {
	for _, word := range words.Split(text) {
		if usual, dimension := cell.Measure(word); dimension == cell.Length {
			return mapping.Units{Measure: usual}
		}
		if word == "m" && c.Says("distance") {
			return mapping.Units{Measure: "metres"}
		}
	}
	return mapping.Units{Unit: c.unitName()}
}

// bareDistances are times, unless there is a speed.
func (p *Proposer) bareDistances(g *guess) mapping.Units {
	if p.settings[document.Speed] != "" {
		return mapping.Units{Measure: mapping.Distance}
	}
	p.log.Doubtf(notice.About(notice.Route, g.Source.Reference).Taking("speed").Advising("if they are not, set speed"),
		"%s has distances without a unit, which were taken as travel times", g.place())
	return mapping.Units{}
}

// machineNamedIn returns the one that a grid's titles name, or "".
func (p *Proposer) machineNamedIn(titles []string) (found string) {
	var machines []string
	for _, g := range p.guesses {
		for _, c := range g.where(func(c *column) bool {
			return g.isUsed() &&
				(c.out.Is(mapping.Machine) || c.out.Machine != "")
		}) {
			if c.out.Machine != "" {
				machines = append(machines, c.out.Machine)
			} else {
				machines = append(machines, g.valuesOf(c).texts...)
			}
		}
	}
	if p.given != nil {
		for _, m := range p.given.Machines {
			machines = append(machines, m.ID)
		}
	}

	for _, title := range titles {
		padded := " " + strings.Join(words.Split(title), " ") + " "
		for _, id := range machines[:min(len(machines), 4*document.MostMachines)] {
			if own := strings.Join(words.Split(id), " "); own != "" && len(id) > len(found) &&
				strings.Contains(padded, " "+own+" ") {
				found = id
			}
		}
		if found != "" {
			break
		}
	}
	return found
}
