package route

import (
	"math"
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Supports lists the features that the method can take.
const Supports = model.PaperFeatures

// Trainer is ptm-plus for routes, in growing cycles. In a short one each island
// cools one plan, which goes from one local minimum to the next by kicks. A longer one breeds a population.
type Trainer struct {
	settings  engine.Settings
	best      *engine.Incumbent
	stops     int
	cycle     meta.Cycle
	iteration int
	reheated  bool
	// tours holds the islands' plans, and benches a tour for each thread to breed on.
	tours, benches []*Tour
	// populations is empty while the islands cool. Cooperative islands share one.
	populations []population
	// leader is the best plan at the iteration's start, so that timing changes nothing.
	leader     []int
	leaderCost int64
}

// NewTrainer starts from the best plan.
func NewTrainer(settings engine.Settings, m *Map, best *engine.Incumbent, threads int) *Trainer {
	a := &Trainer{
		settings: settings,
		best:     best,
		stops:    m.Free(),
		cycle:    meta.NewCycle(settings, len(m.Jobs), LongestRouteCycle),
	}
	for range settings.Islands {
		own := New(m)
		own.Load(best.Plan()[0])
		a.tours = append(a.tours, own)
	}
	for range threads {
		a.benches = append(a.benches, New(m))
	}
	return a
}

// NewPopulation takes the cycle further, or starts the next.
func (a *Trainer) NewPopulation(iteration int) int {
	a.iteration, a.reheated = iteration, a.cycle.Advance(iteration, time.Now())
	a.leader, a.leaderCost = a.best.Plan()[0], a.best.Score().Cost
	if a.reheated {
		a.startCycle()
	}
	if len(a.populations) == 0 {
		return len(a.tours)
	}

	children := a.settings.Islands / len(a.populations) * RouteChildren
	if a.reheated {
		children = a.populations[0].Size
	}
	for i := range a.populations {
		a.populations[i].MakeRoom(children)
	}
	return children * len(a.populations)
}

// startCycle fits the population to the cycle's work.
func (a *Trainer) startCycle() {
	count := a.settings.Islands
	if a.settings.Cooperative {
		// The other islands keep their own plans, which may lead elsewhere.
		a.tours[0].Load(a.leader)
		count = 1
	}
	tries := a.cycle.Iterations() * float64(min(a.settings.Islands/count, RouteIslands)*RouteTurn)
	size := int(min(RouteBreadth*math.Sqrt(tries)/float64(a.stops), MostRoutes))

	a.populations = nil
	for size >= FewestRoutes && len(a.populations) < count {
		a.populations = append(a.populations, newPopulation(size))
	}
}

// LocalOpt makes one child, or walks one island's plan.
func (a *Trainer) LocalOpt(t *pool.Thread, task int) {
	rng, rank := random.New(a.settings.Seed, a.iteration, task), engine.Rank{Iteration: a.iteration, Task: task}
	var found *Member
	if count := len(a.populations); count > 0 {
		found = a.makeChild(t, &rng, &a.populations[task%count], task/count)
	} else {
		found = a.cool(t, &rng, a.tours[task])
	}
	if a.best.Wants(timing.Score{Cost: found.Cost}) {
		a.best.Offer(model.Plan{found.Sequence}, rank)
	}
}

func (a *Trainer) makeChild(t *pool.Thread, rng *random.Stream, home *population, slot int) *Member {
	own := a.benches[t.Index]
	switch {
	case len(home.Parents) == 0:
		own.Shuffle(rng, a.leader)
		own.Descend(t)
		own.WakeAll()
		own.Descend(t)
		t.Descents.Add(1)
	case slot == 0 && a.welcomesLeader(home):
		own.Load(a.leader)
	default:
		home.breed(t, own, rng, slot)
	}

	child := &home.Children[slot].Plan
	own.Save(child)
	home.Measure(slot)
	return child
}

// welcomesLeader keeps the best plan of earlier cycles out until the population can stand up to it.
func (a *Trainer) welcomesLeader(home *population) bool {
	return a.settings.Cooperative && a.cycle.Progress(0) > RouteWelcome && a.leaderCost < home.Parents[0].Plan.Cost
}

// cool returns the best plan of the turn.
func (a *Trainer) cool(t *pool.Thread, rng *random.Stream, own *Tour) *Member {
	if a.reheated {
		own.WakeAll()
	}
	tried, best := own.Descend(t), &Member{}
	own.Keep()
	own.Save(best)
	temperature := RouteHeat * own.TypicalLoss() * meta.Power(RouteCooling, a.cycle.Progress(1))
	walkRoute(t, own, rng, temperature, RouteTurn-tried, best)
	for a.settings.Overtime(t) {
		walkRoute(t, own, rng, temperature, 1, best)
	}
	return best
}

// walkRoute kicks a plan until it has tried so many jobs. best may be nil.
func walkRoute(t *pool.Thread, own *Tour, rng *random.Stream, temperature float64, tries int, best *Member) {
	for tries > 0 && t.Proceed() {
		cost := own.Cost()
		own.Kick(rng)
		tries -= 1 + own.Descend(t)
		t.Descents.Add(1)
		if float64(own.Cost()-cost) > meta.DrawLoss(rng, temperature) {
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
func (a *Trainer) Survive(_ *pool.Thread, at int) {
	if at < len(a.populations) {
		apart := RouteDistance * float64(a.stops) * (1 - a.cycle.Progress(1)/RouteFinale)
		a.populations[at].Select(max(int(apart), 1))
	}
}

// FixSet has nothing to learn: a kick or a cross leaves all but a few legs as they are.
func (a *Trainer) FixSet() {}
