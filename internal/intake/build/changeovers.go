package build

import (
	"cmp"
	"errors"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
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
	own *document.Series
	// final is by class until addWayHome, and then by job.
	final *document.Series
	// cut has each matrix's rows.
	cut map[*document.Series][][]int64
}

// machineSetups has nil for what is not given.
type machineSetups struct {
	matrix    *document.Series
	forbidden [][]bool
	// initial and forbiddenFirst are by job.
	initial        *document.Series
	forbiddenFirst []bool
}

func (s *draftSetups) series() []*document.Series {
	all := []*document.Series{s.own, s.final}
	for _, own := range append([]machineSetups{s.machineSetups}, s.machines...) {
		all = append(all, own.matrix, own.initial)
	}
	return slices.DeleteFunc(all, func(s *document.Series) bool { return s == nil })
}

func (s *draftSetups) rows(matrix *document.Series) [][]int64 {
	if matrix == nil {
		return nil
	}
	if s.cut == nil {
		s.cut = map[*document.Series][][]int64{}
	}
	if s.cut[matrix] == nil {
		for at := 0; s.own != nil && at < len(matrix.Values); at++ {
			matrix.Values[at] = max(matrix.Values[at], solver.Unlisted)
		}
		s.cut[matrix] = slices.Collect(slices.Chunk(matrix.Values, s.side))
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

const mostUnused = 100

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
	times     *document.Series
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
			d.log.Failf("%s: the job has no family, and the setups are by family", d.jobs[job].place)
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
	if err := document.TooManyForMatrix(source, "jobs or families", c.side); err != nil {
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
		if family := cmp.Or(m.initialFamily, d.doc.InitialFamily); family != "" {
			origin = c.lookUp(family)
			if origin == noClass {
				origin = c.addRow(family)
			}
		}
		c.origins = append(c.origins, origin)
	}
	if err := d.log.Err(); err != nil {
		return nil, err
	}
	c.table(allMachines)
	return c, d.log.Err()
}

func (c *changeovers) addRow(label string) int {
	row := len(c.labels)
	c.labels = append(c.labels, label)
	c.row[label], c.folded[cell.Fold(label)] = row, row
	return row
}

// table returns nil once a limit is reached.
func (c *changeovers) table(machine int) *setupTable {
	if c.tables[machine] == nil && !c.log.Full() {
		size := len(c.labels) * c.side
		if len(c.tables) > 0 && (len(c.tables)+1)*size > mostSetups {
			c.log.Refuse(
				fault.New(
					fault.TooLarge,
					"%s: the machines' own setups make more than the limit of %d pairs",
					c.source,
					mostSetups,
				),
			)
		}
		c.log.Refuse(c.limits.Take(int64(len(c.tables)+1) * int64(size) * 8))
		if !c.log.Full() {
			c.tables[machine] = &setupTable{times: document.NewSeries(size), forbidden: make([][]bool, len(c.labels))}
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

// to returns the class that a label leads to.
func (c *changeovers) to(label string) int {
	row := c.lookUp(label)
	if row == noClass && !cell.IsStart(label) && len(c.unused) < mostUnused && !slices.Contains(c.unused, label) {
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
	if row != noClass || !cell.IsStart(label) {
		return c.to(label)
	}
	if !slices.Contains(c.origins, c.side) {
		c.log.Ignoref(notice.Setups, "%s: the setups from %s were ignored, since initial_family is set", c.source,
			fault.Quote(label))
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
	value := target.Scaled(setup)
	if old := target.Values[index]; old != document.Absent && old != value {
		c.contradicts = true
		return errRepeatedPair
	}
	target.Values[index] = value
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
