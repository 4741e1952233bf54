package engine

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Rank orders tasks as one thread would take them. Of two equal plans the one
// of lower rank is kept, whichever came first.
type Rank struct{ Iteration, Task int }

// Polishing is after every iteration of the island loop.
const Polishing = math.MaxInt32

func (a Rank) before(b Rank) bool {
	return a.Iteration < b.Iteration || a.Iteration == b.Iteration && a.Task < b.Task
}

// Incumbent is the best plan so far. Any thread may offer it another.
type Incumbent struct {
	plant  *model.Plant
	ends   func(timing.Score) bool
	onGain func(model.Plan, timing.Score)
	best   atomic.Pointer[entry]
	mutex  sync.Mutex
}

type entry struct {
	plan  model.Plan
	score timing.Score
	rank  Rank
}

// NewIncumbent calls onGain with each better plan, one call at a time. ends
// reports whether a score ends the search.
func NewIncumbent(plant *model.Plant, ends func(timing.Score) bool, onGain func(model.Plan, timing.Score)) *Incumbent {
	b := &Incumbent{plant: plant, ends: ends, onGain: onGain}
	b.best.Store(&entry{score: timing.Worst})
	return b
}

// Score is the best plan's.
func (b *Incumbent) Score() timing.Score { return b.best.Load().score }

// Plan must not be changed.
func (b *Incumbent) Plan() model.Plan { return b.best.Load().plan }

// Wants reports whether Offer might keep a plan of this cost and these broken rules.
func (b *Incumbent) Wants(score timing.Score) bool {
	return score.CompareCost(b.Score()) <= 0 || b.ends(score)
}

// Offer keeps a copy of plan if it is the best so far. A method that offers no plan of this plant has a fault,
// which must end the run.
func (b *Incumbent) Offer(plan model.Plan, from Rank) {
	if err := timing.Check(b.plant, plan); err != nil {
		panic(err)
	}
	score := timing.Evaluate(b.plant, plan)
	b.mutex.Lock()
	defer b.mutex.Unlock()
	best := b.best.Load()
	// Within one iteration all plans that end the search count as equal, since
	// which of the later ones get made is a matter of timing.
	racing := from.Iteration == best.rank.Iteration && from.Iteration >= 0 && from.Iteration < Polishing
	tied := score == best.score || racing && b.ends(score) && b.ends(best.score)
	if tied && !from.before(best.rank) || !tied && best.score.Less(score) {
		return
	}
	next := &entry{plan.Clone(), score, from}
	b.best.Store(next)
	if score.Less(best.score) {
		b.onGain(next.plan, score)
	}
}

// Plant is the one whose plans are offered.
func (b *Incumbent) Plant() *model.Plant { return b.plant }
