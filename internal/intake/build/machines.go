package build

import (
	"cmp"
	"maps"
	"math/big"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

type draftMachine struct {
	id, initialFamily string
	place             notice.Place
	// rate is per unit of time, or nil.
	rate          *big.Rat
	availableFrom *ratio
	calendar      draftCalendar
	// groups has keys, the narrowest first.
	groups []int
	needs  []problem.Need
	document.Vehicle
}

// addMachine returns nil if it cannot.
func (d *draft) addMachine(id string, place notice.Place) *draftMachine {
	d.checkLabel(place, "id", id)
	_, isResource := d.resourceAt[cell.Fold(id)]
	switch _, repeated := d.machineAt[cell.Fold(id)]; {
	case id == "":
		d.log.Failf("%s: the machine's id is missing", place)
	case repeated:
		d.log.Failf("%s: the machine %s is a duplicate: give each its own id", place, fault.Quote(id))
	case isResource:
		d.log.Failf("%s: %s is a machine and a resource: give each its own id", place, fault.Quote(id))
	case len(d.machines) == document.MostMachines:
		d.log.Refuse(document.TooMany(place.String()+": the instance", document.MostMachines, "machines"))
	default:
		if d.machineAt == nil {
			d.machineAt = map[string]int{}
		}
		d.machineAt[cell.Fold(id)] = len(d.machines)
		d.machines = append(d.machines, &draftMachine{id: id, place: place})
		return d.machines[len(d.machines)-1]
	}
	return nil
}

func (d *draft) unknownMachine(id string, place notice.Place) {
	ids := slices.Clone(d.groups)
	for _, m := range d.machines {
		if m.id != "" {
			ids = append(ids, m.id)
		}
	}
	d.log.Failf("%s names the unknown machine %s: the machines are: %s",
		place, fault.Quote(id), cmp.Or(fault.Some(ids), "none"))
}

// closeMachines gives an instance that names no machines its only one.
func (d *draft) closeMachines() {
	if len(d.machines) == 0 {
		d.machines = []*draftMachine{{}}
	}
}

func (d *draft) mayPause(job draftJob) bool { return *cmp.Or(job.pausable, d.doc.Pausable, new(true)) }

// mayRun reports whether a job may go on a machine.
func (d *draft) mayRun(job *draftJob, m int) bool {
	named := job.machines == nil || slices.Contains(job.machines, m)
	for _, group := range d.machines[m].groups {
		named = named || slices.Contains(job.machines, group)
	}
	return named && (job.times == nil || d.timeOn(job, m) != nil)
}

// timeOn prefers a machine's own entry to its group's.
func (d *draft) timeOn(job *draftJob, m int) *ratio {
	time := job.times[m]
	for _, group := range d.machines[m].groups {
		time = cmp.Or(time, job.times[group])
	}
	return time
}

// durations returns each machine's time for each job, absent where it cannot run it. Twins share theirs.
func (d *draft) durations() []*document.Series {
	named, placed := make([]bool, len(d.machines)), make([]bool, len(d.jobs))
	for _, job := range d.jobs {
		keys := slices.Concat(job.machines, slices.Collect(maps.Keys(job.times)))
		for _, key := range keys {
			if 0 <= key && key < len(named) {
				named[key] = true
			}
		}
	}

	all := make([]*document.Series, len(d.machines))
	for m, machine := range d.machines {
		if m > 0 && !named[m] && !named[m-1] && machine.rate == d.machines[m-1].rate &&
			slices.Equal(machine.groups, d.machines[m-1].groups) {
			all[m] = all[m-1]
			continue
		}
		all[m] = document.NewSeries(len(d.jobs))
		for j := range d.jobs {
			if job := &d.jobs[j]; d.mayRun(job, m) {
				all[m].Set(j, d.durationOn(job, m))
				placed[j] = true
			}
		}
	}

	for j, job := range d.jobs {
		if !placed[j] {
			d.log.Failf("%s: the job %s fits nowhere, since no machine may take it", job.place, fault.Quote(job.id))
		}
	}
	return all
}

// durationOn names a job's fault only once.
func (d *draft) durationOn(job *draftJob, m int) ratio {
	switch {
	case job.times != nil:
		return *d.timeOn(job, m)
	case job.processing != nil:
		return *job.processing
	}
	rate := cmp.Or(job.rate, d.machines[m].rate)
	if rate == nil {
		d.log.Failf(
			"%s: the job %s has a quantity, but no rate: give it one, or each of its machines",
			job.place,
			fault.Quote(job.id),
		)
		job.processing = &zero
		return zero
	}
	length, err := document.UpToSecond(new(big.Rat).Quo(job.quantity, rate), d.doc.Unit)
	if err != nil {
		d.log.Failf("%s: the quantity %v", job.place, err)
		job.processing = &zero
	}
	return length
}
