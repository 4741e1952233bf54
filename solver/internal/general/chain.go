package general

import (
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/timing"
)

// chain is one walk through the plans of a plant.
type chain struct {
	*lanes.Search
	plant     *model.Plant
	best      model.Plan
	bestScore timing.Score
}

func newChain(layout *lanes.Layout) *chain {
	return &chain{Search: lanes.NewSearch(layout), plant: layout.Plant}
}

func (c *chain) start(plan model.Plan, open []bool) {
	c.Load(plan, open)
	c.best, c.bestScore = c.CopyPlan(c.best), c.Score()
}

// walk tries moves by Metropolis's rule. Drawing the loss that it would accept
// first lets a bound rule most moves out.
func (c *chain) walk(t *pool.Thread, rng *random.Stream, temperature float64, moves int) {
	// The best plan is copied only when the walk is about to leave it.
	unsaved := false
	for move := range moves {
		if move%256 == 0 && !t.Proceed() {
			break
		}
		if !c.Draw(rng) {
			continue
		}
		dice := rng.Dice()
		limit := meta.LossOf(&dice, temperature)
		c.Rough = dice.Below(100) >= ExactPercent
		if c.Price(limit) > limit {
			continue
		}
		if unsaved && c.bestScore.Less(c.Priced()) {
			c.best, unsaved = c.CopyPlan(c.best), false
		}
		c.Apply()
		if c.Score().Less(c.bestScore) {
			c.bestScore, unsaved = c.Score(), true
		}
	}
	if unsaved {
		c.best = c.CopyPlan(c.best)
	}
}

// anneal spends the work of so many moves, a part of it on rebuilding.
func (c *chain) anneal(t *pool.Thread, rng *random.Stream, temperature float64, moves int) {
	rebuilding := 0
	if len(c.plant.Jobs) <= RebuildUpTo {
		rebuilding = moves * RebuildPercent / 100
	}
	c.walk(t, rng, temperature, moves-rebuilding)
	c.Rough = true
	for work := 0; work < rebuilding && t.Proceed(); work += RebuildWork * len(c.plant.Jobs) {
		if c.Rebuild(rng, meta.DrawLoss(rng, temperature)) && c.Score().Less(c.bestScore) {
			c.best, c.bestScore = c.CopyPlan(c.best), c.Score()
		}
	}
}

// typicalLoss is the energy that a part of the losing moves stay below, or 0 if none loses.
func (c *chain) typicalLoss(t *pool.Thread, rng *random.Stream, quantile float64) float64 {
	const samples = 2000
	var found []float64
	c.Rough = false
	for sample := 0; sample < samples && t.Proceed(); sample++ {
		if !c.Draw(rng) {
			continue
		}
		if energy := c.Price(math.MaxFloat64); energy > 0 && !math.IsInf(energy, 1) {
			found = append(found, energy)
		}
	}
	if len(found) == 0 {
		return 0
	}
	slices.Sort(found)
	return found[int(quantile*float64(len(found)))]
}

// Repair takes a plan towards the nearest local minimum.
func Repair(t *pool.Thread, layout *lanes.Layout, plan model.Plan) model.Plan {
	c, rng := newChain(layout), random.New(0, -1, 0)
	c.start(plan, nil)
	c.Weights = lanes.Strict
	c.walk(t, &rng, 0, meta.TurnMoves)
	return c.best
}
