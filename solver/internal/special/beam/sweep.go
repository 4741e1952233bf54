package beam

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/meta"
	"github.com/parptm/parptm/solver/internal/random"
)

// start is the first jobs of a plan.
type start struct {
	// set is a hash of the jobs.
	set       uint64
	end, cost float32
	// spent is the cost less the prices.
	spent float32
	meta.Link
}

// rivals reports whether one of two starts is of no use beside the other: they have
// the same jobs and the same last one, and one is both earlier and cheaper, but for rounding.
func (a *start) rivals(b *start) bool {
	const rounding = 1e-5
	return a.set == b.set && a.Job == b.Job && (a.end-b.end)*(a.cost-b.cost) >= -rounding
}

// sweep is one beam search. Each layer's starts hold one job more.
type sweep struct {
	*relaxation
	*detours
	width  int
	starts []start
	// open has a row for each start, with the bits of each job, or 0 if it is done.
	open, spare []uint32
	trail       meta.Trail

	// children are ranked by their estimates.
	children meta.Beam[start]
	// slots is a hash table of the starts' places, from 1.
	slots []int32
	// own and passed are the kernels' results for one start.
	own    []float32
	passed []int32
}

func newSweep(r *relaxation, d *detours, width int) *sweep {
	s := &sweep{
		relaxation: r,
		detours:    d,
		width:      width,
		starts:     []start{{Link: meta.Link{Job: int32(r.size)}}},
		own:        r.row(),
	}
	s.open, s.passed = make([]uint32, r.stride), make([]int32, r.stride)
	for job, gone := range r.bitsOf(d.spoils, r.size)[:r.size] {
		s.open[job] = ^gone
	}
	s.slots = make([]int32, 4<<bits.Len(uint(width)))
	return s
}

func (s *sweep) left() int { return s.size - len(s.trail) }

// deepen makes the next layer.
func (s *sweep) deepen(t *pool.Thread) {
	s.children.Reset(s.width)
	limit := never
	for parent := 0; parent < len(s.starts) && (parent%256 != 255 || t.Proceed()); parent++ {
		s.expand(parent, limit)
		if s.children.Crowded() {
			s.children.Trim()
			limit = meta.ValueOf(s.children.Limit)
		}
	}
	s.children.Trim()
	s.adopt()
}

// expand keeps the children of a start whose estimates are below a limit.
func (s *sweep) expand(parent int, limit float32) {
	from := s.starts[parent]
	tick := int(min(from.end, float32(s.ticks-2)))
	part := from.end - float32(tick)
	burden := s.burdens(s.bitsOf(s.open, parent), tick+1, min(part, 1))
	setups := s.rowOf(s.outOf, int(from.Job))
	for _, job := range s.estimate(setups, tick, part, from.spent+burden, limit) {
		begin := from.end + setups[job]
		cost := s.costAt(int(job), begin)
		s.children.Add(meta.RankOf(s.own[job]), start{
			set: from.set + random.Hash(int(job)), Link: meta.Link{Parent: int32(parent), Job: job},
			end: begin + s.length[job], cost: from.cost + cost, spent: from.spent + cost - s.prices[job],
		})
	}
}

// adopt makes the kept children the layer. Of two rivals the better stays.
func (s *sweep) adopt() {
	clear(s.slots)
	s.starts = s.starts[:0]
	for i := range s.children.States {
		child := &s.children.States[i]
		slot := &s.slots[s.slotOf(child)]
		if *slot == 0 {
			s.starts = append(s.starts, *child)
			*slot = int32(len(s.starts))
		} else if rival := &s.starts[*slot-1]; child.end+child.cost < rival.end+rival.cost {
			*rival = *child
		}
	}

	links := make([]meta.Link, len(s.starts))
	s.spare = slices.Grow(s.spare[:0], len(links)*s.stride)[:len(links)*s.stride]
	for i, own := range s.starts {
		links[i] = own.Link
		spoil(s.bitsOf(s.spare, i), s.bitsOf(s.open, int(own.Parent)), s.bitsOf(s.spoils, int(own.Job)))
	}
	s.open, s.spare, s.trail = s.spare, s.open, append(s.trail, links)
}

// slotOf returns the slot of a child's rival among the starts, or else an empty one.
func (s *sweep) slotOf(child *start) int {
	mask := len(s.slots) - 1
	for at := int(child.set>>32) + int(child.Job); ; at++ {
		if place := s.slots[at&mask]; place == 0 || child.rivals(&s.starts[place-1]) {
			return at & mask
		}
	}
}

// cheapest returns the best orders of a finished sweep.
func (s *sweep) cheapest(count int) (orders [][]int32) {
	places := engine.Identity(len(s.starts))
	slices.SortStableFunc(places, func(a, b int32) int { return cmp.Compare(s.starts[a].cost, s.starts[b].cost) })
	for _, place := range places[:min(count, len(places))] {
		orders = append(orders, s.trail.Jobs(int(place)))
	}
	return orders
}
