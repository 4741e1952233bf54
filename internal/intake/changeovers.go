package intake

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// draftSetups have a row and a column for each class: a job, or with classes a family.
type draftSetups struct {
	machineSetups
	side    int
	classes []int
	// machines is nil, or has what differs on each machine.
	machines []machineSetups
	// own is by job, or nil. With it, a negative entry of a matrix stands for a pair that is not listed.
	own *series
	// cut has each matrix's rows.
	cut map[*series][][]int64
}

// machineSetups has nil for what is not given.
type machineSetups struct {
	matrix    *series
	forbidden [][]bool
	// initial and forbiddenFirst are by job.
	initial        *series
	forbiddenFirst []bool
}

func (s *draftSetups) series() []*series {
	all := []*series{s.own}
	for _, own := range append([]machineSetups{s.machineSetups}, s.machines...) {
		all = append(all, own.matrix, own.initial)
	}
	return slices.DeleteFunc(all, func(s *series) bool { return s == nil })
}

func (s *draftSetups) rows(matrix *series) [][]int64 {
	if matrix == nil {
		return nil
	}
	if s.cut == nil {
		s.cut = map[*series][][]int64{}
	}
	if s.cut[matrix] == nil {
		for at := 0; s.own != nil && at < len(matrix.values); at++ {
			matrix.values[at] = max(matrix.values[at], solver.Unlisted)
		}
		s.cut[matrix] = slices.Collect(slices.Chunk(matrix.values, s.side))
	}
	return s.cut[matrix]
}

// noClass is a label that no plan meets. Rows from the number of classes on are
// origins: the start, and initial families that no job has.
const noClass = -1

// allMachines stands for the setups that hold wherever a machine has none of its own.
const allMachines = -1

// mostSetups bounds the entries of all matrices together.
const mostSetups = 25_000_000

var startLabels = []string{
	"start",
	"initial",
	"depot",
	"initial setup",
	"initial state",
	"start state",
	"origin",
	"idle",
	"warehouse",
	"base",
	"hub",
	"home",
	"lager",
	"dépôt",
	"depósito",
}

// changeovers gathers setups that come by label, from a list or a grid.
type changeovers struct {
	*draft
	source   string
	byFamily bool
	labels   []string
	side     int
	// row is by exact label, and folded by folded label.
	row, folded map[string]int
	// origins has the row that each machine starts from.
	origins []int
	tables  map[int]*setupTable
	unused  []string
	// mentioned is by class.
	mentioned []bool
	// optional lets pairs that are left out be 0.
	optional bool
	// settled is set if no table takes times from a wider one.
	settled bool
	// lacksOwn is by class: whether a job has no setup of its own.
	lacksOwn []bool
}

// setupTable has a row for each class and origin.
type setupTable struct {
	times     *series
	forbidden [][]bool
}

// newChangeovers gives each distinct key a row and a column. keys has one entry for each job.
func (d *draft) newChangeovers(source string, keys []string, byFamily bool) (*changeovers, error) {
	d.closeMachines()
	if !byFamily && d.hasOperations() {
		return nil, invalid("%s has setups by id, but the jobs have operations: give them families", source)
	}
	c := &changeovers{
		draft:    d,
		source:   source,
		byFamily: byFamily,
		row:      map[string]int{},
		folded:   map[string]int{},
		tables:   map[int]*setupTable{},
	}
	for job, key := range keys {
		if key == "" {
			d.faults.Addf("%s: the job has no family, and the setups are by family", d.jobs[job].place)
		}
		class := c.lookUp(key)
		if class == noClass || !byFamily {
			class = c.addRow(key)
		}
		if byFamily {
			d.setups.classes = append(d.setups.classes, class)
		}
	}
	c.side, d.setups.side = len(c.labels), len(c.labels)
	if err := tooManyForMatrix(source, "jobs or families", c.side); err != nil {
		return nil, err
	}
	if d.hasOwnSetups() {
		d.gatherOwnSetups()
		c.lacksOwn = make([]bool, c.side)
		for j, job := range d.jobs {
			c.lacksOwn[c.classOf(j)] = c.lacksOwn[c.classOf(j)] || job.ownSetup == nil
		}
	}
	c.labels, c.mentioned = append(c.labels, "the start"), make([]bool, c.side)
	for _, m := range d.machines {
		origin := c.side
		if family := cmp.Or(m.initialFamily, d.params.InitialFamily); family != "" {
			origin = c.lookUp(family)
			if origin == noClass {
				origin = c.addRow(family)
			}
		}
		c.origins = append(c.origins, origin)
	}
	if err := d.err(); err != nil {
		return nil, err
	}
	c.table(allMachines)
	return c, d.err()
}

