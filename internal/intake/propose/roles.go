package propose

import (
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/words"
)

const noFit, phraseRank = words.NoFit, words.PhraseRank

// assign gives a header's columns the roles of a kind: first those that the user named, then by whole names, and
// then by phrases.
func (p *Proposer) assign(h header, kind mapping.Kind) *guess {
	found := mapping.Found{Source: h.table, HeaderRow: h.row, LastHeaderRow: h.last}
	g := &guess{
		Table:  &mapping.Table{Kind: kind, NoHeader: h.row == 0, UnitsRow: h.last > h.row, Found: found},
		rivals: map[mapping.Role]*column{},
	}
	for _, own := range h.heads {
		g.columns = append(g.columns, &column{head: own,
			out: mapping.Column{Header: own.Text, Nth: own.Nth, Index: own.Column}})
	}
	p.applyRoleHints(g)

	for _, below := range []int{phraseRank, 3 * phraseRank} {
		for _, role := range kind.Roles() {
			if !g.has(role) && !p.hints.lacks(role) {
				g.recognise(role, below)
			}
		}
	}
	return g
}

// applyRoleHints lets the latest answer have a role that only one column can.
func (p *Proposer) applyRoleHints(g *guess) {
	turns := map[*column]int{}
	var told []*column
	for _, c := range g.columns {
		role, turn := p.hints.roleOf(g.Source, c.head, g.Kind)
		if role != "" && role != c.out.Role {
			c.out = mapping.Column{Header: c.Text, Nth: c.Nth, Index: c.Column, Role: role}
			c.told, turns[c], told = true, turn, append(told, c)
		}
	}

	for _, c := range told {
		for _, other := range g.columns {
			several := c.out.Role.Repeats() || c.out.Role == mapping.Duration && other.told && turns[c] == 0
			if other != c && other.out.Role == c.out.Role && !several && (!other.told || turns[other] <= turns[c]) {
				other.out = mapping.Column{Header: other.Text, Nth: other.Nth, Index: other.Column}
				other.told = false
			}
		}
	}
}

// contested roles are those where the wrong one of two columns would spoil the plan.
var contested = []mapping.Role{
	mapping.Duration, mapping.Due, mapping.Weight, mapping.Release, mapping.Deadline, mapping.Setup, mapping.Rate,
	mapping.TimePerUnit, mapping.Quantity, mapping.From, mapping.To,
}

func (g *guess) recognise(role mapping.Role, below int) {
	var best *column
	bestRank := noFit
	for _, c := range g.spare(anyColumn) {
		rank := c.rank(role, g.Kind)
		if rank == noFit || rank >= below {
			continue
		}
		rank += keyPenalty(c, role, g.Kind)
		switch {
		case best == nil || rank < bestRank:
			best, bestRank = c, rank
			delete(g.rivals, role)
		case rank == bestRank && (c.Squeezed() == best.Squeezed() && !role.Repeats() || slices.Contains(contested, role)):
			g.rivals[role] = c
		}
	}
	if best != nil {
		best.out.Role = role
	}
}

// keyPenalty makes a column that repeats a table's key only for want of another. Operations share their order's.
func keyPenalty(c *column, role mapping.Role, kind mapping.Kind) int {
	isKey := role == mapping.ID && kind != mapping.Operations || role == mapping.Machine && kind == mapping.Machines
	if isKey && !c.holds.distinct || role == mapping.ID && kind == mapping.Operations && !c.Says("order-word") {
		return 3 * phraseRank
	}
	return 0
}

// longestHeader is in words. More make a sentence.
const longestHeader = 10

// rank is how well a head fits a role in a kind of table: lower is better.
func (c *head) rank(role mapping.Role, kind mapping.Kind) int {
	set := string(role)
	if role == mapping.Setup && kind == mapping.SetupList {
		set = "list-time"
	}
	if len(c.Words) > longestHeader {
		return noFit
	}
	rank := c.rankByUnit(role, kind)
	if rank == 0 {
		rank = c.rankByWords(role, set)
	}
	// The corner of a table of times may say "Time", above the jobs' names.
	isCorner := c.Column == 0 && c.holds.filled > 2 && c.holds.distinct && c.holds.moments() == 0 && role.IsSpan()
	if rank == noFit || c.mayHold(role, kind) || rank < phraseRank && slices.Contains(trusted, role) && !isCorner {
		return rank
	}
	return noFit
}

// trusted roles need no proof from the cells under one of their names.
var trusted = []mapping.Role{
	mapping.ID, mapping.Family, mapping.Duration, mapping.Due, mapping.Weight, mapping.Setup, mapping.X, mapping.Y,
}

func (c *head) rankByWords(role mapping.Role, set string) int {
	if rank, known := c.ranks[set]; known {
		return rank
	}
	isName := slices.Contains([]mapping.Role{
		mapping.ID, mapping.Family, mapping.Product, mapping.Machine, mapping.Step, mapping.Resource,
	}, role)
	rank := c.Rank(set)
	if core := c.Core(isName); core != nil && (rank == noFit || rank >= phraseRank) {
		if own := core.Rank(set); own != noFit && own < phraseRank {
			rank = own
		}
	}
	c.ranks[set] = rank
	return rank
}

