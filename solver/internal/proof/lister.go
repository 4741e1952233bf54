package proof

import (
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/shor"
	"github.com/parptm/parptm/solver/internal/tuning"
)

// The work of the lister's smallest steps.
const (
	openingWork   Work = 1
	listStateWork Work = 80
)

// Lister finds plans and bounds for like machines without setups, on one thread.
// Its relaxation is weaker than a Prover's, and much quicker to solve.
type Lister struct {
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
	sweep *listSweep
	width int
}

// NewLister returns nil for any other plant, and for long times.
func NewLister(plant *model.Plant) *Lister {
	l := newTimeline(plant)
	if l == nil {
		return nil
	}
	return &Lister{timeline: l, ceiling: model.Never, size: l.openings(), width: tuning.FirstListWidth, sweepAt: tuning.StepsBeforeList * len(plant.Jobs)}
}

// Bound is at most the cost of every plan.
func (l *Lister) Bound() int64 { return min(l.floor, l.ceiling) }

// Done reports whether further steps would gain nothing.
func (l *Lister) Done() bool { return l.retired || l.floor >= l.ceiling }

// Step takes the best plan and its cost. It returns its work, and a plan if a sweep has ended with one.
func (l *Lister) Step(best model.Plan, cost int64) (work Work, found model.Plan) {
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
func (l *Lister) slack() int64 { return (l.ceiling-1)*parts - l.bestValue }

func (l *Lister) begin(guide model.Plan) Work {
	l.bestPoint, l.bestValue = l.pricesOf(guide), -deadEnd
	slope := l.visit(l.bestPoint)
	l.ascent = shor.New(l.bestPoint, slope, float64(min(l.slack(), l.ceiling*parts)))
	return Work(l.size) * openingWork
}

func (l *Lister) visit(point []float64) (slope []float64) {
	value, slope := l.solve(point)
	if value > l.bestValue {
		l.bestValue, l.bestPoint = value, point
		l.raise(value)
	}
	return slope
}

// raise takes a bound in parts on the plans below the ceiling.
func (l *Lister) raise(value int64) { l.floor = max(l.floor, min((value+parts-1)/parts, l.ceiling)) }

func (l *Lister) ascend() Work {
	work := Work(l.size+20*len(l.starts))*openingWork + Work(3*len(l.lengths)*len(l.lengths))
	l.ascent.Advance(l.visit(l.ascent.Ahead(1)[0]))
	if l.steps++; l.Done() || l.steps%tuning.StepsBeforeNarrowing != 0 && l.steps != l.sweepAt {
		return work
	}
	l.visit(l.bestPoint)
	if l.Done() {
		return work
	}
	l.narrow(l.slack())
	if l.size = l.openings(); l.steps == l.sweepAt {
		if l.visit(l.bestPoint); !l.Done() {
			l.sweep = newListSweep(l.timeline, l.slack(), l.width)
		}
	}
	return 4 * work
}

func (l *Lister) deepen() (work Work, found model.Plan) {
	s := l.sweep
	if work = Work(s.deepen()+1) * listStateWork; !s.over() {
		return work, nil
	}
	if found = s.cheapest(); found != nil {
		l.ceiling = min(l.ceiling, l.plant.Score(found).Cost)
	}
	l.raise(l.bestValue + s.dropped)
	l.retired = l.width >= tuning.MostListWidth
	l.sweep, l.width, l.sweepAt = nil, l.width*tuning.ListWidthGrowth, l.steps+tuning.StepsBetweenLists*len(l.lengths)
	return work, found
}
