// Package flow shortens the makespan of flow shops, in which all orders visit the machines in one order. It keeps
// one sequence on all machines, and is the iterated greedy search of Ruiz and Stützle: it takes a few orders out,
// puts each back in its best place, and descends by inserts. Taillard's heads and tails price all places at once.
package flow

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/shop"
	"github.com/parptm/parptm/solver/internal/shop/list"
)

// Supports lists the features that the search has.
const Supports = model.Setups | model.FirstSetups | model.OwnSetups | model.Machines | model.UnlikeMachines |
	model.Precedence | model.MakespanWeight

// Shop has a row for each order, and a last one that stands for no order. A row has an entry for each stage.
type Shop struct {
	orders, stages int
	machines       []int32
	jobs           [][]int32
	durations      [][]int64
	// setups has a row for each pair of orders.
	setups []int64
	// orderOf is by job.
	orderOf []int
	mean    float64
}

// Of returns nil unless the layout is a flow shop without waits, whose only cost is the makespan.
func Of(l *list.Layout) *Shop {
	f := &Shop{orderOf: make([]int, len(l.Jobs)), mean: l.MeanDuration}
	for first := range l.Jobs {
		if l.Jobs[first].After == nil && !f.addOrder(l, int32(first)) {
			return nil
		}
	}
	f.orders, f.stages = len(f.jobs), len(f.machines)
	revisits := len(slices.Compact(slices.Sorted(slices.Values(f.machines)))) < f.stages
	if l.Plant.MakespanWeight == 0 || l.Plant.HasDueDates() || revisits || f.orders*f.orders*f.stages > mostSetups {
		return nil
	}

	f.durations = append(f.durations, make([]int64, f.stages))
	for from := range f.orders + 1 {
		for to := range f.orders + 1 {
			for stage, m := range f.machines {
				f.setups = append(f.setups, f.setupOn(&l.Plant.Machines[m], stage, from, to))
			}
		}
	}
	return f
}

func (f *Shop) addOrder(l *list.Layout, job int32) bool {
	var jobs, machines []int32
	var durations []int64
	for {
		own := &l.Jobs[job]
		if len(own.Machines) > 1 || len(own.Next) > 1 || len(own.After) > 1 || own.Wait > 0 {
			return false
		}
		jobs, machines, durations = append(jobs, job), append(machines, own.Machines[0]), append(durations, own.Shortest)
		f.orderOf[job] = len(f.jobs)
		if own.Next == nil {
			break
		}
		job = own.Next[0]
	}

	if f.machines == nil {
		f.machines = machines
	}
	f.jobs, f.durations = append(f.jobs, jobs), append(f.durations, durations)
	return slices.Equal(machines, f.machines)
}

func (f *Shop) setupOn(m *model.Machine, stage, from, to int) int64 {
	switch {
	case to == f.orders:
		return 0
	case from == f.orders:
		return m.Setup(model.Start, int(f.jobs[to][stage]))
	default:
		return m.Setup(int(f.jobs[from][stage]), int(f.jobs[to][stage]))
	}
}

func (f *Shop) between(from, to int) []int64 {
	return f.setups[(from*(f.orders+1)+to)*f.stages:][:f.stages]
}

// Method is the search for package shop.
func (f *Shop) Method() shop.Method {
	return shop.Method{LeastWork: float64(LeastWork * f.orders * f.orders * f.stages), New: func() shop.Improver {
		room := (f.orders + 1) * f.stages
		return &search{Shop: f, heads: make([]int64, room), tails: make([]int64, room)}
	}}
}

type search struct {
	*Shop
	// heads has the ends before each place, and tails the times from the starts after it to the plan's end.
	heads, tails []int64
	// Rows of heads up to knownHeads hold, and so do those of tails that have up to knownTails orders after them.
	knownHeads, knownTails int
	sequence, turns        []int
	best                   []list.Entry
	work                   int
}

// Improve takes the orders' sequence from the middle stage.
func (s *search) Improve(t *pool.Thread, rng *random.Stream, entries []list.Entry, lesson shop.Lesson) []list.Entry {
	var kept []int
	for _, entry := range entries {
		if entry.Machine == s.machines[s.stages/2] {
			kept = append(kept, s.orderOf[entry.Job])
		}
	}
	s.work = 0
	s.load(kept)
	makespan := s.descend(t, rng, model.Never)
	copy(kept, s.sequence)

	best, record := slices.Clone(kept), makespan
	for s.work < lesson.Work && t.Proceed() {
		s.load(kept)
		found := s.descend(t, rng, s.rebuild(rng))
		if float64(found-makespan) <= meta.DrawLoss(rng, Heat*s.mean) {
			makespan = found
			copy(kept, s.sequence)
		}
		if found < record {
			record = found
			copy(best, s.sequence)
		}
	}

	s.write(entries[:0], kept)
	s.best = s.write(s.best[:0], best)
	return s.best
}

