package beam

import (
	"math"
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/special/descent"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

// plansOf returns the plans of the first sweeps, which start from a given plan and keep its first jobs.
func plansOf(th *pool.Thread, p *model.Problem, start []int, pinned, sweeps int) (plans [][]int) {
	w := descent.NewWindow(th, p, start, pinned, len(start))
	s := New(th, w, engine.Identity(w.Size), 0, math.MaxInt64)
	for s != nil && !s.Done() && sweeps > 0 {
		_, orders := s.Step(th)
		for _, order := range orders {
			plan := slices.Clone(start)
			w.Place(plan[pinned:], order)
			plans = append(plans, plan)
		}
		if orders != nil {
			sweeps--
		}
	}
	return plans
}

func TestAWideSweepFindsTheBestPlan(t *testing.T) {
	testproblem.OnThread(t, func(th *pool.Thread) {
		for seed := range testproblem.Seeds(64) {
			p, pinned := testproblem.Drawn(seed, 8, testproblem.Matrix, testproblem.Tight), seed%3
			start := testproblem.Seeded(seed).Perm(8)
			got := int64(math.MaxInt64)
			for _, plan := range plansOf(th, p, start, pinned, 4) {
				got = min(got, testproblem.NaiveCost(p, plan))
			}
			if want := testproblem.BruteForce(p, start, pinned); got != want {
				t.Errorf("seed %d: the best plan costs %d, want %d", seed, got, want)
			}
		}
	})
}

func TestTheFirstSweepBeatsADescent(t *testing.T) {
	testproblem.OnThread(t, func(th *pool.Thread) {
		for seed := range 4 {
			p, plan := testproblem.Drawn(seed, 50, testproblem.Matrix, testproblem.Tight), testproblem.Seeded(seed).Perm(50)
			w := descent.NewWindow(th, p, plan, 0, len(plan))
			w.FindNeighbours(th)
			d := descent.New(w)
			descent.LoadAwake(d, engine.Identity(w.Size))
			d.Descend(th)
			w.Place(plan, d.Permutation())
			if swept := plansOf(th, p, plan, 0, 1)[0]; timing.Tardiness(p, swept) >= timing.Tardiness(p, plan) {
				t.Errorf(
					"seed %d: the sweep's plan costs %d, and the descent's %d",
					seed,
					timing.Tardiness(p, swept),
					timing.Tardiness(p, plan),
				)
			}
		}
	})
}

func TestVectorAndPortablePathsGiveTheSameWholePlans(t *testing.T) {
	vector, swept := hasVectorKernels, 0
	defer func() { hasVectorKernels = vector }()
	testproblem.OnThread(t, func(th *pool.Thread) {
		for seed := range testproblem.Seeds(160) {
			rng := testproblem.Seeded(seed)
			p := testproblem.Awkward(rng, 2+seed%40)
			start := rng.Perm(len(p.Jobs))
			hasVectorKernels = vector
			plans := plansOf(th, p, start, 0, 1)
			hasVectorKernels = false
			if portable := plansOf(th, p, start, 0, 1); !slices.EqualFunc(plans, portable, slices.Equal) {
				t.Errorf("seed %d: the paths give %v and %v", seed, plans, portable)
			}
			for _, plan := range plans {
				swept++
				if !slices.Equal(slices.Sorted(slices.Values(plan)), slices.Sorted(slices.Values(start))) {
					t.Errorf("seed %d: %v lacks a job", seed, plan)
				}
			}
		}
	})
	if swept < testproblem.Seeds(80) {
		t.Errorf("only %d plans were compared", swept)
	}
}

// BenchmarkSweeps makes the first three sweeps for 60 jobs.
func BenchmarkSweeps(b *testing.B) {
	p := testproblem.Drawn(1, 60, testproblem.Matrix, testproblem.Tight)
	testproblem.BothKernels(
		b,
		&hasVectorKernels,
		func(th *pool.Thread) { plansOf(th, p, testproblem.Seeded(1).Perm(60), 0, 3) },
	)
}
