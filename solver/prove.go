package solver

import (
	"time"

	"github.com/parptm/parptm/solver/internal/bound/fluid"
	"github.com/parptm/parptm/solver/internal/bound/lagrange"
	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// proving gives the bound its turns between the iterations of the search. A run
// on iterations counts work instead of time, and so stays repeatable.
type proving struct {
	*run
	prover *lagrange.Prover
	// rules is the score for whose broken rules the prover was made.
	rules timing.Score
	// credit is the time that the bound may still take.
	credit time.Duration
	// searched is the time that the search has had, and gainedAt what it had at its last gain.
	searched, gainedAt time.Duration
	cost               timing.Score
	resumed            time.Time
	hasFluid           bool
	pricing            pricing
}

func (r *run) newProving() *proving {
	return &proving{run: r, rules: timing.Worst, hasFluid: r.hasRun(fluidMethod)}
}

// resume starts the clock of the search.
func (p *proving) resume() { p.resumed = time.Now() }

func (p *proving) counted() bool { return p.options.Iterations > 0 }

// turn follows an iteration.
func (p *proving) turn(leads bool) {
	if p.options.NoProof || !leads {
		p.resumed = time.Now()
		return
	}
	took := time.Since(p.resumed)
	if p.counted() {
		took = iterationWork
	}
	p.searched += took
	if score := p.best.Score(); score.CompareCost(p.cost) != 0 {
		p.cost, p.gainedAt = score, p.searched
	}
	p.credit += time.Duration(float64(took) * p.allowance())
	for p.credit > 0 && !p.group.Over() {
		began := time.Now()
		work := p.step()
		if work == 0 {
			break
		}
		if !p.counted() {
			work = time.Since(began)
		}
		p.credit -= work
	}
	p.price(took)
	p.resumed = time.Now()
}

func (p *proving) canFinish() bool {
	return p.prover != nil && !p.prover.Done() && (p.counted() || p.prover.Outlook() < time.Until(p.settings.Deadline))
}

// allowance is the bound's time for each unit of the search's.
func (p *proving) allowance() float64 {
	jobs := time.Duration(len(p.plant.Jobs))
	stalled := p.searched > 2*p.gainedAt+jobs*jobs*leastStall
	if !stalled || !p.canFinish() {
		return leastProofTime
	}
	near := float64(p.lowerBound()) >= float64(timing.Objective(p.plant, p.cost))*(1-nearGap)
	busy := !near && p.searched <= jobs*jobs*leisure
	switch {
	case busy && p.isLoose():
		return leastProofTime
	case busy:
		return stalledProofTime
	case len(p.plant.Machines) > 1:
		return plantProofTime
	default:
		return fullProofTime
	}
}

// isLoose reports whether one machine has setups and few late jobs. The bound is then slow to rise, and the search
// gains late.
func (p *proving) isLoose() bool {
	return p.paper != nil && p.features.Has(model.Setups) && !timing.ManyAreLate(p.paper, p.best.Plan()[0])
}

// wantsFluid borrows time for it only where no other bound can come.
func (p *proving) wantsFluid() bool {
	price := fluid.Work(p.plant)
	if p.prover == nil {
		price /= proofAdvance
	}
	// A run on iterations may never earn it.
	affords := p.credit >= price || p.counted() && p.prover == nil
	return !p.hasFluid && affords && !p.canFinish()
}

// step returns 0 if there is nothing to do yet.
func (p *proving) step() time.Duration {
	score := p.best.Score()
	strong, fits := p.bounder(lagrangeMethod)
	if fits && score.CompareRules(p.rules) != 0 {
		p.prover, p.rules = lagrange.NewProver(p.plant, p.best.Plan()), score
	}
	if weak, fits := p.bounder(fluidMethod); fits && p.wantsFluid() {
		p.record(weak)
		p.hasFluid = true
		solveFluid(&p.search)
		return fluid.Work(p.plant)
	}
	if p.prover != nil && !p.prover.Started() {
		if p.credit < p.prover.Outlook()/proofAdvance {
			return 0
		}
		// The grid and the first prices come from the newest plan.
		p.prover = lagrange.NewProver(p.plant, p.best.Plan())
	}
	if p.prover == nil || p.prover.Done() {
		return 0
	}
	p.record(strong)
	work, found := p.prover.Step(p.group, timing.Objective(p.plant, score))
	if found != nil {
		p.best.Offer(found, engine.Rank{Iteration: -1})
	}
	p.raise(p.prover.Bound())
	return work
}
