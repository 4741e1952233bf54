package fleet

import (
	"cmp"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
)

// solo anneals one plan over the whole run. If it has enough routes, each island takes those of one region.
type solo struct {
	settings  engine.Settings
	layout    *Layout
	best      *engine.Incumbent
	searches  []*search
	iteration int
	// The cooling begins at the part from, and this iteration is at part.
	from, part float64
	plan       model.Plan
	// regions has each island's vehicles, or is nil if each takes all.
	regions [][]int
}

func newSolo(settings engine.Settings, l *Layout, best *engine.Incumbent, searches []*search, warm bool) *solo {
	a := &solo{settings: settings, layout: l, best: best, searches: searches, plan: best.Plan().Clone(), from: soloFrom}
	if warm {
		a.from = childFrom
	}
	return a
}

// NewPopulation cuts the plan anew.
func (a *solo) NewPopulation(iteration int) int {
	rng := random.New(a.settings.Seed, iteration, len(a.searches))
	a.iteration, a.regions = iteration, a.layout.divide(&rng, a.plan, len(a.searches))
	a.part = a.from + float64((1-a.from)*a.settings.Spent(iteration))
	return len(a.searches)
}

// divide sorts the routes by how much closer they are to one stop than to another, and deals the empty ones out.
func (l *Layout) divide(rng *random.Stream, plan model.Plan, parts int) [][]int {
	a, b := int32(rng.Below(len(l.stops))), int32(rng.Below(len(l.stops)))
	var used, empty []int
	sides := make([]int64, len(plan))
	for m, sequence := range plan {
		if len(sequence) == 0 {
			empty = append(empty, m)
			continue
		}
		middle := int32(sequence[len(sequence)/2])
		used, sides[m] = append(used, m), l.between(&l.vehicles[0], a, middle)-l.between(&l.vehicles[0], b, middle)
	}
	if parts == 1 || len(used) < parts*fewestRoutes {
		return nil
	}
	slices.SortStableFunc(used, func(a, b int) int { return cmp.Compare(sides[a], sides[b]) })
	random.Shuffle(rng, empty)

	regions := make([][]int, parts)
	for at, m := range used {
		regions[at*parts/len(used)] = append(regions[at*parts/len(used)], m)
	}
	for at, m := range empty {
		regions[at%parts] = append(regions[at%parts], m)
	}
	return regions
}

// LocalOpt is one island's turn.
func (a *solo) LocalOpt(t *pool.Thread, task int) {
	s, rng := a.searches[task], random.New(a.settings.Seed, a.iteration, task)
	s.rng = &rng
	var region []int
	if a.regions != nil {
		region = a.regions[task]
	}
	s.load(a.plan, region)
	s.anneal(t, min(turnSteps, soloSteps*len(a.layout.stops)), a.part, a.part)
	for a.settings.Overtime(t) && len(s.owned) > 0 {
		s.anneal(t, stepsPerTurn, a.part, a.part)
	}
	t.Descents.Add(1)
}

// Survive keeps nothing of its own.
func (a *solo) Survive(*pool.Thread, int) {}

// FixSet joins the regions, or goes on with the best island's plan.
func (a *solo) FixSet() {
	a.Salvage()
	searches := a.searches
	if a.regions == nil {
		searches = []*search{slices.MinFunc(searches, func(x, y *search) int {
			return cmp.Compare(x.energy(x.score), x.energy(y.score))
		})}
	}
	for _, s := range searches {
		for _, m := range s.active {
			a.plan[m] = s.routes[m].appendStops(a.plan[m][:0])
		}
	}
}

// Salvage offers the best that the islands have seen in this iteration.
func (a *solo) Salvage() {
	joined := slices.Clone(a.plan)
	for task, s := range a.searches {
		if s.rng == nil {
			continue
		}
		s.rng = nil
		for _, m := range s.active {
			joined[m] = s.best[m]
		}
		if a.regions == nil && a.best.Wants(s.least) {
			a.best.Offer(a.layout.rename(joined), engine.Rank{Iteration: a.iteration, Task: task})
		}
	}
	if a.regions != nil {
		a.best.Offer(a.layout.rename(joined), engine.Rank{Iteration: a.iteration})
	}
}
