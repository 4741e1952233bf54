package tabu

import (
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/shop/list"
)

// unreached is the tail to an order that does not wait for the job. Times stay below a quarter of its size.
const unreached = math.MinInt32 / 2

// suitsTardiness needs jobs with one machine each, due dates only at the ends of orders, and costs that fit 31 bits.
func suitsTardiness(l *list.Layout) bool {
	var orders int
	var horizon, weights, earliest int64
	for j := range l.Jobs {
		job := &l.Jobs[j]
		if len(job.Machines) > 1 || job.Next != nil && job.Weight > 0 {
			return false
		}
		if job.Next == nil {
			orders++
		}
		horizon = model.Sum([]int64{horizon, job.Release, job.Shortest, job.Wait})
		weights, earliest = model.SaturatingAdd(weights, job.Weight), min(earliest, job.DueDate)
	}
	if !l.HasPrecedence || orders > mostOrders || l.Plant.MakespanWeight > 0 || earliest < unreached {
		return false
	}

	for to := range l.Jobs {
		var longest int64
		for from := model.Start; from < len(l.Jobs); from++ {
			longest = max(longest, l.Plant.Machines[l.Jobs[to].Machines[0]].Setup(from, to))
		}
		horizon = model.SaturatingAdd(horizon, longest)
	}
	return model.SaturatingMul(model.SaturatingAdd(horizon, -earliest), max(weights, 8)) < math.MaxInt32
}

// tardiness is the goal of a shop with due dates.
type tardiness struct {
	*search
	// tails has a row of vectors for each node, from its start to each order's end. Rows for those ends follow.
	tails []vector
	width int32
	// onward is by job: the row of its successor, or of its order's end.
	onward []int32
	orders []orderVectors
	exits  []exit
	// critical is by job, and is the step in which it was last on the critical tree.
	critical []int64
	block    []int32
	moves    int
}

func newTardiness(s *search) *tardiness {
	width := (len(s.sinks) + lanes - 1) / lanes
	t := &tardiness{
		search: s, width: int32(width), onward: make([]int32, s.none), orders: make([]orderVectors, width),
		critical: make([]int64, s.none+1),
	}
	var nowhere vector
	for lane := range nowhere {
		nowhere[lane] = unreached
	}
	t.tails = slices.Repeat([]vector{nowhere}, (len(s.nodes)+len(s.sinks))*width)

	for job := range s.none {
		t.onward[job] = s.nodes[job].successor * t.width
	}
	for order, job := range s.sinks {
		task, own := &s.layout.Jobs[job], &t.orders[order/lanes]
		own.dues[order%lanes], own.weights[order%lanes] = int32(min(task.DueDate, -unreached)), int32(task.Weight)
		t.onward[job] = int32((len(s.nodes) + order) * width)
		t.tails[int(t.onward[job])+order/lanes][order%lanes] = 0
	}
	return t
}

func (t *tardiness) costOf(order int) int64 {
	own := &t.orders[order/lanes]
	return int64(own.weights[order%lanes]) * max(t.nodes[t.sinks[order]].end-int64(own.dues[order%lanes]), 0)
}

func (t *tardiness) prepare() int64 { return t.timeOrders(len(t.order) - 1) }

// timeOrders works out the tails up to a position, and notes each order's end.
func (t *tardiness) timeOrders(to int) int64 {
	for at := to; at >= 0; at-- {
		job := t.order[at]
		own := &t.nodes[job]
		byOrder := exit{t.onward[job], int32(own.duration + own.wait)}
		byMachine := exit{own.after * t.width, int32(own.duration + t.nodes[own.after].setup)}
		joinTails(t.tails, job*t.width, t.width, byOrder, byMachine)
	}
	for order, job := range t.sinks {
		t.orders[order/lanes].ends[order%lanes] = int32(t.nodes[job].end)
	}
	t.work += to * int(t.width+3) / 8
	return t.cost()
}

func (t *tardiness) cost() (cost int64) {
	for order := range t.sinks {
		cost += t.costOf(order)
	}
	return cost
}

// weighMoves follows each late order's critical path until it meets another's.
func (t *tardiness) weighMoves() {
	t.critical[t.none], t.moves = t.step, 0
	for order, job := range t.sinks {
		if t.costOf(order) == 0 {
			continue
		}
		for t.critical[job] != t.step {
			t.critical[job] = t.step
			own := &t.nodes[job]
			byOrder, byMachine := t.nodes[own.predecessor].end+own.lag, t.nodes[own.before].end+own.setup
			if byOrder > byMachine || own.before == t.none || byOrder == byMachine && t.rng.Below(2) == 0 {
				job = own.predecessor
				continue
			}
			t.weighBefore(job)
			t.moves++
			job = own.before
		}
	}
}

// weighBefore tries a job before each of those that it waits for on its machine, and each of those after it.
func (t *tardiness) weighBefore(job int32) {
	t.block = slices.Grow(t.block[:0], TardyShift+1)[:TardyShift+1]
	t.block[TardyShift] = job
	for first := TardyShift - 1; first >= 0; first-- {
		own := &t.nodes[t.block[first+1]]
		if own.before == t.none || t.nodes[own.before].end+own.setup+own.duration < own.end {
			return
		}
		t.block[first] = own.before
		t.weighShift(t.block[first:], true)
		if first < TardyShift-1 {
			t.weighShift(t.block[first:], false)
		}
	}
}

// estimate lets an order gain only if its critical path runs through the stretch.
func (t *tardiness) estimate(machine, before, after int32) int64 {
	first, last := &t.nodes[t.stretch[0]], &t.nodes[t.stretch[len(t.stretch)-1]]
	old := exit{t.stretch[0] * t.width, int32(first.end - first.duration)}

	end := t.nodes[before].end
	t.exits = t.exits[:0]
	for _, job := range t.reordered {
		own := &t.nodes[job]
		end = max(end+t.setup(machine, before, job), t.nodes[own.predecessor].end+own.lag) + own.duration
		t.exits, before = append(t.exits, exit{t.onward[job], int32(end + own.wait)}), job
	}
	t.exits = append(t.exits, exit{after * t.width, int32(end + t.setup(machine, before, after))})
	t.work += int(t.width)
	return int64(costThrough(t.tails, t.orders, t.exits, old, int32(last.end)-old.time))
}

// makeChoice times moves in the order of their estimates, until the next cannot be better.
func (t *tardiness) makeChoice() int64 {
	best, least := t.shortlist[0].move, int64(model.Never)
	from, to := len(t.order), 0
	retime := func(m move) {
		first, last := t.move(m)
		from, to = min(from, first), max(to, last)
		t.timeHeads(from)
		t.work += (len(t.order) - from) / jobsPerWork
	}

	for at, candidate := range t.shortlist {
		own := &t.nodes[candidate.job]
		back := move{candidate.job, own.machine, own.before, own.after}
		retime(candidate.move)
		cost := t.cost()
		if cost < least && (!candidate.tabu || cost < t.record) {
			best, least = candidate.move, cost
		}
		first, last := t.move(back)
		from, to = min(from, first), max(to, last)
		if at+1 < len(t.shortlist) && t.shortlist[at+1].estimate >= least {
			break
		}
	}

	t.forbidReturn(best, Tenure+t.moves*(TardyTenure+t.rng.Below(TardyTenureSpread))/100+t.rng.Below(TenureSpread))
	retime(best)
	t.timeTails(to)
	return t.timeOrders(to)
}
