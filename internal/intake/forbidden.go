package intake

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
)

// change is a forbidden pair, by family where jobs have families, and else by id.
type change struct{ from, to string }

// forbidListed moves the listed changes into the common table, whose labels they use.
func (c *changeovers) forbidListed() {
	var unknown []string
	for _, listed := range c.forbidden {
		for _, label := range []string{listed.from, listed.to} {
			if c.lookUp(label) == noClass && !c.isStartLabel(label) {
				unknown = append(unknown, label)
			}
		}
		from, to := c.lookUp(listed.from), c.lookUp(listed.to)
		if from == noClass && c.isStartLabel(listed.from) {
			from = c.side
		}
		if p := (pair{allMachines, from, to}); to < c.side && c.matters(p) {
			c.forbid(p)
		}
	}
	c.forbidden = nil
	c.warnOfUnknownForbidden(unknown)
}

// forbidByJob applies the listed changes where the setups have a row for each job, or there are none.
func (d *draft) forbidByJob() {
	if len(d.forbidden) == 0 {
		return
	}
	d.closeMachines()
	d.refuse(tooManyForMatrix("forbidden", "jobs", len(d.jobs)))
	if d.refusal != nil {
		return
	}
	n, jobsOf := len(d.jobs), map[string][]int{}
	for j, key := range d.keys(d.hasFamilies()) {
		jobsOf[cell.Fold(key)] = append(jobsOf[cell.Fold(key)], j)
	}
	if d.setups.machines == nil {
		d.setups.machines = make([]machineSetups, len(d.machines))
	}
	table, seen := &setupTable{forbidden: make([][]bool, n+len(d.machines))}, map[change]bool{}
	copy(table.forbidden, d.setups.forbidden)
	var unknown []string
	for _, listed := range d.forbidden {
		folded := change{cell.Fold(listed.from), cell.Fold(listed.to)}
		if seen[folded] {
			continue
		}
		seen[folded] = true
		rows := slices.Clone(jobsOf[folded.from])
		for m, machine := range d.machines {
			if cell.Fold(cmp.Or(machine.initialFamily, d.params.InitialFamily)) == folded.from {
				rows = append(rows, n+m)
			}
		}
		if rows == nil {
			unknown = append(unknown, listed.from)
		}
		if jobsOf[folded.to] == nil {
			unknown = append(unknown, listed.to)
		}
		for _, from := range rows {
			for _, to := range jobsOf[folded.to] {
				table.forbid(from, to, n)
			}
		}
	}
	d.setups.forbidden = table.forbidden[:n]
	for m := range d.machines {
		d.setups.machines[m].forbiddenFirst = table.forbidden[n+m]
	}
	d.warnOfUnknownForbidden(unknown)
}

func (d *draft) warnOfUnknownForbidden(labels []string) {
	if len(labels) > 0 {
		d.warnf(
			"forbidden names what no job has, so those rules are not used: %s",
			fault.Some(slices.Compact(slices.Sorted(slices.Values(labels)))),
		)
	}
}
