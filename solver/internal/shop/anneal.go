package shop

import (
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop/list"
)

// annealer is the Improver for any shop.
type annealer struct {
	*list.Search
	layout *list.Layout
	// rate is the typical cost of a unit of time, and span the typical time that a move shifts.
	rate, span float64
}

// Annealing is for any shop that is no fleet.
func Annealing(l *list.Layout) Method {
	n := float64(len(l.Jobs))
	return Method{New: func() Improver { return newAnnealer(l) }, LeastWork: float64(AnnealWork*n) * n}
}

func newAnnealer(l *list.Layout) *annealer {
	a := &annealer{Search: list.NewSearch(l), layout: l, span: max(l.MeanDuration+l.MeanSetup, 1)}
	var weights, dated float64
	for j := range l.Jobs {
		if weight := l.Jobs[j].Weight; weight > 0 {
			weights, dated = weights+float64(weight), dated+1
		}
	}
	plant := l.Plant
	setups := float64(plant.SetupWeight) * l.MeanSetup / a.span
	a.rate = max(weights/max(dated, 1), float64(MakespanHeat*float64(plant.MakespanWeight)), setups, leastRate)

	// A unit past a hard limit outweighs one by which everything is put off.
	overrun := 2 * (weights + float64(plant.MakespanWeight) + float64(plant.SetupWeight) + a.rate)
	overrun += float64(plant.MoveWeight)
	a.Weights = list.Weights{Forbidden: ForbiddenSpans * a.span * overrun, Overrun: overrun, Cost: 1}
	return a
}

func (a *annealer) temperature(part float64) float64 {
	return a.rate * a.span * Heat * meta.Power(Chill/Heat, part)
}

// Improve pulls towards short setups and early ends in step with the temperature, so that the cost alone decides in
// the end.
func (a *annealer) Improve(t *pool.Thread, rng *random.Stream, entries []list.Entry, lesson Lesson) []list.Entry {
	hot, cold := a.temperature(lesson.From), a.temperature(lesson.To)
	a.Weights.SetupTime = SetupPull * cold / max(a.layout.MeanSetup, 1)
	a.Weights.Flow = FlowPull * cold / a.span
	a.Frozen = lesson.Frozen
	return a.Anneal(t, rng, entries, lesson.Work/stepWork, hot, cold)
}

// Descend returns a list near a local minimum.
func Descend(t *pool.Thread, rng *random.Stream, l *list.Layout, entries []list.Entry) []list.Entry {
	const frozen = 1e-9
	return newAnnealer(l).Anneal(t, rng, entries, DescentMoves*moveSteps*len(entries), frozen, frozen)
}
