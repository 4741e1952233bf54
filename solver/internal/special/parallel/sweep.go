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

	layer []state
	next  meta.Beam[state]
	// slots finds a state in next by its hash, counting from 1.
	slots []int32
	trail meta.Trail
}

type choice struct {
	opening
	// haste grows with the time by which the job is early. Of starts that cost the same, those with little of it have the
	// best future.
	detour, haste int64
}

type state struct {
	done meta.Set
	// loads are the machines' ends, from the first.
	loads [mostLines]uint16
	// value adds the detours that are sure to come.
	detours, value, haste int64
	meta.Link
}

// newSweep uses the prices that were last solved.
func newSweep(l *timeline, slack int64, width int) *sweep {
	times := len(l.starts)
	s := &sweep{
		timeline: l, slack: slack, dropped: slack + 1, width: width, layer: []state{{}},
		choices: make([][]choice, times), toCome: make([][]int64, times), overdue: make([]meta.Set, times),
		slots: make([]int32, 8<<bits.Len(uint(width-1))),
	}
	s.next.OnDrop = func(own *state) { s.dropped = min(s.dropped, own.value) }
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
func (s *state) rank() uint32 { return rankOf(s.value + s.haste) }

func rankOf(value int64) uint32 { return meta.RankOf(float32(value)) }

// deepen makes the next layer, and returns the number of states that it has tried.
func (s *sweep) deepen() (tried int) {
	s.next.Reset(s.width)
	clear(s.slots)
	for id := range s.layer {
		tried += s.expand(id)
	}
	s.next.Trim()

	s.layer = append(s.layer[:0], s.next.States...)
	links := make([]meta.Link, len(s.layer))
	for i := range links {
		links[i] = s.layer[i].Link
	}
	s.trail = append(s.trail, links)
	return tried
}

func (s *sweep) expand(id int) (tried int) {
	parent := &s.layer[id]
	for _, own := range s.choices[parent.loads[0]] {
		detours := parent.detours + own.detour
		if detours > s.slack || rankOf(detours+parent.haste) >= s.next.Limit {
			s.dropped = min(s.dropped, max(detours, parent.value))
			break
		}
		if parent.done.Has(int(own.job)) {
			continue
		}

		tried++
		child := state{done: parent.done, loads: parent.loads, detours: detours, haste: parent.haste + own.haste}
		child.Link = meta.Link{Parent: int32(id), Job: int32(own.job)}
		s.extend(&child, own.opening)
		if child.value > s.slack || child.rank() >= s.next.Limit {
			s.dropped = min(s.dropped, child.value)
		} else {
			s.add(&child)
		}
	}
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
	slot := s.slotOf(child)
	if *slot == 0 {
		s.next.Add(child.rank(), *child)
		*slot = int32(len(s.next.States))
	} else if child.detours < s.next.States[*slot-1].detours {
		s.next.Replace(int(*slot-1), child.rank(), *child)
	}
	if s.next.Crowded() {
		s.trim()
	}
}

// slotOf returns the slot of the state with the same jobs and loads, or else an empty one.
func (s *sweep) slotOf(child *state) *int32 {
	hash := child.done[0] ^ bits.RotateLeft64(child.done[1], 21) ^ bits.RotateLeft64(child.done[2], 42)
	for _, load := range child.loads[:s.machines] {
		hash = (hash ^ hash>>29 ^ uint64(load)) * 0x9e3779b97f4a7c15
	}
	mask := len(s.slots) - 1
	for at := int(hash >> 32); ; at++ {
		slot := &s.slots[at&mask]
		if *slot == 0 {
			return slot
		}
		if other := &s.next.States[*slot-1]; other.done == child.done && other.loads == child.loads {
			return slot
		}
	}
}

// trim keeps as many states as the width.
func (s *sweep) trim() {
	s.next.Trim()
	clear(s.slots)
	for i := range s.next.States {
		*s.slotOf(&s.next.States[i]) = int32(i + 1)
	}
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
	var order []int
	for _, job := range s.trail.Jobs(id) {
		order = append(order, int(job))
	}
	return s.dispatch(order)
}

const none = -1
