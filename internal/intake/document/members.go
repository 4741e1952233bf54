package document

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/internal/cell"
)

// Separate gives each member of a machine or resource with a count an entry of its own, if id is one of them.
func (d *Instance) Separate(id string) {
	hasMember := func(u Unit) bool {
		return u.Count > 1 && slices.ContainsFunc(u.MemberIDs(), func(own string) bool {
			return cell.Fold(own) == cell.Fold(id)
		})
	}
	if at := slices.IndexFunc(d.Resources, hasMember); at >= 0 {
		d.Resources = slices.Replace(slices.Clone(d.Resources), at, at+1, d.Resources[at].members()...)
	}
	at := slices.IndexFunc(d.Machines, func(m Machine) bool { return hasMember(m.Unit) })
	if at < 0 {
		return
	}
	entry := d.Machines[at]
	var members []Machine
	for _, unit := range entry.members() {
		own := entry
		own.Unit = unit
		members = append(members, own)
	}
	d.Machines = slices.Replace(slices.Clone(d.Machines), at, at+1, members...)
	if entry.Group != "" {
		d.spellOut(entry.ID, entry.MemberIDs())
	}
}

func (u Unit) members() (members []Unit) {
	for _, id := range u.MemberIDs() {
		members = append(members, Unit{Place: u.Place, ID: id, Group: cmp.Or(u.Group, u.ID), Calendar: u.Calendar})
	}
	return members
}

// spellOut names the members wherever their old entry was named, since a machine has only one group of its own.
func (d *Instance) spellOut(name string, members []string) {
	each := func(machine string) []string {
		if cell.Fold(machine) == cell.Fold(name) {
			return members
		}
		return []string{machine}
	}
	spell := func(s *Step) {
		machines, durations := s.Machines[:0:0], s.Durations[:0:0]
		for _, machine := range s.Machines {
			machines = append(machines, each(machine)...)
		}
		for _, own := range s.Durations {
			for _, machine := range each(own.Machine) {
				isNamed := func(other MachineTime) bool { return other.Machine == machine }
				if machine == own.Machine || !slices.ContainsFunc(s.Durations, isNamed) {
					durations = append(durations, MachineTime{machine, own.Time})
				}
			}
		}
		s.Machines, s.Durations = machines, durations
	}
	for j := range d.Jobs {
		spell(&d.Jobs[j].Step)
		for at := range d.Jobs[j].Operations {
			spell(&d.Jobs[j].Operations[at])
		}
	}

	var forbidden []Change
	for _, change := range d.Forbidden {
		for _, change.Machine = range each(change.Machine) {
			forbidden = append(forbidden, change)
		}
	}
	d.Forbidden = forbidden
	if d.Pairs == nil {
		return
	}
	all := d.Pairs.All
	d.Pairs.All = func(yield func(*Pair) bool) {
		for pair := range all {
			own := *pair
			for _, own.Machine = range each(pair.Machine) {
				if !yield(&own) {
					return
				}
			}
		}
	}
}

// SetUp says what a machine last made: a family, or a job's id where the setups are by job. It reports whether that
// can matter.
func (d *Instance) SetUp(machine, label string) bool {
	hasOwn := func(s Step) bool { return s.Setup != nil }
	byFamily := d.DefaultSetup != nil || d.Forbidden != nil || slices.ContainsFunc(d.Jobs, func(job Job) bool {
		return hasOwn(job.Step) || slices.ContainsFunc(job.Operations, hasOwn)
	})
	switch isAlone := len(d.Machines) == 0 || len(d.Machines) == 1 && d.Machines[0].Count <= 1; {
	case d.Matrix != nil || d.UsesMap():
		from, n := slices.IndexFunc(d.Jobs, func(job Job) bool { return job.ID == label }), len(d.Jobs)
		if from < 0 {
			return false
		}
		if isAlone && d.Matrix != nil {
			d.Initial = &Series{Values: slices.Clone(d.Matrix.Values[from*n:][:n]), Scale: d.Matrix.Scale}
			return true
		}
	case d.Pairs == nil && !byFamily:
		return false
	default:
		d.Initial = nil
	}

	if machine == "" {
		d.InitialFamily = label
	}
	d.Separate(machine)
	for at := range d.Machines {
		if d.Machines[at].ID == machine {
			d.Machines[at].InitialFamily = label
		}
	}
	return true
}