// rankByUnit returns 0 where the header's unit leaves it to the words.
func (c *head) rankByUnit(role mapping.Role, kind mapping.Kind) int {
	timed, fraction := c.Unit != 0 || c.Has("time", "duration"), c.Pieces > 0 || c.Per != 0 || c.PerBatch
	switch {
	case c.Money && role != mapping.Weight, role == mapping.Count && kind == mapping.Machines && c.countsOthers():
		return noFit
	case role == mapping.Status && (kind == mapping.Machines || kind == mapping.Resources) && c.holds.isFlag() &&
		c.Says("in-service") && (c.holds.numbers == 0 || !c.Has("available")):
		return 1
	case role == mapping.Rate && c.Per != 0 && c.Unit == 0 &&
		!c.Has("shift", "tardiness", "late", "weight", "time", "energy", "power", "kwh"),
		role == mapping.TimePerUnit && c.Pieces > 0 && timed && !c.Says("setup_time"),
		role == mapping.TimePerBatch && c.PerBatch && timed && !c.Says("setup_time"),
		role == mapping.BatchSize && c.PerBatch && !timed:
		return 1
	case role == mapping.Quantity && c.Counts && (len(c.Words) == 0 || c.Has(quantityWords...)):
		return 2 * phraseRank
	case role == mapping.Weight && c.Counts && !c.Has("penalty", "tardiness", "late"),
		role == mapping.Rate && (c.Pieces > 0 || c.Percent), role == mapping.Quantity && fraction,
		role == mapping.QuantityDone && c.Percent, role == mapping.Count && (c.Unit != 0 || fraction),
		role == mapping.AvailableFrom && c.isAmountOfTime():
		return noFit
	case role == mapping.Setup && kind == mapping.SetupList:
		if len(c.Words) == 0 && c.Unit != 0 || c.isDistance() {
			return 2 * phraseRank
		}
	case slices.Contains(unmeasured, role) && (c.Counts || fraction):
		return noFit
	case len(c.Words) == 0 && c.Unit != 0 && role == mapping.Duration, c.Text == "#" && role == mapping.ID:
		return phraseRank - 1
	case len(c.Words) == 0 && c.Unit == cell.Day && (role == mapping.Days || role == mapping.Date):
		return 1
	}
	return 0
}

var (
	quantityWords = []string{"run", "lot", "batch", "size", "order", "ordered", "production", "planned", "required"}
	unmeasured    = []mapping.Role{
		mapping.Duration, mapping.Due, mapping.Release, mapping.Deadline, mapping.ID, mapping.Family, mapping.Wait,
		mapping.ExtraTime,
	}
)

// countsOthers is true of a number of people or tools.
func (c *head) countsOthers() bool { return c.Says("needs-word") && !c.Has("driver") }

// isAmountOfTime tells "Hours available" from "Available (h)", which says from when.
func (c *head) isAmountOfTime() bool {
	return c.Unit != 0 && c.Squeezed() == "available" && !words.Brackets.MatchString(c.Text)
}

func (c *head) isDistance() bool {
	_, dimension := cell.Measure(c.Measure)
	return dimension == cell.Length || c.Says("distance") || slices.Contains([]string{"km", "miles"}, c.Squeezed())
}

// mayHold reports whether a column's cells allow a role that its header suggests.
func (c *head) mayHold(role mapping.Role, kind mapping.Kind) bool {
	h := c.holds
	ofUnits := kind == mapping.Machines || kind == mapping.Resources
	switch role {
	case mapping.From, mapping.To:
		isFit := kind == mapping.SetupList || !h.isProse()
		return ofUnits && h.clocks > 0 || !ofUnits && isFit && !slices.Contains(kind.Roles(), mapping.ID)
	case mapping.Days:
		return !ofUnits && !h.isDate() || h.weekdays > 0
	case mapping.Date:
		return h.may(h.dates)
	case mapping.Hours, mapping.Window, mapping.Break:
		return h.ranges > 0 && h.may(h.ranges)
	case mapping.BreakFrom, mapping.BreakTo, mapping.DueTime:
		return h.may(h.clocks)
	case mapping.StartedAt, mapping.EndedAt:
		return h.may(h.moments()) && !h.isFlag()
	case mapping.Route:
		return h.routes > 0 && h.may(h.routes) || h.isText() && c.Has("route", "routing") && !c.holds.isFlag()
	case mapping.TimeUnit:
		return h.units > 0 && h.may(h.units)
	case mapping.Measure:
		return h.mostly(h.measures)
	case mapping.Pausable:
		return h.may(h.flags)
	case mapping.Priority, mapping.After, mapping.Before, mapping.Status:
		return (h.dates < 2 || !h.isDate()) && !h.isProse()
	case mapping.Needs, mapping.SetupNeeds, mapping.StepName:
		return h.filled == 0 || h.isText() && !h.isFlag()
	case mapping.Machine:
		// Machines may be called X and Y, which are ticks elsewhere.
		return h.isName() && (h.flags == h.numbers || !h.isFlag() || c.rankByWords(role, string(role)) < phraseRank)
	}
	switch {
	case role.IsMoment():
		return h.may(h.moments()) && !h.mostly(h.ranges)
	case role.IsSpan():
		return h.may(h.numbers + h.spans)
	case slices.Contains(numeric, role):
		return h.may(h.numbers)
	}
	return h.isName()
}

var numeric = []mapping.Role{
	mapping.Weight, mapping.Quantity, mapping.Rate, mapping.BatchSize, mapping.QuantityDone, mapping.QuantityLeft,
	mapping.X, mapping.Y, mapping.Latitude, mapping.Longitude, mapping.Count, mapping.Efficiency, mapping.Load,
	mapping.Capacity, mapping.UseCost,
}
