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
	best      model.Plan
	bestScore timing.Score
}

func newChain(layout *lanes.Layout) *chain { return &chain{Search: lanes.NewSearch(layout)} }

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
		c.Rough = dice.Below(100) >= ExactShare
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

// typicalLoss is the energy that a share of the losing moves stay below, or 0 if none loses.
func (c *chain) typicalLoss(t *pool.Thread, rng *random.Stream, share float64) float64 {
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
	return found[int(share*float64(len(found)))]
}
