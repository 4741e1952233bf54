package intake

import (
	"errors"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/fault"
)

// Rows of changeovers that belong to no job.
const (
	startRow = -1
	noClass  = -2
)

var startLabels = []string{"start", "initial", "depot", "initial setup", "initial state", "start state", "origin", "idle"}

// changeovers gathers setups that come by label, from a list or a grid.
type changeovers struct {
	*draft
	source   string
	byFamily bool
	// loose makes labels match in any case and spacing.
	loose  bool
	labels []string
	// class is by exact label, and folded by folded label.
	class, folded map[string]int
	// first holds each class's setup when it comes first, if any was given.
	first  *series
	unused []string
}

// newChangeovers gives each distinct key a row and a column. keys has one entry for each job.
func (d *draft) newChangeovers(source string, keys []string, byFamily, loose bool) (*changeovers, error) {
	c := &changeovers{draft: d, source: source, byFamily: byFamily, loose: loose, class: map[string]int{}, folded: map[string]int{}}
	for job, key := range keys {
		if key == "" {
			d.faults.Addf("%s: the job has no family, and the setups are by family", d.jobs[job].place)
		}
		class, known := c.class[key]
		if twin, alike := c.folded[fold(key)]; !known && alike && loose && byFamily {
			class, known = twin, true
		}
		if !known {
			class, c.labels = len(c.labels), append(c.labels, key)
		}
		c.class[key], c.folded[fold(key)] = class, class
		if byFamily {
			d.classes = append(d.classes, class)
		}
	}
	if err := d.faults.Err(); err != nil {
		return nil, err
	}
	d.side = len(c.labels)
	if err := d.limits.admit(int64(d.side) * int64(d.side) * 8); err != nil {
		return nil, err
	}
	d.matrix = newSeries(d.side * d.side)
	return c, nil
}

func (c *changeovers) lookUp(label string) int {
	if class, known := c.class[label]; known {
		return class
	}
	if class, known := c.folded[fold(label)]; known && c.loose {
		return class
	}
	return noClass
}

func (c *changeovers) isInitialFamily(label string) bool {
	initial := c.params.InitialFamily
	return initial != "" && (label == initial || c.loose && fold(label) == fold(initial))
}

func isStartLabel(label string) bool {
	return slices.Contains(startLabels, strings.Trim(fold(label), "()[]<>*"))
}

// column returns the class that a label leads to.
func (c *changeovers) column(label string) int {
	class := c.lookUp(label)
	if class == noClass && !isStartLabel(label) && !c.isInitialFamily(label) && len(c.unused) < mostWarnings && !slices.Contains(c.unused, label) {
		c.unused = append(c.unused, label)
	}
	return class
}

// row returns the class that a label leads from, or startRow.
func (c *changeovers) row(label string) int {
	class := c.column(label)
	switch {
	case class != noClass:
		return class
	case c.isInitialFamily(label), isStartLabel(label) && c.params.InitialFamily == "":
		return startRow
	case isStartLabel(label):
		c.warnf("%s: the setups from %s were ignored, since initial_family is set", c.source, fault.Quote(label))
	}
	return noClass
}

// matters reports whether a plan can pay the setup between a row and a column.
func (c *changeovers) matters(from, to int) bool {
	return from != noClass && to != noClass && (from != to || c.byFamily)
}

var errRepeatedPair = errors.New("contradicts an earlier setup for the same pair")

func (c *changeovers) set(from, to int, setup ratio) error {
	target, index := c.matrix, from*c.side+to
	if from == startRow {
		if c.first == nil {
			c.first = newSeries(c.side)
		}
		target, index = c.first, to
	}
	value := target.scaled(setup)
	if old := target.values[index]; old != absent && old != value {
		return errRepeatedPair
	}
	target.values[index] = value
	return nil
}

// finish fills in what was left out, or names it.
func (c *changeovers) finish() error {
	if err := c.faults.Err(); err != nil {
		return err
	}
	for from := 0; from < c.side && !c.faults.Full(); from++ {
		c.matrix.fill(from*c.side+from, zero)
		c.complete(c.matrix, from*c.side, c.labels[from])
	}
	c.finishFirst()
	if len(c.unused) > 0 {
		c.warnf("%s: no job has these labels, so their setups are not used: %s", c.source, fault.Some(c.unused))
		if c.faults.Err() != nil {
			c.faults.Addf("%s has labels that match no job: %s", c.source, fault.Some(c.unused))
		}
	}
	return c.faults.Err()
}

func (s *series) fill(index int, r ratio) {
	if s.values[index] == absent {
		s.set(index, r)
	}
}

func (c *changeovers) complete(target *series, offset int, from string) {
	for to, label := range c.labels {
		if c.defaultSetup != nil {
			target.fill(offset+to, *c.defaultSetup)
		} else if target.values[offset+to] == absent && !c.faults.Full() {
			c.faults.Addf("%s has no setup from %s to %s: add it, or set default_setup", c.source, from, label)
		}
	}
}

func (c *changeovers) finishFirst() {
	initial, from := c.params.InitialFamily, "the start"
	if initial != "" {
		from = "initial_family " + fault.Quote(initial)
		if class := c.lookUp(initial); class != noClass {
			c.first = &series{values: c.matrix.values[class*c.side:][:c.side], scale: c.matrix.scale}
		} else if c.first == nil {
			c.first = newSeries(c.side)
			c.warnf("%s is not among the setups, so the first job pays default_setup", from)
		}
	}
	if c.first == nil || c.faults.Err() != nil {
		return
	}
	c.complete(c.first, 0, from)
	c.initial = &series{scale: c.first.scale, overflowed: c.first.overflowed}
	for class := range c.jobs {
		if c.byFamily {
			class = c.classes[class]
		}
		c.initial.values = append(c.initial.values, c.first.values[class])
	}
}

// withoutSetups settles an instance that gives no setups, apart from its parameters.
func (d *draft) withoutSetups(loose bool) error {
	families := d.keys(true)
	hasFamilies := slices.ContainsFunc(families, func(family string) bool { return family != "" })
	switch {
	case d.defaultSetup != nil && hasFamilies:
		c, err := d.newChangeovers("the instance", families, true, loose)
		if err != nil {
			return err
		}
		return c.finish()
	case d.params.InitialFamily != "":
		return invalid("initial_family is set, but there are no setups by family: add them, or leave it out")
	case d.defaultSetup != nil:
		d.matrix, d.side, d.classes = newSeries(1), 1, make([]int, len(d.jobs))
		d.matrix.set(0, *d.defaultSetup)
	case hasFamilies:
		d.warnf("the jobs have families, but no setups were given, so every setup is 0")
	}
	return nil
}

// keys returns each job's family, or its id.
func (d *draft) keys(family bool) []string {
	keys := make([]string, len(d.jobs))
	for i, job := range d.jobs {
		if keys[i] = job.id; family {
			keys[i] = job.family
		}
	}
	return keys
}
