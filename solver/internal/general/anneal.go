package general

import (
	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/general/lanes"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/timing"
)

// walker is one plan that is being cooled.
type walker struct {
	*chain
	// open marks the machines that are its own, of a shared plan.
	open []bool
	// heat and chill are the first and the last temperature of this cycle, as multiples of hot.
	heat, chill, pull float64
	rules             ruleWeights
}

// ruleWeights multiply the weights of the two kinds of broken rule.
type ruleWeights struct{ forbidden, overrun float64 }

// adapt raises the weight of a rule while it is broken, and lowers it again once it is kept.
func (w *ruleWeights) adapt(score timing.Score) {
	adapted := func(factor float64, broken bool) float64 {
		if broken {
			return min(factor*RuleGrowth, 1e12)
		}
		return max(factor/RuleGrowth, 1)
	}
	w.forbidden = adapted(w.forbidden, score.Forbidden > 0)
	w.overrun = adapted(w.overrun, score.Overrun > 0)
}

func (a *Trainer) weights(rules ruleWeights, pull, temperature, progress float64) lanes.Weights {
	step := max(a.layout.MeanDuration+a.layout.MeanSetup, 1)
	return lanes.Weights{
		Forbidden: RuleWeight * a.hot * rules.forbidden * rules.overrun,
		Overrun:   RuleWeight * a.hot / step * rules.overrun,
		Cost:      1,
		SetupTime: pull * temperature / max(a.layout.MeanSetup, 1) * (1 - progress),
	}
}

// drawPull leaves some members without any, since the best plan may need many setups.
func drawPull(rng *random.Stream) float64 {
	if rng.Below(100) < UnpulledPercent {
		return 0
	}
	return SetupPull
}

// calibrate finds the scale of the losses near a local minimum.
func (a *Trainer) calibrate(t *pool.Thread) {
	c, rng := a.walkers[0].chain, random.New(a.settings.Seed, -1, 0)
	c.start(Repair(t, a.layout, a.best.Plan()), nil)
	a.best.Offer(c.best, engine.Rank{Iteration: -1})
	c.Weights = lanes.Weights{Cost: 1}
	a.hot = c.typicalLoss(t, &rng, HotQuantile)
	if a.hot == 0 {
		a.hot = max(a.layout.MeanDuration+a.layout.MeanSetup, 1)
	}
}

// reheat starts a walker's cycle. Where there are many, or cycles repeat, their heats are spread, since no
// one heat suits every plant.
func (a *Trainer) reheat(own *walker, index int) {
	rng := random.New(a.settings.Seed, a.iteration, -2-index)
	own.rules, own.heat, own.chill, own.pull = ruleWeights{1, 1}, Heat, Chill, SetupPull
	switch {
	case a.refines:
		own.heat = RefiningHeat * meta.Power(HeatSpread, rng.Fraction())
	case a.size > 0:
		own.heat, own.chill = Heat*meta.Power(HeatSpread, rng.Fraction()), FounderChill
		own.pull = drawPull(&rng)
	case a.cycle.Repeats() && a.shared == nil:
		own.heat = Heat * meta.Power(HeatSpread, rng.Fraction())
	}

	plan := own.best
	if a.settings.Cooperative || plan == nil {
		plan = a.leader
	}
	own.start(plan, nil)
}

// cool walks one plan for its part of an iteration, at the cycle's temperature.
func (a *Trainer) cool(t *pool.Thread, rng *random.Stream, own *walker) {
	if a.shared != nil {
		own.start(a.shared, own.open)
	}
	stages := max(8*a.settings.Islands/len(a.walkers), 1)
	moves := meta.TurnMoves * a.settings.Islands / len(a.walkers) / stages

	var temperature float64
	for stage := range stages {
		progress := a.cycle.Progress(float64(stage+1) / float64(stages))
		if a.size > 0 {
			progress = min(progress/Founding, 1)
		}
		// The last tenth is a quench, down to no heat at all.
		temperature = a.hot * own.heat * meta.Power(own.chill/own.heat, progress) * min(10*(1-progress), 1)
		own.rules.adapt(own.Score())
		own.Weights = a.weights(own.rules, own.pull, temperature, progress)
		own.anneal(t, rng, temperature, moves)
	}
	for a.settings.Overtime(t) {
		own.walk(t, rng, temperature, meta.TurnMoves/64)
	}
}