func (c *changeovers) addRow(label string) int {
	row := len(c.labels)
	c.labels = append(c.labels, label)
	c.row[label], c.folded[cell.Fold(label)] = row, row
	return row
}

// table returns nil once a limit is reached.
func (c *changeovers) table(machine int) *setupTable {
	if c.tables[machine] == nil && c.refusal == nil {
		size := len(c.labels) * c.side
		if len(c.tables) > 0 && (len(c.tables)+1)*size > mostSetups {
			c.refuse(
				fault.New(
					fault.TooLarge,
					"%s: the machines' own setups make more than the limit of %d pairs",
					c.source,
					mostSetups,
				),
			)
		}
		c.refuse(c.limits.admit(int64(len(c.tables)+1) * int64(size) * 8))
		if c.refusal == nil {
			c.tables[machine] = &setupTable{times: newSeries(size), forbidden: make([][]bool, len(c.labels))}
		}
	}
	return c.tables[machine]
}

func (c *changeovers) lookUp(label string) int {
	if row, known := c.row[label]; known {
		return row
	}
	if row, known := c.folded[cell.Fold(label)]; known && !c.exactNames {
		return row
	}
	return noClass
}

func (d *draft) isStartLabel(label string) bool {
	return slices.Contains(startLabels, strings.Trim(cell.Fold(label), "()[]<>*")) ||
		d.params.Depot != "" && cell.Fold(label) == cell.Fold(d.params.Depot)
}

// to returns the class that a label leads to.
func (c *changeovers) to(label string) int {
	row := c.lookUp(label)
	if row == noClass && !c.isStartLabel(label) && len(c.unused) < mostWarnings && !slices.Contains(c.unused, label) {
		c.unused = append(c.unused, label)
	}
	if row >= c.side {
		return noClass
	}
	if row != noClass {
		c.mentioned[row] = true
	}
	return row
}

// from returns the row that a label leads from.
func (c *changeovers) from(label string) int {
	row := c.lookUp(label)
	if row >= c.side {
		return row
	}
	if row != noClass || !c.isStartLabel(label) {
		return c.to(label)
	}
	if !slices.Contains(c.origins, c.side) {
		c.warnf("%s: the setups from %s were ignored, since initial_family is set", c.source, fault.Quote(label))
	}
	return c.side
}

// pair is a change on the machines of a key.
type pair struct{ machine, from, to int }

// matters reports whether a plan can pay the pair's setup.
func (c *changeovers) matters(p pair) bool {
	return p.from != noClass && p.to != noClass && (p.from != p.to || c.byFamily) && c.table(p.machine) != nil
}

var errRepeatedPair = errors.New("contradicts an earlier setup for the same pair")

func (c *changeovers) set(p pair, setup ratio) error {
	target, index := c.tables[p.machine].times, p.from*c.side+p.to
	value := target.scaled(setup)
	if old := target.values[index]; old != absent && old != value {
		c.contradicts = true
		return errRepeatedPair
	}
	target.values[index] = value
	return nil
}

func (c *changeovers) forbid(p pair) { c.tables[p.machine].forbid(p.from, p.to, c.side) }