func (s *search) load(sequence []int) {
	s.sequence, s.knownHeads, s.knownTails = append(s.sequence[:0], sequence...), 0, 0
}

func (s *search) write(entries []list.Entry, sequence []int) []list.Entry {
	for _, order := range sequence {
		for stage, job := range s.jobs[order] {
			entries = append(entries, list.Entry{Job: job, Machine: s.machines[stage]})
		}
	}
	return entries
}

func (s *search) rebuild(rng *random.Stream) (makespan int64) {
	s.turns = s.turns[:0]
	for range min(FewestRemoved+rng.Below(RemovedSpread), s.orders) {
		s.turns = append(s.turns, s.remove(rng.Below(len(s.sequence))))
	}
	for _, order := range s.turns {
		makespan = s.insert(rng, order)
	}
	return makespan
}

// descend gives each order in turn its best place, until none gains.
func (s *search) descend(t *pool.Thread, rng *random.Stream, makespan int64) int64 {
	s.turns = append(s.turns[:0], s.sequence...)
	random.Shuffle(rng, s.turns)
	for turn, idle := 0, 0; idle < s.orders && (turn%64 < 63 || t.Proceed()); turn++ {
		order := s.remove(slices.Index(s.sequence, s.turns[turn%s.orders]))
		idle++
		if found := s.insert(rng, order); found < makespan {
			makespan, idle = found, 1
		}
	}
	return makespan
}

func (s *search) remove(at int) (order int) {
	order = s.sequence[at]
	s.sequence = slices.Delete(s.sequence, at, at+1)
	s.knownHeads, s.knownTails = min(s.knownHeads, at), min(s.knownTails, len(s.sequence)-at)
	return order
}

// at is the order at a position, or the one that stands for none.
func (s *search) at(position int) int {
	if position < 0 || position == len(s.sequence) {
		return s.orders
	}
	return s.sequence[position]
}

func (s *search) row(table []int64, index int) []int64 { return table[index*s.stages:][:s.stages] }

// insert puts an order in its best place, and returns the makespan.
func (s *search) insert(rng *random.Stream, order int) (makespan int64) {
	s.retime()
	n, durations := len(s.sequence), s.durations[order][:s.stages]
	best, ties := 0, 0
	makespan = model.Never
	for place := range n + 1 {
		heads, tails := s.row(s.heads, place), s.row(s.tails, n-place)
		into, onto := s.between(s.at(place-1), order), s.between(order, s.at(place))
		var end, longest int64
		for stage, duration := range durations {
			end = max(end, heads[stage]+into[stage]) + duration
			longest = max(longest, end+onto[stage]+tails[stage])
		}

		if longest < makespan {
			makespan, best, ties = longest, place, 1
		} else if longest == makespan {
			ties++
			if rng.Below(ties) == 0 {
				best = place
			}
		}
	}

	s.sequence = slices.Insert(s.sequence, best, order)
	s.knownHeads, s.knownTails = best, n-best
	s.work += (n + 1) * (s.stages + placeWork) / stagesPerWork
	return makespan
}

func (s *search) retime() {
	n := len(s.sequence)
	for at := s.knownHeads; at < n; at++ {
		before, heads := s.row(s.heads, at), s.row(s.heads, at+1)
		setups, durations := s.between(s.at(at-1), s.sequence[at]), s.durations[s.sequence[at]]
		var end int64
		for stage := range heads {
			end = max(end, before[stage]+setups[stage]) + durations[stage]
			heads[stage] = end
		}
	}

	for after := s.knownTails; after < n; after++ {
		at := n - 1 - after
		next, tails := s.row(s.tails, after), s.row(s.tails, after+1)
		setups, durations := s.between(s.sequence[at], s.at(at+1)), s.durations[s.sequence[at]]
		var tail int64
		for stage := range slices.Backward(tails) {
			tail = max(tail, next[stage]+setups[stage]) + durations[stage]
			tails[stage] = tail
		}
	}
}
