package parallel

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/model"
)

// sweep gives jobs to the machine that is free first, and keeps the starts whose
// detours are least. The lowest value that it drops is a bound; without a drop it is exact.
type sweep struct {
	*timeline
	// Plans with more detours than slack are of no use.
	slack, dropped int64
	width          int
	// choices are the openings at each time, from the least detour.
	choices [][]choice
	// toCome is each job's least detour from a time on, and overdue has the jobs for which that is above 0.
	toCome  [][]int64
	overdue []meta.Set

	layer, next []state
	// slots finds a state in next by its hash, counting from 1.
	slots []int32
	trail [][]link
}

type choice struct {
	opening
	// haste grows with the time by which the job is early. Of starts that cost the same, those with little of it have the best future.
	detour, haste int64
}

type state struct {
	done meta.Set
	// loads are the machines' ends, from the first.
	loads [mostLines]uint16
	// value adds the detours that are sure to come.
	detours, value, haste int64
	link
}

// newSweep uses the prices that were last solved.
func newSweep(l *timeline, slack int64, width int) *sweep {
	times := len(l.starts)
	s := &sweep{
		timeline: l, slack: slack, dropped: slack + 1, width: width, layer: []state{{}},
		choices: make([][]choice, times), toCome: make([][]int64, times), overdue: make([]meta.Set, times),
		slots: make([]int32, 8<<bits.Len(uint(width-1))),
	}
	least := slices.Repeat([]int64{slack + 1}, len(l.lengths))
	for start, openings := range slices.Backward(l.starts) {
		for _, own := range openings {
			if detour := l.detour(start, own); l.rest[own.end] != deadEnd && detour <= slack {
				s.choices[start] = append(s.choices[start], choice{own, detour, l.haste(own)})
				least[own.job] = min(least[own.job], detour)
			}
		}
		slices.SortStableFunc(s.choices[start], func(a, b choice) int { return cmp.Compare(a.detour, b.detour) })
		s.toCome[start] = slices.Clone(least)
		for job, detour := range least {
			if detour > 0 {
				s.overdue[start].Add(job)
			}
		}
	}
	return s
}

func (s *sweep) over() bool { return len(s.trail) == len(s.lengths) || len(s.layer) == 0 }

func (l *timeline) haste(own opening) int64 {
	early := float64(l.plant.Jobs[own.job].DueDate)/float64(l.tick) - float64(own.end)
	return int64(min(max(early, 0), float64(len(l.starts))) * float64(l.lengths[own.job]) * l.hasteRate)
}

// rank decides which states are kept.
func (s *state) rank() int64 { return s.value + s.haste }

// deepen makes the next layer, and returns the number of states that it has tried.
func (s *sweep) deepen() (tried int) {
	s.next = s.next[:0]
	clear(s.slots)
	limit := int64(deadEnd)
	for id := range s.layer {
		parent := &s.layer[id]
		for _, own := range s.choices[parent.loads[0]] {
			detours := parent.detours + own.detour
			if detours > s.slack || detours+parent.haste >= limit {
				s.dropped = min(s.dropped, max(detours, parent.value))
				break
			}
			if parent.done.Has(int(own.job)) {
				continue
			}
			tried++
			child := state{done: parent.done, loads: parent.loads, detours: detours, haste: parent.haste + own.haste, link: link{parent: int32(id), job: own.job}}
			if s.extend(&child, own.opening); child.value > s.slack || child.rank() >= limit {
				s.dropped = min(s.dropped, child.value)
				continue
			}
			if s.add(&child); len(s.next) == 2*s.width {
				limit = s.halve()
			}
		}
	}
	if len(s.next) > s.width {
		s.halve()
	}
	s.layer, s.next = s.next, s.layer
	links := make([]link, len(s.layer))
	for i := range links {
		links[i] = s.layer[i].link
	}
	s.trail = append(s.trail, links)
	return tried
}

// extend puts a job on the first machine, and values the state.
func (s *sweep) extend(child *state, own opening) {
	child.done.Add(int(own.job))
	at := 0
	for ; at+1 < s.machines && child.loads[at+1] < own.end; at++ {
		child.loads[at] = child.loads[at+1]
	}
	child.loads[at], child.value = own.end, child.detours
	toCome := s.toCome[child.loads[0]]
	for word, jobs := range s.overdue[child.loads[0]] {
		for jobs &^= child.done[word]; jobs != 0; jobs &= jobs - 1 {
			child.value += toCome[64*word+bits.TrailingZeros64(jobs)]
		}
	}
}

// add keeps the cheaper of two states with the same jobs and loads.
func (s *sweep) add(child *state) {
	hash := child.done[0] ^ bits.RotateLeft64(child.done[1], 21) ^ bits.RotateLeft64(child.done[2], 42)
	for _, load := range child.loads[:s.machines] {
		hash = (hash ^ hash>>29 ^ uint64(load)) * 0x9e3779b97f4a7c15
	}
	mask := len(s.slots) - 1
	slot := int(hash>>32) & mask
	for ; s.slots[slot] != 0; slot = (slot + 1) & mask {
		if other := &s.next[s.slots[slot]-1]; other.done == child.done && other.loads == child.loads {
			if child.detours < other.detours {
				*other = *child
			}
			return
		}
	}
	s.next = append(s.next, *child)
	s.slots[slot] = int32(len(s.next))
}

// halve keeps about as many states as the width, and returns the lowest rank that it may have dropped.
func (s *sweep) halve() (limit int64) {
	var sample [63]int64
	for i := range sample {
		sample[i] = s.next[i*len(s.next)/len(sample)].rank()
	}
	slices.Sort(sample[:])
	limit = sample[len(sample)*s.width/(len(s.next)+1)]
	all := s.next
	s.next = s.next[:0]
	clear(s.slots)
	for _, own := range all {
		if own.rank() < limit || own.rank() == limit && len(s.next) < s.width/2 {
			s.add(&own)
		} else {
			s.dropped = min(s.dropped, own.value)
		}
	}
	return limit
}

// cheapest is the best plan of a sweep that is over, or nil.
func (s *sweep) cheapest() model.Plan {
	id, least := none, int64(deadEnd)
	for i, own := range s.layer {
		total := own.detours
		for _, load := range own.loads[:s.machines] {
			total -= s.rest[load]
		}
		if total < least {
			id, least = i, total
		}
	}
	if id == none {
		return nil
	}
	order := make([]int, len(s.trail))
	for at, links := range slices.Backward(s.trail) {
		order[at], id = int(links[id].job), int(links[id].parent)
	}
	return s.dispatch(order)
}

// link leads from a state to its parent in the layer before.
type link struct {
	parent int32
	job    uint8
}

const none = -1
