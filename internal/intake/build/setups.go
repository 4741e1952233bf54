package build

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

// addSetups follows the jobs.
func (d *draft) addSetups() (err error) {
	switch {
	case d.atlas != nil:
	case d.doc.Matrix != nil:
		d.setups.matrix, d.setups.side = d.doc.Matrix, len(d.orders)
		err = document.TooManyForMatrix("setup_times", "jobs or operations", len(d.jobs))
	case d.doc.Pairs != nil && d.doc.Pairs.ByAttribute:
		err = d.setByAttributes(d.listedSetups())
	case d.doc.Pairs != nil:
		err = d.addPairs(d.doc.Pairs)
	default:
		err = d.withoutSetups()
	}
	if err != nil {
		return err
	}

	if d.doc.Initial != nil {
		hasOwn := func(m machineSetups) bool { return m.initial != nil }
		switch {
		case d.hasOwnSetups() && d.doc.Matrix == nil:
			return invalid("initial_setup_times and setup_time are both given: keep one")
		case d.setups.initial != nil || slices.ContainsFunc(d.setups.machines, hasOwn):
			return invalid("initial_setup_times and an initial family or start row are both given: keep one")
		}
		d.setups.initial = d.doc.Initial
	}
	d.spreadOverOperations()
	return d.log.Err()
}

var everywhere = []int{allMachines}

// keysNamed is machineKeys, or all machines for no name.
func (d *draft) keysNamed(name string, place notice.Place) []int {
	if name == "" {
		return everywhere
	}
	return d.machineKeys(name, place)
}

func (d *draft) addPairs(pairs *document.Pairs) error {
	c, err := d.newChangeovers(pairs.Source, d.keys(!pairs.ByID), !pairs.ByID)
	if err != nil {
		return err
	}

	// A grid's pairs come row by row, so most have the origin of the one before.
	label, from := "", noClass
	for listed := range pairs.All {
		if listed.From != label {
			label, from = listed.From, c.from(listed.From)
		}
		to := c.to(listed.To)
		if to == noClass {
			c.takeWayHome(from, listed)
		}
		for _, key := range d.keysNamed(listed.Machine, listed.Place) {
			c.take(pair{key, from, to}, listed)
		}
		if d.log.Full() {
			break
		}
	}
	return c.finish()
}

func (c *changeovers) take(p pair, listed *document.Pair) {
	switch {
	case !c.matters(p):
	case listed.Complain != nil:
		listed.Complain()
	case listed.Forbidden:
		c.forbid(p)
	default:
		if err := c.set(p, listed.Time); err != nil {
			c.log.Failf("%s %v, from %s to %s", listed.Place, err, listed.From, listed.To)
		}
	}
}

// listedSetups also moves the forbidden pairs of families among the other forbidden changes.
func (d *draft) listedSetups() (all []listedSetup) {
	for listed := range d.doc.Pairs.All {
		switch {
		case listed.Complain != nil:
			listed.Complain()
		case listed.Forbidden && listed.Attribute != "":
			d.log.Failf("%s: only a change of family can be forbidden, not one of %s", listed.Place, listed.Attribute)
		case listed.Forbidden:
			d.forbidden = append(d.forbidden, document.Change{From: listed.From, To: listed.To, Machine: listed.Machine})
		default:
			keys := d.keysNamed(listed.Machine, listed.Place)
			all = append(all, listedSetup{listed.Place, listed.Attribute, listed.From, listed.To, keys, listed.Time})
		}
	}
	return all
}

// spreadOverOperations gives each operation its job's row and column. Its own setup replaces the column.
func (d *draft) spreadOverOperations() {
	own, s := d.hasOwnSetups() && d.doc.Matrix != nil, &d.setups
	if !own && !d.hasOperations() {
		return
	}
	var orders []int
	for at, order := range d.orders {
		orders = append(orders, slices.Repeat([]int{at}, order.last-order.first+1)...)
	}
	spread := func(target, source *document.Series, row int) {
		for j, job := range d.jobs {
			setup := zero
			if source != nil {
				setup = source.Ratio(row*len(d.orders) + orders[j])
			}
			target.Add(*cmp.Or(job.ownSetup, &setup))
			target.Overflowed = target.Overflowed || source != nil && source.Overflowed
		}
	}

	if own || d.doc.Initial != nil {
		s.initial = document.NewSeries(0)
		spread(s.initial, d.doc.Initial, 0)
	}
	if d.doc.Matrix == nil {
		return
	}
	if own {
		d.log.Ignoref(notice.Setups, "jobs that have a setup_time pay that, and not their column of setup_times")
	}
	s.matrix, s.side = document.NewSeries(0), len(orders)
	for _, from := range orders {
		spread(s.matrix, d.doc.Matrix, from)
	}
}

// withoutSetups settles an instance that gives no setups, apart from its parameters.
func (d *draft) withoutSetups() error {
	byFamily := d.hasFamilies()
	families := len(slices.Compact(slices.Sorted(slices.Values(d.keys(true)))))
	switch {
	case d.hasOwnSetups() && (len(d.forbidden) == 0 || !byFamily),
		d.doc.DefaultSetup != nil && !byFamily && len(d.forbidden) > 0 && d.hasOperations(),
		d.doc.DefaultSetup != nil && len(d.forbidden) == 0 && families > problem.MostMatrixJobs:
		d.useOwnSetups()
	case d.doc.DefaultSetup != nil && byFamily, len(d.forbidden) > 0 && (byFamily || d.doc.DefaultSetup != nil):
		c, err := d.newChangeovers("the instance", d.keys(byFamily), byFamily)
		if err != nil {
			return err
		}
		c.optional = d.doc.DefaultSetup == nil
		return c.finish()
	case d.doc.InitialFamily != "":
		return invalid("initial_family is set, but there are no setups by family: add them, or leave it out")
	case d.doc.DefaultSetup != nil:
		d.setups.matrix, d.setups.side, d.setups.classes = document.NewSeries(1), 1, make([]int, len(d.jobs))
		d.setups.matrix.Set(0, *d.doc.DefaultSetup)
	case byFamily:
		d.log.Ignoref(notice.Setups, "the jobs have families, but no setups were given, so every setup is 0")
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
