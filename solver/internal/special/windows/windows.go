package windows

import (
	"cmp"
	"slices"
	"time"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/special/descent"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Supports lists the features that the method can take.
const Supports = model.PaperFeatures

// Trainer is ptm-plus for problems too large for a population. An island is one
// plan. Its fixed set is a range of positions: each member is free within one
// window of the plan, which it kicks and descends many times, accepting losses
// up to a threshold that falls over the run.
//
// Cooperative islands share one plan, and each window keeps its best member.
type Trainer struct {
	settings engine.Settings
	problem  *model.Problem
	pinned   int
	best     *engine.Incumbent
	// from and to bound the positions that this share of the run works on.
	from, to int
	// part is this share's. If whole is set, the next iteration descends over the whole plan, as every share does alike.
	part  engine.Part
	whole bool
	// seed and turn choose this iteration's random streams.
	seed uint64
	turn int

	iteration int
	plans     [][]int
	members   []annealed
	room      []descent.Matrices // by thread
	// cooling falls from 1 to 0 over the run.
	cooling float64
	// heat is the first threshold, in typical losses.
	heat float64
	// wide is set while the windows are wide, and costBefore is then the first plan's at the iteration's start.
	wide       bool
	costBefore int64
}

// annealed is one member: a new order for positions from to to of a plan.
type annealed struct {
	plan, from, to int
	jobs           []int
	cost           int64
}

// New starts from the best plan, of which so many jobs are pinned.
func New(settings engine.Settings, problem *model.Problem, pinned int, best *engine.Incumbent, threads int) *Trainer {
	a := &Trainer{
		settings: settings,
		problem:  problem,
		pinned:   pinned,
		best:     best,
		room:     make([]descent.Matrices, threads),
	}
	a.from, a.to, a.heat = pinned, len(problem.Jobs), Heat
	for len(a.plans) == 0 || !settings.Cooperative && len(a.plans) < settings.Islands {
		a.plans = append(a.plans, slices.Clone(best.Plan()[0]))
	}
	return a
}

// NewPopulation draws the windows.
func (a *Trainer) NewPopulation(iteration int) int {
	a.iteration, a.members = iteration, a.members[:0]
	a.cooling = 1 - a.settings.Spent(iteration+1)
	a.seed, a.turn = a.settings.Seed, iteration
	if a.whole {
		a.seed, a.turn = 0, a.part.Round
	}
	a.wide = a.widens()
	if a.wide {
		a.costBefore = timing.Tardiness(a.problem, a.plans[0])
	}
	rng := random.New(a.seed, a.turn, -1)
	for plan := range a.plans {
		cuts := a.drawCuts(&rng)
		windows := len(cuts) - 1
		copies := max(a.settings.Islands/len(a.plans)/windows, 1)
		if a.whole {
			copies = 1
		}
		for i := range windows * copies {
			a.members = append(a.members, annealed{plan: plan, from: cuts[i/copies], to: cuts[i/copies+1]})
		}
	}
	// The widest take longest, so the threads end together if those come first.
	slices.SortStableFunc(a.members, func(x, y annealed) int { return cmp.Compare(y.to-y.from, x.to-x.from) })
	return len(a.members)
}

// LocalOpt anneals one window.
func (a *Trainer) LocalOpt(t *pool.Thread, task int) {
	m := &a.members[task]
	w := a.room[t.Index].NewWindow(t, a.problem, a.plans[m.plan], m.from, m.to)
	if w == nil || w.Size < 3 || !w.FindNeighbours(t) {
		return
	}
	rng := random.New(a.seed, a.turn, task)
	d, current := descent.New(w), engine.Identity(w.Size)
	descent.LoadAwake(d, current)
	spent := d.Descend(t)
	copy(current, d.Permutation())
	cost, kicks := d.Cost(), int64(1)
	threshold := a.cooling * a.heat * w.TypicalLoss(d)
	goesOn := func() bool { return windowWork(w.Size, spent) < WindowEffort || a.settings.Overtime(t) }
	for ; !a.whole && goesOn() && t.Proceed(); kicks++ {
		descent.Kick(d, &rng, descent.KickBlock, descent.KickGap)
		spent += d.Descend(t)
		if float64(d.Cost()-cost) <= threshold*rng.Fraction() {
			copy(current, d.Permutation())
			cost = d.Cost()
		} else {
			d.Load(current)
		}
	}
	t.Descents.Add(kicks)
	m.jobs, m.cost = make([]int, w.Size), cost
	w.Place(m.jobs, current)
}

// windowWork is that of cutting a window from the plan, and of trying so many of its cuts.
func windowWork(size, tried int) int { return size*size + tried*(size+32) }

// Survive joins the best member of each window into the island's plan.
func (a *Trainer) Survive(_ *pool.Thread, plan int) {
	var best *annealed
	for i := range a.members {
		m := &a.members[i]
		if m.plan == plan && m.jobs != nil && (best == nil || best.from != m.from || m.cost < best.cost) {
			best = m
			copy(a.plans[plan][m.from:], m.jobs)
		}
	}
	if best != nil {
		a.best.Offer(model.Plan{a.plans[plan]}, engine.Rank{Iteration: a.iteration, Task: plan})
	}
}

// Salvage keeps what the members of an iteration that was cut short have gained.
func (a *Trainer) Salvage() {
	for plan := range a.plans {
		a.Survive(nil, plan)
	}
}

// FixSet only decides how wide the windows stay: NewPopulation draws the fixed ranges.
func (a *Trainer) FixSet() {
	a.whole = false
	a.wide = a.wide && a.costBefore-timing.Tardiness(a.problem, a.plans[0]) > a.costBefore/WideGain
}

// IterationWork counts the windows.
func (a *Trainer) IterationWork() time.Duration {
	return time.Duration(max(len(a.members), a.settings.Islands)) * WindowWork
}

// Welcome goes on from a plan that is the best so far, and cools it lest that be lost.
func (a *Trainer) Welcome(sequence []int) {
	if a.part.Count < 2 && timing.Tardiness(a.problem, sequence) <= a.best.Score().Cost {
		a.plans[0], a.heat = sequence, Heat*BeamHeat
	}
}

// MostParts leaves each part room for a window.
func (a *Trainer) MostParts() int { return (len(a.problem.Jobs) - a.pinned) / SmallestPart }

// Current is the plan of cooperative islands.
func (a *Trainer) Current() (model.Plan, []engine.Stretch) {
	plan := a.plans[0]
	return model.Plan{plan}, []engine.Stretch{{Before: a.from, After: len(plan) - a.to, Jobs: plan[a.from:a.to]}}
}

// Take moves the cuts to and fro from round to round, so that jobs can cross them.
func (a *Trainer) Take(plan model.Plan, part engine.Part) {
	a.plans[0], a.part = plan[0], part
	a.whole = a.sharesDescendWhole()
	rng, free := random.New(0, part.Round, -1), len(plan[0])-a.pinned
	width := free / part.Count
	drift := (width/16 + rng.Below(width/4+1)) * (part.Round%2*2 - 1)
	cut := func(index int) int {
		if index%part.Count == 0 {
			return a.pinned + index/part.Count*free
		}
		return a.pinned + index*width + drift
	}
	a.from, a.to = cut(part.Index), cut(part.Index+1)
	a.members = a.members[:0]
}
