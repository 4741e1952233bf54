package shop

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop/list"
)

// Polisher lowers the best plan's setup time, its number of moved jobs and its makespan, each without raising
// what counts for more.
type Polisher struct {
	settings engine.Settings
	layout   *list.Layout
	best     *engine.Incumbent
	searches []*list.Search
	cycles   int
}

// NewPolisher takes any plant.
func NewPolisher(settings engine.Settings, l *list.Layout, best *engine.Incumbent) *Polisher {
	return &Polisher{settings: settings, layout: l, best: best, searches: make([]*list.Search, settings.Islands)}
}

// Finish polishes in growing cycles until several in a row gain nothing.
func (p *Polisher) Finish(group *pool.Group) {
	moves := len(p.layout.Jobs) * PolishMoves
	for idle := 0; idle < PolishPatience && !group.Over(); idle++ {
		before := p.best.Score()
		p.Cycle(group, moves)
		if p.best.Score() != before {
			idle = -1
		}
		moves = min(2*moves, LongestPolish)
	}
}

// Cycle anneals the best plan on each island, once for each part of its score that may fall.
func (p *Polisher) Cycle(group *pool.Group, moves int) bool {
	l, score := p.layout, p.best.Score()
	span, setup := max(l.MeanDuration+l.MeanSetup, 1), max(l.MeanSetup, 1)
	var stages []list.Weights
	if score.SetupTime > 0 {
		stages = append(stages, list.Weights{SetupTime: 1 / setup, Moved: 0.1})
	}
	if score.Moved > 0 {
		stages = append(stages, list.Weights{SetupTime: strict, Moved: 1})
	}
	p.anneal(group, moves, append(stages, levelling(span)))
	return true
}

// Level lowers the makespan alone.
func (p *Polisher) Level(group *pool.Group, moves int) {
	p.anneal(group, moves, []list.Weights{levelling(max(p.layout.MeanDuration, 1))})
}

func levelling(span float64) list.Weights {
	return list.Weights{SetupTime: strict, Moved: strict, Makespan: 1 / span, Flow: LevelPull / span}
}

// strict is a weight that no temperature overcomes.
const strict = 1e3

func (p *Polisher) anneal(group *pool.Group, moves int, stages []list.Weights) {
	p.cycles++
	plan := p.best.Plan()
	group.Each(len(p.searches), func(t *pool.Thread, task int) {
		if p.searches[task] == nil {
			p.searches[task] = list.NewSearch(p.layout)
		}
		search, floor := p.searches[task], list.NewFloor(p.layout)
		rng := random.New(p.settings.Seed, -1-p.cycles, task)
		arranged, _ := list.Arrange(p.layout, plan) // the run has checked its pins
		entries := arranged.Entries

		for _, weights := range stages {
			weights.Cost, weights.Overrun, weights.Forbidden = strict*strict, strict*strict*strict, strict*strict*strict*strict
			search.Weights = weights
			entries = slices.Clone(search.Anneal(t, &rng, entries, moves*moveSteps/len(stages), PolishHeat, PolishChill))
		}
		p.best.Offer(floor.Plan(entries), engine.Rank{Iteration: engine.Polishing + p.cycles, Task: task})
	})
}
