package solver

import (
	"slices"
	"time"
)

const (
	// windowSize is the most jobs in a window.
	windowSize = 200
	// windowEffort is one member's work, in cuts tried times the window's size.
	windowEffort = 300_000
	// heat is the first threshold, in hundredths of a window's typicalLoss.
	heat = 40
	// A kick swaps two blocks of up to kickBlock jobs, up to kickGap apart.
	kickBlock = 8
	kickGap   = 30
)

// annealer is ptm-plus for problems too large for a population. An island is one
// plan. Its fixed set is a range of positions: each member is free within one
// window of the plan, which it kicks and descends many times, accepting losses
// up to a threshold that falls over the run.
//
// Cooperative islands share one plan, and each window keeps its best member.
type annealer struct {
	*run
	iteration int
	plans     [][]int
	members   []annealed
	room      []matrices // by thread
	// cooling falls from 1 to 0 over the run.
	cooling float64
}

// annealed is one member: a new order for positions from to to of a plan.
type annealed struct {
	plan, from, to int
	jobs           []int
	cost           int64
}

func newAnnealer(r *run) *annealer {
	a := &annealer{run: r, plans: [][]int{slices.Clone(r.best)}, room: make([]matrices, len(r.threads))}
	for r.options.Model == Independent && len(a.plans) < r.options.Islands {
		a.plans = append(a.plans, slices.Clone(r.best))
	}
	return a
}

func (a *annealer) newPopulation(iteration int) int {
	a.iteration, a.members = iteration, a.members[:0]
	if a.options.Iterations > 0 {
		a.cooling = 1 - float64(iteration+1)/float64(a.options.Iterations)
	} else {
		a.cooling = max(1-float64(time.Since(a.started))/float64(a.options.TimeLimit), 0)
	}
	rng := newRandom(a.options.Seed, iteration, -1)
	for plan := range a.plans {
		cuts := a.drawCuts(&rng)
		windows := len(cuts) - 1
		copies := max(a.options.Islands/len(a.plans)/windows, 1)
		for i := range windows * copies {
			a.members = append(a.members, annealed{plan: plan, from: cuts[i/copies], to: cuts[i/copies+1]})
		}
	}
	return len(a.members)
}

// drawCuts splits the free positions into an even number of windows, at new
// places every time so that jobs can cross them.
func (a *annealer) drawCuts(rng *random) []int {
	from, to := len(a.options.Pinned), len(a.problem.Jobs)
	windows := (to - from + windowSize - 1) / windowSize
	windows += windows % 2
	width := (to - from) / windows
	cuts := []int{from}
	drift := (rng.below(width) - width/2) * 8 / 5
	for i := 1; i < windows; i++ {
		cuts = append(cuts, from+i*width+drift)
	}
	return append(cuts, to)
}

func (a *annealer) localOpt(t *thread, task int) {
	m := &a.members[task]
	w := a.room[t.index].newWindow(t, a.problem, a.plans[m.plan], m.from, m.to)
	if w == nil || w.size < 3 || !w.findNeighbours(t) {
		return
	}
	rng := newRandom(a.options.Seed, a.iteration, task)
	d, current := newDescender(w), identity(w.size)
	loadAwake(d, current)
	spent := d.descend(t)
	copy(current, d.order())
	cost, kicks := d.cost(), int64(1)
	threshold := a.cooling * heat / 100 * w.typicalLoss(d)
	for ; spent*(w.size+32) < windowEffort && t.proceed(); kicks++ {
		kick(d, &rng)
		spent += d.descend(t)
		if float64(d.cost()-cost) <= threshold*rng.fraction() {
			copy(current, d.order())
			cost = d.cost()
		} else {
			d.load(current)
		}
	}
	t.descents.Add(kicks)
	m.jobs, m.cost = make([]int, w.size), cost
	w.place(m.jobs, current)
}

// typicalLoss is what one typical setup more would cost in the middle of the
// window: the scale of the differences between neighbouring local minima.
func (w *window) typicalLoss(d descender) float64 {
	setup := float64(sum(w.setup)) / float64(len(w.setup))
	work := float64(sum(w.processing)) / float64(w.size)
	weight := float64(sum(w.weight[:w.size])) / float64(w.size)
	return (setup + work/100) * (float64(d.tardyWeightAhead()) + weight)
}

// survive joins the best member of each window into the island's plan.
func (a *annealer) survive(_ *thread, plan int) {
	var best *annealed
	for i := range a.members {
		m := &a.members[i]
		if m.plan == plan && m.jobs != nil && (best == nil || best.from != m.from || m.cost < best.cost) {
			best = m
			copy(a.plans[plan][m.from:], m.jobs)
		}
	}
	if best != nil {
		a.offer(a.plans[plan], rank{a.iteration, plan})
	}
}

// salvage keeps what the members of an iteration that was cut short have gained.
func (a *annealer) salvage() {
	for plan := range a.plans {
		a.survive(nil, plan)
	}
}

// fixSet has nothing to learn: newPopulation draws the fixed ranges.
func (a *annealer) fixSet() {}

// kick swaps two short blocks that lie near each other.
func kick(d descender, rng *random) {
	size := len(d.order())
	former, gap, latter := 1+rng.below(kickBlock), rng.below(kickGap+1), 1+rng.below(kickBlock)
	if former+gap+latter > size {
		former, gap, latter = 1, rng.below(size-1), 1
	}
	from := rng.below(size - former - gap - latter + 1)
	to := from + former + gap + latter
	d.exchange(from, to-latter, to)
	if gap > 0 {
		d.exchange(from+latter, from+latter+former, to)
	}
}
