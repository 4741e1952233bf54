// Package ptm is Bożejko and Wodecki's algorithm as they published it: every
// member is drawn at random around the fixed jobs, and descends by inserts.
package ptm

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/special/descent"
)

// Supports every shop, since members on a plant or in a shop descend by the moves of their trainers.
const Supports = model.ShopFeatures

// Terrain makes members, on one machine or on a plant.
type Terrain interface {
	// Descend draws a member around the fixed jobs, or starts from the best plan if
	// rng is nil. It offers the local minimum, and returns the job in each of its slots.
	Descend(t *pool.Thread, fixed *engine.FixedSet, rng *random.Stream, from engine.Rank) []int32
}

// Trainer is the paper's three steps.
type Trainer struct {
	settings  engine.Settings
	terrain   Terrain
	fixed     *engine.FixedSets
	members   [][]int32
	warm      bool
	iteration int
}

// New makes the first member the best plan so far if warm is set.
func New(settings engine.Settings, terrain Terrain, fixed *engine.FixedSets, warm bool) *Trainer {
	members := make([][]int32, settings.Islands*settings.PopulationSize)
	return &Trainer{settings: settings, terrain: terrain, fixed: fixed, members: members, warm: warm}
}

// NewPopulation has the same members in every iteration.
func (p *Trainer) NewPopulation(iteration int) int {
	p.iteration = iteration
	return len(p.members)
}

// LocalOpt draws a member and takes it to a local minimum.
func (p *Trainer) LocalOpt(t *pool.Thread, task int) {
	rng := new(random.New(p.settings.Seed, p.iteration, task))
	if p.iteration == 0 && task == 0 && p.warm {
		rng = nil
	}
	fixed := p.fixed.Of(task / p.settings.PopulationSize)
	p.members[task] = p.terrain.Descend(t, fixed, rng, engine.Rank{Iteration: p.iteration, Task: task})
}

// Survive keeps nothing: in the paper only the fixed set outlives an iteration.
func (p *Trainer) Survive(*pool.Thread, int) {}

// FixSet lets all members vote.
func (p *Trainer) FixSet() {
	p.fixed.Update(slices.Collect(slices.Chunk(p.members, p.settings.PopulationSize)))
}

// Export gives the position counts, which are all that the paper's processors exchange.
func (p *Trainer) Export(parcel *engine.Parcel) { p.fixed.Export(parcel) }

// Import takes another share's counts.
func (p *Trainer) Import(parcel engine.Parcel) { p.fixed.Import(parcel) }

// OneMachine is the paper's terrain, whose slots are positions.
type OneMachine struct{ *descent.Workspace }

// Descend takes the best of all inserts until none gains.
func (g OneMachine) Descend(t *pool.Thread, fixed *engine.FixedSet, rng *random.Stream, from engine.Rank) []int32 {
	drawn := engine.Identity(g.Window.Size)
	if rng != nil {
		random.Shuffle(rng, drawn)
	}
	member := descent.Member{Permutation: make([]int32, len(drawn))}
	fixed.Impose(member.Permutation, drawn)
	d := g.Descender(t)
	d.Load(member.Permutation)
	d.DescendByInserts(t)
	g.Keep(t, &member)
	g.Offer(&member, from)
	return member.Permutation
}
