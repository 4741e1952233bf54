package list

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/parptm/parptm/solver/internal/model"
)

// Rule ranks the jobs that wait at a machine. The lowest sum goes first.
type Rule struct {
	// Base is by job. So is Latest, the start until which a job has slack, which may be nil.
	Base, Latest []float64
	// These are for each unit of slack, of setup or extra duration, and of time that the machine would stand idle.
	Slack, Setup, Idle float64
	// Thrift is what a unit of a machine's time weighs against the job's own end, when the job picks its machine.
	Thrift float64
}

// Dispatcher makes lists in which the machine that is free first takes the best of the jobs that wait for it.
type Dispatcher struct {
	layout *Layout
	floor  *Floor
	rule   Rule
	// opening has the pinned jobs, and those that they wait for.
	opening []Entry
	// candidates, waiting and arrivals are by job. waiting counts predecessors, and is placed once the job is.
	candidates [][]int32
	waiting    []int32
	arrivals   []int64
	queues     []queue
	// turns has the moment of each machine's next choice, and now is that of the last.
	turns []int64
	now   int64
	// firsts has the jobs that wait for no other, by release. ranks is room for sorting.
	firsts []int32
	ranks  []float64
}

const placed = -1

// queue has its best jobs last, once it is too long to look at in full.
type queue struct {
	jobs []int32
	// fresh counts the picks for which its order is good enough, since ranks change with time.
	fresh int
}

// NewDispatcher takes a plant whose pins can be kept.
func NewDispatcher(l *Layout) *Dispatcher {
	n := len(l.Jobs)
	d := &Dispatcher{
		layout: l, floor: NewFloor(l), opening: opening(l), candidates: make([][]int32, n), waiting: make([]int32, n),
		arrivals: make([]int64, n), queues: make([]queue, len(l.machines)), turns: make([]int64, len(l.machines)),
		ranks: make([]float64, n),
	}
	for j := range l.Jobs {
		d.candidates[j] = l.quickest(j)
		if l.Jobs[j].After == nil {
			d.firsts = append(d.firsts, int32(j))
		}
	}
	slices.SortStableFunc(d.firsts, func(a, b int32) int { return cmp.Compare(l.Jobs[a].Release, l.Jobs[b].Release) })
	return d
}

// Fork shares what does not change.
func (d *Dispatcher) Fork() *Dispatcher {
	fork := *d
	fork.floor, fork.queues = NewFloor(d.layout), make([]queue, len(d.queues))
	fork.waiting, fork.arrivals, fork.turns = slices.Clone(d.waiting), slices.Clone(d.arrivals), slices.Clone(d.turns)
	fork.ranks = slices.Clone(d.ranks)
	return &fork
}

// quickest spreads the jobs over machines that are as quick.
func (l *Layout) quickest(job int) []int32 {
	machines := l.Jobs[job].Machines
	if len(machines) <= mostQueues {
		return machines
	}
	duration := func(m int32) int64 { return l.machines[m].Durations[job] }
	best := make([]int32, 0, mostQueues+1)
	for i := range machines {
		m := machines[(i+job*mostQueues)%len(machines)]
		at := len(best)
		for at > 0 && duration(best[at-1]) > duration(m) {
			at--
		}
		if at < mostQueues {
			best = slices.Insert(best, at, m)[:min(len(best)+1, mostQueues)]
		}
		if len(best) == mostQueues && duration(best[mostQueues-1]) == l.Jobs[job].Shortest {
			break
		}
	}
	return best
}

// Dispatch returns a list in the room of another.
func (d *Dispatcher) Dispatch(rule Rule, room []Entry) []Entry {
	l, entries := d.layout, room[:0]
	d.rule, d.now = rule, 0
	d.floor.clear()
	for m := range d.queues {
		d.queues[m], d.turns[m] = queue{jobs: d.queues[m].jobs[:0]}, model.Never
	}
	for j := range l.Jobs {
		d.waiting[j] = int32(len(l.Jobs[j].After))
	}
	for _, entry := range d.opening {
		d.waiting[entry.Job] = placed
	}

	for _, entry := range d.opening {
		entries = append(entries, d.take(entry.Job, entry.Machine))
	}
	notice := int64(noticeSpans * (l.MeanDuration + l.MeanSetup))
	for unreleased := d.firsts; len(entries) < len(l.Jobs); {
		machine := int32(0)
		for m, turn := range d.turns {
			if turn < d.turns[machine] {
				machine = int32(m)
			}
		}
		if len(unreleased) > 0 && l.Jobs[unreleased[0]].Release-notice <= d.turns[machine] {
			unreleased = d.release(unreleased, l.Jobs[unreleased[0]].Release)
			continue
		}
		if job := d.pick(machine); job != None {
			entries = append(entries, d.take(job, d.floor.bestMachine(job, d.candidates[job], rule.Thrift)))
		}
	}
	return entries
}

// release queues the first jobs, up to a release date, and returns the rest.
func (d *Dispatcher) release(jobs []int32, until int64) []int32 {
	for ; len(jobs) > 0 && d.layout.Jobs[jobs[0]].Release <= until; jobs = jobs[1:] {
		if d.waiting[jobs[0]] == 0 {
			d.enqueue(jobs[0])
		}
	}
	return jobs
}

