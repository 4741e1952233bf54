package route

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func TestKicksAndDescentsKeepPinsAndCostAndLeaveNoGainfulInsertOrReversal(t *testing.T) {
	for seed := range 200 {
		// With so few jobs, each is among the nearest of all others.
		problem, pinned := testproblem.Typical(5+seed%5), seed%3
		sequence := testproblem.Seeded(seed).Perm(len(problem.Jobs))
		testproblem.OnThread(t, func(thread *pool.Thread) {
			tour, rng := New(NewMap(thread, problem, pinned)), random.New(uint64(seed), 0, 0)
			tour.Load(sequence)
			tour.Kick(&rng)
			for cost := int64(-1); cost != tour.Cost(); tour.Descend(thread) {
				cost = tour.Cost()
				tour.WakeAll()
			}
			found := tour.Sequence(nil)
			if tour.Cost() != testproblem.NaiveCost(problem, found) || !slices.Equal(found[:pinned], sequence[:pinned]) {
				t.Errorf("seed %d: %v from %v has the cost %d", seed, found, sequence, tour.Cost())
			}
			for from := pinned; from < len(found); from++ {
				for to := pinned; to < len(found); to++ {
					moved := slices.Insert(slices.Delete(slices.Clone(found), from, from+1), to, found[from])
					if testproblem.NaiveCost(problem, moved) < tour.Cost() {
						t.Errorf("seed %d: moving the stop at %d of %v to %d gains", seed, from, found, to)
					}
				}
			}
			for from := pinned; from < len(found); from++ {
				for to := from + 2; to <= len(found); to++ {
					turned := slices.Clone(found)
					slices.Reverse(turned[from:to])
					if testproblem.NaiveCost(problem, turned) < tour.Cost() {
						t.Errorf("seed %d: reversing %d to %d of %v gains", seed, from, to, found)
					}
				}
			}
		})
	}
}

// walk kicks and descends, and goes back after every other time.
func walk(thread *pool.Thread, tour *Tour, kicks int, check func()) {
	rng := random.New(1, 0, 0)
	for kick := range kicks {
		tour.Kick(&rng)
		check()
		tour.Descend(thread)
		check()
		if kick%2 == 0 {
			tour.Revert()
		}
		tour.Keep()
		check()
	}
}

func TestVectorAndPortablePathsWalkAlikeAtTheTrueCost(t *testing.T) {
	testproblem.OnThread(t, func(thread *pool.Thread) {
		for seed := range testproblem.Seeds(240) {
			rng := testproblem.Seeded(seed)
			problem := testproblem.Awkward(rng, 4+seed%30)
			if problem.Setups == nil || problem.Families != nil {
				continue
			}
			sequence, m := rng.Perm(len(problem.Jobs)), NewMap(thread, problem, seed%3)
			var ends [2][]int
			for path, vector := range [...]bool{m.vector, false} {
				m.vector = vector
				tour := New(m)
				tour.Load(sequence)
				walk(thread, tour, 12, func() {
					ends[path] = tour.Sequence(nil)
					if tour.Cost() != testproblem.NaiveCost(problem, ends[path]) {
						t.Errorf("seed %d: %v is said to cost %d", seed, ends[path], tour.Cost())
					}
				})
			}
			if !slices.Equal(ends[0], ends[1]) {
				t.Errorf("seed %d: the paths end at %v", seed, ends)
			}
		}
	})
}

func TestACrossKeepsPinsAndEveryJobAndIsNearerItsMother(t *testing.T) {
	testproblem.OnThread(t, func(thread *pool.Thread) {
		crossed := 0
		for seed := range 100 {
			problem, pinned, rng := testproblem.Drawn(
				seed,
				5+seed,
				testproblem.Map,
				testproblem.Tight,
			), seed%3, random.New(
				uint64(seed),
				0,
				0,
			)
			first, tour := testproblem.Seeded(seed).Perm(len(problem.Jobs)), New(NewMap(thread, problem, pinned))
			var mother, father, child Member
			for _, parent := range []*Member{&mother, &father} {
				tour.Shuffle(&rng, first)
				tour.Save(parent)
			}
			if !tour.Cross(&rng, &mother, &father) {
				continue
			}
			crossed++
			tour.Save(&child)
			whole := slices.Equal(slices.Sorted(slices.Values(child.Sequence)), slices.Sorted(slices.Values(first)))
			if !whole || !slices.Equal(child.Sequence[:pinned], first[:pinned]) ||
				child.Cost != testproblem.NaiveCost(problem, child.Sequence) {
				t.Errorf("seed %d: %v from %v has the cost %d", seed, child.Sequence, first, child.Cost)
			}
			if legs := child.Distance(
				&mother,
			); legs != mother.Distance(&child) ||
				seed > 50 && legs >= father.Distance(&mother) {
				t.Errorf(
					"seed %d: the child lacks %d of its mother's legs, and the father %d",
					seed,
					legs,
					father.Distance(&mother),
				)
			}
		}
		if crossed < 90 {
			t.Errorf("only %d pairs were crossed", crossed)
		}
	})
}

// BenchmarkWalk descends and kicks a route of 1,000 stops with due dates.
func BenchmarkWalk(b *testing.B) {
	problem := testproblem.Drawn(1, 1000, testproblem.Map, testproblem.Tight)
	testproblem.BothKernels(b, &hasVectorKernels, func(thread *pool.Thread) {
		tour := New(NewMap(thread, problem, 0))
		tour.Load(testproblem.Seeded(1).Perm(1000))
		tour.WakeAll()
		walk(thread, tour, 1000, func() {})
	})
}
