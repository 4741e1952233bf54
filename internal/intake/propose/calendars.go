package propose

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/words"
	"github.com/parptm/parptm/internal/notice"
)

// weekdaysOf reads days in any known language. It is empty for other text.
func weekdaysOf(text string) string {
	if _, known := cell.ParseWeekdays(text); known {
		return text
	}
	var parts []string
	for part := range strings.SplitSeq(text, "-") {
		parts = append(parts, strings.Join(words.English(words.Split(part)), " "))
	}
	if _, known := cell.ParseWeekdays(strings.Join(parts, "-")); known {
		return strings.Join(parts, "-")
	}
	return ""
}

var numberedDays = regexp.MustCompile(`^[0-7](?: *[|,;/-] *[0-7])+$`)

func (g *guess) hasNumberedDays(c *column) bool {
	isDays := c.Unit == cell.Day || c.Says("days")
	isWeekday := c.Has("weekday", "dow") || c.Has("day") && strings.Contains(fold(c.Text), "week")
	return isWeekday && c.holds.isNumber() && c.holds.greatest <= 7 ||
		isDays && slices.ContainsFunc(g.valuesOf(c).texts, numberedDays.MatchString)
}

// nameDays takes the lowest number that can be a Monday's for that.
func (p *Proposer) nameDays(g *guess, c *column) {
	texts, monday := g.valuesOf(c).texts, '1'
	if strings.Contains(strings.Join(texts, ""), "0") {
		monday = '0'
	}
	pairs := []string{"|", ",", ";", ",", "/", ",", " ", ""}
	for day := range rune(7) {
		pairs = append(pairs, string(monday+day), time.Weekday((day + 1) % 7).String()[:3])
	}
	for _, text := range texts {
		c.out.Mean(text, strings.NewReplacer(pairs...).Replace(text))
	}
	p.log.Assumef(notice.About(notice.Calendar, c.Text), "%s: the days under %s were counted from %c for Monday",
		g.headerOf(c), c.name(), monday)
}

// findHours takes a column for each weekday, and columns whose cells alone say that they are days or hours.
func (g *guess) findHours() {
	if numbered := g.where(g.hasNumberedDays); len(numbered) > 0 && !numbered[0].told && !g.fits(mapping.Days, isTold) {
		g.give(numbered[0], mapping.Days)
	}
	var daily []*column
	for _, c := range g.spare(anyColumn) {
		if c.Text != "" && weekdaysOf(c.Text) != "" &&
			(c.holds.may(c.holds.ranges+c.holds.flags) || !c.holds.isNumber() || c.holds.filled == 1) {
			daily = append(daily, c)
		}
	}
	hasRanges := slices.ContainsFunc(daily, func(c *column) bool { return c.holds.ranges > 0 })
	for _, c := range daily {
		if len(daily) < 3 && !hasRanges || !hasRanges && !g.has(mapping.From, mapping.Hours) {
			break
		}
		c.out.Role, c.out.Day = mapping.Days, weekdaysOf(c.Text)
		if hasRanges {
			c.out.Role = mapping.Hours
		}
	}

	take := func(role mapping.Role, holds func(contents) int) {
		spare := g.spare(func(c *column) bool { return c.holds.mostly(holds(c.holds)) })
		if len(spare) > 0 && !g.has(role) && slices.Contains(g.Kind.Roles(), role) {
			spare[0].out.Role = role
		}
	}
	take(mapping.Hours, func(h contents) int { return h.ranges })
	if g.has(mapping.From, mapping.Hours) {
		take(mapping.Days, func(h contents) int { return h.weekdays })
	} else {
		g.drop(mapping.Days)
	}
	if g.hasClocks() || !g.has(mapping.From) {
		take(mapping.Date, func(h contents) int { return h.dates })
	}
}

// hasClocks reports whether from and to are times of day. Beside days, or as a shift's, plain numbers are.
func (g *guess) hasClocks() bool {
	var clocks, dates, others int
	namesShifts := g.saysAnywhere("shifts-title") || len(g.where(func(c *column) bool { return c.Has("shift") })) > 0
	for _, c := range g.where(func(c *column) bool { return c.out.Is(mapping.From) || c.out.Is(mapping.To) }) {
		h := c.holds
		clocks, dates, others = clocks+h.clocks, dates+h.dates, others+h.numbers
		isOfShift := namesShifts && (h.greatest <= 24 || c.Unit == time.Minute && h.greatest <= 24*60)
		isOfDay := g.has(mapping.Days, mapping.Date) && (h.greatest <= 24 || h.whole && h.greatest <= 2400)
		if h.numbers > 0 && h.least >= 0 && (isOfShift || isOfDay) {
			clocks += h.numbers
		}
	}
	return clocks > 0 && clocks >= dates && 2*clocks >= others
}

