package build

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
)

// forbidListed moves the listed changes into the common table, whose labels they use.
func (c *changeovers) forbidListed() {
	var unknown []string
	for _, listed := range c.forbidden {
		for _, label := range []string{listed.From, listed.To} {
			if c.lookUp(label) == noClass && !cell.IsStart(label) {
				unknown = append(unknown, label)
			}
		}
		from, to := c.lookUp(listed.From), c.lookUp(listed.To)
		if from == noClass && cell.IsStart(listed.From) {
			from = c.side
		}
		if to < c.side {
			c.forbidOn(listed.Machine, from, to)
		}
	}
	c.forbidden = nil
	c.warnOfUnknownForbidden(unknown)
}

// forbidOn takes the name of a machine or a group, or none for all.
func (c *changeovers) forbidOn(machine string, from, to int) {
	for _, key := range c.keysNamed(machine, notice.At("forbidden")) {
		if p := (pair{key, from, to}); c.matters(p) {
			c.forbid(p)
		}
	}
}

// forbidByJob applies the listed changes where the setups have a row for each job, or there are none.
func (d *draft) forbidByJob() {
	if len(d.forbidden) == 0 {
		return
	}
	d.closeMachines()
	d.log.Refuse(document.TooManyForMatrix("forbidden", "jobs", len(d.jobs)))
	if d.log.Failed() {
		return
	}
	n, jobsOf := len(d.jobs), map[string][]int{}
	for j, key := range d.keys(d.hasFamilies()) {
		jobsOf[cell.Fold(key)] = append(jobsOf[cell.Fold(key)], j)
	}
	if d.setups.machines == nil {
		d.setups.machines = make([]machineSetups, len(d.machines))
	}
	table, seen := &setupTable{forbidden: make([][]bool, n+len(d.machines))}, map[document.Change]bool{}
	copy(table.forbidden, d.setups.forbidden)
	var unknown []string
	for _, listed := range d.forbidden {
		folded := document.Change{From: cell.Fold(listed.From), To: cell.Fold(listed.To)}
		if listed.Machine != "" {
			d.log.Failf("forbidden names the machine %s, which needs setups by family", fault.Quote(listed.Machine))
		}
		if seen[folded] {
			continue
		}
		seen[folded] = true
		rows := slices.Clone(jobsOf[folded.From])
		for m, machine := range d.machines {
			if cell.Fold(cmp.Or(machine.initialFamily, d.doc.InitialFamily)) == folded.From {
				rows = append(rows, n+m)
			}
		}
		if rows == nil {
			unknown = append(unknown, listed.From)
		}
		if jobsOf[folded.To] == nil {
			unknown = append(unknown, listed.To)
		}
		for _, from := range rows {
			for _, to := range jobsOf[folded.To] {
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
		d.log.Ignoref(
			notice.Setups,
			"forbidden names what no job has, so those rules are not used: %s",
			fault.Some(slices.Compact(slices.Sorted(slices.Values(labels)))),
		)
	}
}
