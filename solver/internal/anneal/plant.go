package anneal

import (
	"slices"
	"time"

	"github.com/parptm/parptm/solver/internal/descent"
	"github.com/parptm/parptm/solver/internal/island"
	"github.com/parptm/parptm/solver/internal/lanes"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/tuning"
)

// Plant is ptm-plus for plants. An island is one plan, which is heated and
// cooled in cycles. Cooperative islands start each cycle from the best plan of
// all; on a large plant they share one plan, and each has some of its machines
// as its fixed set.
type Plant struct {
	settings     island.Settings
	layout       *lanes.Layout
	best         *island.Incumbent
	islands      []plantIsland
	cycle        cycle
	iteration    int
	hot, cooling float64
	// shared is the plan that the islands work on together, or nil.
	shared model.Plan
	// machines are those of the shared plan that this share of the run works on.
	machines []int32
	// divided is set once the run's shares have divided the plan. They then cool by the clock.
	divided bool
}

type plantIsland struct {
	*chain
	open []bool
	// heat and cooling are the first and the last temperature of this cycle, as multiples of hot.
	heat, cooling float64
	// forbidden and overrun multiply the weights of the two kinds of broken rule.
	forbidden, overrun float64
}

// NewPlant starts from the best plan.
func NewPlant(t *pool.Thread, settings island.Settings, layout *lanes.Layout, best *island.Incumbent) *Plant {
	plant := layout.Plant
	a := &Plant{settings: settings, layout: layout, best: best, islands: make([]plantIsland, settings.Islands)}
	movesPerPair := float64(tuning.LongestCycle)
	if layout.MeanSetup == 0 {
		movesPerPair = tuning.PlainLongestCycle
	}
	a.cycle = newCycle(settings, len(plant.Jobs), movesPerPair)
	for i := range a.islands {
		a.islands[i].chain = newChain(layout)
	}
	a.calibrate(t)
	roomy := len(plant.Machines) >= tuning.MachinesPerShare*settings.Islands && len(plant.Jobs) >= tuning.ShareFrom
	if settings.Cooperative && settings.Islands > 1 && roomy {
		a.shared = best.Plan().Clone()
	}
	a.machines = descent.Identity(len(plant.Machines))
	return a
}

// calibrate finds the scale of the losses near a local minimum.
func (a *Plant) calibrate(t *pool.Thread) {
	c, rng := a.islands[0].chain, random.New(a.settings.Seed, -1, 0)
	c.start(a.best.Plan(), nil)
	c.Weights = lanes.Strict
	c.walk(t, &rng, 0, tuning.TurnMoves/2)
	a.best.Offer(c.best, island.Rank{Iteration: -1})
	c.Weights = lanes.Weights{Cost: 1}
	share, cooling := tuning.HotShare, tuning.Cooling
	if a.layout.MeanSetup == 0 {
		share, cooling = tuning.PlainHotShare, tuning.PlainCooling
	}
	a.hot, a.cooling = c.typicalLoss(t, &rng, share), cooling
	if a.hot == 0 {
		a.hot = max(a.layout.MeanDuration+a.layout.MeanSetup, 1)
	}
}

// NewPopulation cools the islands, or heats them for a new cycle.
func (a *Plant) NewPopulation(iteration int) int {
	a.iteration = iteration
	if a.divided {
		a.cycle.followClock()
	} else if a.cycle.advance(iteration, time.Now()) {
		a.reheat()
	}
	if a.shared != nil {
		a.divideMachines()
	}
	return len(a.islands)
}

func (a *Plant) reheat() {
	if a.shared != nil {
		a.shared = a.best.Plan().Clone()
	}
	for i := range a.islands {
		own := &a.islands[i]
		own.forbidden, own.overrun, own.heat, own.cooling = 1, 1, 1, a.cooling
		if a.cycle.repeats() && a.shared == nil {
			rng := random.New(a.settings.Seed, a.iteration, -2-i)
			own.heat = power(tuning.MostHeat, rng.Fraction())
			if a.layout.MeanSetup == 0 {
				own.heat *= power(1.0/tuning.PlainChill, rng.Fraction())
				own.cooling *= power(1.0/tuning.PlainChill, rng.Fraction())
			}
		}
		plan := own.best
		if a.settings.Cooperative || a.iteration == 0 {
			plan = a.best.Plan()
		}
		own.start(plan, nil)
	}
}

