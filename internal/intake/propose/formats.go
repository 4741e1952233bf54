package propose

import (
	"cmp"
	"regexp"
	"slices"
	"time"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/notice"
)

// describeColumns gives each column that a mapping has not settled its units, its format and its words.
func (p *Proposer) describeColumns() {
	var dated []*column
	var votes cell.Votes
	var witness notice.Place
	p.eachFresh(func(g *guess, c *column) {
		if c.out.Role.IsMoment() && g.Kind != mapping.SetupList && p.findFormat(g, c, &votes, &witness) {
			dated = append(dated, c)
		}
	})
	p.dated = dated != nil
	p.settleDateOrder(dated, votes, witness)

	p.eachFresh(p.findUnits)
	for _, g := range p.guesses {
		if g.isUsed() && !g.settled && g.columns != nil {
			p.describeRows(g)
		}
	}
	p.eachFresh(p.findMeanings)
	p.eachFresh(p.checkBareNumbers)

	for _, g := range p.guesses {
		for _, c := range g.columns {
			p.applyAnswers(g, c)
		}
	}
}

func (p *Proposer) eachFresh(visit func(*guess, *column)) {
	for _, g := range p.guesses {
		for _, c := range g.columns {
			if g.isUsed() && c.out.Role != "" && (!g.settled || c.told) {
				visit(g, c)
			}
		}
	}
}

func (p *Proposer) applyAnswers(g *guess, c *column) {
	if a := p.hints.aboutColumn("unit", g.Source, c.head); a != nil {
		c.out.Unit = a.value
	}
	if a := p.hints.aboutColumn("format", g.Source, c.head); a != nil {
		c.out.Format = a.value
	}
	p.hints.meanings(g.Source, c.head, c.out.Mean)
}

var dottedClock = regexp.MustCompile(`^(?:[01]?\d|2[0-4])\.[0-5]\d$`)

// findFormat reports whether a column has dates, and counts what they say of their order.
func (p *Proposer) findFormat(g *guess, c *column, votes *cell.Votes, witness *notice.Place) bool {
	if (c.out.Role == mapping.From || c.out.Role == mapping.To) && g.Kind != mapping.Jobs && g.hasClocks() {
		c.out.Format = mapping.ClockFormat
		if c.Unit == time.Minute {
			c.out.Unit = c.unitName()
		}
		return false
	}
	if p.hints.aboutColumn("format", g.Source, c.head) != nil {
		return false
	}
	own := g.valuesOf(c)
	var dates, clocks, numbers int
	for _, text := range own.texts {
		if _, isNumber := cell.Roughly(text); isNumber {
			count(&numbers, text != "0")
		} else if date, err := cell.ParseDate(text); err == nil {
			count(&dates, date.HasDate)
			count(&clocks, !date.HasDate)
			votes.Add(date)
			if date.Order() != "" {
				*witness = g.Source.CellPlace(own.rows[text], c.Column)
			}
		}
	}

	switch {
	case dates > 0 && 2*dates >= numbers:
		c.out.Format = mapping.DateFormat
		if own.rows["0"] > 0 && (c.out.Role == mapping.Release || c.out.Role == mapping.AvailableFrom) {
			c.out.Mean("0", "")
		}
		return true
	case clocks > numbers:
		c.out.Format = mapping.ClockFormat
	case numbers > 0 && c.Unit == 0:
		p.findNotation(g, c)
	}
	return c.out.Format != "" && c.out.Format != mapping.ClockFormat
}

// findNotation knows numbers that are times of day, or dates that lost their format.
func (p *Proposer) findNotation(g *guess, c *column) {
	texts := g.valuesOf(c).texts
	start, known := p.start()
	mostly := func(fits func(string) bool) bool {
		sample, found := texts[:min(len(texts), 100)], 0
		for _, text := range sample {
			count(&found, fits(text))
		}
		return float64(found) > most*float64(len(sample))
	}
	topic := notice.About(notice.Notation, c.Text,
		notice.Answer("They are times from the start", "format", g.subject(c), ""))

	if known && mostly(dottedClock.MatchString) && slices.ContainsFunc(texts, endsInZero) {
		c.out.Format = mapping.ClockFormat
		p.log.Assumef(topic, "%s: numbers such as %s under %s were read as times of day", g.headerOf(c),
			fault.Quote(texts[0]), c.name())
		return
	}
	for _, notation := range cell.Notations {
		near := func(text string) bool {
			number, isNumber := cell.Roughly(text)
			return isNumber && notation.Near(number, start)
		}
		if !mostly(near) {
			continue
		}
		if known {
			c.out.Format = string(notation)
			p.log.Assumef(topic, "%s: the numbers under %s look like dates that lost their format, and were read as %s",
				g.headerOf(c), c.name(), notation.Describe())
		} else {
			p.log.Doubtf(topic.Taking("start").Advising("if they are dates, set start"), "%s: the numbers under %s look like "+
				"dates, as %s, but were read as times from the start", g.headerOf(c), c.name(), notation.Describe())
		}
		return
	}
}

