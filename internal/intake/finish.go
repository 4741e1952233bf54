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
	wait, startAt          *series
	// weight ends with those of the setups and of the makespan.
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
		[]*series{all.due, all.release, all.deadline, all.wait, all.startAt, all.hours.moments},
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
	if err := validate(p); err != nil {
		return nil, err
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
		wait:      newSeries(n),
		startAt:   newSeries(n),
		durations: d.durations(),
	}
	for j, job := range d.jobs {
		all.weight.set(j, job.weight)
		all.due.setIfGiven(j, job.due)
		all.release.setIfGiven(j, job.release)
		all.deadline.setIfGiven(j, job.deadline)
		all.startAt.setIfGiven(j, job.startAt)
		for _, before := range job.after {
			all.wait.setIfGiven(before, d.jobs[before].wait)
		}
	}
	all.weight.add(*cmp.Or(d.setupWeight, &zero))
	all.weight.add(d.weightOfMakespan())
	if err := d.err(); err != nil {
		return all, err
	}
	var work float64
	if d.hasShifts() && !d.isShop() {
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
	if len(own.attributes) > 0 && (own.order == "" || j+1 == len(d.jobs) || d.jobs[j+1].order != own.order) {
		job.Attributes = map[string]string{}
		for name, value := range own.attributes {
			job.Attributes[strings.Clone(name)] = strings.Clone(value)
		}
	}
	for m, durations := range all.durations {
		if m > 0 && durations == all.durations[m-1] {
			continue
		}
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
	calendars, closures := all.hours.addCalendars(plant)
	if closures > mostClosures {
		return errTooManyClosures
	}
	var machines []problem.MachineTimes
	for m, machine := range d.machines {
		family := cmp.Or(machine.initialFamily, d.params.InitialFamily)
		plant.Machines = append(
			plant.Machines,
			problem.Machine{ID: strings.Clone(machine.id), InitialFamily: strings.Clone(family), Calendar: calendars[m]},
		)
		times := d.machineTimes(m)
		if m > 0 && all.durations[m] == all.durations[m-1] {
			times.Durations = machines[m-1].Durations
		} else {
			times.Durations = ownDurations(p, all.durations[m].values)
		}
		machines = append(machines, times)
	}
	needed := d.machines[0].id != "" || closures > 0 || plant.Horizon > 0 || plant.SetupWeight > 0 ||
		p.Setups.Forbidden != nil ||
		machines[0].ForbiddenFirst != nil
	for j, job := range p.Jobs {
		p.Jobs[j].Unbroken = closures > 0 && !d.mayPause(d.jobs[j])
		needed = needed || job.Release > 0 || job.Deadline != nil
	}
	if needed || d.isShop() {
		p.Plant, p.Setups.Machines = plant, machines
	}
	if d.isShop() {
		d.addShop(p, all, calendars[len(d.machines):])
	}
	return nil
}

// addCalendars returns each machine's and resource's index among the distinct ones, and their closed periods in all.
func (h *openHours) addCalendars(plant *problem.Plant) (calendars []int, closures int) {
	known := map[string]int{}
	for _, hours := range h.machines {
		key := fmt.Sprint(hours)
		if _, found := known[key]; !found && closures <= mostClosures {
			closed := h.closedOn(hours)
			known[key] = slices.IndexFunc(plant.Calendars, func(other []span) bool { return slices.Equal(other, closed) })
			if known[key] < 0 {
				known[key], plant.Calendars = len(plant.Calendars), append(plant.Calendars, closed)
				closures += len(closed)
			}
		}
		calendars = append(calendars, known[key])
	}
	return calendars, closures
}

// ownDurations is nil for a machine that has each job's shortest.
func ownDurations(p *problem.Problem, durations []int64) (own []int64) {
	for j, duration := range durations {
		if duration != p.Jobs[j].Processing {
			own = durations
		}
		if duration == absent {
			durations[j] = solver.Ineligible
		}
	}
	return own
}

func (d *draft) machineTimes(m int) (times problem.MachineTimes) {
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
	d.checkSharedHours(p)
	if err := d.err(); err != nil {
		return err
	}
	exact := p.Exact()
	ends := exact.EarliestEnds()
	tooLong := fmt.Sprintf("the limit of %d years from the start", horizonYears)
	for j, end := range ends {
		job := d.jobs[j]
		switch {
		case end <= p.Plant.Horizon:
		case slices.ContainsFunc(job.after, func(before int) bool { return ends[before] > p.Plant.Horizon }):
		case len(d.resources) > 0:
			d.faults.Addf(
				"%s: the job %s fits nowhere: its machine and its resources are never open together for long enough",
				job.place,
				fault.Quote(job.id),
			)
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
