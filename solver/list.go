package solver

import (
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/special/parallel"
)

// listing adds the lister's work to each iteration, as its first member.
type listing struct {
	engine.Trainer
	run    *run
	lister *parallel.Search
	// guide is the best plan at the iteration's start, so that timing changes nothing.
	guide model.Plan
	cost  int64
	// members is 1 until the lister is done, and then 0.
	members, iteration int
}

// withLister returns the trainer as it is, unless the plant is like machines without setups.
func (r *run) withLister(trainer engine.Trainer) engine.Trainer {
	lister := parallel.New(r.plant)
	if lister == nil {
		return trainer
	}
	return &listing{Trainer: trainer, run: r, lister: lister}
}

func (l *listing) NewPopulation(iteration int) int {
	l.guide, l.cost, l.iteration = l.run.best.Plan(), l.run.best.Score().Cost, iteration
	if l.members = 1; l.lister.Done() || iteration < listFrom {
		l.members = 0
	}
	return l.members + l.Trainer.NewPopulation(iteration)
}

func (l *listing) LocalOpt(t *pool.Thread, member int) {
	if member >= l.members {
		l.Trainer.LocalOpt(t, member-l.members)
		return
	}
	for spent := time.Duration(0); spent < listTurn && !l.lister.Done() && t.Proceed(); {
		work, found := l.lister.Step(l.guide, l.cost)
		if spent += work; found != nil {
			l.run.best.Offer(found, engine.Rank{Iteration: l.iteration, Task: -1})
		}
	}
}

func (l *listing) FixSet() {
	l.Trainer.FixSet()
	l.run.raise(l.lister.Bound())
}