// endsInZero is true of 7.30, which as a number would be written 7.3.
func endsInZero(text string) bool { return dottedClock.MatchString(text) && text[len(text)-1] == '0' }

func (p *Proposer) settleDateOrder(dated []*column, votes cell.Votes, witness notice.Place) {
	order := cmp.Or(p.settings[document.DateOrder], votes.Order())
	if start, err := cell.ParseDate(p.settings[document.Start]); err == nil {
		order = cmp.Or(order, start.Order())
	}
	for _, c := range dated {
		if c.out.Format == mapping.DateFormat && p.settings[document.DateOrder] == "" {
			c.out.Format = cmp.Or(order, mapping.DateFormat)
		}
	}
	if p.settings[document.DateOrder] == "" && votes.DayFirst+votes.MonthFirst == 1 && votes.Either > 1 {
		p.log.Assumef(document.DateOrderQuestion, "%s is the only date that shows the order of day and month, and all "+
			"were read as %s", witness, order)
	}
}

// unitName is empty where the header states none.
func (c *head) unitName() string {
	if c.MinutesAndSeconds {
		return mapping.MinutesAndSeconds
	}
	return unitName(c.Unit)
}

func unitName(unit time.Duration) string {
	at := slices.IndexFunc(mapping.TimeUnits, func(name string) bool { return cell.Unit(name) == unit })
	if unit == 0 || at < 0 {
		return ""
	}
	return mapping.TimeUnits[at]
}

func (g *guess) unitChoices(c *column, before string) (choices []notice.Choice) {
	for _, unit := range []string{"minutes", "hours", "seconds", "days"} {
		label := c.name() + " is in " + unit
		if before != "" {
			label = c.name() + " is " + before + unit[:len(unit)-1]
		}
		choices = append(choices, notice.Answer(label, "unit", g.subject(c), unit))
	}
	return choices
}

func (p *Proposer) findUnits(g *guess, c *column) {
	role, answered := c.out.Role, p.hints.aboutColumn("unit", g.Source, c.head) != nil
	switch {
	case role == mapping.Setup && g.Kind == mapping.SetupList:
		c.out.Units = c.setupUnits(c.Text)
		if c.Says("distance") && c.out.Units == (mapping.Units{}) {
			c.out.Units = p.bareDistances(g)
		}
	case role.IsSpan() || role.IsMoment() && c.out.Format == "" && g.Kind != mapping.SetupList:
		c.out.Unit = c.unitName()
	case role == mapping.Rate:
		c.out.Units = mapping.Units{Unit: unitName(c.Per), Measure: c.Measure}
		p.checkRate(g, c, answered)
	case role == mapping.Quantity, role == mapping.Load, role == mapping.Capacity:
		c.out.Measure = measureOf(c)
	case role == mapping.Efficiency:
		if c.Percent && c.holds.greatest > 1.5 || c.holds.greatest > 10 {
			c.out.Measure = mapping.Percent
		}
		p.log.Assumef(notice.About(notice.Duration, c.Text, g.as(c, mapping.Ignore)), "%s: each job's time on a machine was "+
			"divided by its %s", g.headerOf(c), c.name())
	}
	if role == mapping.TimePerUnit {
		c.out.Measure = c.Measure
		if c.Pieces > 1 {
			c.out.Per = c.Pieces
		}
	}

	if role.IsSpan() && c.out.Unit == "minutes" && c.holds.clocks+c.holds.spans > 0 && !answered {
		c.out.Unit = p.minutesOrClock(g.headerOf(c), g.subject(c), g.valuesOf(c).texts)
	}
	isTime := role.IsSpan() || role.IsMoment() && c.out.Format == ""
	if isTime && c.Aside != "" && c.out.Unit == "" && c.holds.numbers > 0 && !answered && g.Kind != mapping.SetupList {
		c.asked = true
		p.log.Askf(notice.About(notice.Unit, c.Text, g.unitChoices(c, "")...), "%s: the unit %s of %s is not known",
			g.headerOf(c), fault.Quote(c.Aside), c.name())
	}
}

