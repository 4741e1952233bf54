package anneal

import (
	"time"

	"github.com/parptm/parptm/solver/internal/island"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/tour"
	"github.com/parptm/parptm/solver/internal/tuning"
)

// Route is ptm-plus for routes. An island is one plan, which goes from one local
// minimum to the next by kicks, and is heated and cooled in cycles.
type Route struct {
	settings  island.Settings
	best      *island.Incumbent
	tours     []*tour.Tour
	cycle     cycle
	iteration int
	reheated  bool
}

// NewRoute starts from the best plan.
func NewRoute(settings island.Settings, m *tour.Map, best *island.Incumbent) *Route {
	a := &Route{settings: settings, best: best, cycle: newCycle(settings, len(m.Jobs), tuning.LongestCycle)}
	a.cycle.longest = max(a.cycle.longest*tuning.RouteCycle, a.cycle.length*tuning.CycleGrowth)
	for range settings.Islands {
		own := tour.New(m)
		own.Load(best.Plan()[0])
		a.tours = append(a.tours, own)
	}
	return a
}

// NewPopulation cools the islands, or heats them for a new cycle.
func (a *Route) NewPopulation(iteration int) int {
	a.iteration, a.reheated = iteration, a.cycle.advance(iteration, time.Now())
	// The other islands keep their own plans, which may lead elsewhere.
	if a.reheated && a.settings.Cooperative {
		a.tours[0].Load(a.best.Plan()[0])
	}
	return len(a.tours)
}

// LocalOpt walks one island's plan at the cycle's temperature.
func (a *Route) LocalOpt(t *pool.Thread, task int) {
	own, rng := a.tours[task], random.New(a.settings.Seed, a.iteration, task)
	if a.reheated {
		own.WakeAll()
	}
	tried := own.Descend(t)
	own.Keep()
	cost := own.Cost()
	best, least := own.Sequence(nil), cost
	temperature := tuning.RouteHeat * own.TypicalLoss() * power(tuning.RouteCooling, a.cycle.progress(1))
	for tried < tuning.RouteTurn && t.Proceed() {
		own.Kick(&rng)
		tried += 1 + own.Descend(t)
		t.Descents.Add(1)
		if float64(own.Cost()-cost) > drawLoss(&rng, temperature) {
			own.Revert()
			continue
		}
		own.Keep()
		if cost = own.Cost(); cost < least {
			best, least = own.Sequence(best), cost
		}
	}
	if a.best.Wants(model.Score{Cost: least}) {
		a.best.Offer(model.Plan{best}, island.Rank{Iteration: a.iteration, Task: task})
	}
}

// Survive keeps every island's plan.
func (a *Route) Survive(*pool.Thread, int) {}

// FixSet has nothing to learn: a kick leaves all but a few jobs where they are.
func (a *Route) FixSet() {}
