package lagrange

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/timing"
)

// shards is fixed, so that a sweep does not depend on the number of threads.
const (
	shardBits = 3
	shards    = 1 << shardBits
)

// sweep builds plans job by job, and keeps only starts that may lead below a
// ceiling. Where those are too many it keeps the most promising: the lowest value
// that it drops is then a bound, and without a drop the search is exact.
type sweep struct {
	*evaluation
	// ceiling is a cost of the free jobs, and limit the highest value of a plan below it.
	ceiling, limit int64
	// later is the value of the paths from each machine on.
	later []int64
	all   []uint8

	layer   [shards]shard
	beams   [shards]beam
	trail   [][shards][]link
	dropped int32
	links   int
	// width is each beam's.
	width int
}

func newSweep(e *evaluation, ceiling int64, width int) *sweep {
	s := &sweep{evaluation: e, ceiling: ceiling, limit: e.limitBelow(ceiling), dropped: noneDropped}
	s.later = make([]int64, len(e.starts)+1)
	for m, path := range slices.Backward(e.paths) {
		s.later[m] = s.later[m+1] + path
	}
	for j := range e.jobs {
		s.all = append(s.all, uint8(j))
	}
	s.setWidth(width)
	return s
}

func (s *sweep) setWidth(width int) { s.width = max(width/shards, 4) }

func (r *relaxation) limitBelow(ceiling int64) int64 {
	return int64(r.scale.value(ceiling - r.scale.unit))
}

// over reports whether no layer is left to make.
func (s *sweep) over() bool {
	return len(s.trail) == len(s.jobs) || len(s.trail) > 0 && s.size() == 0
}

func (s *sweep) size() (count int) {
	for i := range s.layer {
		count += len(s.layer[i].states)
	}
	return count
}

// deepen makes the next layer. The sweep is spoilt if the group is over afterwards.
func (s *sweep) deepen(group *pool.Group) Work {
	parents := s.size()
	group.Each(shards, s.expandShard)
	children := 0
	for i := range s.beams {
		children += len(s.beams[i].States)
		s.dropped = min(s.dropped, s.beams[i].dropped())
	}
	var links [shards][]link
	group.Each(shards, func(t *pool.Thread, at int) { links[at] = s.gather(t, at, children) })
	s.trail = append(s.trail, links)
	s.links += s.size()
	if s.links > MostLinks {
		s.setWidth(FirstWidth)
	}
	return Work(parents+children)*stateWork + layerWork
}

func (s *sweep) expandShard(t *pool.Thread, at int) {
	b := &s.beams[at]
	b.Reset(s.width)
	if len(s.trail) == 0 && at == 0 {
		root := state{unpaid: s.value - s.later[0]}
		s.open(b, &root, 0, 0)
	}
	for i := range s.layer[at].states {
		if i%1024 == 0 && !t.Proceed() {
			return
		}
		parent, id := &s.layer[at].states[i], int32(i<<shardBits|at)
		s.extend(b, parent, id)
		s.open(b, parent, id, int(parent.machine)+1)
	}
}

// extend adds each job after the last one.
func (s *sweep) extend(b *beam, parent *state, id int32) {
	m, last := int(parent.machine), int(parent.job)
	t := s.tables[s.starts[m].graph]
	index, followers := t.horizon, s.all
	if parent.open/s.tick < int64(t.horizon) {
		index = int(parent.open / s.tick)
		followers = t.followersOf(t.rowAt(last, index))
	}
	before := timing.Progress{
		Clock: model.Clock{Open: parent.open, Period: t.machine.Calendar.PeriodOf(parent.open)},
		Last:  s.jobs[last],
	}
	s.follow(b, parent, id, m, before, t.arcsFrom(last), followers, index)
}

// open starts each machine from first on, and leaves those before it as they are.
func (s *sweep) open(b *beam, parent *state, id int32, first int) {
	paid := int64(s.scale.value(parent.cost)) + parent.unpaid
	for m := first; m < len(s.starts) && paid+s.later[m] <= s.limit; m++ {
		s.follow(b, parent, id, m, s.starts[m].Progress, s.starts[m].first, s.all, 0)
	}
}

func (s *sweep) follow(
	b *beam,
	parent *state,
	id int32,
	m int,
	before timing.Progress,
	arcs []arc,
	followers []uint8,
	index int,
) {
	t := s.tables[s.starts[m].graph]
	paid := int64(s.scale.value(parent.cost)) + parent.unpaid + s.later[m+1]
	for _, j := range followers {
		a := &arcs[j]
		if parent.done.Has(int(j)) || a.step == noArc {
			continue
		}
		value := paid + int64(a.toll)
		if index+int(a.step) < t.horizon {
			value += t.avoiding(int(a.offset)+index, &parent.done)
		}
		if value > s.limit || value >= int64(b.dropped()) {
			continue
		}
		after := timing.Append(s.plant, s.starts[m].machine, before, s.jobs[j])
		child := state{
			done:   parent.done,
			open:   after.Clock.Open,
			cost:   parent.cost + after.Score.Cost,
			unpaid: parent.unpaid - int64(s.prices[j]),
			link:   link{id, j, uint8(m)},
			twin:   t.twin[j],
		}
		if child.cost >= s.ceiling || s.keepsRules && after.Score.Overrun > 0 {
			continue
		}
		value = max(value, s.revalue(t, &child), int64(parent.value))
		if value <= s.limit && value < int64(b.dropped()) {
			child.value = int32(value)
			child.done.Add(int(j))
			b.add(&child)
		}
	}
}

// revalue uses a state's true time and cost, which a coarse grid only bounds.
func (s *sweep) revalue(t *table, child *state) int64 {
	paid := int64(s.scale.value(child.cost))
	if s.exact {
		return paid
	}
	value := paid + child.unpaid + s.later[child.machine+1]
	if index := child.open / s.tick; index < int64(t.horizon) {
		at := int(child.job)*t.stride + int(index)
		value += t.avoiding(at, &child.done) - int64(t.cost[at]-s.prices[child.job])
	}
	return max(value, paid)
}

// avoiding is the way on from a state if its next job must not be done already.
func (t *table) avoiding(state int, done *meta.Set) int64 {
	if next := t.next[state]; next != none && done.Has(int(next)) {
		return int64(t.second[state])
	}
	return int64(t.best[state])
}

func (s *sweep) gather(t *pool.Thread, at, children int) []link {
	own := &s.layer[at]
	own.reset(children / shards)
	for b := range s.beams {
		if !t.Proceed() {
			return nil
		}
		for i := range s.beams[b].States {
			child := &s.beams[b].States[i]
			if hash := child.hash(); hash>>(64-shardBits) == uint64(at) {
				own.add(child, hash)
			}
		}
	}
	own.compact()
	links := make([]link, len(own.states))
	for i := range links {
		links[i] = own.states[i].link
	}
	return links
}

// cheapest is the best plan of a sweep that is over, or nil if none is below the ceiling.
func (s *sweep) cheapest() model.Plan {
	id, least := int32(0), s.ceiling
	for at := range s.layer {
		for i, own := range s.layer[at].states {
			if own.cost < least {
				id, least = int32(i<<shardBits|at), own.cost
			}
		}
	}
	if least == s.ceiling {
		return nil
	}
	plan := s.plant.Pinned()
	for _, links := range slices.Backward(s.trail) {
		own := links[id%shards][id/shards]
		pinned := len(s.starts[own.machine].machine.Pinned)
		plan[own.machine] = slices.Insert(plan[own.machine], pinned, s.jobs[own.job])
		id = own.parent
	}
	return plan
}
