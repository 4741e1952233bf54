package intake

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
)

type draftMachine struct {
	id, place, initialFamily string
	// rate is per unit of time, or nil.
	rate          *big.Rat
	availableFrom *ratio
	calendar      draftCalendar
	// makes has the folded names of the products and families that it can make, or is nil for all.
	makes map[string]bool
}

// addMachine returns nil if it cannot.
func (d *draft) addMachine(id, place string) *draftMachine {
	d.checkLabel(place+": the id", id)
	switch _, repeated := d.machineAt[cell.Fold(id)]; {
	case id == "":
		d.faults.Addf("%s: the machine's id is missing", place)
	case repeated:
		d.faults.Addf("%s: the machine %s is a duplicate: give each its own id", place, fault.Quote(id))
	case len(d.machines) == MostMachines:
		d.refuse(fault.New(fault.TooLarge, "%s: there are more than the limit of %d machines", place, MostMachines))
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

// machineNamed names the fault, and returns false, if there is none.
func (d *draft) machineNamed(id, place string) (int, bool) {
	index, known := d.machineAt[cell.Fold(id)]
	if !known {
		var ids []string
		for _, m := range d.machines {
			if m.id != "" {
				ids = append(ids, m.id)
			}
		}
		d.faults.Addf(
			"%s names the unknown machine %s: the machines are: %s",
			place,
			fault.Quote(id),
			cmp.Or(fault.Some(ids), "none"),
		)
	}
	return index, known
}

// closeMachines gives an instance that names no machines its only one.
func (d *draft) closeMachines() {
	if len(d.machines) == 0 {
		d.machines = []*draftMachine{{}}
	}
}

// restrictToProducts keeps each job off the machines that do not make its product.
func (d *draft) restrictToProducts() {
	if !slices.ContainsFunc(d.machines, func(m *draftMachine) bool { return m.makes != nil }) {
		return
	}
	for j := range d.jobs {
		job, allowed := &d.jobs[j], []int{}
		product, family := cell.Fold(job.product), cell.Fold(job.family)
		for m, machine := range d.machines {
			if job.mayRun(m) && (machine.makes == nil || machine.makes[product] || machine.makes[family]) {
				allowed = append(allowed, m)
			}
		}
		job.machines = allowed
	}
}

func (d *draft) mayPause(job draftJob) bool { return *cmp.Or(job.pausable, d.pausable, new(true)) }

// mayRun reports whether a job may go on a machine.
func (job *draftJob) mayRun(machine int) bool {
	return (job.machines == nil || slices.Contains(job.machines, machine)) &&
		(job.times == nil || job.times[machine] != nil)
}

// durations returns each machine's time for each job, absent where it cannot run it.
func (d *draft) durations() []*series {
	all := make([]*series, len(d.machines))
	for m := range all {
		all[m] = newSeries(len(d.jobs))
	}
	for j := range d.jobs {
		job, placed := &d.jobs[j], false
		for m, machine := range d.machines {
			if !job.mayRun(m) {
				continue
			}
			placed = true
			duration, ok := d.durationOn(job, m, machine)
			if !ok {
				break
			}
			all[m].set(j, duration)
		}
		if !placed {
			d.faults.Addf("%s: the job %s fits nowhere, since no machine may take it", job.place, fault.Quote(job.id))
		}
	}
	return all
}

func (d *draft) durationOn(job *draftJob, m int, machine *draftMachine) (_ ratio, ok bool) {
	rate := cmp.Or(job.rate, job.rates[m], job.rates[allMachines], machine.rate)
	switch {
	case job.times != nil:
		return *job.times[m], true
	case job.processing != nil:
		return *job.processing, true
	case rate == nil:
		d.faults.Addf(
			"%s: the job %s has a quantity, but no rate: give it one, or each of its machines",
			job.place,
			fault.Quote(job.id),
		)
		return zero, false
	}
	secondsPerUnit := int64(d.unit.Duration().Seconds())
	length := new(big.Rat).Quo(job.quantity, rate)
	seconds, err := cell.RoundUp(length.Mul(length, big.NewRat(secondsPerUnit, 1)))
	if err != nil {
		d.faults.Addf("%s: the quantity %v", job.place, err)
	}
	return cell.NewRatio(seconds, secondsPerUnit), err == nil
}
