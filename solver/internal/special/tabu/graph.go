// Package tabu lowers the makespan of job shops and flexible job shops, or the tardiness of job shops, by a tabu
// search on critical paths.
//
// A plan is a disjunctive graph, with each job's head and tail. Moves are those of Zhang, Li, Guan and Rao's N7: a
// job of a critical block goes to the block's edge, or one at the edge goes inside. A critical job may also go to its
// best place on another machine (Mastrolilli and Gambardella). Each move is tested for cycles in constant time, and
// estimated as Balas and Vazacopoulos do. Only the chosen one is timed.
//
// For tardiness each job has a tail to the end of each order, as with Mati, Dauzère-Pérès and Lahlou. Moves are on
// the critical tree of the late orders, and the few with the best estimates are timed.
package tabu

import (
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/shop/list"
)

// node is a job in the graph. The one after the last job stands for no job, and takes no time.
type node struct {
	// end is its head plus its duration. tail runs from its start to the plan's end.
	end, tail, duration int64
	// setup is that before it, and lag the wait after its predecessor, or else its release.
	setup, lag, wait         int64
	predecessor, successor   int32
	before, after            int32
	machine, position, stamp int32
}

type graph struct {
	layout *list.Layout
	nodes  []node
	none   int32
	// first is by machine.
	first []int32
	// order has each job after those that it waits for.
	order, passed []int32
	stamp         int32
	hasSetups     bool
	makespan      int64
	// sinks have no successor.
	sinks []int32
}

func newGraph(l *list.Layout) graph {
	n := int32(len(l.Jobs))
	g := graph{
		layout: l, nodes: make([]node, n+1), none: n, first: make([]int32, len(l.Plant.Machines)), order: make([]int32, n),
		hasSetups: l.Plant.Features().Has(model.Setups | model.FirstSetups),
	}
	for j := range n {
		job, own := &l.Jobs[j], &g.nodes[j]
		own.predecessor, own.successor, own.lag = n, n, job.Release
		if job.After != nil {
			own.predecessor, own.lag = job.After[0], l.Jobs[job.After[0]].Wait
		}
		if job.Next != nil {
			own.successor, own.wait = job.Next[0], job.Wait
		} else {
			g.sinks = append(g.sinks, j)
		}
	}
	return g
}

func (g *graph) setup(machine, from, to int32) int64 {
	if !g.hasSetups {
		return 0
	}
	return g.lookUpSetup(machine, from, to)
}

func (g *graph) lookUpSetup(machine, from, to int32) int64 {
	switch {
	case to == g.none:
		return 0
	case from == g.none:
		from = model.Start
	}
	return g.layout.Plant.Machines[machine].Setup(int(from), int(to))
}

func (g *graph) load(entries []list.Entry) {
	last := make([]int32, len(g.first))
	for m := range last {
		g.first[m], last[m] = g.none, g.none
	}
	for at, entry := range entries {
		g.link(entry.Job, entry.Machine, last[entry.Machine], g.none)
		g.nodes[entry.Job].position, g.order[at], last[entry.Machine] = int32(at), entry.Job, entry.Job
	}
	g.retime(0, len(entries)-1)
}

func (g *graph) copyTo(entries []list.Entry) {
	for at, job := range g.order {
		entries[at] = list.Entry{Job: job, Machine: g.nodes[job].machine}
	}
}

// join makes one job follow another on a machine.
func (g *graph) join(machine, before, after int32) {
	if before == g.none {
		g.first[machine] = after
	} else {
		g.nodes[before].after = after
	}
	if after != g.none {
		g.nodes[after].before, g.nodes[after].setup = before, g.setup(machine, before, after)
	}
}

func (g *graph) link(job, machine, before, after int32) {
	own := &g.nodes[job]
	own.machine, own.duration = machine, g.layout.Plant.Machines[machine].Durations[job]
	g.join(machine, before, job)
	g.join(machine, job, after)
}

// retime works out the heads from one position on, and the tails up to another.
func (g *graph) retime(from, to int) {
	g.timeHeads(from)
	g.timeTails(to)
}

func (g *graph) timeHeads(from int) {
	nodes := g.nodes
	for _, job := range g.order[from:] {
		own := &nodes[job]
		own.end = max(nodes[own.predecessor].end+own.lag, nodes[own.before].end+own.setup) + own.duration
	}
	g.makespan = 0
	for _, job := range g.sinks {
		g.makespan = max(g.makespan, nodes[job].end)
	}
}

func (g *graph) timeTails(to int) {
	nodes := g.nodes
	for at := to; at >= 0; at-- {
		own := &nodes[g.order[at]]
		after := &nodes[own.after]
		own.tail = max(nodes[own.successor].tail+own.wait, after.tail+after.setup) + own.duration
	}
}

// move puts a job between two that follow each other once it is taken out.
type move struct{ job, machine, before, after int32 }

// move returns the positions between which the order has changed. It leaves the heads and tails as they are.
func (g *graph) move(m move) (first, last int) {
	own := &g.nodes[m.job]
	from, to := own.position, own.position
	g.join(own.machine, own.before, own.after)
	g.link(m.job, m.machine, m.before, m.after)

	switch {
	case m.before != g.none && g.nodes[m.before].position > from:
		to = g.nodes[m.before].position
		g.sortLater(from, to)
	case m.after != g.none && g.nodes[m.after].position < to:
		from = g.nodes[m.after].position
		g.sortEarlier(from, to)
	}
	return int(from), int(to)
}

// sortLater moves the job at from, and those that wait for it, behind the others up to to.
func (g *graph) sortLater(from, to int32) {
	g.stamp++
	g.passed = g.passed[:0]
	next := from
	for at := from; at <= to; at++ {
		job := g.order[at]
		own := &g.nodes[job]
		if at == from || g.nodes[own.predecessor].stamp == g.stamp || g.nodes[own.before].stamp == g.stamp {
			own.stamp, g.passed = g.stamp, append(g.passed, job)
			continue
		}
		g.order[next], own.position = job, next
		next++
	}
	for _, job := range g.passed {
		g.order[next], g.nodes[job].position = job, next
		next++
	}
}

// sortEarlier moves the job at to, and those that it waits for, before the others from from on.
func (g *graph) sortEarlier(from, to int32) {
	g.stamp++
	g.passed = g.passed[:0]
	next := to
	for at := to; at >= from; at-- {
		job := g.order[at]
		own := &g.nodes[job]
		if at == to || g.nodes[own.successor].stamp == g.stamp || g.nodes[own.after].stamp == g.stamp {
			own.stamp, g.passed = g.stamp, append(g.passed, job)
			continue
		}
		g.order[next], own.position = job, next
		next--
	}
	for _, job := range g.passed {
		g.order[next], g.nodes[job].position = job, next
		next--
	}
}

// mayFollow reports whether a job is sure to make no cycle by going after another.
func (g *graph) mayFollow(job, other int32) bool {
	successor := g.nodes[job].successor
	next, own := &g.nodes[successor], &g.nodes[other]
	return successor == g.none || other == g.none ||
		other != successor && (own.tail > next.tail-next.duration || own.end-own.duration < next.end)
}

// mayPrecede reports whether a job is sure to make no cycle by going before another.
func (g *graph) mayPrecede(job, other int32) bool {
	predecessor := g.nodes[job].predecessor
	last, own := &g.nodes[predecessor], &g.nodes[other]
	return predecessor == g.none || other == g.none ||
		other != predecessor && (own.end > last.end-last.duration || own.tail-own.duration < last.tail)
}
