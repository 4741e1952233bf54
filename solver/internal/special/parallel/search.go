// Package parallel is a beam search for like machines without setups. A plan is then an order in which jobs go to
// the machine that is free first. A time-indexed relaxation prices the jobs, and ranks the starts of such orders.
package parallel

import (
	"time"

	"github.com/parptm/parptm/solver/internal/meta/shor"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// The work of the search's smallest steps.
const (
	openingWork time.Duration = 1
	stateWork   time.Duration = 80
)

// Supports lists the features that the method can take.
const Supports = model.Machines

// Search finds plans and bounds for like machines without setups, on one thread.
// Its relaxation is weaker than a Prover's, and much quicker to solve.
type Search struct {
	*timeline
	// ceiling is the least cost that was seen, and floor the bound.
	ceiling, floor int64
	retired        bool

	ascent    *shor.Ascent
	bestPoint []float64
	bestValue int64
	// steps counts those of the ascent, which pauses for a sweep at sweepAt.
	steps, sweepAt int
	// size is the number of openings that are left.
	size  int
	sweep *sweep
	width int
}

// New returns nil for any other plant, and for long times.
func New(plant *model.Plant) *Search {
	l := newTimeline(plant)
	if l == nil {
		return nil
	}
	return &Search{
		timeline: l,
		ceiling:  model.Never,
		size:     l.openings(),
		width:    FirstWidth,
		sweepAt:  StepsBeforeSweep * len(plant.Jobs),
	}
}

// Bound is at most the cost of every plan.
func (l *Search) Bound() int64 { return min(l.floor, l.ceiling) }

// Done reports whether further steps would gain nothing.
func (l *Search) Done() bool { return l.retired || l.floor >= l.ceiling }

// Step takes the best plan and its cost. It returns its work, and a plan if a sweep has ended with one.
func (l *Search) Step(best model.Plan, cost int64) (work time.Duration, found model.Plan) {
	l.ceiling = min(l.ceiling, cost)
	switch {
	case l.Done():
	case l.ceiling >= largestValue:
		l.retired = true
	case l.ascent == nil:
		work = l.begin(best)
	case l.sweep != nil:
		return l.deepen()
	default:
		work = l.ascend()
	}
	return work, found
}

// slack is how much the detours of a plan below the ceiling can add up to.
func (l *Search) slack() int64 { return (l.ceiling-1)*parts - l.bestValue }

func (l *Search) begin(guide model.Plan) time.Duration {
	l.bestPoint, l.bestValue = l.pricesOf(guide), -deadEnd
	slope := l.visit(l.bestPoint)
	l.ascent = shor.New(l.bestPoint, slope, float64(min(l.slack(), l.ceiling*parts)))
	return time.Duration(l.size) * openingWork
}

func (l *Search) visit(point []float64) (slope []float64) {
	value, slope := l.solve(point)
	if value > l.bestValue {
		l.bestValue, l.bestPoint = value, point
		l.raise(value)
	}
	return slope
}

// raise takes a bound in parts on the plans below the ceiling.
func (l *Search) raise(value int64) { l.floor = max(l.floor, min((value+parts-1)/parts, l.ceiling)) }

func (l *Search) ascend() time.Duration {
	work := time.Duration(l.size+20*len(l.starts))*openingWork + time.Duration(3*len(l.lengths)*len(l.lengths))
	l.ascent.Advance(l.visit(l.ascent.Ahead(1)[0]))
	l.steps++
	if l.Done() || l.steps%StepsBeforeNarrowing != 0 && l.steps != l.sweepAt {
		return work
	}
	l.visit(l.bestPoint)
	if l.Done() {
		return work
	}
	l.narrow(l.slack())
	l.size = l.openings()
	if l.steps == l.sweepAt {
		l.visit(l.bestPoint)
		if !l.Done() {
			l.sweep = newSweep(l.timeline, l.slack(), l.width)
		}
	}
	return 4 * work
}

func (l *Search) deepen() (work time.Duration, found model.Plan) {
	s := l.sweep
	work = time.Duration(s.deepen()+1) * stateWork
	if !s.over() {
		return work, nil
	}
	found = s.cheapest()
	if found != nil {
		l.ceiling = min(l.ceiling, timing.Evaluate(l.plant, found).Cost)
	}
	l.raise(l.bestValue + s.dropped)
	l.retired = l.width >= MostWidth
	l.sweep, l.width, l.sweepAt = nil, l.width*WidthGrowth, l.steps+StepsBetweenSweeps*len(l.lengths)
	return work, found
}
