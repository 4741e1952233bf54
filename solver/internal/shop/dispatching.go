package shop

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop/list"
	"github.com/parptm/parptm/solver/internal/timing"
)

// The parameters of the rule, which is the logarithm of the apparent tardiness cost with setups.
const (
	// ownWork and workLeft are the powers by which a job's weight is divided.
	ownWork = iota
	workLeft
	// lead is the flow time for each unit of work.
	lead
	// These three are for each mean duration.
	slackRate
	setupRate
	idleRate
	thrift
	// loyalty is for each mean duration by which a job starts later in the initial plan.
	loyalty
	parameters
)

// priorities say how a list is dispatched.
type priorities struct {
	parameters [parameters]float64
	// biases is by order.
	biases []float64
	score  timing.Score
}

// Dispatching is the trainer that fits a dispatch rule to the shop, and then a priority to each order.
// It goes on to make the founders of the next.
type Dispatching struct {
	settings engine.Settings
	layout   *list.Layout
	best     *engine.Incumbent
	original *list.Dispatcher
	// orders numbers the sets of jobs that precedence links.
	orders []int
	// These are by job, and logarithms: the weight that hangs on it, its duration, and the work from it on.
	weights, durations, remaining []float64

	// home has each job's start in the initial plan, or is nil.
	home []float64

	fitted    priorities
	climbers  []*climber
	iteration int
	// start is the best plan when another trainer begins.
	start []list.Entry
}

type climber struct {
	priorities
	dispatcher *list.Dispatcher
	floor      *list.Floor
	entries    []list.Entry
}

// NewDispatching has a rule that suits most shops.
func NewDispatching(l *list.Layout, best *engine.Incumbent) *Dispatching {
	d := &Dispatching{layout: l, best: best, original: list.NewDispatcher(l), orders: ordersOf(l)}
	d.fitted = priorities{firstParameters, make([]float64, slices.Max(d.orders)+1), timing.Worst}

	weights, remaining := make([]float64, len(l.Jobs)), make([]float64, len(l.Jobs))
	for _, j := range slices.Backward(l.Order) {
		job := &l.Jobs[j]
		weights[j] = max(float64(job.Weight), 0.5)
		for _, next := range job.Next {
			weights[j], remaining[j] = max(weights[j], weights[next]), max(remaining[j], remaining[next])
		}
		remaining[j] += float64(job.Shortest)
	}
	least := d.span() / 10
	for j := range l.Jobs {
		d.weights = append(d.weights, model.Logarithm(weights[j]))
		d.durations = append(d.durations, model.Logarithm(float64(l.Jobs[j].Shortest)+least))
		d.remaining = append(d.remaining, model.Logarithm(remaining[j]+least))
	}
	return d
}

func ordersOf(l *list.Layout) []int {
	orders, count := slices.Repeat([]int{-1}, len(l.Jobs)), 0
	for first := range orders {
		if orders[first] >= 0 {
			continue
		}
		orders[first] = count
		for open := []int32{int32(first)}; len(open) > 0; open = open[1:] {
			for _, other := range slices.Concat(l.Jobs[open[0]].After, l.Jobs[open[0]].Next) {
				if orders[other] < 0 {
					orders[other], open = count, append(open, other)
				}
			}
		}
		count++
	}
	return orders
}

func (d *Dispatching) span() float64 { return max(d.layout.MeanDuration+d.layout.MeanSetup, 1) }

func (d *Dispatching) fork() *list.Dispatcher { return d.original.Fork() }

func (d *Dispatching) rule(p *priorities) list.Rule {
	v, span := &p.parameters, d.span()
	rule := list.Rule{
		Base: make([]float64, len(d.orders)), Latest: make([]float64, len(d.orders)), Thrift: v[thrift],
		Slack: v[slackRate] / span, Setup: v[setupRate] / span, Idle: v[idleRate] / span,
	}
	for j, latest := range d.layout.LatestStarts(v[lead]) {
		work := float64(v[ownWork]*d.durations[j]) + float64(v[workLeft]*d.remaining[j])
		rule.Base[j], rule.Latest[j] = work-d.weights[j]+p.biases[d.orders[j]], float64(latest)
		if d.home != nil {
			rule.Base[j] += float64(v[loyalty] * d.home[j] / span)
		}
	}
	return rule
}

// Part is the part of a run that goes to priorities. They gain where moves would be too few, and in mending a plan.
func (d *Dispatching) Part(settings engine.Settings, threads int) float64 {
	scarcity := Annealing(d.layout).LeastWork / max(budget(settings, threads), 1)
	if d.home != nil {
		scarcity *= Mending
	}
	return min(LeastDispatching+float64(ScarceDispatching*scarcity), MostDispatching)
}