// asCalendar returns nil unless the rows are periods.
func (p *Proposer) asCalendar(h header, jobs *guess) *guess {
	g := p.as(h, mapping.Shifts)
	if jobs.isWork() && (jobs.hasWork() || !g.has(mapping.Days)) {
		return nil
	}
	from, to := g.of(mapping.From), g.of(mapping.To)
	open, closed, sure := g.evidenceOfPeriods()
	hasHours := g.has(mapping.Hours) || to != nil && from != nil && g.hasClocks()
	hasDates := from != nil && (from.holds.dates > 0 || to != nil && to.holds.dates > 0)
	hasEnd := to != nil || g.has(mapping.Duration)
	switch {
	case hasHours:
	case from == nil && g.has(mapping.Date) && g.periodFlag() != nil && len(g.columns) < 5:
		open, closed, sure = false, true, true
	case from == nil && g.has(mapping.Date) && (closed || g.saysAnywhere("overtime")) && len(g.columns) < 5:
	case from != nil && hasEnd && from.holds.isMoment() && (closed || open && to != nil && to.holds.isMoment()):
	case hasDates && to != nil && len(g.spare(anyColumn)) <= 1:
	default:
		return nil
	}
	if own := p.asUnitsWithHours(h, g); own != nil && !closed {
		return own
	}

	weekly := hasHours && !g.has(mapping.Date) && !g.fits(mapping.Days, func(c *column) bool { return c.holds.isDate() })
	switch {
	case g.saysAnywhere("overtime"):
		g.Kind = mapping.Overtime
	case closed && (!open || !weekly) && (sure || !weekly), !open && !hasHours:
		g.Kind = mapping.Closures
	}
	if !sure && !weekly {
		g.doubt = func() { p.askWhichPeriods(g) }
	}
	return g
}

func (g *guess) saysAnywhere(set string) bool {
	return words.AnySays(slices.Concat(g.titles(), g.stem()), set)
}

// evidenceOfPeriods says whether they are open or closed. A file's name is a hint, but never enough to be sure.
func (g *guess) evidenceOfPeriods() (open, closed, sure bool) {
	texts := g.titles()
	for _, c := range g.columns {
		if !c.Says("break") && !c.Has("last") {
			texts = append(texts, c.Text)
		}
	}
	closed = words.AnySays(texts, "closed")
	open = words.AnySays(texts, "opened") && !closed

	if kinds := g.periodKinds(); kinds != nil && !open && !closed {
		meanings := g.periodMeanings(kinds)
		closed = !slices.Contains(meanings, mapping.Open) && slices.Contains(meanings, mapping.Closed) &&
			(g.has(mapping.Date) || !g.hasClocks())
		open = slices.Contains(meanings, mapping.Open)
	}
	closed = closed || !open && words.AnySays(texts, "reason")
	if open || closed {
		return open, closed, true
	}
	closed = words.AnySays(g.stem(), "closed")
	return !closed && words.AnySays(g.stem(), "opened"), closed, false
}

// periodKinds is a column whose words say whether a row is open or closed, or nil.
func (g *guess) periodKinds() *column {
	if c := g.of(mapping.Period); c != nil {
		return c
	}
	for _, c := range g.spare(func(c *column) bool { return c.holds.isText() }) {
		if slices.ContainsFunc(g.periodMeanings(c), func(meaning string) bool { return meaning != "" }) {
			return c
		}
	}
	return nil
}

// periodMeanings has one for each of the column's values, which is empty where that says nothing.
func (g *guess) periodMeanings(c *column) (meanings []string) {
	bySet := map[string]string{"closed": mapping.Closed, "opened": mapping.Open, "overtime": mapping.Open}
	texts := g.valuesOf(c).texts
	for _, text := range texts[:min(len(texts), 200)] {
		meanings = append(meanings, bySet[words.Meaning(text, "closed", "opened", "overtime")])
	}
	return meanings
}