func (t *setupTable) forbid(from, to, side int) {
	if t.forbidden[from] == nil {
		t.forbidden[from] = make([]bool, side)
	}
	t.forbidden[from][to] = true
}

func (t *setupTable) forbids(from, to int) bool {
	return t.forbidden[from] != nil && t.forbidden[from][to]
}

// finish fills in what was left out, or names it.
func (c *changeovers) finish() error {
	if err := c.err(); err != nil {
		return err
	}
	if c.byFamily || !c.hasFamilies() {
		c.forbidListed()
	}
	c.checkLabels()
	if err := c.err(); err != nil {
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
	if len(c.unused) > 0 {
		c.warnOfUnusedLabels()
	}
	return c.err()
}

// tableKeys has those of a machine's keys that have a table. It uses the first.
func (c *changeovers) tableKeys(m int) []int {
	return slices.DeleteFunc(c.keysOf(m), func(key int) bool { return c.tables[key] == nil })
}

func (c *changeovers) warnOfUnusedLabels() {
	const unused = "%s: no job has these labels, so their setups are not used: %s"
	if label := c.unused[0]; len(c.unused) == 1 && !c.byFamily && c.setups.initial == nil {
		c.assumef(
			question{choices: []Choice{set("The route starts at "+label, "depot", label)}},
			unused+"; if that is where the route starts, set depot",
			c.source,
			fault.Quote(label),
		)
	} else {
		c.warnf(unused, c.source, fault.Some(c.unused))
	}
	if c.faults.Err() != nil {
		c.faults.Addf("%s has labels that match no job: %s", c.source, fault.Some(c.unused))
	}
}

// checkLabels names the jobs' keys that the setups never mention, before each of their pairs is missed.
func (c *changeovers) checkLabels() {
	if c.defaultSetup != nil || c.optional || c.lacksOwn != nil || c.side == 1 || len(c.machines) > 1 {
		return
	}
	for class, label := range c.labels[:c.side] {
		if !c.mentioned[class] && slices.Contains(c.mentioned, true) && c.tables[allMachines].forbidden[class] == nil {
			c.askf(
				question{parameter: "default_setup"},
				"%s has no setups for %s: add them, correct the name, or set default_setup",
				c.source,
				fault.Quote(label),
			)
		}
	}
	if c.faults.Err() != nil && len(c.unused) > 0 {
		c.warnOfUnusedLabels()
	}
}

func (t *setupTable) inherit(common *setupTable, side int, bansOnly bool) {
	for index, value := range common.times.values {
		from, to := index/side, index%side
		if value != absent && !bansOnly {
			t.times.fill(index, cell.NewRatio(value, common.times.scale))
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
	for from := 0; from < c.side && !c.faults.Full(); from++ {
		c.complete(
			t,
			from,
			func(to int) bool { return slices.ContainsFunc(runs, func(r []bool) bool { return r[from] && r[to] }) },
		)
	}
	result.matrix = &series{values: t.times.values[:c.side*c.side], scale: t.times.scale, overflowed: t.times.overflowed}
	if slices.ContainsFunc(t.forbidden[:c.side], func(row []bool) bool { return row != nil }) {
		result.forbidden = t.forbidden[:c.side]
	}
}

// complete fills a row, and names each pair that is missing though a plan may need it.
func (c *changeovers) complete(t *setupTable, from int, needed func(to int) bool) {
	for to, label := range c.labels[:c.side] {
		index := from*c.side + to
		switch {
		case t.times.values[index] != absent:
		case (from != to || c.settled) && c.lacksOwn != nil && (!c.lacksOwn[to] || c.defaultSetup != nil || c.optional ||
			t.forbids(from, to) || !needed(to)):
			t.times.set(index, ratio{Numerator: solver.Unlisted, Denominator: 1})
		case from != to && c.defaultSetup != nil:
			t.times.set(index, *c.defaultSetup)
		case from == to || c.optional || t.forbids(from, to) || !needed(to):
			t.times.set(index, zero)
		default:
			c.missingPair(c.labels[from], label)
			t.times.set(index, zero)
		}
	}
}

func (c *changeovers) missingPair(from, to string) {
	c.askf(
		question{parameter: "default_setup"},
		"%s has no setup from %s to %s: add it, or set default_setup",
		c.source,
		from,
		to,
	)
}

func (c *changeovers) finishFirst(t *setupTable, m int, runs []bool) {
	origin, own := c.origins[m], &c.setups.machines[m]
	row := t.times.values[origin*c.side:][:c.side]
	given := slices.ContainsFunc(row, func(value int64) bool { return value != absent })
	if origin == c.side && !given && t.forbidden[origin] == nil {
		if c.lacksOwn != nil {
			own.initial = c.firstOwnSetups("")
		}
		return
	}
	given = given || c.lacksOwn != nil && origin > c.side
	if origin > c.side && !given && !c.optional {
		c.warnf(
			"initial_family %s is not among the setups, so the first job pays default_setup",
			fault.Quote(c.labels[origin]),
		)
	}
	if origin > c.side && !given && !c.optional && c.defaultSetup == nil {
		c.faults.Addf(
			"%s has no setup from initial_family %s: add them, or set default_setup",
			c.source,
			fault.Quote(c.labels[origin]),
		)
		return
	}
	c.complete(t, origin, func(to int) bool { return runs[to] && (given || origin != c.side) })
	own.initial = &series{scale: t.times.scale, overflowed: t.times.overflowed}
	for j := range c.jobs {
		if setup := row[c.classOf(j)]; setup >= 0 {
			own.initial.add(cell.NewRatio(setup, t.times.scale))
		} else {
			own.initial.add(cell.NewRatio(c.setups.own.values[j], c.setups.own.scale))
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
			m.initial != first && (m.initial.scale != first.scale || !slices.Equal(m.initial.values, first.values))
	}) {
		return
	}
	s.initial = first
	for m := range machines {
		machines[m].initial = nil
	}
}

// withoutSetups settles an instance that gives no setups, apart from its parameters.
func (d *draft) withoutSetups() error {
	byFamily := d.hasFamilies()
	families := len(slices.Compact(slices.Sorted(slices.Values(d.keys(true)))))
	switch {
	case d.hasOwnSetups() && (len(d.forbidden) == 0 || !byFamily),
		d.defaultSetup != nil && !byFamily && len(d.forbidden) > 0 && d.hasOperations(),
		d.defaultSetup != nil && len(d.forbidden) == 0 && families > problem.MostMatrixJobs:
		d.useOwnSetups()
	case d.defaultSetup != nil && byFamily, len(d.forbidden) > 0 && (byFamily || d.defaultSetup != nil):
		c, err := d.newChangeovers("the instance", d.keys(byFamily), byFamily)
		if err != nil {
			return err
		}
		c.optional = d.defaultSetup == nil
		return c.finish()
	case d.params.InitialFamily != "":
		return invalid("initial_family is set, but there are no setups by family: add them, or leave it out")
	case d.defaultSetup != nil:
		d.setups.matrix, d.setups.side, d.setups.classes = newSeries(1), 1, make([]int, len(d.jobs))
		d.setups.matrix.set(0, *d.defaultSetup)
	case byFamily:
		d.warnf("the jobs have families, but no setups were given, so every setup is 0")
	}
	return nil
}

func (d *draft) hasFamilies() bool {
	return slices.ContainsFunc(d.jobs, func(job draftJob) bool { return job.family != "" })
}

// keys returns each job's family, or its id. An operation has its job's.
func (d *draft) keys(family bool) []string {
	keys := make([]string, len(d.jobs))
	for i, job := range d.jobs {
		keys[i] = cmp.Or(job.order, job.id)
		if family {
			keys[i] = job.family
		}
	}
	return keys
}
