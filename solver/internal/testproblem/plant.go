package testproblem

import (
	"math/rand/v2"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Plant draws one with each feature half of the time, and with times that are
// small enough to follow tick by tick.
func Plant(rng *rand.Rand, jobs int) *model.Plant {
	has := func() bool { return rng.IntN(2) == 0 }
	value := func(most int64) int64 { return rng.Int64N(most+1) * int64(min(rng.IntN(6), 1)) }
	p, classes, reach := &model.Plant{}, jobs, int64(8*jobs)
	releases, deadlines, unbroken := has(), rng.IntN(4) == 0, has()
	if has() {
		classes = 1 + rng.IntN(3)
		for range jobs {
			p.Families = append(p.Families, rng.IntN(classes))
		}
	}
	for j := range jobs {
		task := model.Task{
			DueDate:  rng.Int64N(reach) - 5,
			Weight:   value(5),
			Deadline: model.Never,
			Unbroken: unbroken && has(),
		}
		if releases {
			task.Release = value(reach / 2)
		}
		if deadlines && has() {
			task.Deadline = rng.Int64N(2 * reach)
		}
		if j > 0 && rng.IntN(6) == 0 {
			task = p.Jobs[j-1]
		}
		p.Jobs = append(p.Jobs, task)
	}
	for m := range 1 + rng.IntN(3) {
		machine := drawMachine(rng, jobs, classes, value)
		machine.Families = p.Families
		if m > 0 && has() {
			machine = p.Machines[0]
		} else if m > 0 && has() {
			machine.Durations[rng.IntN(jobs)] = model.Ineligible
		}
		p.Machines = append(p.Machines, machine)
	}
	if rng.IntN(4) == 0 {
		p.SetupWeight = 1 + value(2)
	}
	if has() {
		initial := RandomPlan(rng, p)
		initial[0] = initial[0][:len(initial[0])*3/4]
		p.Origins, p.MoveWeight = model.OriginsIn(initial, jobs), value(20)*int64(rng.IntN(2))
	}
	if rng.IntN(4) == 0 {
		for m, sequence := range RandomPlan(rng, p) {
			p.Machines[m].Pinned = sequence[:min(len(sequence), rng.IntN(3))]
		}
	}
	return p
}

func drawMachine(rng *rand.Rand, jobs, classes int, value func(int64) int64) model.Machine {
	values := func(count int, most int64) (all []int64) {
		for range count {
			all = append(all, value(most))
		}
		return all
	}
	flags := func(count int) (all []bool) {
		for range count {
			all = append(all, rng.IntN(5) == 0)
		}
		return all
	}
	m := model.Machine{Durations: values(jobs, 12)}
	setups, forbids := rng.IntN(5) > 0 || classes != jobs, rng.IntN(4) == 0
	for range classes {
		if setups {
			m.Setups, m.InitialSetups = append(m.Setups, values(classes, 10)), values(jobs, 10)
		}
		if forbids {
			m.Forbidden, m.ForbiddenFirst = append(m.Forbidden, flags(classes)), flags(jobs)
		}
	}
	m.Calendar = drawCalendar(rng, jobs)
	return m
}

func drawCalendar(rng *rand.Rand, most int) *model.Calendar {
	var closed []model.Period
	for at := rng.Int64N(3); len(closed) < most && rng.IntN(2+4*len(closed)) > 0; {
		closed = append(closed, model.Period{From: at, To: at + 1 + rng.Int64N(15)})
		at = closed[len(closed)-1].To + 1 + rng.Int64N(20)
	}
	return model.NewCalendar(closed)
}

// RandomPlan keeps the pins.
func RandomPlan(rng *rand.Rand, p *model.Plant) model.Plan {
	plan := p.Pinned()
	free := p.Missing(plan)
	for _, i := range rng.Perm(len(free)) {
		m := rng.IntN(len(p.Machines))
		for tried := 0; p.Machines[m].Durations[free[i]] == model.Ineligible; tried++ {
			m = tried
		}
		plan[m] = append(plan[m], free[i])
	}
	return plan
}

// Closed is the way back from model.NewCalendar.
func Closed(c *model.Calendar) (closed []model.Period) {
	for i := range len(c.Closes) - 1 {
		closed = append(closed, model.Period{From: c.Closes[i] + c.Offsets[i], To: c.Closes[i] + c.Offsets[i+1]})
	}
	return closed
}

// NaiveScore follows a plan tick by tick, and shares no timing with the solver.
func NaiveScore(p *model.Plant, plan model.Plan) (s timing.Score) {
	if p.IsShop() {
		return NaiveShopScore(p, plan)
	}
	var makespan int64
	for m, sequence := range plan {
		own := naiveMachine(p, m, sequence)
		home := naiveReturn(p, m, sequence, own.Makespan)
		s, makespan = s.Plus(own).Plus(home), max(makespan, home.Makespan)
	}
	s.Makespan = makespan
	return s
}

func closesWithin(closed []model.Period, from, to int64) bool {
	return slices.ContainsFunc(closed, func(c model.Period) bool { return c.From < to && from < c.To })
}

// tick returns the end of work that pauses while it is closed.
func tick(closed []model.Period, now, length int64) int64 {
	for ; length > 0; now++ {
		if !closesWithin(closed, now, now+1) {
			length--
		}
	}
	return now
}

func naiveMachine(p *model.Plant, index int, sequence []int) (s timing.Score) {
	m := &p.Machines[index]
	closed := Closed(m.Calendar)
	var now int64
	last := model.Start
	for _, job := range sequence {
		task, setup, needed := p.Jobs[job], m.Setup(last, job), int64(1)
		now = tick(closed, now, setup)
		if task.Unbroken {
			needed = max(m.Durations[job], 1)
		}
		for now < task.Release || closesWithin(closed, now, now+needed) {
			now++
		}
		now = tick(closed, now, m.Durations[job])
		if task.Weight > 0 {
			s.Cost += task.Weight * max(now-task.DueDate, 0)
		}
		s.Cost += p.SetupWeight * setup
		s.Overrun += max(now-task.Deadline, 0)
		s.SetupTime, s.Makespan = s.SetupTime+setup, now
		if p.Forbids(m, last, job) {
			s.Forbidden++
		}
		last = job
	}
	if p.Origins != nil {
		s.Moved = naiveMoved(p, index, sequence)
		s.Cost += p.MoveWeight * s.Moved
	}
	return s
}

func naiveMoved(p *model.Plant, m int, sequence []int) int64 {
	var known, longest int64
	kept := make([]int64, len(sequence))
	for i, job := range sequence {
		if p.Origins[job].Machine != model.New {
			known++
		}
		if p.Origins[job].Machine != m {
			continue
		}
		kept[i] = 1
		for k, earlier := range sequence[:i] {
			if kept[k] > 0 && p.Origins[earlier].Position < p.Origins[job].Position {
				kept[i] = max(kept[i], kept[k]+1)
			}
		}
		longest = max(longest, kept[i])
	}
	return known - longest
}

// EveryPlan calls visit with the naive score of each plan that keeps the pins.
func EveryPlan(p *model.Plant, visit func(timing.Score)) {
	plan := p.Pinned()
	var place func(jobs []int)
	place = func(jobs []int) {
		if len(jobs) == 0 {
			everyStaffing(p, plan, func() {
				if score := NaiveScore(p, plan); score != timing.Worst {
					visit(score)
				}
			})
			return
		}
		for m, before := range plan[:len(p.Machines)] {
			for at := len(p.Machines[m].Pinned); at <= len(before) &&
				p.Machines[m].Durations[jobs[0]] != model.Ineligible; at++ {
				plan[m] = slices.Insert(slices.Clone(before), at, jobs[0])
				place(jobs[1:])
			}
			plan[m] = before
		}
	}
	place(p.Missing(plan))
}

// BestScore tries every plan.
func BestScore(p *model.Plant) timing.Score {
	best := timing.Worst
	EveryPlan(p, func(s timing.Score) {
		if s.Less(best) {
			best = s
		}
	})
	return best
}

// PlantOf is the paper's problem as a plant.
func PlantOf(p *model.Problem) *model.Plant {
	machine := model.Machine{Changeovers: p.Changeovers, Calendar: model.NewCalendar(nil)}
	plant := &model.Plant{Families: p.Families}
	for _, job := range p.Jobs {
		plant.Jobs = append(plant.Jobs, model.Task{DueDate: job.DueDate, Weight: job.Weight, Deadline: model.Never})
		machine.Durations = append(machine.Durations, job.ProcessingTime)
	}
	plant.Machines = []model.Machine{machine}
	return plant
}
