package testproblem

import (
	"math/rand/v2"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Shop is Plant with each of a shop's features half of the time. A job is only after jobs of lower numbers.
func Shop(rng *rand.Rand, jobs int) *model.Plant {
	has := func() bool { return rng.IntN(2) == 0 }
	p := Plant(rng, jobs)
	p.Links = make([]model.Link, jobs)
	linked, appointments := rng.IntN(4) > 0, rng.IntN(4) == 0
	for j := range p.Links {
		link := &p.Links[j]
		for before := max(j-3, 0); before < j && linked; before++ {
			if rng.IntN(3) == 0 {
				link.After = append(link.After, before)
			}
		}
		link.Wait = rng.Int64N(6) * rng.Int64N(2)
		if appointments && has() {
			link.Appointment = new(rng.Int64N(int64(6 * jobs)))
			p.Jobs[j].Release = max(p.Jobs[j].Release, *link.Appointment)
		}
	}
	if has() {
		drawResources(rng, p)
	}
	if rng.IntN(3) == 0 {
		drawOwnSetups(rng, p)
	}
	p.MakespanWeight = rng.Int64N(3) * rng.Int64N(2)

	// Pins that come first in a plan in order of number can be kept.
	pinned := len(slices.Concat(p.Pinned()...)) > 0
	for m := range p.Machines {
		p.Machines[m].Pinned = nil
	}
	for m, sequence := range RandomPlan(rng, p)[:len(p.Machines)] {
		if slices.Sort(sequence); pinned {
			p.Machines[m].Pinned = sequence[:min(len(sequence), rng.IntN(3))]
		}
	}
	return p
}

// drawResources makes a group of two, and one on its own.
func drawResources(rng *rand.Rand, p *model.Plant) {
	for range 3 {
		calendar := model.NewCalendar(nil)
		if rng.IntN(3) == 0 {
			calendar = drawCalendar(rng, len(p.Jobs))
		}
		p.Resources = append(p.Resources, model.Resource{Calendar: calendar})
	}
	draw := func(odds int) (needs []model.Need) {
		for at, resources := range [][]int{{0, 1}, {2}, {1}} {
			if phases := 1 + rng.IntN(3); rng.IntN(odds*(1+at/2*3)) == 0 {
				needs = append(needs, model.Need{Resources: resources, Setup: phases&1 > 0, Work: phases&2 > 0})
			}
		}
		return model.MergeNeeds(needs)
	}
	for m := range p.Machines {
		p.Machines[m].Needs = draw(2)
	}
	for j := range p.Links {
		p.Links[j].Needs = draw(4)
	}
}

func drawOwnSetups(rng *rand.Rand, p *model.Plant) {
	var own []int64
	for range p.Jobs {
		own = append(own, rng.Int64N(3)*4)
	}
	for m := range p.Machines {
		p.Machines[m].OwnSetups = own
		for _, row := range p.Machines[m].Setups {
			row[rng.IntN(len(row))] = model.Unlisted
		}
	}
}

// Route makes a shop's jobs into chains of so many steps, each with one machine. In a flow shop, all chains take the
// same way.
func Route(rng *rand.Rand, p *model.Plant, steps int, flow bool) {
	for len(p.Machines) < steps {
		p.Machines = append(p.Machines, p.Machines[0])
	}
	p.Origins, p.MoveWeight = nil, 0
	for m := range p.Machines {
		p.Machines[m].Durations, p.Machines[m].Pinned = slices.Repeat([]int64{model.Ineligible}, len(p.Jobs)), nil
	}
	for j := range p.Jobs {
		machine := rng.IntN(len(p.Machines))
		if flow {
			machine, p.Links[j].Wait = j%steps, 0
		}
		p.Machines[machine].Durations[j], p.Links[j].After = rng.Int64N(12), nil
		if j%steps > 0 {
			p.Links[j].After, p.Jobs[j].Release, p.Jobs[j-1].Weight = []int{j - 1}, 0, 0
		}
	}
}

// naiveJob is a job's place in a plan, and its times once they are known.
type naiveJob struct {
	machine, last     int
	setup             int64
	forbidden         bool
	holds             []naiveHold
	setUp, start, end int64
	isSetUp, isWorked bool
}

type naiveHold struct {
	model.Need
	resource int
	// last is the job before it on the resource, or nil.
	last *naiveJob
}

// NaiveShopScore goes over the jobs again and again, and follows tick by tick each that waits for nothing. It is
// timing.Worst for a deadlock.
func NaiveShopScore(p *model.Plant, plan model.Plan) (s timing.Score) {
	jobs := naiveJobs(p, plan)
	for range 2 * len(jobs) {
		for j := range jobs {
			naiveSetup(p, jobs, j)
			naiveWork(p, jobs, j)
		}
	}

	for j, job := range jobs {
		task := p.Jobs[j]
		if !job.isWorked {
			return timing.Worst
		}
		if task.Weight > 0 {
			s.Cost += task.Weight * max(job.end-task.DueDate, 0)
		}
		if appointment := p.Links[j].Appointment; appointment != nil {
			s.Overrun += job.start - *appointment
		}
		if job.forbidden {
			s.Forbidden++
		}
		s.Overrun += max(job.end-task.Deadline, 0)
		s.SetupTime += job.setup
		s.Makespan = max(s.Makespan, job.end)
	}
	for m := 0; m < len(p.Machines) && p.Origins != nil; m++ {
		s.Moved += naiveMoved(p, m, plan[m])
	}
	s.Cost += p.SetupWeight*s.SetupTime + p.MoveWeight*s.Moved
	for m, sequence := range plan[:len(p.Machines)] {
		if len(sequence) > 0 {
			home := naiveReturn(p, m, sequence, jobs[sequence[len(sequence)-1]].end)
			home.Makespan = max(home.Makespan, s.Makespan)
			s = s.Plus(home)
			s.Makespan = home.Makespan
		}
	}
	s.Cost += p.MakespanWeight * s.Makespan
	return s
}

func naiveJobs(p *model.Plant, plan model.Plan) []naiveJob {
	jobs := make([]naiveJob, len(p.Jobs))
	for m := range p.Machines {
		last := model.Start
		for _, j := range plan[m] {
			jobs[j] = naiveJob{machine: m, last: last, setup: p.Machines[m].Setup(last, j)}
			jobs[j].forbidden, last = p.Forbids(&p.Machines[m], last, j), j
		}
	}
	for r, sequence := range plan[len(p.Machines):] {
		var last *naiveJob
		for _, j := range sequence {
			needs := p.Needs(j, jobs[j].machine)
			need := needs[slices.IndexFunc(needs, func(n model.Need) bool { return slices.Contains(n.Resources, r) })]
			need.Setup = need.Setup && jobs[j].setup > 0
			jobs[j].holds, last = append(jobs[j].holds, naiveHold{need, r, last}), &jobs[j]
		}
	}
	return jobs
}

// naiveCrew returns when the resources of the work or the setup are free, with their calendars and the machine's.
func naiveCrew(p *model.Plant, job *naiveJob, working bool) (free int64, closed []model.Period, known bool) {
	closed = Closed(p.Machines[job.machine].Calendar)
	for _, hold := range job.holds {
		if working && !hold.Work || !working && !hold.Setup {
			continue
		}
		closed = append(closed, Closed(p.Resources[hold.resource].Calendar)...)
		last := hold.last
		if last == nil {
			continue
		}
		worked := slices.ContainsFunc(last.holds, func(h naiveHold) bool { return h.resource == hold.resource && h.Work })
		switch {
		case worked && last.isWorked:
			free = max(free, last.end)
		case !worked && last.isSetUp:
			free = max(free, last.setUp)
		default:
			return 0, nil, false
		}
	}
	return free, closed, true
}

func naiveSetup(p *model.Plant, jobs []naiveJob, j int) {
	job := &jobs[j]
	if job.isSetUp || job.last != model.Start && !jobs[job.last].isWorked {
		return
	}
	now, closed, known := naiveCrew(p, job, false)
	if job.last != model.Start {
		now = max(now, jobs[job.last].end)
	}
	job.setUp, job.isSetUp = tick(closed, now, job.setup), known
}

func naiveWork(p *model.Plant, jobs []naiveJob, j int) {
	job := &jobs[j]
	if job.isWorked || !job.isSetUp {
		return
	}
	now, closed, known := naiveCrew(p, job, true)
	now = max(now, job.setUp, p.Jobs[j].Release)
	for _, before := range p.Links[j].After {
		now, known = max(now, jobs[before].end+p.Links[before].Wait), known && jobs[before].isWorked
	}

	duration, needed := p.Machines[job.machine].Durations[j], int64(1)
	if p.Jobs[j].Unbroken {
		needed = max(duration, 1)
	}
	for closesWithin(closed, now, now+needed) {
		now++
	}
	job.start, job.end, job.isWorked = now, tick(closed, now, duration), known
}

// everyStaffing calls visit with each way to give a plan's jobs their resources.
func everyStaffing(p *model.Plant, plan model.Plan, visit func()) {
	type wish struct {
		job       int
		resources []int
	}
	var wishes []wish
	for j, job := range naiveJobs(p, plan) {
		for _, need := range p.Needs(j, job.machine) {
			if need.Work || job.setup > 0 {
				wishes = append(wishes, wish{j, need.Resources})
			}
		}
	}

	var place func(wishes []wish)
	place = func(wishes []wish) {
		if len(wishes) == 0 {
			visit()
			return
		}
		for _, resource := range wishes[0].resources {
			lane := len(p.Machines) + resource
			before := plan[lane]
			for at := range len(before) + 1 {
				plan[lane] = slices.Insert(slices.Clone(before), at, wishes[0].job)
				place(wishes[1:])
			}
			plan[lane] = before
		}
	}
	place(wishes)
}