// asUnitsWithHours returns nil unless each row is one machine or person, with more than its hours.
func (p *Proposer) asUnitsWithHours(h header, periods *guess) *guess {
	first := h.heads[0]
	if first.Says("resource") && !first.Says("machine") && first.holds.distinct && !periods.has(mapping.Date) &&
		(periods.hasClocks() || periods.has(mapping.Hours)) {
		return p.as(h, mapping.Resources)
	}
	g := p.as(h, mapping.Machines)
	ofVehicles := g.describesVehicles() && g.fits(mapping.Machine, func(c *column) bool { return c.Says("vehicle") })
	describes := g.hasPace() || ofVehicles ||
		g.has(mapping.Count, mapping.InitialFamily, mapping.Efficiency, mapping.Makes,
			mapping.Status,
			mapping.Setup) || g.has(mapping.AvailableFrom) && g.has(mapping.AvailableUntil) && !periods.hasClocks()
	isUnit := func(c *column) bool { return c.holds.distinct && c.Says("machine") }
	if g.fits(mapping.Machine, isUnit) && !periods.has(mapping.Date) && (describes || g.has(mapping.Hours)) {
		return g
	}
	return nil
}

func (p *Proposer) askWhichPeriods(g *guess) {
	taken := map[mapping.Kind]string{
		mapping.Closures: "downtime", mapping.Shifts: "the only working time", mapping.Overtime: "overtime",
	}[g.Kind]
	topic := notice.About(notice.Calendar, g.Source.Reference,
		g.asKind("The machines stand still then", mapping.Closures), g.asKind("They work only then", mapping.Shifts),
		g.asKind("They work then, beside their shifts", mapping.Overtime))
	p.log.Doubtf(topic, "%s does not say whether its periods are working time or downtime, and they were taken as %s",
		g.place(), taken)
}

// describePeriods finds the rows that are the opposite of their table, such as a lunch break among shifts.
func (p *Proposer) describePeriods(g *guess) {
	usual, other := mapping.Open, mapping.Closed
	if g.Kind == mapping.Closures {
		usual, other = other, usual
	}
	if flag := g.periodFlag(); flag != nil && !g.has(mapping.Period) {
		g.takePeriodFlag(flag)
		return
	}
	c := g.periodKinds()
	if c == nil || !slices.Contains(g.periodMeanings(c), other) || g.Kind == mapping.Closures && c.Says("reason") {
		return
	}
	c.out.Role = mapping.Period
	for at, meaning := range g.periodMeanings(c) {
		text := g.valuesOf(c).texts[at]
		c.out.Mean(text, usual)
		if meaning == other {
			c.out.Mean(text, other)
			topic := notice.About(notice.Calendar, text, notice.Answer("It is "+usual, "means", g.subject(c)+"!"+text, usual))
			p.assumeUnlessMeant(g, c, text, topic, "was taken as "+other+" time")
		}
	}
}

// periodFlag is a column of yes and no that says whether a row is working time, or nil.
func (g *guess) periodFlag() *column {
	flags := g.spare(func(c *column) bool {
		return c.holds.isFlag() && len(g.valuesOf(c).texts) <= 2 && (c.Says("in-service") || c.Says("closed"))
	})
	if len(flags) == 0 {
		return nil
	}
	return flags[0]
}

// takePeriodFlag skips the rows that deny what their table lists. Only a shift on a date closes its hours instead.
func (g *guess) takePeriodFlag(c *column) {
	c.out.Role = mapping.Period
	// Of a closure, "active" says that it holds.
	yesIsOpen := !c.Says("closed") && (g.Kind != mapping.Closures || !c.Has("active", "enabled"))
	for _, text := range g.valuesOf(c).texts {
		yes, _ := cell.Flag(text)
		switch isOpen := yes == yesIsOpen; {
		case isOpen && g.Kind != mapping.Closures:
			c.out.Mean(text, mapping.Open)
		case !isOpen && (g.Kind == mapping.Closures || g.Kind == mapping.Shifts && (g.has(mapping.Date) || !g.hasClocks())):
			c.out.Mean(text, mapping.Closed)
		default:
			c.out.Mean(text, mapping.Skipped)
		}
	}
}