// Follow makes the rule lean towards the order of starts of a whole plan, and so keep what an earlier search has found.
func (d *Dispatching) Follow(plan model.Plan) {
	d.home = make([]float64, len(d.orders))
	latest := d.layout.LatestStarts(d.fitted.parameters[lead])
	for _, slot := range timing.Timetable(d.layout.Plant, plan) {
		if d.layout.Plant.Origins[slot.Job].Machine == model.New {
			slot.Start = min(slot.Start, latest[slot.Job])
		}
		d.home[slot.Job] = float64(slot.Start)
	}
	d.fitted.parameters[loyalty] = firstLoyalty
}

// First is the plan of the rule as it stands.
func (d *Dispatching) First() model.Plan {
	return list.NewFloor(d.layout).Plan(d.original.Dispatch(d.rule(&d.fitted), nil))
}

// Begin makes it a trainer.
func (d *Dispatching) Begin(settings engine.Settings) *Dispatching {
	d.settings = settings
	for range settings.Islands {
		d.climbers = append(d.climbers, &climber{dispatcher: d.fork(), floor: list.NewFloor(d.layout)})
	}
	return d
}

// HandOver notes the best plan, for a trainer that refines it.
func (d *Dispatching) HandOver() {
	arranged, _ := list.Arrange(d.layout, d.best.Plan()) // the run has checked its pins
	d.start = arranged.Entries
}

// NewPopulation has a climber on each island.
func (d *Dispatching) NewPopulation(iteration int) int {
	d.iteration = iteration
	return len(d.climbers)
}

// LocalOpt keeps each change of the priorities that does not lose.
func (d *Dispatching) LocalOpt(t *pool.Thread, task int) {
	own, rng := d.climbers[task], random.New(d.settings.Seed, d.iteration, task)
	own.priorities = d.fitted
	tries := max(TurnWork/DispatchWork/len(d.orders), 1)
	var found []list.Entry
	for try := 0; try < tries && t.Proceed(); try++ {
		changed := d.vary(&rng, own.priorities, d.iteration*tries+try)
		own.entries = own.dispatcher.Dispatch(d.rule(&changed), own.entries)
		changed.score = own.floor.Score(own.entries)
		if changed.score.Less(own.score) {
			found = append(found[:0], own.entries...)
		}
		if changed.score.CompareCost(own.score) <= 0 {
			own.priorities = changed
		}
	}

	t.Descents.Add(1)
	if found != nil && d.best.Wants(own.score) {
		d.best.Offer(own.floor.Plan(found), engine.Rank{Iteration: d.iteration, Task: task})
	}
}

// vary changes the parameters at first, and later mostly the biases.
func (d *Dispatching) vary(rng *random.Stream, p priorities, tried int) priorities {
	if tried < FittingTries || rng.Below(100) < RefitPercent {
		for range 1 + rng.Below(3) {
			factor := meta.Power(WidestChange, rng.Fraction())
			if rng.Below(2) == 0 {
				factor = 1 / factor
			}
			own := &p.parameters[rng.Below(parameters)]
			*own = min(max(*own*factor, 1/widestParameter), widestParameter)
		}
		return p
	}
	p.biases = slices.Clone(p.biases)
	p.biases[rng.Below(len(p.biases))] += float64(BiasChange * (rng.Fraction() - rng.Fraction()))
	return p
}

// Survive keeps nothing of its own.
func (d *Dispatching) Survive(*pool.Thread, int) {}

// FixSet goes on from the best island's priorities.
func (d *Dispatching) FixSet() {
	d.fitted = slices.MinFunc(d.climbers, func(a, b *climber) int { return a.score.Compare(b.score) }).priorities
}

// draw dispatches with noise on the priorities.
func (d *Dispatching) draw(dispatcher *list.Dispatcher, rng *random.Stream, room []list.Entry) []list.Entry {
	p := d.fitted
	p.biases = slices.Clone(p.biases)
	noise := FounderNoise * meta.Power(NoiseSpread, rng.Fraction())
	for order := range p.biases {
		p.biases[order] += float64(noise * (rng.Fraction() - rng.Fraction()))
	}
	return dispatcher.Dispatch(d.rule(&p), room)
}

// compact dispatches a list by its own starts, which fills its gaps.
func (d *Dispatching) compact(dispatcher *list.Dispatcher, rng *random.Stream, entries []list.Entry) []list.Entry {
	rule := list.Rule{Base: make([]float64, len(entries)), Idle: float64(CompactIdle * rng.Fraction()), Setup: 2}
	for _, entry := range entries {
		rule.Base[entry.Job] = float64(entry.Start)
	}
	return dispatcher.Dispatch(rule, entries)
}