func (a *Plant) divideMachines() {
	rng := random.New(a.settings.Seed, a.iteration, -1)
	machines := slices.Clone(a.machines)
	random.Shuffle(&rng, machines)
	for i := range a.islands {
		a.islands[i].open = make([]bool, len(a.shared))
	}
	for turn, m := range machines {
		a.islands[turn%len(a.islands)].open[m] = true
	}
}

// LocalOpt walks one island's plan at the cycle's temperature.
func (a *Plant) LocalOpt(t *pool.Thread, task int) {
	own, rng := &a.islands[task], random.New(a.settings.Seed, a.iteration, task)
	if a.shared != nil {
		own.start(a.shared, own.open)
	}
	const stages = 8
	var temperature float64
	for stage := range stages {
		progress := a.cycle.progress(float64(stage+1) / stages)
		// The last tenth is a quench, down to no heat at all.
		temperature = a.hot * own.heat * power(own.cooling/own.heat, progress) * min(10*(1-progress), 1)
		a.weigh(own, temperature)
		own.walk(t, &rng, temperature, tuning.TurnMoves/stages)
	}
	for a.settings.Overtime(t) {
		own.walk(t, &rng, temperature, tuning.TurnMoves/stages/stages)
	}
	t.Descents.Add(1)
	if a.best.Wants(own.bestScore) {
		a.best.Offer(own.best, island.Rank{Iteration: a.iteration, Task: task})
	}
}

// weigh raises the weight of a rule while it is broken, and lowers it again once it is kept.
func (a *Plant) weigh(own *plantIsland, temperature float64) {
	adapt := func(factor float64, broken bool) float64 {
		if broken {
			return min(factor*tuning.RuleGrowth, 1e12)
		}
		return max(factor/tuning.RuleGrowth, 1)
	}
	score := own.Score()
	own.forbidden = adapt(own.forbidden, score.Forbidden > 0)
	own.overrun = adapt(own.overrun, score.Overrun > 0)
	step := max(a.layout.MeanDuration+a.layout.MeanSetup, 1)
	own.Weights = lanes.Weights{
		Forbidden: tuning.RuleWeight * a.hot * own.forbidden * own.overrun,
		Overrun:   tuning.RuleWeight * a.hot / step * own.overrun,
		Cost:      1,
		SetupTime: tuning.SetupPull * temperature / max(a.layout.MeanSetup, 1) * (1 - a.cycle.progress(1)),
	}
}

// Survive keeps every island's plan.
func (a *Plant) Survive(*pool.Thread, int) {}

// FixSet joins the machines of a shared plan.
func (a *Plant) FixSet() {
	if a.shared == nil {
		return
	}
	var room model.Plan
	for _, own := range a.islands {
		room = own.CopyPlan(room)
		for m, open := range own.open {
			if open {
				a.shared[m] = append(a.shared[m][:0], room[m]...)
			}
		}
	}
	a.best.Offer(a.shared, island.Rank{Iteration: a.iteration, Task: len(a.islands)})
}

// MostParts leaves each island of each part its machines.
func (a *Plant) MostParts() int {
	plant := a.layout.Plant
	return min(len(plant.Machines)/(tuning.MachinesPerShare*a.settings.Islands), len(plant.Jobs)/tuning.SmallestPlantPart)
}

// Current is the shared plan, or else the best one.
func (a *Plant) Current() (model.Plan, []island.Stretch) {
	plan := a.shared
	if plan == nil {
		plan = a.best.Plan()
	}
	var stretches []island.Stretch
	for _, m := range a.machines {
		stretches = append(stretches, island.Stretch{Machine: int(m), Jobs: plan[m]})
	}
	return plan, stretches
}

// Take deals the machines out anew in each round, so that any two meet.
func (a *Plant) Take(plan model.Plan, part island.Part) {
	rng, machines := random.New(0, part.Round, -1), descent.Identity(len(plan))
	random.Shuffle(&rng, machines)
	a.machines = machines[part.Index*len(plan)/part.Count : (part.Index+1)*len(plan)/part.Count]
	a.shared, a.divided = plan, true
	for i := range a.islands {
		a.islands[i].heat, a.islands[i].cooling = 1, a.cooling
	}
}
