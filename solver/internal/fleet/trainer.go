package fleet

import (
	"cmp"
	"slices"
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Insert offers a plan in which each stop, the furthest first, has gone where it cost least. With an initial plan it
// also offers that one, with its new stops placed so.
func Insert(t *pool.Thread, l *Layout, best *engine.Incumbent) {
	s := newSearch(l)
	s.rng, s.penalties = new(random.Stream), s.harsh
	plans := []model.Plan{l.plant.Pinned()}
	if l.plant.Origins != nil {
		plans = append(plans, l.initialPlan())
	}
	for task, plan := range plans {
		stops := l.plant.Missing(plan)
		distance := func(stop int) int64 { return l.vehicles[0].ListedSetup(model.Start, stop) }
		slices.SortStableFunc(stops, func(a, b int) int { return cmp.Compare(distance(b), distance(a)) })
		s.load(plan, nil)
		if s.complete(t, stops) {
			best.Offer(l.rename(s.best), engine.Rank{Iteration: -3, Task: task})
		}
	}
}

// initialPlan has the stops that can stay where they were.
func (l *Layout) initialPlan() model.Plan {
	plan, origins := l.plant.Pinned(), l.plant.Origins
	stops := slices.Clone(l.free)
	slices.SortStableFunc(stops, func(a, b int) int { return origins[a].Position - origins[b].Position })
	for _, stop := range stops {
		if m := origins[stop].Machine; m >= 0 && m < len(plan) && l.vehicles[m].Durations[stop] != model.Ineligible {
			plan[m] = append(plan[m], stop)
		}
	}
	return plan
}

// Trainer breeds plans, each of which is annealed briefly.
type Trainer struct {
	settings  engine.Settings
	layout    *Layout
	best      *engine.Incumbent
	searches  []*search
	iteration int
	// steps make one member.
	steps int
	// homes has one population, or one for each independent island. spreads has the distance between their founders.
	homes   []*meta.Population[member]
	spreads []float64
	fixed   *engine.FixedSets
	// guests are plans from elsewhere, which are the next to be trained.
	guests []model.Plan
}

// New breeds if the run can pay for a population, and else anneals one plan. warm is set if the best plan is an
// earlier search's.
func New(settings engine.Settings, l *Layout, best *engine.Incumbent, threads int, warm bool) engine.Trainer {
	searches := make([]*search, settings.Islands)
	for i := range searches {
		searches[i] = newSearch(l)
	}
	budget := float64(time.Until(settings.Deadline)/stepTime) * float64(min(threads, settings.Islands))
	if settings.Iterations > 0 {
		budget = float64(settings.Iterations) * float64(settings.Islands) * turnSteps
	}
	homes := settings.Islands
	if settings.Cooperative {
		homes = 1
	}
	budget /= float64(homes)

	n := float64(max(len(l.free), 1))
	plenty := budget / (leastSteps * n * generations * fewestMembers)
	if plenty < 1 {
		return newSolo(settings, l, best, searches, warm)
	}
	size := int(min(fewestMembers*meta.Power(plenty, breadth), float64(settings.PopulationSize)))
	a := &Trainer{settings: settings, layout: l, best: best, searches: searches, spreads: make([]float64, homes)}
	a.steps = int(min(budget/(generations*float64(size)), mostSteps*n))
	if settings.Iterations > 0 {
		a.steps = turnSteps
	}
	for range homes {
		a.homes = append(a.homes, &meta.Population[member]{
			Size: size, Fills: true, Compare: (*member).compare, Distance: (*member).distance,
		})
	}
	a.fixed = engine.NewFixedSets(engine.OwnNumbers(len(l.stops)+1), settings, func() bool { return false })
	if warm {
		a.guests = []model.Plan{best.Plan()}
	}
	return a
}

// NewPopulation makes room for a child on each island.
func (a *Trainer) NewPopulation(iteration int) int {
	a.iteration = iteration
	for _, home := range a.homes {
		home.MakeRoom(len(a.searches) / len(a.homes))
	}
	return len(a.searches)
}

// LocalOpt trains a guest, a founder or a child.
func (a *Trainer) LocalOpt(t *pool.Thread, task int) {
	l, s, rng := a.layout, a.searches[task], random.New(a.settings.Seed, a.iteration, task)
	island, slot := task%len(a.homes), task/len(a.homes)
	home := a.homes[island]
	s.rng, s.frozen = &rng, nil

	plan, missing, from, steps := l.plant.Pinned(), []int(nil), childFrom+float64(childSpread*rng.Fraction()), a.steps
	switch {
	case task < len(a.guests):
		plan = a.guests[task]
	case len(home.Parents) < home.Size:
		missing, from, steps = slices.Clone(l.free), 0, int(founderEffort*float64(steps))
		random.Shuffle(&rng, missing)
	default:
		plan, missing = l.cross(&rng, home.Mother(slot), home.Father(&rng, slot))
		s.frozen = l.frozenIn(plan, a.fixed.Of(island))
	}
	s.load(plan, nil)
	if !s.complete(t, missing) {
		home.Children[slot].Plan.record(l, a.best.Plan(), a.best.Score())
		return
	}
	s.anneal(t, steps, from, 1)
	t.Descents.Add(1)

	if a.best.Wants(s.least) {
		a.best.Offer(l.rename(s.best), engine.Rank{Iteration: a.iteration, Task: task})
	}
	home.Children[slot].Plan.record(l, s.best, s.least)
	home.Measure(slot)
}

func (l *Layout) frozenIn(plan model.Plan, fixed *engine.FixedSet) []bool {
	frozen := make([]bool, len(l.stops))
	for _, sequence := range plan {
		for at := 1; at < len(sequence); at++ {
			frozen[sequence[at]] = int(fixed.At(sequence[at])) == sequence[at-1]
		}
	}
	return frozen
}

// Survive selects a population's next parents, which may lie ever closer.
func (a *Trainer) Survive(_ *pool.Thread, island int) {
	if island >= len(a.homes) {
		return
	}
	home := a.homes[island]
	home.Select(max(int(apartness*(1-a.settings.Spent(a.iteration))*a.spreads[island]), 1))
	if a.spreads[island] == 0 && len(home.Parents) == home.Size {
		for at, own := range home.Parents[1:] {
			a.spreads[island] += float64(own.Plan.distance(&home.Parents[at].Plan)) / float64(home.Size-1)
		}
	}
}

// FixSet lets the parents vote on arcs.
func (a *Trainer) FixSet() {
	a.guests = a.guests[min(len(a.guests), len(a.searches)):]
	arcs := make([][][]int32, len(a.homes))
	for island, home := range a.homes {
		for _, parent := range home.Parents {
			arcs[island] = append(arcs[island], parent.Plan.before)
		}
	}
	a.fixed.Update(arcs)
}

// Export gives the best member.
func (a *Trainer) Export(parcel *engine.Parcel) {
	if parents := a.homes[0].Parents; len(parents) > 0 {
		parcel.Members = parents[0].Plan.plan
	}
}

// Import takes another share's best member, once the population can stand up to it.
func (a *Trainer) Import(parcel engine.Parcel) {
	isFull := len(a.homes[0].Parents) == a.homes[0].Size
	if isFull && len(a.guests) < len(a.searches) && timing.Check(a.layout.plant, parcel.Members) == nil {
		a.guests = append(a.guests, parcel.Members)
	}
}
