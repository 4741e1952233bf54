package build

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/internal/cell"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
)

// machineOf is where a step runs or ran: the machine that it names, or its only one. It is -1 if that is not known.
func (d *draft) machineOf(job *draftJob, name string) int {
	if m, known := d.machineAt[cell.Fold(name)]; known {
		return m
	}
	var keys []int
	if name != "" {
		keys = d.machineKeys(name, job.place)
	}
	only := -1
	for m := range d.machines {
		inGroup := name == "" || slices.ContainsFunc(d.keysOf(m), func(key int) bool { return slices.Contains(keys, key) })
		if inGroup && d.mayRun(job, m) {
			if only >= 0 {
				return -1
			}
			only = m
		}
	}
	return only
}

// placeRunning ties running work to its machine. A table's status may only mean that an order has begun, so there
// the user may go on without.
func (d *draft) placeRunning() {
	taken := map[int]string{}
	for j := 0; j < len(d.jobs) && !d.log.Failed(); j++ {
		job := &d.jobs[j]
		if job.running == nil {
			continue
		}
		m, inTable := d.machineOf(job, *job.running), job.place.Path == ""
		other, isTaken := taken[m]
		switch {
		case m < 0 && inTable:
			if !d.log.Has(notice.Status, "no machine") {
				d.log.Doubtf(notice.About(notice.Status, "no machine"), "%s: %s is running, but does not say on which "+
					"machine, so it and any others like it are planned as open work", job.place, fault.Quote(job.id))
			}
		case m < 0:
			d.log.Failf("%s: %s is running, and could be on several machines: give its machine", job.place, fault.Quote(job.id))
		case !d.mayRun(job, m):
			d.log.Failf("%s: %s is running on %s, which cannot run it", job.place, fault.Quote(job.id),
				fault.Quote(d.machines[m].id))
		case isTaken && inTable:
			d.log.Confirmf(notice.About(notice.Status, "one machine"), "%s: %s and %s are both running on one machine, so "+
				"the later would be planned as open work", job.place, fault.Quote(other), fault.Quote(job.id))
		case isTaken:
			d.log.Failf("%s: %s and %s are both running on %s: mark one as done or open", job.place, fault.Quote(other),
				fault.Quote(job.id), fault.Quote(cmp.Or(d.machines[m].id, "the machine")))
		default:
			taken[m], job.runsOn, job.machines = job.id, &m, []int{m}
		}
	}
}

// setUpForLastDone returns, by machine, the index in the whole instance of the job that ended last there.
func (d *draft) setUpForLastDone() map[int]int {
	last := map[int]int{}
	for _, ended := range d.rest.Ended {
		// Its machines may be gone by now, which is no fault.
		quiet := *d
		quiet.log = &notice.Log{}
		job := quiet.stepOf(&ended.Step)
		m := quiet.machineOf(&job, ended.Machine)
		if m < 0 && ended.Machine != "" && quiet.log.Failed() && !d.log.Has(notice.Status, ended.Machine) {
			d.log.Doubtf(notice.About(notice.Status, ended.Machine), "%s is done on the unknown machine %s", ended.Place,
				fault.Quote(ended.Machine))
		}
		if m < 0 {
			continue
		}
		last[m] = ended.Job
		d.carry(m, ended.Step)
		switch {
		case d.isFleet() && (d.doc.Matrix != nil || d.atlas != nil):
			d.machines[m].initialFamily = d.whole.Jobs[ended.Job].ID
		case d.doc.Matrix != nil || d.doc.Initial != nil:
		case d.doc.Pairs != nil && d.doc.Pairs.ByID:
			d.machines[m].initialFamily = d.whole.Jobs[ended.Job].ID
		case ended.Family != "":
			d.machines[m].initialFamily = ended.Family
		}
	}
	return last
}

// startFromMatrix takes a machine's first setups from the row of the job that it did last.
func (d *draft) startFromMatrix(lastDone map[int]int) {
	if d.doc.Matrix == nil && d.atlas == nil {
		return
	}
	d.standsAt(lastDone)
	if len(lastDone) == 0 {
		return
	}
	d.setups.machines = make([]machineSetups, len(d.machines))
	for m, from := range lastDone {
		row, initial := d.legsFrom(from), document.NewSeries(0)
		for at, order := range d.orders {
			for _, job := range d.jobs[order.first : order.last+1] {
				initial.Add(*cmp.Or(job.ownSetup, new(row.Ratio(at))))
			}
		}
		d.setups.machines[m].initial = initial
	}
}

// addRunning lets running work go on with no setup.
func (d *draft) addRunning(p *problem.Problem) {
	for j, job := range d.jobs {
		if job.runsOn == nil {
			continue
		}
		own, initial := &p.Setups.Machines[*job.runsOn], make([]int64, len(d.jobs))
		copy(initial, p.Setups.Initial)
		copy(initial, own.Initial)
		initial[j] = 0
		p.Jobs[j].RunsOn, own.Initial, own.ForbiddenFirst = job.runsOn, initial, nil
	}
}

// isLeftOut reports whether a label of the setups is that of work which is not planned.
func (d *draft) isLeftOut(label string) bool {
	return len(d.rest.LeftOut) > 0 && slices.ContainsFunc(d.whole.Jobs, func(job document.Job) bool {
		return cell.Fold(job.ID) == cell.Fold(label) || cell.Fold(job.Family) == cell.Fold(label)
	})
}
