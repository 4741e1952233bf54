package general

import (
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/random"
)

// untangles reports whether this iteration also searches for fewer forbidden changes at any cost. Where most changes
// are forbidden, the way to a plan without any leads through plans that are far too dear for a walker.
// It is tried ever more seldom, since some plants cannot do without them.
func (a *Trainer) untangles() bool {
	return a.leaderScore.Forbidden > 0 && a.iteration%(1+a.iteration/UntanglePatience) == 0
}

func (a *Trainer) untangle(t *pool.Thread, rng *random.Stream) *chain {
	if a.untangler == nil {
		a.untangler = newChain(a.layout)
		a.untangler.start(a.leader, nil)
	}
	c := a.untangler
	// The cost has a weight only because a move is priced against it.
	c.Weights = lanes.Weights{Forbidden: 1, Cost: 1e-30}
	c.walk(t, rng, UntangleHeat, meta.TurnMoves/2)
	return c
}
