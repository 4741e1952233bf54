package tour

import (
	"slices"

	"github.com/parptm/parptm/solver/internal/pool"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/tuning"
)

// stretch is the stops from first to last, which run backward if first is the later one.
type stretch struct{ first, last int }

// move puts two stretches after the stop keep, and goes on after the stop resume.
type move struct {
	keep, resume int
	a, b         stretch
	bound        int64
}

// pass prices a stretch in constant time (Silva, Subramanian, Vidal and Ochi, 2012).
// The change is exact while no job becomes late or ceases to be, and else too low.
func (t *Tour) pass(s stretch, previous int, now int64) (job int, end, change int64) {
	first, last := &t.stops[s.first], &t.stops[s.last]
	now += t.travel(previous, first.job) + t.Jobs[first.job].ProcessingTime
	if s.first <= s.last {
		shift := now - first.end
		return last.job, last.end + shift, shift * (last.weight - t.stops[s.first-1].weight)
	}
	before, turn := &t.stops[s.last-1], now+first.back
	change = turn*(first.weight-before.weight) - (first.weightBack - before.weightBack) - (first.weightEnd - before.weightEnd)
	return last.job, turn - last.back, change
}

// try keeps the better of a move and best.
func (t *Tour) try(best *move, keep, resume int, a, b stretch) {
	if keep < t.pinned || resume > t.last() {
		return
	}
	job, now, bound := t.pass(a, t.stops[keep].job, t.stops[keep].end)
	job, now, change := t.pass(b, job, now)
	bound += change
	if resume < t.last() {
		next := &t.stops[resume+1]
		shift := now + t.Setups[job][next.job] + t.Jobs[next.job].ProcessingTime - next.end
		bound += shift * (t.stops[t.last()].weight - t.stops[resume].weight)
	}
	if bound >= best.bound {
		return
	}
	m := move{keep: keep, resume: resume, a: a, b: b}
	if m.bound = t.change(m); m.bound < best.bound {
		*best = m
	}
}

// change times a move in full.
func (t *Tour) change(m move) int64 {
	before := &t.stops[m.keep]
	previous, now, cost := before.job, before.end, before.cost
	for _, job := range t.jobsOf(m) {
		now += t.travel(previous, job) + t.Jobs[job].ProcessingTime
		cost += t.Jobs[job].CostAt(now)
		previous = job
	}
	return cost - t.Cost()
}

// jobsOf lists all jobs after those that a move keeps.
func (t *Tour) jobsOf(m move) []int {
	jobs := t.scratch[:0]
	for _, s := range [...]stretch{m.a, m.b} {
		from := len(jobs)
		for at := min(s.first, s.last); at <= max(s.first, s.last); at++ {
			jobs = append(jobs, t.stops[at].job)
		}
		if s.first > s.last {
			slices.Reverse(jobs[from:])
		}
	}
	for at := m.resume + 1; at < len(t.stops); at++ {
		jobs = append(jobs, t.stops[at].job)
	}
	t.scratch = jobs
	return jobs
}

func (t *Tour) apply(m move) {
	for _, at := range [...]int{m.keep, m.a.first, m.a.last, m.b.first, m.b.last, m.resume + 1} {
		t.wake(at)
	}
	t.write(m.keep, t.jobsOf(m))
}

func (t *Tour) wake(at int) {
	if at > 0 && at <= t.last() && !t.queued[t.stops[at].job] {
		t.queue, t.queued[t.stops[at].job] = append(t.queue, t.stops[at].job), true
	}
}

// WakeAll makes the next descent try every job.
func (t *Tour) WakeAll() {
	for at := range t.stops {
		t.wake(at)
	}
}

func (t *Tour) tryReversal(best *move, from, to int) {
	if from < to {
		t.try(best, from-1, to, stretch{to, to}, stretch{to - 1, from})
	}
}

// tryInsert moves a stretch to just after a stop.
func (t *Tour) tryInsert(best *move, s stretch, after int) {
	switch from, to := min(s.first, s.last), max(s.first, s.last); {
	case from < 1:
	case after < from-1:
		t.try(best, after, to, s, stretch{after + 1, from - 1})
	case after > to:
		t.try(best, from-1, after, stretch{to + 1, after}, s)
	}
}

// bestMoveOf tries the moves that put a job next to one of its nearest, first or last.
func (t *Tour) bestMoveOf(job int) (best move) {
	at := t.position[job]
	t.tryReversal(&best, at, t.last())
	t.tryReversal(&best, t.pinned+1, at)
	t.tryInsert(&best, stretch{at, at}, t.last())
	for _, near := range t.nearest[job] {
		other := t.position[near]
		low, high := min(at, other), max(at, other)
		t.tryReversal(&best, low+1, high)
		t.tryReversal(&best, low, high-1)
		for more := range tuning.RouteBlock {
			t.tryInsert(&best, stretch{at, at + more}, other)
			t.tryInsert(&best, stretch{at + more, at}, other-1)
			if more > 0 {
				t.tryInsert(&best, stretch{at, at - more}, other)
				t.tryInsert(&best, stretch{at - more, at}, other-1)
			}
		}
	}
	return best
}

// Descend takes each woken job's best move until none gains, and returns the number of jobs tried.
func (t *Tour) Descend(thread *pool.Thread) (tried int) {
	for ; len(t.queue) > 0 && (tried%32 != 0 || thread.Proceed()); tried++ {
		job := t.queue[len(t.queue)-1]
		t.queue, t.queued[job] = t.queue[:len(t.queue)-1], false
		if best := t.bestMoveOf(job); best.bound < 0 {
			t.apply(best)
		}
	}
	return tried
}

// Kick makes two neighbouring stretches change places, each either way round. Its
// cuts lie at jobs that are near each other, or anywhere.
func (t *Tour) Kick(rng *random.Stream) {
	anywhere := func() int { return t.pinned + rng.Below(t.last()-t.pinned+1) }
	cuts := [3]int{anywhere()}
	for i := 1; i < len(cuts); i++ {
		from := cuts[rng.Below(i)]
		switch kind := rng.Below(100); {
		case kind < tuning.FarCutShare || from == 0:
			cuts[i] = anywhere()
		case kind < tuning.FarCutShare+tuning.CloseCutShare:
			reach := 4 << rng.Below(4)
			cuts[i] = from - reach + rng.Below(2*reach+1)
		default:
			nearest := t.nearest[t.stops[from].job]
			cuts[i] = t.position[nearest[rng.Below(len(nearest))]] - rng.Below(2)
		}
		cuts[i] = min(max(cuts[i], t.pinned), t.last())
	}
	slices.Sort(cuts[:])
	if cuts[0] == cuts[1] || cuts[1] == cuts[2] {
		return
	}
	m := move{keep: cuts[0], resume: cuts[2], a: stretch{cuts[1] + 1, cuts[2]}, b: stretch{cuts[0] + 1, cuts[1]}}
	switch rng.Below(4) {
	case 0:
		m.a = stretch{m.a.last, m.a.first}
	case 1:
		m.b = stretch{m.b.last, m.b.first}
	case 2:
		m.a, m.b = stretch{m.b.last, m.b.first}, stretch{m.a.last, m.a.first}
	}
	t.apply(m)
}
