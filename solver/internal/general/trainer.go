package general

import (
	"slices"
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
)

// Trainer is ptm-plus for plants. An island is one plan, which is heated and
// cooled in cycles. Cooperative islands start each cycle from the best plan of
// all; on a large plant they share one plan, and each has some of its machines
// as its fixed set.
type Trainer struct {
	settings     engine.Settings
	layout       *lanes.Layout
	best         *engine.Incumbent
	islands      []plantIsland
	cycle        meta.Cycle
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

// New starts from the best plan.
func New(t *pool.Thread, settings engine.Settings, layout *lanes.Layout, best *engine.Incumbent) *Trainer {
	plant := layout.Plant
	a := &Trainer{settings: settings, layout: layout, best: best, islands: make([]plantIsland, settings.Islands)}
	movesPerPair := float64(LongestCycle)
	if layout.MeanSetup == 0 {
		movesPerPair = PlainLongestCycle
	}
	a.cycle = meta.NewCycle(settings, len(plant.Jobs), movesPerPair)
	for i := range a.islands {
		a.islands[i].chain = newChain(layout)
	}
	a.calibrate(t)
	roomy := len(plant.Machines) >= MachinesPerShare*settings.Islands && len(plant.Jobs) >= ShareFrom
	if settings.Cooperative && settings.Islands > 1 && roomy {
		a.shared = best.Plan().Clone()
	}
	a.machines = engine.Identity(len(plant.Machines))
	return a
}

// calibrate finds the scale of the losses near a local minimum.
func (a *Trainer) calibrate(t *pool.Thread) {
	c, rng := a.islands[0].chain, random.New(a.settings.Seed, -1, 0)
	c.start(a.best.Plan(), nil)
	c.Weights = lanes.Strict
	c.walk(t, &rng, 0, meta.TurnMoves/2)
	a.best.Offer(c.best, engine.Rank{Iteration: -1})
	c.Weights = lanes.Weights{Cost: 1}
	share, cooling := HotShare, Cooling
	if a.layout.MeanSetup == 0 {
		share, cooling = PlainHotShare, PlainCooling
	}
	a.hot, a.cooling = c.typicalLoss(t, &rng, share), cooling
	if a.hot == 0 {
		a.hot = max(a.layout.MeanDuration+a.layout.MeanSetup, 1)
	}
}

// NewPopulation cools the islands, or heats them for a new cycle.
func (a *Trainer) NewPopulation(iteration int) int {
	a.iteration = iteration
	if a.divided {
		a.cycle.FollowClock()
	} else if a.cycle.Advance(iteration, time.Now()) {
		a.reheat()
	}
	if a.shared != nil {
		a.divideMachines()
	}
	return len(a.islands)
}

func (a *Trainer) reheat() {
	if a.shared != nil {
		a.shared = a.best.Plan().Clone()
	}
	for i := range a.islands {
		own := &a.islands[i]
		own.forbidden, own.overrun, own.heat, own.cooling = 1, 1, 1, a.cooling
		if a.cycle.Repeats() && a.shared == nil {
			rng := random.New(a.settings.Seed, a.iteration, -2-i)
			own.heat = meta.Power(MostHeat, rng.Fraction())
			if a.layout.MeanSetup == 0 {
				own.heat *= meta.Power(1.0/PlainChill, rng.Fraction())
				own.cooling *= meta.Power(1.0/PlainChill, rng.Fraction())
			}
		}
		plan := own.best
		if a.settings.Cooperative || a.iteration == 0 {
			plan = a.best.Plan()
		}
		own.start(plan, nil)
	}
}

func (a *Trainer) divideMachines() {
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
func (a *Trainer) LocalOpt(t *pool.Thread, task int) {
	own, rng := &a.islands[task], random.New(a.settings.Seed, a.iteration, task)
	if a.shared != nil {
		own.start(a.shared, own.open)
	}
	const stages = 8
	var temperature float64
	for stage := range stages {
		progress := a.cycle.Progress(float64(stage+1) / stages)
		// The last tenth is a quench, down to no heat at all.
		temperature = a.hot * own.heat * meta.Power(own.cooling/own.heat, progress) * min(10*(1-progress), 1)
		a.weigh(own, temperature)
		own.walk(t, &rng, temperature, meta.TurnMoves/stages)
	}
	for a.settings.Overtime(t) {
		own.walk(t, &rng, temperature, meta.TurnMoves/stages/stages)
	}
	t.Descents.Add(1)
	if a.best.Wants(own.bestScore) {
		a.best.Offer(own.best, engine.Rank{Iteration: a.iteration, Task: task})
	}
}

// weigh raises the weight of a rule while it is broken, and lowers it again once it is kept.
func (a *Trainer) weigh(own *plantIsland, temperature float64) {
	adapt := func(factor float64, broken bool) float64 {
		if broken {
			return min(factor*RuleGrowth, 1e12)
		}
		return max(factor/RuleGrowth, 1)
	}
	score := own.Score()
	own.forbidden = adapt(own.forbidden, score.Forbidden > 0)
	own.overrun = adapt(own.overrun, score.Overrun > 0)
	step := max(a.layout.MeanDuration+a.layout.MeanSetup, 1)
	own.Weights = lanes.Weights{
		Forbidden: RuleWeight * a.hot * own.forbidden * own.overrun,
		Overrun:   RuleWeight * a.hot / step * own.overrun,
		Cost:      1,
		SetupTime: SetupPull * temperature / max(a.layout.MeanSetup, 1) * (1 - a.cycle.Progress(1)),
	}
}

// Survive keeps every island's plan.
func (a *Trainer) Survive(*pool.Thread, int) {}

// FixSet joins the machines of a shared plan.
func (a *Trainer) FixSet() {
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
	a.best.Offer(a.shared, engine.Rank{Iteration: a.iteration, Task: len(a.islands)})
}

// MostParts leaves each island of each part its machines.
func (a *Trainer) MostParts() int {
	plant := a.layout.Plant
	return min(len(plant.Machines)/(MachinesPerShare*a.settings.Islands), len(plant.Jobs)/SmallestPlantPart)
}

// Current is the shared plan, or else the best one.
func (a *Trainer) Current() (model.Plan, []engine.Stretch) {
	plan := a.shared
	if plan == nil {
		plan = a.best.Plan()
	}
	var stretches []engine.Stretch
	for _, m := range a.machines {
		stretches = append(stretches, engine.Stretch{Machine: int(m), Jobs: plan[m]})
	}
	return plan, stretches
}

// Take deals the machines out anew in each round, so that any two meet.
func (a *Trainer) Take(plan model.Plan, part engine.Part) {
	rng, machines := random.New(0, part.Round, -1), engine.Identity(len(plan))
	random.Shuffle(&rng, machines)
	a.machines = machines[part.Index*len(plan)/part.Count : (part.Index+1)*len(plan)/part.Count]
	a.shared, a.divided = plan, true
	for i := range a.islands {
		a.islands[i].heat, a.islands[i].cooling = 1, a.cooling
	}
}
