package beam

import (
	"math/bits"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/random"
)

// start is the first jobs of a plan.
type start struct {
	// set is a hash of the jobs.
	set       uint64
	end, cost float32
	// spent is the cost less the prices.
	spent float32
	link
}

// rivals reports whether one of two starts is of no use beside the other: they have
// the same jobs and the same last one, and one is both earlier and cheaper, but for rounding.
func (a *start) rivals(b *start) bool {
	const rounding = 1e-5
	return a.set == b.set && a.job == b.job && (a.end-b.end)*(a.cost-b.cost) >= -rounding
}

// link leads from a start's last job to the start in the layer before.
type link struct{ parent, job int32 }

// sweep is one beam search. Each layer's starts hold one job more.
type sweep struct {
	*relaxation
	*detours
	width  int
	starts []start
	// open has a row for each start, with the bits of each job, or 0 if it is done.
	open, spare []uint32
	links       [][]link

	children []start
	// keys ranks the children by their estimates.
	keys []uint64
	// slots is a hash table of the kept keys' places, from 1.
	slots []int32
	// own and passed are the kernels' results for one start.
	own    []float32
	passed []int32
}

func newSweep(r *relaxation, d *detours, width int) *sweep {
	s := &sweep{relaxation: r, detours: d, width: width, starts: []start{{link: link{job: int32(r.size)}}}, own: r.row()}
	s.open, s.passed = make([]uint32, r.stride), make([]int32, r.stride)
	for job, gone := range r.bitsOf(d.spoils, r.size)[:r.size] {
		s.open[job] = ^gone
	}
	s.slots = make([]int32, 4<<bits.Len(uint(width)))
	return s
}

func (s *sweep) left() int { return s.size - len(s.links) }

// deepen makes the next layer.
func (s *sweep) deepen(t *pool.Thread) {
	s.children, s.keys = s.children[:0], s.keys[:0]
	limit := never
	for parent := 0; parent < len(s.starts) && (parent%256 != 255 || t.Proceed()); parent++ {
		s.expand(parent, limit)
		if len(s.keys) >= 3*s.width {
			limit = s.trim()
		}
	}
	s.trim()
	s.adopt()
}

// expand keeps the children of a start whose estimates are below a limit.
func (s *sweep) expand(parent int, limit float32) {
	from := s.starts[parent]
	tick := int(min(from.end, float32(s.ticks-2)))
	part := from.end - float32(tick)
	burden := s.burdens(s.bitsOf(s.open, parent), tick+1, min(part, 1))
	setups := s.rowOf(s.outOf, int(from.job))
	for _, job := range s.estimate(setups, tick, part, from.spent+burden, limit) {
		begin := from.end + setups[job]
		cost := s.costAt(int(job), begin)
		s.keys = append(s.keys, keyOf(s.own[job], len(s.children)))
		s.children = append(s.children, start{
			set: from.set + random.Hash(int(job)), link: link{int32(parent), job},
			end: begin + s.length[job], cost: from.cost + cost, spent: from.spent + cost - s.prices[job],
		})
	}
}

// trim keeps the best keys, and returns the estimate that a child must now beat.
func (s *sweep) trim() float32 {
	if len(s.keys) <= s.width {
		return never
	}
	partition(s.keys, s.width)
	limit := valueIn(s.keys[s.width])
	s.keys = s.keys[:s.width]
	return limit
}

// adopt makes the kept children the layer. Of two rivals the better stays.
func (s *sweep) adopt() {
	clear(s.slots)
	kept := s.keys[:0]
	for _, key := range s.keys {
		child := &s.children[indexIn(key)]
		slot := &s.slots[s.slotOf(child, kept)]
		if *slot == 0 {
			kept = append(kept, key)
			*slot = int32(len(kept))
		}
		if rival := &s.children[indexIn(kept[*slot-1])]; child.end+child.cost < rival.end+rival.cost {
			kept[*slot-1] = key
		}
	}

	links := make([]link, len(kept))
	s.spare = slices.Grow(s.spare[:0], len(kept)*s.stride)[:len(kept)*s.stride]
	s.starts = s.starts[:0]
	for i, key := range kept {
		child := s.children[indexIn(key)]
		s.starts, links[i] = append(s.starts, child), child.link
		spoil(s.bitsOf(s.spare, i), s.bitsOf(s.open, int(child.parent)), s.bitsOf(s.spoils, int(child.job)))
	}
	s.open, s.spare, s.links = s.spare, s.open, append(s.links, links)
}

// slotOf returns the slot of a child's rival among the kept, or else an empty one.
func (s *sweep) slotOf(child *start, kept []uint64) int {
	mask := len(s.slots) - 1
	for at := int(child.set>>32) + int(child.job); ; at++ {
		if place := s.slots[at&mask]; place == 0 || child.rivals(&s.children[indexIn(kept[place-1])]) {
			return at & mask
		}
	}
}

// cheapest returns the best orders of a finished sweep.
func (s *sweep) cheapest(count int) (orders [][]int32) {
	s.keys = s.keys[:0]
	for i, whole := range s.starts {
		s.keys = append(s.keys, keyOf(whole.cost, i))
	}
	slices.Sort(s.keys)
	for _, key := range s.keys[:min(count, len(s.keys))] {
		order, at := make([]int32, s.size), indexIn(key)
		for layer, links := range slices.Backward(s.links) {
			order[layer], at = links[at].job, links[at].parent
		}
		orders = append(orders, order)
	}
	return orders
}
