package general

import (
	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
)

// Polisher lowers the best plan's setup time, and then its number of moved
// jobs, without raising its cost.
type Polisher struct {
	settings engine.Settings
	layout   *lanes.Layout
	best     *engine.Incumbent
	// home is the initial plan with the new jobs placed, or nil.
	home   model.Plan
	chains []*chain
	cycles int
}

// NewPolisher takes the initial plan with the new jobs placed, if there is one.
func NewPolisher(settings engine.Settings, layout *lanes.Layout, best *engine.Incumbent, home model.Plan) *Polisher {
	return &Polisher{settings: settings, layout: layout, best: best, home: home, chains: make([]*chain, settings.Islands)}
}

// Finish polishes in growing cycles until several in a row gain nothing.
func (p *Polisher) Finish(group *pool.Group) {
	jobs := len(p.layout.Plant.Jobs)
	moves := jobs * PolishMoves
	longest := max(min(jobs*jobs*LongestCycle/2, LongestPolish), moves)
	for idle := 0; idle < PolishPatience && !group.Over(); {
		before := p.best.Score()
		if !p.Cycle(group, moves) {
			return
		}
		if p.best.Score() != before {
			idle = 0
		} else if moves >= longest/2 {
			idle++
		}
		moves = min(2*moves, longest)
	}
}

// Cycle anneals the best plan once on each island. It returns false if there is nothing to gain.
func (p *Polisher) Cycle(group *pool.Group, moves int) bool {
	plan, score := p.best.Plan(), p.best.Score()
	if score.SetupTime == 0 && score.Moved == 0 {
		return false
	}
	p.cycles++
	group.Each(len(p.chains), func(t *pool.Thread, task int) {
		if p.chains[task] == nil {
			p.chains[task] = newChain(p.layout)
		}
		c, rng := p.chains[task], random.New(p.settings.Seed, -1-p.cycles, task)
		c.start(plan, nil)
		if score.SetupTime > 0 {
			p.shortenSetups(t, c, &rng, moves, (p.cycles+task)%2 == 0)
		}
		if c.bestScore.Moved > 0 {
			c.start(c.best, nil)
			p.moveBack(t, c, &rng, moves/2)
		}
		p.best.Offer(c.best, engine.Rank{Iteration: engine.Polishing + p.cycles, Task: task})
	})
	if score.Moved > 0 {
		group.Each(1, func(t *pool.Thread, _ int) { p.leaveHome(t, moves/2) })
	}
	return true
}

const polishStages = 64

// shortenSetups anneals on setup time. A lenient walk may make jobs late on its
// way, at a price that rises until none is.
func (p *Polisher) shortenSetups(t *pool.Thread, c *chain, rng *random.Stream, moves int, lenient bool) {
	const hot, cooling = 0.3, 0.08
	setup, aim := max(p.layout.MeanSetup, 1), c.bestScore
	c.Weights = lanes.Weights{Forbidden: 1e60, Overrun: 1e40, Cost: 1e20, SetupTime: 1}
	if lenient && aim.Cost == 0 {
		c.Weights.Cost = setup / max(c.typicalCost(t, rng), 1)
	}
	for stage := range polishStages {
		temperature := setup * hot * meta.Power(cooling, float64(stage)/polishStages)
		c.Weights.Moved = temperature / 2
		if c.Score().Cost > aim.Cost {
			c.Weights.Cost *= 1.15
		}
		c.walk(t, rng, temperature, moves/polishStages)
	}
}

// typicalCost is the scale of what a move adds to the cost.
func (c *chain) typicalCost(t *pool.Thread, rng *random.Stream) float64 {
	defer func(weights lanes.Weights) { c.Weights = weights }(c.Weights)
	c.Weights = lanes.Weights{Cost: 1}
	return c.typicalLoss(t, rng, HotQuantile)
}

// moveBack anneals on the number of moved jobs.
func (p *Polisher) moveBack(t *pool.Thread, c *chain, rng *random.Stream, moves int) {
	const hot, cooling = 0.5, 0.2
	c.Weights = lanes.Strict
	for stage := range polishStages {
		c.walk(t, rng, hot*meta.Power(cooling, float64(stage)/polishStages), moves/polishStages)
	}
}

// leaveHome comes from the other side: it starts with no job moved, and makes
// each move dear, but cheaper than falling short of the best plan.
func (p *Polisher) leaveHome(t *pool.Thread, moves int) {
	c, rng, aim := p.chains[0], random.New(p.settings.Seed, -1-p.cycles, -1), p.best.Score()
	c.start(p.home, nil)
	cost, setup := 1/max(c.typicalCost(t, &rng), 1), 1/max(p.layout.MeanSetup, 1)
	for range polishStages {
		if c.Score().Cost > aim.Cost {
			cost *= 1.3
		} else if c.Score().SetupTime > aim.SetupTime {
			setup *= 1.2
		}
		c.Weights = lanes.Weights{Forbidden: 1e60, Overrun: 1e40, Cost: cost, SetupTime: setup, Moved: 1}
		c.walk(t, &rng, 0.2, moves/polishStages)
	}
	p.best.Offer(c.best, engine.Rank{Iteration: engine.Polishing + p.cycles, Task: len(p.chains)})
}
