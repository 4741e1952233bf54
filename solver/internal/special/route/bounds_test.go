package route

import (
	"math"
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func TestBoundsAreExactWhileAllAreLateAndElseNoHigher(t *testing.T) {
	testproblem.OnThread(t, func(thread *pool.Thread) {
		for seed := range testproblem.Seeds(96) {
			problem, allLate := testproblem.Drawn(seed, 4+seed%23, testproblem.Map, testproblem.Tight), seed%2 == 0
			for job := range problem.Jobs {
				// The weights' sum nears 32 bits, and the legs differ by direction.
				problem.Jobs[job].Weight *= math.MaxUint32 / 9 / int64(len(problem.Jobs))
				problem.Setups[job][(job+1)%len(problem.Jobs)] += int64(seed)
				if allLate {
					problem.Jobs[job].DueDate = 0
				}
			}
			sequence, m := testproblem.Seeded(seed).Perm(len(problem.Jobs)), NewMap(thread, problem, seed%3)
			tour := New(m)
			tour.Load(sequence)
			for _, m.vector = range [...]bool{hasVectorKernels, false} {
				eachBound(tour, func(bound int64, moved []int) {
					change := testproblem.NaiveCost(problem, moved) - tour.Cost()
					if bound > change || allLate && bound != change {
						t.Fatalf(
							"seed %d, vector %t: %v to %v changes the cost by %d, with a bound of %d",
							seed,
							m.vector,
							sequence,
							moved,
							change,
							bound,
						)
					}
				})
			}
		}
	})
}

// eachBound gives the bound and the outcome of each job's reversals, and of its inserts with the job before it.
func eachBound(t *Tour, check func(bound int64, moved []int)) {
	sequence := t.Sequence(nil)
	for at := t.pinned + 2; at <= t.last; at++ {
		for _, s := range [...]side{following, leading} {
			t.findGaps(t.job[at], s)
			for promising, place := t.boundReversals(math.MaxInt64), 0; place < places; place++ {
				if from, to := (stretch{t.gaps.after[place], t.gaps.after[own]}).ordered(); promising>>place&1 == 1 {
					moved := slices.Clone(sequence)
					slices.Reverse(moved[from:to])
					check(t.gaps.bounds[place], moved)
				}
			}

			pair := [...]stretch{following: {at, at - 1}, leading: {at - 1, at}}[s]
			in := t.takeOut(pair)
			for promising, place := t.boundInserts(&in, math.MaxInt64), 0; place < places; place++ {
				if promising>>place&1 == 1 {
					moved := slices.Delete(slices.Clone(sequence), at-2, at)
					into := slices.Index(moved, t.gaps.left[place]) + 1
					check(t.gaps.bounds[place], slices.Insert(moved, into, in.firstJob, in.lastJob))
				}
			}
		}
	}
}
