package lagrange

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// relaxation lets each machine take any path through (job, end time), which may
// skip and repeat jobs (Tanaka and Araki, 2013). It numbers the free jobs by due date.
type relaxation struct {
	plant *model.Plant
	jobs  []int
	// keepsRules bars forbidden changes and overruns, once a plan is known that has none.
	keepsRules bool
	pinnedCost int64
	scale      scale

	// tick is the open time between two indexes.
	tick int64
	// slips is the most steps of a plan that take less than a tick. The grid gives
	// each a whole one, and charges every job as if it ended that many ticks sooner.
	slips int
	// exact is set if indexes are true times.
	exact bool
	// endless is set if a plan may run past the horizon.
	endless bool

	graphs []*graph
	starts []start
	// highest is each job's highest price: one at which a visit past the horizon gains nothing.
	highest []int32
}

// start is a machine after its pinned jobs.
type start struct {
	timing.Progress
	machine *model.Machine
	graph   int
	first   []arc
}

// sketch chooses the grid from a good plan. It returns nil if no useful one is small enough.
func sketch(plant *model.Plant, plan model.Plan) *relaxation {
	r := &relaxation{plant: plant, jobs: plant.Missing(plant.Pinned())}
	if len(r.jobs) == 0 || len(r.jobs) > mostJobs {
		return nil
	}
	slices.SortStableFunc(r.jobs, func(a, b int) int { return cmp.Compare(plant.Jobs[a].DueDate, plant.Jobs[b].DueDate) })
	var pinned timing.Score
	for m := range plant.Machines {
		pinned = pinned.Plus(r.addMachine(&plant.Machines[m]))
	}
	score := timing.Evaluate(plant, plan)
	r.keepsRules, r.pinnedCost = score.CompareRules(pinned) == 0, pinned.Cost
	if !r.chooseGrid(plan) {
		return nil
	}
	r.scale = newScale(r.costUnit(), timing.Objective(plant, score)-pinned.Cost)
	return r
}

func (r *relaxation) addMachine(machine *model.Machine) (pinned timing.Score) {
	at := slices.IndexFunc(r.graphs, func(g *graph) bool { return machine.Alike(g.machine) })
	if at < 0 {
		at = len(r.graphs)
		r.graphs = append(r.graphs, &graph{relaxation: r, machine: machine})
	}
	progress := timing.Run(r.plant, machine, machine.Pinned)
	pinned, progress.Score = progress.Score, timing.Score{}
	r.starts = append(r.starts, start{Progress: progress, machine: machine, graph: at})
	return pinned
}

// eachStep visits every setup that a plan can have before a free job, which it gives by number.
func (r *relaxation) eachStep(visit func(machine *model.Machine, from, to int)) {
	for to, job := range r.jobs {
		for _, own := range r.starts {
			if own.machine.Durations[job] != model.Ineligible {
				visit(own.machine, own.Last, to)
			}
		}
		for _, g := range r.graphs {
			for _, from := range r.jobs {
				if from != job && g.runs(job) && g.runs(from) {
					visit(g.machine, from, to)
				}
			}
		}
	}
}

// timeUnit divides every time at which a job can end.
func (r *relaxation) timeUnit() (unit int64) {
	r.eachStep(func(machine *model.Machine, from, to int) {
		job := r.jobs[to]
		unit = model.GCD(model.GCD(unit, machine.ListedSetup(from, job)), machine.Durations[job])
	})
	for _, own := range r.starts {
		calendar := own.machine.Calendar
		unit = model.GCD(unit, own.Clock.Open)
		for period, closes := range calendar.Closes[:len(calendar.Closes)-1] {
			unit = model.GCD(model.GCD(unit, closes), calendar.Offsets[period+1])
		}
		for _, job := range r.jobs {
			unit = model.GCD(unit, calendar.OpenTime(r.plant.Jobs[job].Release))
		}
	}
	return max(unit, 1)
}

func (r *relaxation) costUnit() int64 {
	time := r.timeUnit()
	unit := model.SaturatingMul(r.plant.SetupWeight, time)
	for _, job := range r.jobs {
		task := &r.plant.Jobs[job]
		unit = model.GCD(unit, model.SaturatingMul(task.Weight, model.GCD(time, max(task.DueDate, -task.DueDate))))
		if unit < 0 || unit == model.Never {
			return 1
		}
	}
	return max(unit, 1)
}

