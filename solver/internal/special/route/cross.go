package route

import (
	"math"
	"math/bits"
	"slices"

	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/timing"
)

// Member is a plan in a population.
type Member struct {
	Sequence []int
	Cost     int64
	position []int
}

// Save copies the plan into a member, whose room it reuses.
func (t *Tour) Save(m *Member) {
	m.Sequence, m.Cost = t.Sequence(m.Sequence), t.cost
	m.position = append(m.position[:0], t.position...)
}

// lacks is 1 unless the member has a leg between two jobs, in either direction.
func (m *Member) lacks(from, to int) int {
	if step := m.position[to] - m.position[from]; step*step != 1 {
		return 1
	}
	return 0
}

// Distance counts the legs that another member lacks.
func (m *Member) Distance(other *Member) (legs int) {
	for at, job := range m.Sequence[1:] {
		legs += other.lacks(m.Sequence[at], job)
	}
	return legs
}

// Shuffle puts the free jobs of a plan in a random order, and wakes them.
func (t *Tour) Shuffle(rng *random.Stream, sequence []int) {
	t.child = append(t.child[:0], sequence...)
	random.Shuffle(rng, t.child[t.pinned:])
	t.Load(t.child)
	t.WakeAll()
}

// Cross loads the cheapest of some crosses, and wakes the legs that neither
// parent has. It reports false if each costs the same as a parent.
func (t *Tour) Cross(rng *random.Stream, mother, father *Member) bool {
	free := t.Free()
	// Each doubling of the length is as likely as the next.
	length := RouteGraft << rng.Below(1+bits.Len(uint(LongestRouteGraft*float64(free))/RouteGraft/2))
	length = min(length+rng.Below(length), free-1)

	least := int64(math.MaxInt64)
	for range RouteCandidates {
		t.graft(rng, mother, father, length)
		if cost := timing.Tardiness(t.Problem, t.child); cost < least && cost != mother.Cost && cost != father.Cost {
			least, t.child, t.chosen = cost, t.chosen, t.child
		}
	}
	if least == math.MaxInt64 {
		return false
	}

	t.Load(t.chosen)
	t.wake(t.pinned + 1)
	t.wake(t.last)
	for at := t.pinned + 1; at < t.last; at++ {
		if from, to := t.job[at], t.job[at+1]; mother.lacks(from, to)+father.lacks(from, to) == 2 {
			t.wake(at)
			t.wake(at + 1)
		}
	}
	return true
}

// graft moves a stretch of the father, whole, to where the mother has one of its jobs. Mostly it runs her way.
func (t *Tour) graft(rng *random.Stream, mother, father *Member, length int) {
	before := t.pinned + rng.Below(t.Free()-length+1)
	jobs := father.Sequence[before:][:length]
	anchor := jobs[rng.Below(length)]
	turned := mother.position[jobs[0]] > mother.position[jobs[length-1]] && rng.Below(4) > 0

	t.child = t.child[:0]
	for _, job := range mother.Sequence {
		if at := father.position[job]; at <= before || at > before+length {
			t.child = append(t.child, job)
		} else if job == anchor {
			t.child = append(t.child, jobs...)
			if turned {
				slices.Reverse(t.child[len(t.child)-length:])
			}
		}
	}
}
