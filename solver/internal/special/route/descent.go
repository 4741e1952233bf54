package route

import (
	"math/bits"

	"github.com/parptm/parptm/solver/internal/engine/pool"
)

func (t *Tour) wake(at int) {
	if at > t.pinned && at <= t.last && !t.queued[t.job[at]] {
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
	for _, s := range [...]side{following, leading} {
		t.findGaps(job, s)
		for far := max(at-RouteBlock, t.pinned) + 1; far < min(at+RouteBlock, t.last+1); far++ {
			if s == following {
				t.tryInserts(&best, stretch{at, far})
			} else {
				t.tryInserts(&best, stretch{far, at})
			}
		}
		t.tryReversals(&best)
	}
	return best
}

// tryInserts moves some stops into each of the gaps.
func (t *Tour) tryInserts(best *move, stops stretch) {
	in := t.takeOut(stops)
	from, to := stops.ordered()
	for promising := t.boundInserts(&in, best.change); promising != 0; promising &= promising - 1 {
		place := bits.TrailingZeros(promising)
		switch after := t.gaps.after[place]; {
		case t.gaps.bounds[place] >= best.change:
		case after < from:
			t.price(best, move{keep: after, resume: to, a: stops, b: stretch{after + 1, from - 1}})
		default:
			t.price(best, move{keep: from - 1, resume: after, a: stretch{to + 1, after}, b: stops})
		}
	}
}

func (t *Tour) tryReversals(best *move) {
	for promising := t.boundReversals(best.change); promising != 0; promising &= promising - 1 {
		place := bits.TrailingZeros(promising)
		if t.gaps.bounds[place] < best.change {
			keep, to := stretch{t.gaps.after[place], t.gaps.after[own]}.ordered()
			t.price(best, move{keep: keep, resume: to, a: stretch{to, to}, b: stretch{to - 1, keep + 1}})
		}
	}
}
