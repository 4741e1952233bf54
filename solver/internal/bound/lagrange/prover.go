// Package lagrange bounds and proves plants of up to 192 free jobs, after Tanaka and Araki (2013).
//
// Without the rule that each job runs once, a machine's best sequence is a shortest path through pairs of a time and
// a last job. Shor's r-algorithm raises a price on each job until paths nearly keep the rule. States that lie on no
// path cheaper than the best plan are then ruled out, and ever wider beam searches go through the rest. One that
// drops nothing is a proof. Times are on a grid: exact where it fits, and else coarse and rounded down.
package lagrange

import (
	"math"
	"slices"
	"time"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta/shor"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Supports lists the features that the method can take.
const Supports = model.PaperFeatures | model.Machines | model.UnlikeMachines | model.Closures | model.UnbrokenJobs |
	model.Releases | model.Deadlines | model.ForbiddenChanges | model.SetupWeight | model.MoveWeight

// Work is a guess at a duration that is the same on every machine, so that runs can be repeated.
type Work = time.Duration

// The work of the smallest steps.
const (
	rowWork      Work = 1
	longArcWork  Work = 3
	shortArcWork Work = 20
	forwardWork  Work = 2
	stateWork    Work = 100
	layerWork    Work = 10_000
)

// Prover raises a lower bound in short steps, until it meets the cost of a plan.
// It serves plans that break the rules as much as the one that it was made from.
type Prover struct {
	*relaxation
	guide model.Plan
	// ceiling is the least cost of the free jobs that was seen, and floor their bound.
	ceiling, floor int64
	retired        bool

	evaluations []*evaluation
	ascent      *shor.Ascent
	bestPoint   []float64
	// values has the best value after each line search.
	values []int64
	// eliminatedAt is the gap in value at which states were last ruled out.
	eliminatedAt int64

	sweep *sweep
	width int
	// Sweeps take turns with the ascent, for a part of its work, and then go on alone.
	ascentWork, sweepWork, lastSweep Work
}

// NewProver returns nil for a plant that is too large.
func NewProver(plant *model.Plant, guide model.Plan) *Prover {
	r := sketch(plant, guide)
	if r == nil {
		return nil
	}
	return &Prover{relaxation: r, guide: guide, ceiling: model.Never, eliminatedAt: math.MaxInt64, width: FirstWidth}
}

// Bound is at most the objective of every plan that the prover serves.
func (p *Prover) Bound() int64 { return p.pinnedCost + min(p.floor, p.ceiling) }

// Started reports whether Step has been called.
func (p *Prover) Started() bool { return p.evaluations != nil }

// Done reports whether further steps would gain nothing.
func (p *Prover) Done() bool { return p.retired || p.floor >= p.ceiling }

// Outlook is the work of the next thing that would raise the bound by much.
func (p *Prover) Outlook() Work {
	switch {
	case !p.Started():
		return Work(p.arcs())
	case p.converged():
		return max(WidthGrowth*p.lastSweep-p.sweepWork, 0)
	default:
		return p.passWork() * Work(len(p.jobs))
	}
}

// Step takes the objective of the best plan. It returns its work, and a cheaper plan if it found one.
func (p *Prover) Step(group *pool.Group, objective int64) (work Work, found model.Plan) {
	p.ceiling = min(p.ceiling, objective-p.pinnedCost)
	switch {
	case p.Done():
	case !p.Started():
		work = p.begin(group)
	case p.sweep != nil:
		work, found = p.deepen(group)
	case p.exact && p.gap() < p.eliminatedAt/3*2 && len(p.values) > FirstSearches:
		work = p.narrow(group)
	case p.converged() || len(p.values) > FirstSearches && p.ascentWork > AscentPerSweep*max(p.lastSweep, p.passWork()):
		work = p.startSweep(group)
	default:
		work = p.ascend(group)
		p.ascentWork += work
	}
	// A step that was cut short has left its tables half done.
	p.retired = p.retired || group.Over()
	return work, found
}

func (p *Prover) gap() int64 { return p.limitBelow(p.ceiling) - p.values[len(p.values)-1] }

func (p *Prover) converged() bool {
	searches, patience := len(p.values), FirstSearches+len(p.jobs)/2
	return searches > patience && p.values[searches-1]-p.values[searches-1-patience] <= p.gap()/SlowGain
}

func (p *Prover) begin(group *pool.Group) Work {
	p.evaluations = []*evaluation{newEvaluation(p.relaxation), newEvaluation(p.relaxation)}
	var built bool
	group.Each(1, func(t *pool.Thread, _ int) { built = p.build(t) })
	p.retired = !built
	if built {
		p.bestPoint = p.pricesOf(p.guide)
		if e := p.revisit(group); e != nil {
			p.values = []int64{e.value}
			p.floor = p.scale.cost(e.value)
			p.ascent = shor.New(p.bestPoint, e.slope, float64(min(p.gap(), p.limitBelow(p.ceiling))))
		}
	}
	return Work(p.arcs())/4 + p.passWork()
}

// revisit fills the tables at the best prices. It retires the prover, and returns nil, if that fails.
func (p *Prover) revisit(group *pool.Group) *evaluation {
	e := p.evaluations[0]
	evaluate(group, p.evaluations, p.bestPoint)
	p.retired = !e.read(p.bestPoint)
	if p.retired {
		return nil
	}
	return e
}

// ascend makes one line search. A spare thread looks one point ahead, which changes nothing but the time.
func (p *Prover) ascend(group *pool.Group) (work Work) {
	best := p.values[len(p.values)-1]
	for searching := true; searching; {
		points := p.ascent.Ahead(min(max(group.Size()/len(p.graphs), 1), len(p.evaluations)))
		evaluate(group, p.evaluations, points...)
		for i := 0; i < len(points) && searching; i++ {
			e := p.evaluations[i]
			p.retired = !e.read(points[i])
			if p.retired {
				return work
			}
			if e.value > best {
				best, p.bestPoint = e.value, slices.Clone(points[i])
			}
			work += p.passWork()
			searching = p.ascent.Advance(e.slope)
		}
	}
	p.values = append(p.values, best)
	p.floor = max(p.floor, p.scale.cost(best))
	return work
}

func (p *Prover) narrow(group *pool.Group) Work {
	works := []Work{p.passWork()}
	if e := p.revisit(group); e != nil {
		p.eliminatedAt = p.gap()
		works = append(works, make([]Work, len(p.graphs))...)
		group.Each(len(p.graphs), func(t *pool.Thread, g int) { works[1+g] = e.eliminate(t, g, p.limitBelow(p.ceiling)) })
	}
	var total Work
	for _, work := range works {
		total += work
	}
	return total
}

func (p *Prover) startSweep(group *pool.Group) Work {
	if e := p.revisit(group); e != nil {
		p.sweep, p.sweepWork = newSweep(e, p.ceiling, p.width), 0
	}
	return p.passWork()
}

func (p *Prover) deepen(group *pool.Group) (work Work, found model.Plan) {
	s := p.sweep
	work = s.deepen(group)
	p.sweepWork += work
	if group.Over() || !s.over() {
		return work, nil
	}
	found = s.cheapest()
	if found != nil {
		p.ceiling = min(p.ceiling, timing.Objective(p.plant, timing.Evaluate(p.plant, found))-p.pinnedCost)
	}
	if s.dropped == noneDropped {
		p.floor = p.ceiling
	} else {
		p.floor = max(p.floor, min(p.scale.cost(int64(s.dropped)), p.ceiling))
	}
	p.retired = p.width == MostWidth && p.converged() && found == nil
	p.width = min(p.width*WidthGrowth, MostWidth)
	p.sweep, p.lastSweep, p.sweepWork, p.ascentWork = nil, p.sweepWork, 0, 0
	return work, found
}
