package propose

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/mapping"
	"github.com/parptm/parptm/internal/intake/words"
	"github.com/parptm/parptm/internal/notice"
)

// What a column for each of several places may mean.
const (
	asSteps    = "steps"
	asMachines = "machines"
)

// series is columns whose headers differ only in a number, such as "Line 1" and "Line 2".
type series struct {
	// stem has their other words.
	stem    *words.Heading
	columns []*column
	numbers []string
}

// numberIn returns the place among a header's words of its number, or of a letter after a machine's word, or -1.
func numberIn(c *column) int {
	for at, word := range slices.Backward(c.Words) {
		named := at > 0 && len(word) == 1 && words.Value(c.Words[at-1]).Says("machine-word") && len(c.Words[at-1]) > 1
		if word[0] <= '9' || named {
			return at
		}
	}
	return -1
}

func (g *guess) series() (all []*series) {
	byStem := map[string]*series{}
	for _, c := range g.where(func(c *column) bool {
		return !c.told && !c.Money && numberIn(c) >= 0 &&
			!c.holds.isDate()
	}) {
		at := numberIn(c)
		stem := strings.Join(slices.Delete(slices.Clone(c.Words), at, at+1), " ")
		// Bare numbers are steps where the corner says so, as in "Job/Operation".
		if stem == "" && words.Value(g.columns[0].Text).Says("stage-word") {
			stem = "operation"
		}
		byStem[stem] = cmp.Or(byStem[stem], &series{stem: words.Value(stem)})
		byStem[stem].columns, byStem[stem].numbers = append(byStem[stem].columns, c),
			append(byStem[stem].numbers, c.Words[at])
	}
	for _, stem := range slices.Sorted(maps.Keys(byStem)) {
		if stem != "" {
			all = append(all, byStem[stem])
		}
	}
	return all
}

func (s *series) all(test func(contents) bool) bool {
	return !slices.ContainsFunc(s.columns, func(c *column) bool { return c.holds.filled > 0 && !test(c.holds) })
}

// isTimes is true of empty columns too.
func (s *series) isTimes() bool {
	return s.all(func(h contents) bool { return h.may(h.numbers + h.spans + h.flags) }) && !s.all(contents.isWords) ||
		s.all(func(contents) bool { return false })
}

func (s *series) give(g *guess, role mapping.Role) {
	for at, c := range s.columns {
		delete(g.rivals, c.out.Role)
		c.out.Role, c.out.Step = role, s.numbers[at]
	}
}

// findNumberedColumns takes a column for each step, or for each machine.
func (p *Proposer) findNumberedColumns(g *guess) {
	if told := g.where(func(c *column) bool { return c.told && c.out.Role == mapping.Duration }); len(told) > 1 {
		p.spread(g, told, cmp.Or(p.hints.aboutTable("stages", g.Source), asMachines))
		return
	}
	var machines, times, setups *series
	var named []*column
	for _, s := range g.series() {
		saysMachine, saysStage := s.stem.Says("machine-word"), s.stem.Says("stage-word")
		switch {
		case s.stem.Says("setup_time") && saysMachine:
		case s.stem.Says("setup_time"):
			setups = s
		case saysMachine && s.isTimes() && !s.stem.Has("time", "duration") && saysStage, !s.isTimes() &&
			(saysMachine || saysStage):
			machines = s
		case saysMachine && s.isTimes():
			named = append(named, s.columns...)
			machines = cmp.Or(machines, s)
		case len(s.columns) > 1 && s.isTimes() && (saysStage || s.stem.Says("processing_time")):
			times = s
		}
	}

	switch {
	case times != nil:
		p.takeSteps(g, times, machines)
	case len(named) > 1 && !p.hints.lacks(mapping.Machine):
		slices.SortFunc(named, func(a, b *column) int { return a.Column - b.Column })
		p.takeMachineColumns(g, named)
		return
	case machines != nil && len(machines.columns) > 1 && machines.stem.Says("stage-word"):
		machines.give(g, mapping.Machine)
	default:
		return
	}
	if setups != nil && g.hasSteps() {
		setups.give(g, mapping.Setup)
	}
}

