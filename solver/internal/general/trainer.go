// Package general is the trainer for any plant whose machines are not linked.
//
// It works in cycles that grow. A cycle first anneals its founders, each on its own, by the moves and the ruin and
// recreate of package lanes. It then breeds them: a child takes a region of the chart from its father, and the rest
// from its mother, and is annealed briefly where its arcs are loose. An arc is loose unless it is in the fixed set,
// which holds those that most parents have.
//
// The population is as large as the cycle can pay for. In the shortest cycles and on the largest plants that is
// one plan for each island, or one for all.
package general

import (
	"math"
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Supports every feature that leaves the machines unlinked.
const Supports = model.PlantFeatures

// Trainer is ptm-plus for any plant.
type Trainer struct {
	settings  engine.Settings
	layout    *lanes.Layout
	best      *engine.Incumbent
	fixed     *engine.FixedSets
	cycle     meta.Cycle
	iteration int
	// hot is the scale of all temperatures.
	hot float64
	// refines keeps the walkers close to the best plan.
	refines bool
	// leader is the best plan at the iteration's start, so that timing changes nothing.
	leader      model.Plan
	leaderScore timing.Score

	// members is the number of this iteration's, less the untangler.
	members   int
	untangler *chain
	walkers   []*walker
	// size is that of a population in this cycle, or 0 if it only cools. populations is empty until they are founded.
	size        int
	populations []*population
	benches     []*bench // by thread

	// shared is the plan that the islands work on together, or nil.
	shared model.Plan
	// machines are those of the shared plan that this share of the run works on.
	machines []int32
	// divided is set once the run's shares have divided the plan. They then cool by the clock.
	divided bool
}

// New starts from the best plan. Set refines if another trainer has made that better than this one could.
func New(
	t *pool.Thread,
	settings engine.Settings,
	layout *lanes.Layout,
	best *engine.Incumbent,
	refines bool,
) *Trainer {
	plant := layout.Plant
	a := &Trainer{settings: settings, layout: layout, best: best, refines: refines, benches: make([]*bench, t.Peers())}
	longest := float64(LongestCycle)
	if layout.MeanSetup == 0 {
		longest = PlainLongestCycle
	}
	a.cycle = meta.NewCycle(settings, len(plant.Jobs), longest)
	a.machines = engine.Identity(len(plant.Machines))
	a.keepWalkers(settings.Islands)
	a.calibrate(t)
	return a
}

func (a *Trainer) keepWalkers(count int) {
	for len(a.walkers) < count {
		a.walkers = append(a.walkers, &walker{chain: newChain(a.layout), rules: ruleWeights{1, 1}})
	}
	a.walkers = a.walkers[:count]
}

// NewPopulation takes the cycle further, or starts the next.
func (a *Trainer) NewPopulation(iteration int) int {
	a.iteration, a.leader, a.leaderScore = iteration, a.best.Plan(), a.best.Score()
	if a.divided {
		a.cycle.FollowClock()
	} else if a.cycle.Advance(iteration, time.Now()) {
		a.startCycle()
	}

	if a.shared != nil {
		a.divideMachines()
	}
	if a.size > 0 && a.populations == nil && a.cycle.Progress(0) >= Founding {
		a.found(a.size)
	}

	a.members = len(a.walkers)
	for _, home := range a.populations {
		a.members = a.settings.Islands * Children
		home.MakeRoom(a.members / len(a.populations))
	}
	if a.untangles() {
		return a.members + 1
	}
	return a.members
}

// startCycle fits the population to the cycle's work.
func (a *Trainer) startCycle() {
	plant, count := a.layout.Plant, a.settings.Islands
	if a.settings.Cooperative {
		count = 1
	}
	moves := a.cycle.Iterations() * float64(a.settings.Islands/count*meta.TurnMoves)
	breadth := Breadth
	if a.layout.MeanSetup == 0 {
		breadth = PlainBreadth
	}
	size := int(min(breadth*math.Sqrt(moves)/float64(len(plant.Jobs)), float64(a.settings.PopulationSize)))

	a.size, a.populations, a.shared = 0, nil, nil
	a.keepWalkers(a.settings.Islands)
	switch {
	case size >= min(FewestMembers, a.settings.PopulationSize):
		a.size = max(size, a.settings.Islands/count)
		a.keepWalkers(a.size * count)
		a.fixed = engine.NewFixedSets(
			engine.OwnNumbers(len(plant.Jobs)+len(plant.Machines)),
			a.settings,
			func() bool { return false },
		)
	case a.divides():
		a.shared = a.leader.Clone()
	}

	for i, own := range a.walkers {
		a.reheat(own, i)
	}
}

// LocalOpt makes one child, or cools one walker.
func (a *Trainer) LocalOpt(t *pool.Thread, task int) {
	rng := random.New(a.settings.Seed, a.iteration, task)
	var plan model.Plan
	var score timing.Score
	switch count := len(a.populations); {
	case task == a.members:
		c := a.untangle(t, &rng)
		plan, score = c.best, c.bestScore
	case count > 0:
		child := a.breed(t, &rng, task%count, task/count)
		plan, score = child.plan, child.score
	default:
		own := a.walkers[task]
		a.cool(t, &rng, own)
		plan, score = own.best, own.bestScore
	}

	t.Descents.Add(1)
	if a.best.Wants(score) {
		a.best.Offer(plan, engine.Rank{Iteration: a.iteration, Task: task})
	}
}

// FixSet lets the parents vote. Of a shared plan the fixed part is the other islands' machines, which it joins.
func (a *Trainer) FixSet() {
	switch {
	case a.populations != nil:
		a.vote()
	case a.shared != nil:
		a.joinMachines()
	}
}
