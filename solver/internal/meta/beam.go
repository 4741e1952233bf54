package meta

import (
	"math"
	"math/bits"
	"slices"
)

// Beam gathers the states of lowest rank for the next layer of a beam search. It trims them now and then, so a
// search can skip most states by the limit alone.
type Beam[State any] struct {
	// States are in no order.
	States []State
	// Limit is the lowest rank that was dropped, or Unlimited.
	Limit uint32
	// OnDrop, if not nil, sees each state that is trimmed.
	OnDrop func(*State)

	width int
	// keys has each state's rank above its index.
	keys  []uint64
	spare []State
}

// Unlimited is above every rank.
const Unlimited = math.MaxUint32

// Reset starts a layer that will have so many states at most.
func (b *Beam[State]) Reset(width int) {
	b.States, b.keys, b.Limit, b.width = b.States[:0], b.keys[:0], Unlimited, width
}

// Add takes a state, whatever its rank.
func (b *Beam[State]) Add(rank uint32, state State) {
	b.keys = append(b.keys, uint64(rank)<<32|uint64(len(b.States)))
	b.States = append(b.States, state)
}

// Replace puts a state in the place of another.
func (b *Beam[State]) Replace(index int, rank uint32, state State) {
	b.keys[index], b.States[index] = uint64(rank)<<32|uint64(index), state
}

// Crowded reports whether it is time to trim.
func (b *Beam[State]) Crowded() bool { return len(b.States) >= 2*b.width }

// Trim keeps the width's worth of lowest rank, and lowers the limit.
func (b *Beam[State]) Trim() {
	if len(b.keys) <= b.width {
		return
	}
	partition(b.keys, b.width)
	b.Limit = min(b.Limit, uint32(b.keys[b.width]>>32))
	for i := b.width; b.OnDrop != nil && i < len(b.keys); i++ {
		b.OnDrop(&b.States[uint32(b.keys[i])])
	}

	b.keys, b.spare = b.keys[:b.width], b.spare[:0]
	for index, key := range b.keys {
		b.spare = append(b.spare, b.States[uint32(key)])
		b.keys[index] = key>>32<<32 | uint64(index)
	}
	b.States, b.spare = b.spare, b.States
}

// RankOf keeps the order of values.
func RankOf(value float32) uint32 {
	raw := math.Float32bits(value)
	return raw ^ (uint32(int32(raw)>>31) | 1<<31)
}

// ValueOf is the way back from RankOf.
func ValueOf(rank uint32) float32 {
	return math.Float32frombits(rank ^ (uint32(int32(^rank)>>31) | 1<<31))
}

// partition puts the key of a rank in its place, with the lower ones before it (Hoare's quickselect).
// No two may be equal.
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

// Link leads from a state to its parent in the layer before, by the job that it adds.
type Link struct{ Parent, Job int32 }

// Trail has the links of each layer's states.
type Trail [][]Link

// Jobs lists those that lead to a state of the last layer.
func (t Trail) Jobs(state int) []int32 {
	jobs := make([]int32, len(t))
	for layer, links := range slices.Backward(t) {
		jobs[layer], state = links[state].Job, int(links[state].Parent)
	}
	return jobs
}
