package anneal

import (
	"math"
	"time"

	"github.com/parptm/parptm/solver/internal/island"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/tour"
	"github.com/parptm/parptm/solver/internal/tuning"
)

// Route is ptm-plus for routes, in growing cycles. In a short one each island
// cools one plan, which goes from one local minimum to the next by kicks. A longer one breeds a population.
type Route struct {
	settings  island.Settings
	best      *island.Incumbent
	stops     int
	cycle     cycle
	iteration int
	reheated  bool
	// tours holds the islands' plans, and benches a tour for each thread to breed on.
	tours, benches []*tour.Tour
	// populations is empty while the islands cool. Cooperative islands share one.
	populations []routePopulation
	// leader is the best plan at the iteration's start, so that timing changes nothing.
	leader     []int
	leaderCost int64
}

// NewRoute starts from the best plan.
func NewRoute(settings island.Settings, m *tour.Map, best *island.Incumbent, threads int) *Route {
	a := &Route{settings: settings, best: best, stops: m.Free(), cycle: newCycle(settings, len(m.Jobs), tuning.LongestRouteCycle)}
	for range settings.Islands {
		own := tour.New(m)
		own.Load(best.Plan()[0])
		a.tours = append(a.tours, own)
	}
	for range threads {
		a.benches = append(a.benches, tour.New(m))
	}
	return a
}

// NewPopulation takes the cycle further, or starts the next.
func (a *Route) NewPopulation(iteration int) int {
	a.iteration, a.reheated = iteration, a.cycle.advance(iteration, time.Now())
	a.leader, a.leaderCost = a.best.Plan()[0], a.best.Score().Cost
	if a.reheated {
		a.startCycle()
	}
	if len(a.populations) == 0 {
		return len(a.tours)
	}

	children := a.settings.Islands / len(a.populations) * tuning.RouteChildren
	if a.reheated {
		children = a.populations[0].size
	}
	for i := range a.populations {
		a.populations[i].makeRoom(children)
	}
	return children * len(a.populations)
}

// startCycle fits the population to the cycle's work.
func (a *Route) startCycle() {
	count := a.settings.Islands
	if a.settings.Cooperative {
		// The other islands keep their own plans, which may lead elsewhere.
		a.tours[0].Load(a.leader)
		count = 1
	}
	tries := a.cycle.iterations() * float64(min(a.settings.Islands/count, tuning.RouteIslands)*tuning.RouteTurn)
	size := int(min(tuning.RouteBreadth*math.Sqrt(tries)/float64(a.stops), tuning.MostRoutes))

	a.populations = nil
	for size >= tuning.FewestRoutes && len(a.populations) < count {
		a.populations = append(a.populations, routePopulation{size: size})
	}
}

// LocalOpt makes one child, or walks one island's plan.
func (a *Route) LocalOpt(t *pool.Thread, task int) {
	rng, rank := random.New(a.settings.Seed, a.iteration, task), island.Rank{Iteration: a.iteration, Task: task}
	var found *tour.Member
	if count := len(a.populations); count > 0 {
		found = a.makeChild(t, &rng, &a.populations[task%count], task/count)
	} else {
		found = a.cool(t, &rng, a.tours[task])
	}
	if a.best.Wants(model.Score{Cost: found.Cost}) {
		a.best.Offer(model.Plan{found.Sequence}, rank)
	}
}

func (a *Route) makeChild(t *pool.Thread, rng *random.Stream, home *routePopulation, slot int) *tour.Member {
	own := a.benches[t.Index]
	switch {
	case len(home.parents) == 0:
		own.Shuffle(rng, a.leader)
		own.Descend(t)
		own.WakeAll()
		own.Descend(t)
		t.Descents.Add(1)
		home.record(own, slot)
	case slot == 0 && a.welcomesLeader(home):
		own.Load(a.leader)
		home.record(own, slot)
	default:
		home.breed(t, own, rng, slot)
	}
	return &home.children[slot].Member
}

// welcomesLeader keeps the best plan of earlier cycles out until the population can stand up to it.
func (a *Route) welcomesLeader(home *routePopulation) bool {
	return a.settings.Cooperative && a.cycle.progress(0) > tuning.RouteWelcome && a.leaderCost < home.parents[0].Cost
}

// cool returns the best plan of the turn.
func (a *Route) cool(t *pool.Thread, rng *random.Stream, own *tour.Tour) *tour.Member {
	if a.reheated {
		own.WakeAll()
	}
	tried, best := own.Descend(t), &tour.Member{}
	own.Keep()
	own.Save(best)
	temperature := tuning.RouteHeat * own.TypicalLoss() * power(tuning.RouteCooling, a.cycle.progress(1))
	walkRoute(t, own, rng, temperature, tuning.RouteTurn-tried, best)
	for a.settings.Overtime(t) {
		walkRoute(t, own, rng, temperature, 1, best)
	}
	return best
}

// walkRoute kicks a plan until it has tried so many jobs. best may be nil.
func walkRoute(t *pool.Thread, own *tour.Tour, rng *random.Stream, temperature float64, tries int, best *tour.Member) {
	for tries > 0 && t.Proceed() {
		cost := own.Cost()
		own.Kick(rng)
		tries -= 1 + own.Descend(t)
		t.Descents.Add(1)
		if float64(own.Cost()-cost) > drawLoss(rng, temperature) {
			own.Revert()
			continue
		}
		own.Keep()
		if best != nil && own.Cost() < best.Cost {
			own.Save(best)
		}
	}
}

// Survive selects a population's next parents.
func (a *Route) Survive(_ *pool.Thread, at int) {
	if at < len(a.populations) {
		apart := tuning.RouteDistance * float64(a.stops) * (1 - a.cycle.progress(1)/tuning.RouteFinale)
		a.populations[at].selectSurvivors(max(int(apart), 1))
	}
}

// FixSet has nothing to learn: a kick or a cross leaves all but a few legs as they are.
func (a *Route) FixSet() {}