// takeSteps takes columns of times, and perhaps those that give each step its machine.
func (p *Proposer) takeSteps(g *guess, times, machines *series) {
	answer := p.hints.aboutTable("stages", g.Source)
	switch {
	case machines != nil && len(machines.columns) > 1:
		times.give(g, mapping.Duration)
		machines.give(g, mapping.Machine)
	case answer == "" && g.saysAnywhere("machine-order") && times.all(func(h contents) bool { return h.whole }):
		times.give(g, mapping.Machine)
	default:
		p.spread(g, times.columns, cmp.Or(answer, asSteps))
		if answer == "" && !times.stem.Has("stage", "step", "operation", "op", "o", "phase", "task") &&
			len(times.stem.Words) > 1 ||
			answer == "" && !times.stem.Says("stage-word") {
			g.doubt = func() { p.askAboutStages(g, times.columns, p.log.Askf, "") }
		}
	}
}

// takeMachineColumns takes columns that are named after machines. Those may be stages too.
func (p *Proposer) takeMachineColumns(g *guess, columns []*column) {
	answer := p.hints.aboutTable("stages", g.Source)
	areProcesses := !slices.ContainsFunc(columns, func(c *column) bool { return !c.Says("process") })
	if answer != "" || areProcesses {
		p.spread(g, columns, cmp.Or(answer, asSteps))
		if answer == "" {
			g.doubt = func() { p.askAboutStages(g, columns, p.log.Assumef, "steps that each order goes through in turn") }
		}
		return
	}

	p.spread(g, columns, asMachines)
	const taken = "alternative machines, of which each order needs one"
	timed := columns[0].out.Role == mapping.Duration
	sure := !slices.ContainsFunc(columns, func(c *column) bool { return !c.Says("sure-machine") }) ||
		slices.ContainsFunc(columns, func(c *column) bool { return c.holds.filled != columns[0].holds.filled })
	g.doubt = func() {
		switch {
		case !timed:
		case sure:
			p.askAboutStages(g, columns, p.log.Assumef, taken)
		case p.anyHas(mapping.Due, mapping.Deadline):
			p.askAboutStages(g, columns, p.log.Doubtf, taken)
		default:
			p.askAboutStages(g, columns, p.log.Askf, "")
		}
	}
}

// spread makes each column a step on a machine of its name, or one machine that could do the job.
func (p *Proposer) spread(g *guess, columns []*column, as string) {
	for _, c := range columns {
		delete(g.rivals, c.out.Role)
		c.out.Role = ""
	}
	ticks := as == asMachines && g.has(mapping.Duration, mapping.Quantity) &&
		!slices.ContainsFunc(columns, func(c *column) bool {
			return c.holds.filled > 0 && !c.holds.may(c.holds.flags) || c.holds.greatest > 1
		})
	for _, c := range columns {
		c.out.Role, c.out.Machine, c.out.Step = mapping.Duration, machineIn(c), ""
		switch {
		case ticks:
			c.out.Role = mapping.Machine
		case c.Per != 0 || c.Has("rate", "speed"):
			c.out.Role = mapping.Rate
		case c.Pieces > 0:
			c.out.Role = mapping.TimePerUnit
		}
		if as == asSteps {
			c.out.Step = c.out.Machine
		}
	}
}

var (
	timeWords = regexp.MustCompile(
		`(?i)(^|[ ` +
			`_])(processing|process|proc|run|time|times|duration|rate|speed|on|at|in|for|mins?|minutes|hours|hrs|secs?)([ _]|$)`,
	)
	gaps = strings.NewReplacer("_", " ")
)

