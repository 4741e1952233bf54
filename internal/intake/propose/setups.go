package propose

import (
	"cmp"
	"iter"
	"maps"
	"slices"
	"strconv"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/tables"
	"github.com/parptm/parptm/internal/intake/words"
	"github.com/parptm/parptm/internal/notice"
)

// keying is one thing that the setups' labels may name.
type keying struct {
	*values
	by string
	// column and its table are nil for the jobs' numbers, and for JSON.
	table  *guess
	column *column
}

func valuesFrom(texts []string) *values {
	v := &values{folded: map[string]bool{}, rows: map[string]int{}}
	for _, text := range texts {
		v.add(text, 1)
	}
	return v
}

// keyings has the likeliest first.
func (p *Proposer) keyings() (all []*keying) {
	if given := cmp.Or(p.given, p.Plant); given != nil && (p.given != nil || len(p.orderTables()) == 0) {
		var ids, families []string
		for _, job := range given.Jobs {
			ids, families = append(ids, job.ID), append(families, job.Family)
		}
		return []*keying{{values: valuesFrom(families), by: mapping.ByFamily}, {values: valuesFrom(ids), by: mapping.ByID}}
	}

	add := func(guesses []*guess, by string, test func(*column) bool) {
		for _, g := range guesses {
			for _, c := range g.where(test) {
				all = append(all, &keying{g.valuesOf(c), by, g, c})
			}
		}
	}
	has := func(role mapping.Role) func(*column) bool { return func(c *column) bool { return c.out.Is(role) } }
	add(append(p.orderTables(), p.ofKind(mapping.Products)...), mapping.ByFamily, has(mapping.Family))
	add(p.ofKind(mapping.Jobs), mapping.ByID, has(mapping.ID))
	if len(p.ofKind(mapping.Jobs)) == 0 {
		add(p.orderTables(), mapping.ByID, has(mapping.ID))
	}
	add(p.orderTables(), mapping.ByFamily, func(c *column) bool {
		others := []mapping.Role{"", mapping.Product, mapping.Needs, mapping.Attribute, mapping.StepName}
		return slices.Contains(others, c.out.Role) && c.out.Also == "" && c.holds.isName() && !c.holds.isFlag()
	})
	for _, g := range p.ofKind(mapping.Jobs) {
		if !g.has(mapping.ID) && len(g.columns) > 0 {
			own := g.valuesOf(g.columns[0])
			numbers := make([]string, own.filled+own.blank)
			for at := range numbers {
				numbers[at] = strconv.Itoa(at)
			}
			all = append(all, &keying{values: valuesFrom(numbers), by: mapping.ByID})
		}
	}
	return all
}

func (k *keying) isSpare() bool {
	return k.column != nil && !k.column.out.Is(mapping.Family) && !k.column.out.Is(mapping.ID)
}

// bestKeying returns the one whose values the labels cover best, or nil if they cover none. A spare column must fit
// nearly every job, and better than the family and the id do.
func bestKeying(keyings []*keying, labels map[string]bool) (best *keying) {
	bestShare := 0.0
	for _, k := range keyings {
		found := 0
		for key := range k.folded {
			count(&found, labels[key])
		}
		share := float64(found) / float64(max(len(k.folded), 1))
		finer := share == bestShare && best != nil && !best.isSpare() && !k.isSpare() && len(k.folded) > len(best.folded)
		needed := most
		if k.column != nil && k.column.holds.isNumber() {
			needed = 1
		}
		if (share > bestShare || finer) && (!k.isSpare() || share >= needed) {
			best, bestShare = k, share
		}
	}
	return best
}

// chooseSetups finds the tables of them, and what their labels name. It may add a depot to the settings.
func (p *Proposer) chooseSetups(settings document.Settings) {
	var found []*guess
	keyed, keyings := map[*guess]*keying{}, []*keying(nil)
	for _, g := range p.guesses {
		fresh := !g.settled && (p.base == nil || g.told)
		if !fresh || g.Kind != mapping.SetupGrid && g.Kind != mapping.SetupList && g.Kind != "" {
			continue
		}
		if p.hints.SetupsSheet != "" && !slices.Contains(p.named("setups_sheet", p.hints.SetupsSheet), g) {
			g.Kind = ""
			continue
		}
		if keyings == nil {
			keyings = p.keyings()
		}
		if k := p.keySetups(g, keyings); k != nil {
			found, keyed[g] = append(found, g), k
		}
	}

	byUse := map[string][]*guess{}
	for _, g := range found {
		p.adoptKeying(g, keyed[g], slices.Collect(maps.Values(keyed)))
		use := g.Setups.By + "\x00" + g.Setups.Machine + strconv.FormatBool(g.has(mapping.Machine))
		byUse[use] = append(byUse[use], g)
		if len(byUse[use]) == 2 && !g.told {
			p.askWhichTable("setups_sheet", byUse[use])
		}
		if len(byUse[use]) > 1 && !g.told {
			p.leaveOut([]*guess{g})
		}
	}
	for _, g := range p.ofKind(mapping.SetupGrid, mapping.SetupList) {
		if k := keyed[g]; k != nil {
			p.findDepot(g, k, settings)
			p.dropOwnSetups()
		}
	}
}

