package lagrange

import (
	"math"
	"slices"

	"github.com/parptm/parptm/solver/internal/meta"
)

// mostJobs is the most free jobs that the relaxation takes.
const mostJobs = meta.SetSize

// link says how a state was made: its job and machine, and its parent in the layer before.
type link struct {
	parent       int32
	job, machine uint8
}

// state is the start of a plan. Machines are filled one after the other.
type state struct {
	done       meta.Set
	open, cost int64
	// unpaid is the sum of the prices of the jobs left.
	unpaid int64
	link
	// value bounds every plan that starts so.
	value int32
	// twin stands for the last job.
	twin uint8
}

func (s *state) hash() uint64 {
	h := uint64(s.twin)<<8 | uint64(s.machine)
	for _, word := range s.done {
		h = (h ^ word) * 0x9e3779b97f4a7c15
		h ^= h >> 29
	}
	return h
}

func (s *state) meets(other *state) bool {
	return s.done == other.done && s.twin == other.twin && s.machine == other.machine
}

// beats compares states that meet. A tie goes the way of the rule for twins, or the two could cut off every best plan.
func (s *state) beats(other *state) bool {
	if s.open == other.open && s.cost == other.cost {
		return s.job >= other.job
	}
	return s.open <= other.open && s.cost <= other.cost
}

// noneDropped is above every value.
const noneDropped = math.MaxInt32

// beam gathers the states of lowest value, which is never negative.
type beam struct {
	meta.Beam[state]
	_ [64]byte // keeps neighbours off this cache line
}

// dropped is the lowest value that was left out.
func (b *beam) dropped() int32 { return int32(min(b.Limit, noneDropped)) }

// add takes a state whose value is below dropped.
func (b *beam) add(s *state) {
	b.Add(uint32(s.value), *s)
	if b.Crowded() {
		b.Trim()
	}
}

// shard keeps those of its states that no other beats.
type shard struct {
	states []state
	// heads and chain link the states of one hash, counting from 1.
	heads, chain []int32
	_            [64]byte
}

const beaten = -1

func (s *shard) reset(expected int) {
	size := 16
	for size < 2*expected {
		size *= 2
	}
	s.states, s.chain = s.states[:0], s.chain[:0]
	s.heads = slices.Grow(s.heads[:0], size)[:size]
	clear(s.heads)
}

func (s *shard) add(next *state, hash uint64) {
	head := &s.heads[hash&uint64(len(s.heads)-1)]
	for at := *head; at != 0; at = s.chain[at-1] {
		other := &s.states[at-1]
		switch {
		case other.parent == beaten || !other.meets(next):
		case other.beats(next):
			return
		case next.beats(other):
			other.parent = beaten
		}
	}
	s.states, s.chain = append(s.states, *next), append(s.chain, *head)
	*head = int32(len(s.states))
}

func (s *shard) compact() {
	s.states = slices.DeleteFunc(s.states, func(own state) bool { return own.parent == beaten })
}
