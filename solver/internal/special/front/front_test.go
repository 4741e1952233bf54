package front

import (
	"math"
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/special/descent"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func costOf(w *descent.Window, order []int32) int64 {
	d := descent.New(w)
	d.Load(order)
	return d.Cost()
}

// bestOf tries every order of the positions from to count.
func bestOf(d descent.Descender, order []int32, from, count int) int64 {
	d.Load(order)
	best := d.Cost()
	for at := from; at < count; at++ {
		order[from], order[at] = order[at], order[from]
		best = min(best, bestOf(d, order, from+1, count))
		order[from], order[at] = order[at], order[from]
	}
	return best
}

func TestACompleteSearchFindsTheBestFrontAndNoneBelowIt(t *testing.T) {
	gains := 0
	testproblem.OnThread(t, func(th *pool.Thread) {
		for seed := range testproblem.Seeds(400) {
			rng := testproblem.Seeded(seed)
			p := testproblem.Awkward(rng, 10)
			w := descent.NewWindow(th, p, rng.Perm(10), seed%2, 10)
			s, order := New(w), engine.Identity(w.Size)
			// Later searches start from the duals of earlier ones.
			for count := 1; s != nil && count < 7; count++ {
				rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
				want := bestOf(descent.New(w), order, 0, count)
				got := s.Solve(th, order, count, costOf(w, order)+1, math.MaxInt32)
				if !got.Complete || got.Permutation == nil || costOf(w, got.Permutation) != want ||
					!slices.Equal(got.Permutation[count:], order[count:]) {
					t.Errorf("seed %d: %d jobs of %v give %+v, want a cost of %d", seed, count, order, got, want)
				}
				if none := s.Solve(th, order, count, want, math.MaxInt32); none.Permutation != nil || !none.Complete {
					t.Errorf("seed %d: %+v is said to beat the best", seed, none)
				}
				if want < costOf(w, order) {
					gains++
				}
			}
		}
	})
	if gains < testproblem.Seeds(400) {
		t.Errorf("only %d fronts could gain", gains)
	}
}

// descended is a local minimum of a problem with few late jobs.
func descended(th *pool.Thread, seed int) (*descent.Window, descent.Descender) {
	w := descent.NewWindow(
		th,
		testproblem.Drawn(seed, 60, testproblem.Matrix, testproblem.Loose),
		testproblem.Seeded(seed).Perm(60),
		0,
		60,
	)
	w.FindNeighbours(th)
	d := descent.New(w)
	descent.LoadAwake(d, engine.Identity(w.Size))
	d.Descend(th)
	return w, d
}

func TestVectorAndPortablePathsSearchAlikeWithinTheirWork(t *testing.T) {
	const work = 200_000
	vector, gains := hasVectorKernel, 0
	defer func() { hasVectorKernel = vector }()
	testproblem.OnThread(t, func(th *pool.Thread) {
		for seed := range 16 {
			w, d := descended(th, seed)
			var outcomes [2]Outcome
			for i, choice := range [...]bool{vector, false} {
				hasVectorKernel = choice
				outcomes[i] = New(w).Solve(th, d.Permutation(), 30, d.Cost(), work)
			}
			if !slices.Equal(outcomes[0].Permutation, outcomes[1].Permutation) || outcomes[0].Work != outcomes[1].Work ||
				outcomes[0].Work > 2*work {
				t.Errorf("seed %d: the paths give %+v", seed, outcomes)
			}
			if outcomes[0].Permutation != nil {
				gains++
			}
		}
	})
	if gains < 4 {
		t.Errorf("only %d of 16 local minima gained", gains)
	}
}

func TestATailStartsAfterTwoJobsOnTimeAndIgnoresTheOrderOfWeightlessJobs(t *testing.T) {
	p := &model.Problem{}
	for job, due := range []int64{0, 7, 7, 0, 7, 0, 0, 0} {
		p.Jobs = append(p.Jobs, model.Job{ProcessingTime: 1, DueDate: due, Weight: int64(1 - job/6)})
	}
	testproblem.OnThread(t, func(th *pool.Thread) {
		w := descent.NewWindow(th, p, []int{0, 1, 2, 3, 4, 5, 6, 7}, 0, 8)
		tail := Cut(w, []int32{0, 1, 2, 3, 4, 5, 6, 7}, 0)
		if same, other := Cut(
			w,
			[]int32{0, 2, 1, 3, 4, 5, 7, 6},
			0,
		), Cut(
			w,
			[]int32{0, 1, 2, 5, 4, 3, 6, 7},
			0,
		); tail.From != 3 || same != tail ||
			other == tail {
			t.Errorf("the tails are %v, %v and %v", tail, same, other)
		}
	})
}

// BenchmarkFront solves the first half of a local minimum of 60 jobs.
func BenchmarkFront(b *testing.B) {
	var w *descent.Window
	var d descent.Descender
	testproblem.OnThread(b, func(th *pool.Thread) { w, d = descended(th, 1) })
	testproblem.BothKernels(
		b,
		&hasVectorKernel,
		func(th *pool.Thread) { New(w).Solve(th, d.Permutation(), 30, d.Cost(), 1_000_000) },
	)
}