// keySetups returns nil for a table that holds none. It then takes the kind from it.
func (p *Proposer) keySetups(g *guess, keyings []*keying) *keying {
	t := g.Source.Original()
	alone := !slices.ContainsFunc(p.guesses, func(other *guess) bool { return other != g && other.Source.File == t.File })
	demanded := alone && len(p.guesses) < 3 || p.hints.SetupsSheet != "" || g.told
	named := demanded || words.AnySays(append(t.Titles(t.Top+1), g.stem()...), "grid")

	var labels iter.Seq[string]
	var grid tables.Grid
	sides := ""
	if g.Kind == mapping.SetupList && g.has(mapping.From) && g.has(mapping.To) {
		labels = slices.Values(slices.Concat(g.valuesOf(g.of(mapping.From)).texts, g.valuesOf(g.of(mapping.To)).texts))
	} else if g.Kind != mapping.SetupList {
		grid, sides = p.layOut(g, keyings, named || alone)
		labels = grid.Labels()
	}
	if g.Kind == mapping.SetupList && labels == nil {
		g.Setups = &mapping.Setups{By: mapping.ByFamily}
		return nil
	}

	known := valuesFrom(slices.Collect(labels))
	k := bestKeying(keyings, known.folded)
	switch {
	case k != nil && g.Kind == mapping.SetupList:
		g.Setups = &mapping.Setups{}
	case k != nil:
		told := g.told
		*g = *bare(t, mapping.SetupGrid)
		g.told = told
		p.describeGrid(g, grid, sides, k)
	case len(known.texts) > 0 && (named || alone || g.Kind == mapping.SetupList) && len(keyings) > 0:
		topic := notice.About(notice.Setups, t.Reference, g.asKind("Plan without it", mapping.Ignored))
		p.log.Askf(topic.Advising("use the same names in both, or map the column with columns=family=HEADER"),
			"%s: its labels, such as %s, match neither the jobs' ids nor their families", g.place(), fault.Quote(known.texts[0]))
		p.leaveOut([]*guess{g})
	default:
		g.Kind = ""
	}
	return k
}

// adoptKeying makes the column that the labels name the family, or an attribute if other setups use the family.
func (p *Proposer) adoptKeying(g *guess, k *keying, all []*keying) {
	g.Setups.By = k.by
	if !k.isSpare() {
		return
	}
	c, owner := k.column, k.table
	switch {
	case !owner.has(mapping.ID) && owner.Kind == mapping.Jobs && !k.repeats() && c.out.Role == "":
		c.out.Role, k.by = mapping.ID, mapping.ByID
	case slices.ContainsFunc(all, func(other *keying) bool {
		return other.column != nil &&
			other.column.out.Is(mapping.Family)
	}):
		c.giveToo(mapping.Attribute)
		k.by = c.Text
	default:
		if family := owner.of(mapping.Family); family != nil && !family.told && !owner.has(mapping.Product) &&
			p.anyHas(mapping.Makes) {
			family.out.Role = mapping.Product
		}
		for _, other := range owner.where(func(other *column) bool { return other.out.Is(mapping.Family) }) {
			other.out.Role, other.out.Also = cmp.Or(other.out.Also, other.out.Role), ""
			if other.out.Role == mapping.Family {
				other.out.Role = ""
			}
		}
		c.giveToo(mapping.Family)
	}
	g.Setups.By = k.by
	p.log.Ignoref(notice.WhichColumn, "%s: column %s was taken as what the setups name, since they use its values",
		owner.place(), c.name())
}

// dropOwnSetups lets a table of setups overrule the jobs' own column. Their coordinates then only draw the route.
func (p *Proposer) dropOwnSetups() {
	for _, g := range p.ofKind(mapping.Jobs) {
		if !g.settled && !g.hasSteps() {
			g.drop(mapping.Setup)
			if !g.has(mapping.Latitude) || !g.has(mapping.Longitude) {
				g.drop(mapping.Latitude, mapping.Longitude)
			}
		}
	}
}

// findDepot takes the one label that legs lead from, but never to.
func (p *Proposer) findDepot(g *guess, k *keying, settings document.Settings) {
	if g.Kind != mapping.SetupList || k.by != mapping.ByID || p.settings[document.Depot] != "" {
		return
	}
	ends := g.valuesOf(g.of(mapping.To)).folded
	origins := slices.DeleteFunc(slices.Clone(g.valuesOf(g.of(mapping.From)).texts), func(text string) bool {
		return k.folded[fold(text)] || ends[fold(text)] && !cell.IsStart(text)
	})
	if len(origins) != 1 || cell.IsStart(origins[0]) || cell.IsAny(origins[0]) {
		return
	}
	legs := 0
	for r := range g.Source.RowsAfter(g.LastHeaderRow) {
		count(&legs, r.At(g.of(mapping.From).Column).Text == origins[0])
	}
	if legs > 1 && legs >= len(k.folded)-1 {
		settings[document.Depot] = origins[0]
		p.log.Assumef(notice.About(notice.Route, origins[0]), "%s: %s is no job, and legs lead only from it, so the route "+
			"was taken to start there", g.place(), fault.Quote(origins[0]))
	}
}
