package build

import (
	"maps"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/solver"
)

// finish fills in what was left out, or names it.
func (c *changeovers) finish() error {
	if err := c.log.Err(); err != nil {
		return err
	}
	if c.byFamily || !c.hasFamilies() {
		c.forbidListed()
	}
	c.checkLabels()
	if err := c.log.Err(); err != nil {
		return err
	}
	c.setups.machines = make([]machineSetups, len(c.machines))
	users := map[int][]int{}
	for m := range c.machines {
		keys := c.tableKeys(m)
		if users[keys[0]] == nil {
			for _, wider := range keys[1:] {
				c.tables[keys[0]].inherit(c.tables[wider], c.side, c.settled)
			}
		}
		users[keys[0]] = append(users[keys[0]], m)
	}
	for _, key := range slices.Sorted(maps.Keys(c.tables)) {
		if key == allMachines {
			c.finishTable(c.tables[key], users[key], &c.setups.machineSetups)
			continue
		}
		var own machineSetups
		c.finishTable(c.tables[key], users[key], &own)
		for _, m := range users[key] {
			c.setups.machines[m].matrix, c.setups.machines[m].forbidden = own.matrix, own.forbidden
		}
	}
	c.setups.shareFirst()
	c.unused = slices.DeleteFunc(c.unused, c.isLeftOut)
	if len(c.unused) > 0 {
		c.warnOfUnusedLabels()
	}
	return c.log.Err()
}

// tableKeys has those of a machine's keys that have a table. It uses the first.
func (c *changeovers) tableKeys(m int) []int {
	return slices.DeleteFunc(c.keysOf(m), func(key int) bool { return c.tables[key] == nil })
}

func (c *changeovers) warnOfUnusedLabels() {
	const unused = "%s: no job has these labels, so their setups are not used: %s"
	if label := c.unused[0]; len(c.unused) == 1 && !c.byFamily && c.setups.initial == nil {
		topic := notice.About(notice.Route, label, notice.Set("The route starts at "+label, "depot", label))
		c.log.Doubtf(topic.Advising("if that is where the route starts, set depot"), unused, c.source, fault.Quote(label))
	} else {
		c.log.Ignoref(notice.Setups, unused, c.source, fault.Some(c.unused))
	}
	if c.log.Failed() {
		c.log.Failf("%s has labels that match no job: %s", c.source, fault.Some(c.unused))
	}
}

// checkLabels names the jobs' keys that the setups never mention, before each of their pairs is missed.
func (c *changeovers) checkLabels() {
	if c.doc.DefaultSetup != nil || c.optional || c.lacksOwn != nil || c.side == 1 || len(c.machines) > 1 {
		return
	}
	for class, label := range c.labels[:c.side] {
		if !c.mentioned[class] && slices.Contains(c.mentioned, true) && c.tables[allMachines].forbidden[class] == nil {
			c.log.Askf(defaultSetupQuestion.Advising("add them, correct the name, or set default_setup"),
				"%s has no setups for %s", c.source, fault.Quote(label))
		}
	}
	if c.log.Failed() && len(c.unused) > 0 {
		c.warnOfUnusedLabels()
	}
}

func (t *setupTable) inherit(common *setupTable, side int, bansOnly bool) {
	for index, value := range common.times.Values {
		from, to := index/side, index%side
		if value != document.Absent && !bansOnly {
			t.times.Fill(index, cell.NewRatio(value, common.times.Scale))
		}
		if common.forbids(from, to) {
			t.forbid(from, to, side)
		}
	}
}

func (c *changeovers) classOf(job int) int {
	if c.byFamily {
		return c.setups.classes[job]
	}
	return job
}