func (r *relaxation) chooseGrid(plan model.Plan) bool {
	n := len(r.jobs)
	if n*n*n*len(r.graphs)/len(r.starts) > MostArcs/FewestTicks {
		return false
	}
	shortest, longest := slices.Repeat([]int64{model.Never}, n), make([]int64, n)
	r.eachStep(func(machine *model.Machine, from, to int) {
		step := machine.ListedSetup(from, r.jobs[to]) + machine.Durations[r.jobs[to]]
		longest[to] = max(longest[to], step)
		if from != model.Start {
			shortest[to] = min(shortest[to], step)
		}
	})
	spans := r.spans(plan, model.Sum(longest))
	total, unit := model.Sum(spans), r.timeUnit()
	room := int64(min(MostArcs/(n*n), MostStates/n))
	perMachine := int64(max(n*len(r.graphs)/len(r.starts), 1))
	r.tick = unit
	if total/unit > min(room, perMachine*MostTicks) {
		r.tick = total/min(room, perMachine*CoarseTicks) + 1
	}
	for _, step := range shortest {
		if step < r.tick {
			r.slips++
		}
	}
	r.exact = r.tick == unit && r.slips == 0
	for i, g := range r.graphs {
		g.horizon = (int(spans[i]/r.tick) + r.slips + blockSize) / blockSize * blockSize
	}
	return total < model.Never/4
}

// spans gives each graph the open time that it covers: a little more than the plan takes.
func (r *relaxation) spans(plan model.Plan, longest int64) (spans []int64) {
	var end int64
	for m, own := range r.starts {
		end = max(end, own.machine.Calendar.Elapsed(timing.Run(r.plant, own.machine, plan[m]).Clock))
	}
	for _, g := range r.graphs {
		open := g.machine.Calendar.OpenTime(end)
		spans = append(spans, model.SaturatingAdd(open, open/HorizonMargin))
	}
	waits := slices.ContainsFunc(r.jobs, func(job int) bool { return r.graphs[0].waitsFor(job) })
	latest := model.SaturatingAdd(r.starts[0].Clock.Open, longest)
	// Where setups cost, a price that is capped at the horizon would say little.
	r.endless = len(r.starts) > 1 || waits || latest > spans[0] && r.plant.SetupWeight == 0
	if !r.endless {
		spans[0] = latest
	}
	return spans
}

// arcs is the number that a pass follows before any is ruled out.
func (r *relaxation) arcs() (count int) {
	for _, g := range r.graphs {
		count += g.horizon * len(r.jobs) * len(r.jobs)
	}
	return count
}

// build reports false if the run ends meanwhile.
func (r *relaxation) build(t *pool.Thread) bool {
	r.highest = slices.Repeat([]int32{topPrice}, len(r.jobs))
	for index, g := range r.graphs {
		for m := range r.starts {
			if r.starts[m].graph == index {
				g.starts = append(g.starts, &r.starts[m])
			}
		}
		if !g.build(t) {
			return false
		}
	}
	return true
}

// pricesOf gives each job what a plan would save without it.
func (r *relaxation) pricesOf(plan model.Plan) []float64 {
	prices := make([]float64, len(r.jobs))
	for m, own := range r.starts {
		sequence := plan[m][len(own.machine.Pinned):]
		progress := []timing.Progress{own.Progress}
		for at, job := range sequence {
			progress = append(progress, timing.Append(r.plant, own.machine, progress[at], job))
		}
		var tardyWeight int64
		for at, job := range slices.Backward(sequence) {
			before, after, task := progress[at], progress[at+1], &r.plant.Jobs[job]
			step := after.Score.SetupTime - before.Score.SetupTime + own.machine.Durations[job]
			saving := model.SaturatingAdd(after.Score.Cost-before.Score.Cost, model.SaturatingMul(step, tardyWeight))
			number := slices.Index(r.jobs, job)
			prices[number] = float64(min(r.scale.value(saving), r.highest[number]))
			if own.machine.Calendar.Elapsed(after.Clock) > task.DueDate {
				tardyWeight += task.Weight
			}
			if after.Clock.Open > before.Clock.Open+step {
				tardyWeight = 0
			}
		}
	}
	return prices
}
