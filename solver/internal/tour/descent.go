package tour

import (
	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/tuning"
)

func (t *Tour) wake(at int) {
	if at > 0 && at <= t.last && !t.queued[t.job[at]] {
		t.queue, t.queued[t.job[at]] = append(t.queue, t.job[at]), true
	}
}

// WakeAll makes the next descent try every job.
func (t *Tour) WakeAll() {
	for at := range t.last {
		t.wake(at + 1)
	}
}

// Descend takes each woken job's best move until none gains, and returns the number of jobs tried.
func (t *Tour) Descend(thread *pool.Thread) (tried int) {
	for ; len(t.queue) > 0 && (tried%32 != 0 || thread.Proceed()); tried++ {
		job := t.queue[len(t.queue)-1]
		t.queue, t.queued[job] = t.queue[:len(t.queue)-1], false
		if best := t.bestMoveOf(job); best.change < 0 {
			t.apply(best)
		}
	}
	return tried
}

// bestMoveOf tries the moves that put a job next to one of its nearest, first or last.
func (t *Tour) bestMoveOf(job int) (best move) {
	at := t.position[job]
	var room [tuning.RouteNeighbours + 1]int
	others := room[:0]
	t.tryReversal(&best, at, t.last)
	t.tryReversal(&best, t.pinned+1, at)
	for _, near := range t.nearest[job] {
		other := t.position[near]
		low, high := min(at, other), max(at, other)
		t.tryReversal(&best, low+1, high)
		t.tryReversal(&best, low, high-1)
		others = append(others, other)
	}

	t.tryInserts(&best, at, at, append(others, t.last))
	for more := 1; more < tuning.RouteBlock; more++ {
		t.tryInserts(&best, at, at+more, others)
		t.tryInserts(&best, at, at-more, others)
	}
	return best
}

func (t *Tour) tryReversal(best *move, from, to int) {
	if from <= t.pinned || from >= to {
		return
	}
	b := t.blockOf(stretch{to, from})
	start := t.end[from-1] + t.legs[t.job[from-1]][t.job[to]]
	rest := t.shiftAfter(to, t.job[from], start+b.length) * (t.sumWeight[t.last] - t.sumWeight[to])
	if start*b.weight+b.offset+rest < best.change {
		t.price(best, move{keep: from - 1, resume: to, a: stretch{to, to}, b: stretch{to - 1, from}})
	}
}

// tryInserts moves the stops from at to far, so that the one at at comes just after, or just before, each of some others.
func (t *Tour) tryInserts(best *move, at, far int, others []int) {
	from, to := stretch{at, far}.ordered()
	if from <= t.pinned || to > t.last {
		return
	}
	closing := t.shiftAfter(to, t.job[from-1], t.end[from-1])
	total, before, through := t.sumWeight[t.last], t.sumWeight[from-1], t.sumWeight[to]

	for side, b := range [...]block{t.blockOf(stretch{at, far}), t.blockOf(stretch{far, at})} {
		first, last := t.job[b.first], t.job[b.last]
		for _, other := range others {
			after := other - side
			if after < t.pinned || after >= from-1 && after <= to {
				continue
			}
			start := t.end[after] + t.legs[t.job[after]][first]
			opening := t.shiftAfter(after, last, start+b.length)
			// The block's own weight is in neither the gap that closes nor the one that opens.
			bound := start*b.weight + b.offset + closing*(total-through) + opening*(total-t.sumWeight[after])
			if after < from {
				if bound-opening*(through-before) < best.change {
					t.price(best, move{keep: after, resume: to, a: b.stretch, b: stretch{after + 1, from - 1}})
				}
			} else if bound+closing*b.weight < best.change {
				t.price(best, move{keep: from - 1, resume: after, a: stretch{to + 1, after}, b: b.stretch})
			}
		}
	}
}
