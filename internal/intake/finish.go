package intake

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// numbers are a draft's, by job, on their way to one scale.
type numbers struct {
	due, release, deadline *series
	// weight ends with that of the setups.
	weight *series
	// durations has an entry for each machine.
	durations []*series
	hours     *openHours
}

// finish scales every number to an integer.
func (d *draft) finish() (*problem.Problem, error) {
	name := cmp.Or(d.params.Name, d.name, stem(d.fileName))
	d.checkLabel("the name", name)
	d.closeMachines()
	d.forbidByJob()
	d.resolveDates()
	all, err := d.gather()
	if err != nil {
		return nil, err
	}
	times := slices.Concat(
		[]*series{all.due, all.release, all.deadline, all.hours.moments},
		all.durations,
		d.setups.series(),
	)
	scale, ok := unify(times...)
	if !ok || all.weight.overflowed {
		return nil, invalid("%v", solver.ErrOverflow)
	}
	// The clones let go of the file that the texts were cut from.
	p := &problem.Problem{Outline: problem.Outline{
		Name: strings.Clone(name), Unit: d.unit, TimeScale: scale, WeightScale: all.weight.scale, Start: d.calendar.start,
	}}
	if d.shownUnit != d.unit && d.params.TimeUnit == "" {
		p.ShownUnit = d.shownUnit
	}
	for j := range d.jobs {
		p.Jobs = append(p.Jobs, d.finishJob(j, all))
	}
	p.Setups = problem.Setups{
		Matrix:    d.setups.rows(d.setups.matrix),
		Families:  d.setups.classes,
		Initial:   d.setups.initial.list(),
		Forbidden: d.setups.forbidden,
	}
	if err := d.addPlant(p, all); err != nil {
		return nil, err
	}
	if err := p.Exact().Validate(); err != nil {
		return nil, invalid("%v", err)
	}
	if err := d.checkHorizon(p, all.hours); err != nil {
		return nil, err
	}
	d.warnOfRounding()
	p.Warnings = append([]string{}, d.warnings...)
	return p, nil
}

func (d *draft) gather() (all numbers, err error) {
	if err := d.err(); err != nil {
		return all, err
	}
	n := len(d.jobs)
	all = numbers{
		due:       newSeries(n),
		release:   newSeries(n),
		deadline:  newSeries(n),
		weight:    newSeries(n),
		durations: d.durations(),
	}
	for j, job := range d.jobs {
		all.weight.set(j, job.weight)
		all.due.setIfGiven(j, job.due)
		all.release.setIfGiven(j, job.release)
		all.deadline.setIfGiven(j, job.deadline)
	}
	all.weight.add(*cmp.Or(d.setupWeight, &zero))
	if err := d.err(); err != nil {
		return all, err
	}
	var work float64
	if d.hasShifts() {
		work = d.mostWork(all.durations)
	}
	all.hours, err = d.layOutHours(work)
	return all, err
}

// mostWork is the most seconds that a machine can be busy.
func (d *draft) mostWork(durations []*series) float64 {
	var setup, work float64
	for _, s := range d.setups.series() {
		setup = max(setup, s.largest())
	}
	for _, s := range durations {
		var own float64
		for _, duration := range s.values {
			if duration != absent {
				own += float64(duration)/float64(s.scale) + setup
			}
		}
		work = max(work, own)
	}
	return work * d.unit.Duration().Seconds()
}

func (d *draft) finishJob(j int, all numbers) problem.Job {
	own := d.jobs[j]
	job := problem.Job{
		ID: strings.Clone(own.id), Family: strings.Clone(own.family), Weight: all.weight.values[j],
		Due: all.due.at(j), Deadline: all.deadline.at(j), Release: max(all.release.values[j], 0), Processing: absent,
	}
	for _, durations := range all.durations {
		if duration := durations.values[j]; duration != absent && (job.Processing == absent || duration < job.Processing) {
			job.Processing = duration
		}
	}
	return job
}

