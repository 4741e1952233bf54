package build

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/intake/document"
	"github.com/parptm/parptm/internal/notice"
	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/solver"
)

// numbers are a draft's, by job, on their way to one scale.
type numbers struct {
	due, release, deadline *document.Series
	wait, startAt          *document.Series
	// now has one entry.
	now *document.Series
	// weight ends with those of the setups and of the makespan, and then the machines' costs of use.
	weight *document.Series
	// durations has an entry for each machine.
	durations []*document.Series
	hours     *openHours
	fleet     fleetNumbers
}

// finish scales every number to an integer.
func (d *draft) finish() (*problem.Problem, error) {
	d.checkLabel(notice.At("the instance"), "name", d.doc.Name)
	d.closeMachines()
	d.forbidByJob()
	all, err := d.gather()
	if err != nil {
		return nil, err
	}
	times := slices.Concat(
		[]*document.Series{all.due, all.release, all.deadline, all.wait, all.startAt, all.now, all.hours.moments},
		[]*document.Series{all.fleet.until, all.fleet.step},
		all.durations,
		d.setups.series(),
	)
	scale, ok := document.Unify(times...)
	if !ok || all.weight.Overflowed {
		return nil, invalid("%v", solver.ErrOverflow)
	}
	// The clones let go of the file that the texts were cut from.
	p := &problem.Problem{Outline: problem.Outline{
		Name: strings.Clone(d.doc.Name), Unit: d.doc.Unit, ShownUnit: d.doc.ShownUnit, Start: d.doc.Start,
		TimeScale: scale, WeightScale: all.weight.Scale, Now: all.now.Values[0], LeftOut: d.rest.LeftOut,
	}}
	for j := range d.jobs {
		p.Jobs = append(p.Jobs, d.finishJob(j, all))
	}
	p.Setups = problem.Setups{
		Matrix:    d.setups.rows(d.setups.matrix),
		Families:  d.setups.classes,
		Initial:   d.setups.initial.List(),
		Forbidden: d.setups.forbidden,
	}
	d.addRoute(p)
	if err := d.addPlant(p, all); err != nil {
		return nil, err
	}
	if err := validate(p); err != nil {
		return nil, err
	}
	return p, d.checkHorizon(p, all.hours)
}

func (d *draft) gather() (all numbers, err error) {
	if err := d.log.Err(); err != nil {
		return all, err
	}
	n := len(d.jobs)
	all = numbers{
		due:       document.NewSeries(n),
		release:   document.NewSeries(n),
		deadline:  document.NewSeries(n),
		weight:    document.NewSeries(n),
		wait:      document.NewSeries(n),
		startAt:   document.NewSeries(n),
		now:       document.NewSeries(0),
		durations: d.durations(),
	}
	all.now.Add(*cmp.Or(d.doc.Now.Offset(), &zero))
	for j, job := range d.jobs {
		all.weight.Set(j, job.weight)
		all.due.SetIfGiven(j, job.due)
		all.release.SetIfGiven(j, job.release)
		all.deadline.SetIfGiven(j, job.deadline)
		all.startAt.SetIfGiven(j, job.startAt)
		for _, before := range job.after {
			all.wait.SetIfGiven(before, d.jobs[before].wait)
		}
	}
	all.weight.Add(*cmp.Or(d.doc.SetupWeight, &zero))
	all.weight.Add(d.weightOfMakespan())
	all.fleet = d.gatherFleet(all.weight)
	if err := d.log.Err(); err != nil {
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
func (d *draft) mostWork(durations []*document.Series) float64 {
	var setup, work float64
	for _, s := range d.setups.series() {
		setup = max(setup, s.Largest())
	}
	if d.atlas != nil {
		setup = max(setup, 2*d.legsFrom(0).Largest())
	}
	for _, s := range durations {
		var own float64
		for _, duration := range s.Values {
			if duration != document.Absent {
				own += float64(duration)/float64(s.Scale) + setup
			}
		}
		work = max(work, own)
	}
	return work * d.doc.Unit.Duration().Seconds()
}

func (d *draft) finishJob(j int, all numbers) problem.Job {
	own := d.jobs[j]
	job := problem.Job{
		ID: strings.Clone(own.id), Family: strings.Clone(own.family), Weight: all.weight.Values[j],
		Due: all.due.At(j), Deadline: all.deadline.At(j), Release: max(all.release.Values[j], 0), Processing: document.Absent,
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
		if duration := durations.Values[j]; duration != document.Absent &&
			(job.Processing == document.Absent || duration < job.Processing) {
			job.Processing = duration
		}
	}
	return job
}

// addPlant leaves the paper's problem as it is.
func (d *draft) addPlant(p *problem.Problem, all numbers) error {
	plant := &problem.Plant{SetupWeight: all.weight.Values[len(d.jobs)]}
	if all.hours.horizon >= 0 {
		plant.Horizon = all.hours.moments.Values[all.hours.horizon]
	}
	calendars, closures := all.hours.addCalendars(plant)
	if closures > mostClosures {
		return errTooManyClosures
	}
	var machines []problem.MachineTimes
	for m, machine := range d.machines {
		family := cmp.Or(machine.initialFamily, d.doc.InitialFamily)
		plant.Machines = append(
			plant.Machines,
			problem.Machine{ID: strings.Clone(machine.id), InitialFamily: strings.Clone(family), Calendar: calendars[m]},
		)
		times := d.machineTimes(m)
		if m > 0 && all.durations[m] == all.durations[m-1] {
			times.Durations = machines[m-1].Durations
		} else {
			times.Durations = ownDurations(p, all.durations[m].Values)
		}
		machines = append(machines, times)
	}
	needed := d.machines[0].id != "" || closures > 0 || plant.Horizon > 0 || plant.SetupWeight > 0 ||
		p.Setups.Forbidden != nil ||
		machines[0].ForbiddenFirst != nil || machines[0].Initial != nil
	for j, job := range p.Jobs {
		p.Jobs[j].Unbroken = closures > 0 && !d.mayPause(d.jobs[j])
		needed = needed || job.Release > 0 || job.Deadline != nil || d.jobs[j].runsOn != nil
	}
	if needed || d.isShop() || d.isFleet() {
		p.Plant, p.Setups.Machines = plant, machines
		d.addRunning(p)
	}
	if d.isShop() {
		d.addShop(p, all, calendars[len(d.machines):])
	}
	if d.isFleet() {
		return d.addFleet(p, all)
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
		if duration == document.Absent {
			durations[j] = solver.Ineligible
		}
	}
	return own
}

func (d *draft) machineTimes(m int) (times problem.MachineTimes) {
	if d.setups.machines != nil {
		own := d.setups.machines[m]
		times.Matrix, times.Initial = d.setups.rows(own.matrix), own.initial.List()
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
	if err := d.log.Err(); err != nil {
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
			d.log.Failf(
				"%s: the job %s fits nowhere: its machine and its resources are never open together for long enough",
				job.place,
				fault.Quote(job.id),
			)
		case p.Jobs[j].Unbroken:
			d.log.Failf(
				"%s: the job %s fits nowhere: it may not pause, and no open period of its machines is long enough",
				job.place,
				fault.Quote(job.id),
			)
		default:
			d.log.Failf(
				"%s: the job %s fits nowhere: it would end after the last shift, or past %s",
				job.place,
				fault.Quote(job.id),
				tooLong,
			)
		}
	}
	if err := d.log.Err(); err != nil || !hours.capped {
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
