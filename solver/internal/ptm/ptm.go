// Package ptm is Bożejko and Wodecki's algorithm as they published it: every
// member is drawn at random around the fixed jobs, and descends by inserts.
package ptm

import (
	"github.com/parptm/parptm/solver/internal/descent"
	"github.com/parptm/parptm/solver/internal/island"
	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/random"
)

// Trainer is the paper's three steps.
type Trainer struct {
	settings  island.Settings
	ground    *island.Ground
	fixed     *island.FixedSets
	members   []island.Member
	warm      bool
	iteration int
}

// New makes the first member the best plan so far if warm is set.
func New(settings island.Settings, ground *island.Ground, fixed *island.FixedSets, warm bool) *Trainer {
	members := make([]island.Member, settings.Islands*settings.PopulationSize)
	return &Trainer{settings: settings, ground: ground, fixed: fixed, members: members, warm: warm}
}

// NewPopulation has the same members in every iteration.
func (p *Trainer) NewPopulation(iteration int) int {
	p.iteration = iteration
	return len(p.members)
}

// LocalOpt draws a member and takes the best insert until none gains.
func (p *Trainer) LocalOpt(t *pool.Thread, task int) {
	m, drawn := &p.members[task], descent.Identity(p.ground.Window.Size)
	if m.Order == nil {
		m.Order = make([]int32, len(drawn))
	}
	if fromUsersPlan := p.iteration == 0 && task == 0 && p.warm; !fromUsersPlan {
		rng := random.New(p.settings.Seed, p.iteration, task)
		rng.Shuffle(drawn)
	}
	p.fixed.Of(task/p.settings.PopulationSize).Impose(m.Order, drawn)
	d := p.ground.Descender(t)
	d.Load(m.Order)
	d.DescendByInserts(t)
	p.ground.Keep(t, m)
	p.ground.Offer(m, island.Rank{Iteration: p.iteration, Task: task})
}

// Survive keeps nothing: in the paper only the fixed set outlives an iteration.
func (p *Trainer) Survive(*pool.Thread, int) {}

// FixSet lets all members vote.
func (p *Trainer) FixSet() {
	orders := make([][][]int32, p.settings.Islands)
	for task, m := range p.members {
		at := task / p.settings.PopulationSize
		orders[at] = append(orders[at], m.Order)
	}
	p.fixed.Update(orders)
}