// finishTable completes the table that some machines use.
func (c *changeovers) finishTable(t *setupTable, machines []int, result *machineSetups) {
	runs := make([][]bool, len(machines))
	for i, m := range machines {
		runs[i] = make([]bool, c.side)
		for j := range c.jobs {
			runs[i][c.classOf(j)] = runs[i][c.classOf(j)] || c.mayRun(&c.jobs[j], m)
		}
	}
	for i, m := range machines {
		if i > 0 && c.origins[m] == c.origins[machines[i-1]] && slices.Equal(runs[i], runs[i-1]) {
			c.setups.machines[m] = c.setups.machines[machines[i-1]]
		} else {
			c.finishFirst(t, m, runs[i])
		}
	}
	for from := 0; from < c.side && !c.log.Full(); from++ {
		c.complete(
			t,
			from,
			func(to int) bool { return slices.ContainsFunc(runs, func(r []bool) bool { return r[from] && r[to] }) },
		)
	}
	result.matrix = &document.Series{
		Values: t.times.Values[:c.side*c.side], Scale: t.times.Scale, Overflowed: t.times.Overflowed,
	}
	if slices.ContainsFunc(t.forbidden[:c.side], func(row []bool) bool { return row != nil }) {
		result.forbidden = t.forbidden[:c.side]
	}
}

// complete fills a row, and names each pair that is missing though a plan may need it.
func (c *changeovers) complete(t *setupTable, from int, needed func(to int) bool) {
	for to, label := range c.labels[:c.side] {
		index := from*c.side + to
		switch {
		case t.times.Values[index] != document.Absent:
		case (from != to || c.settled) && c.lacksOwn != nil && (!c.lacksOwn[to] || c.doc.DefaultSetup != nil || c.optional ||
			t.forbids(from, to) || !needed(to)):
			t.times.Set(index, ratio{Numerator: solver.Unlisted, Denominator: 1})
		case from != to && c.doc.DefaultSetup != nil:
			t.times.Set(index, *c.doc.DefaultSetup)
		case from == to || c.optional || t.forbids(from, to) || !needed(to):
			t.times.Set(index, zero)
		default:
			c.missingPair(c.labels[from], label)
			t.times.Set(index, zero)
		}
	}
}

var defaultSetupQuestion = notice.About(notice.Setups, "").Taking("default_setup")

func (c *changeovers) missingPair(from, to string) {
	c.log.Askf(defaultSetupQuestion.Advising("add it, or set default_setup"),
		"%s has no setup from %s to %s", c.source, from, to)
}

func (c *changeovers) finishFirst(t *setupTable, m int, runs []bool) {
	origin, own := c.origins[m], &c.setups.machines[m]
	row := t.times.Values[origin*c.side:][:c.side]
	given := slices.ContainsFunc(row, func(value int64) bool { return value != document.Absent })
	if origin == c.side && !given && t.forbidden[origin] == nil {
		if c.lacksOwn != nil {
			own.initial = c.firstOwnSetups("")
		}
		return
	}
	given = given || c.lacksOwn != nil && origin > c.side
	if origin > c.side && !given && !c.optional {
		c.log.Assumef(
			notice.About(notice.Setups, c.labels[origin]),
			"initial_family %s is not among the setups, so the first job pays default_setup",
			fault.Quote(c.labels[origin]),
		)
	}
	if origin > c.side && !given && !c.optional && c.doc.DefaultSetup == nil {
		c.log.Failf(
			"%s has no setup from initial_family %s: add them, or set default_setup",
			c.source,
			fault.Quote(c.labels[origin]),
		)
		return
	}
	c.complete(t, origin, func(to int) bool { return runs[to] && (given || origin != c.side) })
	own.initial = &document.Series{Scale: t.times.Scale, Overflowed: t.times.Overflowed}
	for j := range c.jobs {
		if setup := row[c.classOf(j)]; setup >= 0 {
			own.initial.Add(cell.NewRatio(setup, t.times.Scale))
		} else {
			own.initial.Add(cell.NewRatio(c.setups.own.Values[j], c.setups.own.Scale))
		}
		if t.forbidden[origin] != nil {
			own.forbiddenFirst = append(own.forbiddenFirst, t.forbids(origin, c.classOf(j)))
		}
	}
}

// shareFirst keeps the first setups once if all machines have the same.
func (s *draftSetups) shareFirst() {
	machines := s.machines
	first := machines[0].initial
	if slices.ContainsFunc(machines, func(m machineSetups) bool {
		return m.initial == nil || first == nil ||
			m.initial != first && (m.initial.Scale != first.Scale || !slices.Equal(m.initial.Values, first.Values))
	}) {
		return
	}
	s.initial = first
	for m := range machines {
		machines[m].initial = nil
	}
}
