package beam

import (
	"math"
	"math/bits"
	"slices"

	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/random"
)

// start is the first jobs of a plan.
type start struct {
	// set is a hash of the jobs.
	set uint64
	// spent is their cost less their prices.
	end, spent, cost float32
	link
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
	// keys holds each child's estimate above its index, so that they sort as integers.
	keys   []uint64
	slots  []int32
	own    []float32
	passed []int32
}

func newSweep(r *relaxation, d *detours, width int) *sweep {
	s := &sweep{relaxation: r, detours: d, width: width, starts: []start{{link: link{job: int32(r.size)}}}, own: r.row()}
	s.open, s.passed = make([]uint32, r.stride), make([]int32, r.stride)
	for job, gone := range r.rowOf32(d.spoils, r.size)[:r.size] {
		s.open[job] = ^gone
	}
	s.slots = make([]int32, 4<<bits.Len(uint(width)))
	return s
}

func (g *grid) rowOf32(table []uint32, index int) []uint32 { return table[index*g.stride:][:g.stride] }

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
	burden := s.burdens(s.rowOf32(s.open, parent), tick+1, min(part, 1))
	setups := s.rowOf(s.outOf, int(from.job))
	for _, job := range s.estimate(setups, tick, part, from.spent+burden, limit) {
		begin := from.end + setups[job]
		cost := s.costAt(int(job), begin)
		s.keys = append(s.keys, uint64(ordered(s.own[job]))<<32|uint64(len(s.children)))
		s.children = append(s.children, start{from.set + random.Hash(int(job)), begin + s.length[job], from.spent + cost - s.prices[job], from.cost + cost, link{int32(parent), job}})
	}
}

// ordered maps floats to integers in the same order, and back.
func ordered(value float32) uint32 {
	raw := math.Float32bits(value)
	return raw ^ (uint32(int32(raw)>>31) | 1<<31)
}

func unordered(key uint32) float32 {
	return math.Float32frombits(key ^ (uint32(int32(^key)>>31) | 1<<31))
}

// trim keeps the best keys, and returns the estimate that a child must now beat.
func (s *sweep) trim() float32 {
	if len(s.keys) <= s.width {
		return never
	}
	partition(s.keys, s.width)
	limit := unordered(uint32(s.keys[s.width] >> 32))
	s.keys = s.keys[:s.width]
	return limit
}

// partition puts the key of a rank in its place, with the lower ones before it (Hoare's quickselect). No two may be equal.
func partition(keys []uint64, rank int) {
	for len(keys) > 1 {
		last := len(keys) - 1
		keys[last/2], keys[last] = keys[last], keys[last/2]
		pivot, lower := keys[last], 0
		for i, key := range keys[:last] {
			keys[i], keys[lower] = keys[lower], key
			_, isLower := bits.Sub64(key, pivot, 0)
			lower += int(isLower)
		}
		keys[last], keys[lower] = keys[lower], pivot
		switch {
		case lower == rank:
			return
		case lower < rank:
			keys, rank = keys[lower+1:], rank-lower-1
		default:
			keys = keys[:lower]
		}
	}
}

// adopt makes the kept children the layer. Of those with the same jobs and the same last one, only the best stays.
func (s *sweep) adopt() {
	clear(s.slots)
	kept := s.keys[:0]
	for _, key := range s.keys {
		child := &s.children[uint32(key)]
		slot := &s.slots[s.slotOf(child, kept)]
		if *slot == 0 {
			kept = append(kept, key)
			*slot = int32(len(kept))
		}
		if twin := &s.children[uint32(kept[*slot-1])]; child.end+child.cost < twin.end+twin.cost {
			kept[*slot-1] = key
		}
	}

	links := make([]link, len(kept))
	s.spare = slices.Grow(s.spare[:0], len(kept)*s.stride)[:len(kept)*s.stride]
	s.starts = s.starts[:0]
	for i, key := range kept {
		child := s.children[uint32(key)]
		s.starts, links[i] = append(s.starts, child), child.link
		spoil(s.rowOf32(s.spare, i), s.rowOf32(s.open, int(child.parent)), s.rowOf32(s.spoils, int(child.job)))
	}
	s.open, s.spare, s.links = s.spare, s.open, append(s.links, links)
}

// slotOf returns the slot of a child's twin among the kept, or else an empty one.
func (s *sweep) slotOf(child *start, kept []uint64) int {
	mask := len(s.slots) - 1
	for at := int(child.set>>32) + int(child.job); ; at++ {
		if s.slots[at&mask] == 0 {
			return at & mask
		}
		if twin := &s.children[uint32(kept[s.slots[at&mask]-1])]; twin.set == child.set && twin.job == child.job && (twin.end-child.end)*(twin.cost-child.cost) >= -1e-5 {
			return at & mask
		}
	}
}

// cheapest returns the best orders of a finished sweep.
func (s *sweep) cheapest(count int) (orders [][]int32) {
	s.keys = s.keys[:0]
	for i, whole := range s.starts {
		end := whole.end + s.outOf[int(whole.job)*s.stride+s.size]
		tick := int(min(end, float32(len(s.ending)-2)))
		whole.spent += s.ending[tick] + float32((s.ending[tick+1]-s.ending[tick])*(end-float32(tick)))
		s.keys = append(s.keys, uint64(ordered(whole.spent))<<32|uint64(i))
	}
	slices.Sort(s.keys)
	for _, key := range s.keys[:min(count, len(s.keys))] {
		order, at := make([]int32, s.size), int32(uint32(key))
		for layer, links := range slices.Backward(s.links) {
			order[layer], at = links[at].job, links[at].parent
		}
		orders = append(orders, order)
	}
	return orders
}