// machineIn is a header without its unit and its words for a time.
func machineIn(c *column) string {
	whole := strings.TrimSpace(gaps.Replace(words.Brackets.ReplaceAllString(c.Text, "")))
	name := whole
	for timeWords.MatchString(name) {
		name = strings.TrimSpace(timeWords.ReplaceAllString(name, " "))
	}
	if strings.Trim(name, "0123456789 ") == "" {
		return cmp.Or(whole, c.name())
	}
	return name
}

func (g *guess) stageChoices() []notice.Choice {
	return []notice.Choice{
		notice.Answer("They are steps, one after the other", "stages", g.Source.Reference, asSteps),
		notice.Answer("They are alternative machines", "stages", g.Source.Reference, asMachines),
	}
}

type teller func(notice.Topic, string, ...any)

func (p *Proposer) askAboutStages(g *guess, columns []*column, tell teller, taken string) {
	topic := notice.About(notice.Stages, g.Source.Reference, g.stageChoices()...)
	if taken == "" {
		tell(topic, "%s: the columns %s may be stages that each order goes through in turn, or alternative machines",
			g.Source.RowPlace(g.HeaderRow), fault.Some(headersOf(columns)))
		return
	}
	tell(topic, "%s: the columns %s were taken as %s", g.Source.RowPlace(g.HeaderRow), fault.Some(headersOf(columns)),
		taken)
}

// findNamedColumns takes spare columns that are named after machines of another table, or after processes.
func (p *Proposer) findNamedColumns(g *guess, machines map[string]bool) {
	if slices.ContainsFunc(g.columns, func(c *column) bool { return c.out.Machine+c.out.Step != "" }) {
		return
	}
	holdsTimes := func(c *column) bool {
		return !c.told && !c.Money && c.holds.may(c.holds.numbers+c.holds.spans+c.holds.flags)
	}
	named := g.where(func(c *column) bool {
		return holdsTimes(c) && machines[fold(machineIn(c))] && c.out.Role != mapping.ID
	})
	processes := g.where(func(c *column) bool {
		return holdsTimes(c) && c.Says("process") && !c.Counts && (c.out.Role == "" || c.out.Role == mapping.Duration)
	})
	numbers := g.spare(func(c *column) bool { return c.holds.isDuration() && !c.Money && !c.Says("unrelated") })
	switch {
	case len(named) > 0:
		p.takeMachineColumns(g, named)
	case len(processes) > 1 && (!g.isTimed() || slices.Contains(processes, g.of(mapping.Duration))):
		// Processes that are not known may stand between those that are.
		first, last := processes[0].Column, processes[len(processes)-1].Column
		columns := g.where(func(c *column) bool {
			return slices.Contains(processes, c) || slices.Contains(numbers, c) && c.Column > first && c.Column < last
		})
		answer := p.hints.aboutTable("stages", g.Source)
		p.spread(g, columns, cmp.Or(answer, asSteps))
		if answer == "" {
			g.doubt = func() { p.askAboutStages(g, columns, p.log.Assumef, "steps that each order goes through in turn") }
		}
	case !g.isTimed() && p.hints.aboutTable("stages", g.Source) != "":
		p.spread(g, numbers, p.hints.aboutTable("stages", g.Source))
	}
}

// pairSheets lets a sheet of machines and one of times share their steps, by number.
func (p *Proposer) pairSheets() {
	isMachine := func(c *column) bool { return c.out.Role == mapping.Machine && c.out.Step != "" }
	if !slices.ContainsFunc(p.orderTables(), func(g *guess) bool { return slices.ContainsFunc(g.columns, isMachine) }) {
		return
	}
	for _, g := range p.orderTables() {
		for _, c := range g.where(func(c *column) bool { return c.out.Machine != "" && numberIn(c) >= 0 }) {
			c.out.Machine, c.out.Step, g.doubt = "", c.Words[numberIn(c)], nil
		}
	}
}