func (p *Proposer) checkRate(g *guess, c *column, answered bool) {
	switch {
	case answered:
	case c.Per == cell.Day && len(p.ofKind(mapping.Shifts)) == 0:
		p.log.Assumef(notice.About(notice.Unit, c.Text,
			notice.Answer("A day of work is 8 hours", "set", "hours_per_day", "8")),
			"%s: %s was taken as the output of 24 open hours", g.headerOf(c), c.name())
	case c.Per == 0 && c.Has("shift"):
		p.log.Askf(notice.About(notice.Unit, c.Text, g.unitChoices(c, "per ")...).Advising("give it per hour"),
			"%s: %s is for a shift, whose length is not known", g.headerOf(c), c.name())
	case c.Per == 0 && p.settings[document.TimeUnit] == "":
		p.log.Assumef(notice.About(notice.Unit, c.Text, g.unitChoices(c, "per ")...),
			"%s: %s states no unit, and was taken as per minute", g.headerOf(c), c.name())
	}
}

// minutesOrClock says how to read times with one colon under a header in minutes.
func (p *Proposer) minutesOrClock(place notice.Place, subject string, texts []string) string {
	var example string
	for _, text := range texts {
		clock, isClock := cell.ParseClock(text)
		if isClock && clock.Short && clock.Millis >= 10*time.Hour.Milliseconds() {
			topic := notice.About(notice.Unit, subject, notice.Answer("They are hours and minutes", "unit", subject, "minutes"))
			p.log.Assumef(topic, "%s: times such as %s stand under a header in minutes, and were read as minutes and seconds",
				place, fault.Quote(text))
			return mapping.MinutesAndSeconds
		}
		if isClock && clock.Short {
			example = text
		}
	}
	if example != "" {
		choice := notice.Answer("They are minutes and seconds", "unit", subject, mapping.MinutesAndSeconds)
		p.log.Assumef(notice.About(notice.Unit, subject, choice),
			"%s: times such as %s stand under a header in minutes, and "+
				"were read as hours and minutes", place, fault.Quote(example))
	}
	return "minutes"
}

// checkBareNumbers tells of times without a unit where it matters which: beside dates, or beside another unit.
func (p *Proposer) checkBareNumbers(g *guess, c *column) {
	isTime := c.out.Role.IsSpan() || c.out.Role.IsMoment() && c.out.Format == "" && g.Kind != mapping.SetupList
	if !isTime || c.out.Units != (mapping.Units{}) || c.holds.greatest == 0 || c.asked || g.has(mapping.TimeUnit) ||
		p.hints.aboutColumn("unit", g.Source, c.head) != nil ||
		p.settings[document.TimeUnit] != "" && !c.out.Role.IsMoment() {
		return
	}
	other := ""
	for _, own := range p.orderTables() {
		if duration := own.of(mapping.Duration); duration != nil && duration.Unit != time.Minute &&
			p.settings[document.TimeUnit] == "" {
			other = cmp.Or(other, unitName(duration.Unit))
		}
	}

	unit := cmp.Or(p.settings[document.TimeUnit], "minutes")
	topic := notice.About(notice.Unit, c.Text,
		g.unitChoices(c, "")...).Advising("if it is not, set time_unit, or give the header a unit")
	switch {
	case other != "":
		p.log.Assumef(topic, "%s: the durations are in %s, but %s states no unit, and was read as %s", g.headerOf(c), other,
			c.name(), unit)
	case p.dated && c.out.Role.IsMoment():
		first := g.valuesOf(c).texts[0]
		p.log.Assumef(topic, "%s: %s has numbers such as %s, which were read as %s from the start",
			g.Source.CellPlace(g.valuesOf(c).rows[first], c.Column), c.name(), fault.Quote(first), unit)
	case p.dated && c.out.Role != mapping.Setup:
		p.log.Assumef(topic, "%s: %s states no unit, and was read as %s", g.headerOf(c), c.name(), unit)
	}
}

// markAmong is empty if the numbers show no decimal mark, or both.
func markAmong(texts []string) string {
	return map[byte]string{'.': "point", ',': "comma"}[cell.MarkAmong(slices.Values(texts))]
}
