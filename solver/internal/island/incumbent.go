package island

import (
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/parptm/parptm/solver/internal/model"
)

// Rank orders tasks as one thread would take them. Of two equal plans the one
// of lower rank is kept, whichever came first.
type Rank struct{ Iteration, Task int }

func (a Rank) before(b Rank) bool {
	return a.Iteration < b.Iteration || a.Iteration == b.Iteration && a.Task < b.Task
}

// Incumbent is the best plan so far. Any thread may offer it another.
type Incumbent struct {
	problem *model.Problem
	goal    int64
	onGain  func(plan []int, cost int64)
	cost    atomic.Int64

	mutex sync.Mutex
	plan  []int
	rank  Rank
}

// NewIncumbent calls onGain with each cheaper plan, one call at a time. The run ends at goal.
func NewIncumbent(problem *model.Problem, goal int64, onGain func(plan []int, cost int64)) *Incumbent {
	b := &Incumbent{problem: problem, goal: goal, onGain: onGain}
	b.cost.Store(math.MaxInt64)
	return b
}

// Cost is the best plan's.
func (b *Incumbent) Cost() int64 { return b.cost.Load() }

// Plan must not be changed.
func (b *Incumbent) Plan() []int {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.plan
}

// Wants reports whether Offer might keep a plan of this cost.
func (b *Incumbent) Wants(cost int64) bool { return cost <= max(b.Cost(), b.goal) }

// Offer keeps a copy of plan if it is the best so far.
func (b *Incumbent) Offer(plan []int, from Rank) {
	cost := b.problem.Cost(plan)
	b.mutex.Lock()
	defer b.mutex.Unlock()
	best := b.Cost()
	// Within one iteration all plans that reach the goal count as equal, since
	// which of the later ones get made is a matter of timing.
	tied := cost == best || max(cost, best) <= b.goal && from.Iteration == b.rank.Iteration && from.Iteration >= 0
	if tied && !from.before(b.rank) || !tied && cost > best {
		return
	}
	b.plan, b.rank = slices.Clone(plan), from
	b.cost.Store(cost)
	if cost < best {
		b.onGain(b.plan, cost)
	}
}