func (d *Dispatcher) enqueue(job int32) {
	d.arrivals[job], _ = d.floor.arrival(&d.layout.Jobs[job])
	for _, m := range d.candidates[job] {
		q := &d.queues[m]
		at := len(q.jobs)
		if q.fresh > 0 {
			rank := d.rank(job)
			at = sort.Search(at, func(i int) bool { return d.rank(q.jobs[i]) <= rank })
		}
		q.jobs = slices.Insert(q.jobs, at, job)
		d.turns[m] = min(d.turns[m], max(d.floor.lanes[m].free, d.arrivals[job]))
	}
}

func (d *Dispatcher) take(job, machine int32) Entry {
	s := d.layout.stepOf(job, machine)
	d.floor.place(&s)
	d.waiting[job], d.turns[machine] = placed, max(d.turns[machine], s.end)
	for _, next := range d.layout.Jobs[job].Next {
		if d.waiting[next] > 0 {
			d.waiting[next]--
			if d.waiting[next] == 0 {
				d.enqueue(next)
			}
		}
	}
	return s.Entry
}

// pick returns None if the machine's turn is later than it seemed.
func (d *Dispatcher) pick(machine int32) int32 {
	q, now := &d.queues[machine], d.turns[machine]
	d.now = now
	q.fresh--
	if len(q.jobs) > lookahead && q.fresh <= 0 {
		d.sortQueue(q)
	}

	best, least, first := int32(None), math.Inf(1), int64(model.Never)
	for at, seen := len(q.jobs)-1, 0; at >= 0 && seen < lookahead; at-- {
		job := q.jobs[at]
		if d.waiting[job] == placed {
			q.jobs = slices.Delete(q.jobs, at, at+1)
			continue
		}
		seen++
		first = min(first, d.arrivals[job])
		if rank := d.rankOn(job, machine, now, least); rank < least || best == None {
			best, least = job, rank
		}
	}

	if first > now {
		d.turns[machine] = first
		return None
	}
	return best
}

func (d *Dispatcher) sortQueue(q *queue) {
	q.jobs = slices.DeleteFunc(q.jobs, func(job int32) bool { return d.waiting[job] == placed })
	for _, job := range q.jobs {
		d.ranks[job] = d.rank(job)
	}
	slices.SortFunc(q.jobs, func(a, b int32) int {
		if d.ranks[a] < d.ranks[b] || d.ranks[a] == d.ranks[b] && a < b {
			return 1
		}
		return -1
	})
	q.fresh = max(lookahead/4, len(q.jobs)/8)
	if d.rule.Latest == nil {
		q.fresh = math.MaxInt
	}
}

// rank is the part that holds on any machine.
func (d *Dispatcher) rank(job int32) float64 {
	rank := d.rule.Base[job]
	if d.rule.Latest != nil {
		if slack := d.rule.Latest[job] - float64(d.now); slack > 0 {
			rank += float64(d.rule.Slack * slack)
		}
	}
	return rank
}

// rankOn may stop short once it is past a limit.
func (d *Dispatcher) rankOn(job, machine int32, now int64, limit float64) float64 {
	l, rank := d.layout, d.rank(job)+float64(d.rule.Idle*float64(max(d.arrivals[job]-now, 0)))
	if rank >= limit {
		return rank
	}
	m, own, last := &l.machines[machine], &l.Jobs[job], int(d.floor.lanes[machine].last)
	lost := m.Durations[job] - own.Shortest
	if m.hasSetups {
		lost += m.Setup(last, int(job))
	}
	rank += float64(d.rule.Setup * float64(lost))
	if own.needs != nil {
		idle := d.floor.toolsFree(own.needs[m.needKind]) - max(now, d.arrivals[job])
		rank += float64(d.rule.Idle * float64(max(idle, 0)))
	}
	if m.hasBans && l.Plant.Forbids(m.Machine, last, int(job)) {
		rank += forbiddenRank
	}
	return rank
}

// forbiddenRank puts a forbidden change behind all others.
const forbiddenRank = 1e18

// toolsFree is when those of the resources are free that nothing stands in for.
func (f *Floor) toolsFree(needs []need) (free int64) {
	for i := range needs {
		if n := &needs[i]; len(n.lanes) == 1 && n.work {
			free = max(free, f.lanes[n.lanes[0]].free)
		}
	}
	return free
}

// bestMachine is the one on which a job would end soonest, resources aside. It returns None if pins keep it off all.
func (f *Floor) bestMachine(job int32, machines []int32, thrift float64) int32 {
	l, best, least := f.layout, int32(None), math.Inf(1)
	if len(machines) == 1 && f.admits(machines[0], job) {
		return machines[0]
	}
	arrival, _ := f.arrival(&l.Jobs[job])
	for _, index := range machines {
		m, own := &l.machines[index], &f.lanes[index]
		setup, duration := m.Setup(int(own.last), int(job)), m.Durations[job]
		start := max(own.free+setup, arrival)
		end := start + duration
		if calendar := l.lanes[index].calendar; calendar != alwaysOpen {
			_, end = f.span(calendar, start, duration, l.Jobs[job].Unbroken)
		}

		price := float64(end) + float64(thrift*float64(setup+duration))
		if m.hasBans && l.Plant.Forbids(m.Machine, int(own.last), int(job)) {
			price += forbiddenRank
		}
		if price < least && f.admits(index, job) {
			best, least = index, price
		}
	}
	return best
}

// InOrder is the rule by which a machine that is free takes the waiting job that comes first in a sequence.
func InOrder[Index int | int32](jobs int, sequence []Index) Rule {
	rule := Rule{Base: slices.Repeat([]float64{float64(jobs)}, jobs), Idle: float64(jobs)}
	for at, job := range sequence {
		rule.Base[job] = float64(at)
	}
	return rule
}