// addPlant leaves the paper's problem as it is.
func (d *draft) addPlant(p *problem.Problem, all numbers) error {
	plant := &problem.Plant{SetupWeight: all.weight.values[len(d.jobs)]}
	if all.hours.horizon >= 0 {
		plant.Horizon = all.hours.moments.values[all.hours.horizon]
	}
	var machines []problem.MachineTimes
	closures := 0
	for m, machine := range d.machines {
		closed := all.hours.closedOn(all.hours.machines[m])
		calendar := slices.IndexFunc(plant.Calendars, func(other []span) bool { return slices.Equal(other, closed) })
		if calendar < 0 {
			calendar, plant.Calendars = len(plant.Calendars), append(plant.Calendars, closed)
		}
		closures += len(closed)
		if closures > mostClosures {
			return errTooManyClosures
		}
		family := cmp.Or(machine.initialFamily, d.params.InitialFamily)
		plant.Machines = append(
			plant.Machines,
			problem.Machine{ID: strings.Clone(machine.id), InitialFamily: strings.Clone(family), Calendar: calendar},
		)
		machines = append(machines, d.machineTimes(p, m, all.durations[m].values))
	}
	needed := d.machines[0].id != "" || closures > 0 || plant.Horizon > 0 || plant.SetupWeight > 0 ||
		p.Setups.Forbidden != nil ||
		machines[0].ForbiddenFirst != nil
	for j, job := range p.Jobs {
		p.Jobs[j].Unbroken = closures > 0 && !d.mayPause(d.jobs[j])
		needed = needed || job.Release > 0 || job.Deadline != nil
	}
	if needed {
		p.Plant, p.Setups.Machines = plant, machines
	}
	return nil
}

func (d *draft) machineTimes(p *problem.Problem, m int, durations []int64) (times problem.MachineTimes) {
	for j, duration := range durations {
		if duration != p.Jobs[j].Processing {
			times.Durations = durations
		}
		if duration == absent {
			durations[j] = solver.Ineligible
		}
	}
	if d.setups.machines != nil {
		own := d.setups.machines[m]
		times.Matrix, times.Initial = d.setups.rows(own.matrix), own.initial.list()
		times.Forbidden, times.ForbiddenFirst = own.forbidden, own.forbiddenFirst
	}
	return times
}

// checkHorizon names the jobs that can never run, or says that there is too much work.
func (d *draft) checkHorizon(p *problem.Problem, hours *openHours) error {
	if hours.horizon < 0 {
		return nil
	}
	exact := p.Exact()
	tooLong := fmt.Sprintf("the limit of %d years from the start", horizonYears)
	for j, end := range exact.EarliestEnds() {
		job := d.jobs[j]
		switch {
		case end <= p.Plant.Horizon:
		case p.Jobs[j].Unbroken:
			d.faults.Addf(
				"%s: the job %s fits nowhere: it may not pause, and no open period of its machines is long enough",
				job.place,
				fault.Quote(job.id),
			)
		default:
			d.faults.Addf(
				"%s: the job %s fits nowhere: it would end after the last shift, or past %s",
				job.place,
				fault.Quote(job.id),
				tooLong,
			)
		}
	}
	if err := d.err(); err != nil || !hours.capped {
		return err
	}
	order := make([]int, len(p.Jobs))
	for j := range order {
		order[j] = j
		// Such a job may fit only one period, which a plan in this order can miss.
		exact.Plant.Rules[j].Unbroken = false
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(p.Jobs[a].Release, p.Jobs[b].Release) })
	if slices.ContainsFunc(
		exact.Timetable(exact.Dispatch(order)),
		func(s solver.Slot) bool { return s.End > p.Plant.Horizon },
	) {
		return invalid("the shifts leave too little time: the jobs would end past %s", tooLong)
	}
	return nil
}
