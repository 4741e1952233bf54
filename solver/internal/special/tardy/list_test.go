package tardy

import (
	"math"
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

// drawn has zero lengths and weights, equal jobs, and due dates from before the start to after the end.
func drawn(seed, jobs int) (p *model.Problem, order []int, pinned int) {
	rng := testproblem.Seeded(seed)
	p = &model.Problem{}
	longest := 1 + rng.Int64N(20)
	for range jobs {
		due := rng.Int64N(longest*int64(jobs*(2+seed%3))/7+3) - 3
		p.Jobs = append(p.Jobs, model.Job{ProcessingTime: rng.Int64N(longest + 1), DueDate: due, Weight: rng.Int64N(6)})
	}
	return p, rng.Perm(jobs), rng.IntN(3)
}

func TestEveryMoveIsPricedAsItsPlanCosts(t *testing.T) {
	exchanges := 0
	for seed := range 300 {
		p, order, pinned := drawn(seed, 4+seed%40*(1+seed%4))
		jobs := NewJobs(p, order[:pinned])
		if jobs == nil {
			continue
		}
		list, rng, front := NewList(jobs), random.New(1, seed, 0), timing.Tardiness(p, jobs.front)
		check := func(want int64) {
			sequence := list.Sequence()
			whole := slices.Equal(slices.Sorted(slices.Values(sequence)), slices.Sorted(slices.Values(order)))
			if !whole || !slices.Equal(sequence[:pinned], order[:pinned]) ||
				front+list.Cost != testproblem.NaiveCost(p, sequence) ||
				list.Cost > want {
				t.Fatalf("seed %d: %v is said to cost %d, and should cost at most %d", seed, sequence, front+list.Cost, front+want)
			}
		}
		list.Load(order)
		check(timing.Tardiness(p, order) - front)
		for move := range 400 {
			if move%100 == 99 && list.Kick(&rng, func() float64 { return math.MaxFloat64 }) {
				check(math.MaxInt64)
			}
			if !list.Draw(&rng) {
				continue
			}
			if len(list.move.toggled) > 2 {
				exchanges++
			}
			want := list.Cost + list.Price()
			if rng.Below(2) == 0 {
				list.Apply()
			} else {
				want = list.Cost
				list.Undo()
			}
			check(want)
		}
	}
	if exchanges == 0 {
		t.Error("no exchange was drawn")
	}
}

func TestTheMovesReachTheBestPlan(t *testing.T) {
	for seed := range 100 {
		p, order, pinned := drawn(seed, 7)
		jobs := NewJobs(p, order[:pinned])
		if jobs == nil {
			continue
		}
		list, rng := NewList(jobs), random.New(1, seed, 0)
		list.Load(order)
		lowest := list.Cost
		for range 20_000 {
			if list.Draw(&rng) {
				list.Price()
				list.Apply()
				lowest = min(lowest, list.Cost)
			}
		}
		if got, want := lowest+timing.Tardiness(
			p,
			jobs.front,
		), testproblem.BruteForce(
			p,
			slices.Clone(order),
			pinned,
		); got != want {
			t.Errorf("seed %d: the lowest cost is %d, want %d", seed, got, want)
		}
	}
}

func TestACrossTakesTheCheaperOfEachPiece(t *testing.T) {
	p := &model.Problem{
		Jobs: []model.Job{
			{ProcessingTime: 1, Weight: 1},
			{ProcessingTime: 1, Weight: 2},
			{ProcessingTime: 1, Weight: 3},
			{ProcessingTime: 1, Weight: 4},
		},
	}
	if child := NewJobs(p, nil).Cross([]int{1, 0, 2, 3}, []int{0, 1, 3, 2}); !slices.Equal(child, []int{1, 0, 3, 2}) {
		t.Errorf("the child is %v", child)
	}
}

func anneal(list *List, moves int) {
	rng := random.New(1, 0, 0)
	for range moves {
		switch {
		case !list.Draw(&rng):
		case float64(list.Price()) <= list.TypicalLoss*rng.Fraction():
			list.Apply()
		default:
			list.Undo()
		}
	}
}

func TestVectorAndPortablePathsAnnealAlike(t *testing.T) {
	for seed := range testproblem.Seeds(80) {
		p, order, pinned := drawn(seed, 20+5*seed)
		jobs := NewJobs(p, order[:pinned])
		chosen, portable := NewList(jobs), NewList(jobs)
		portable.narrow = nil
		for _, list := range []*List{chosen, portable} {
			list.Load(order)
			anneal(list, 500)
		}
		if !slices.Equal(chosen.Sequence(), portable.Sequence()) {
			t.Errorf("seed %d: the paths end at costs %d and %d", seed, chosen.Cost, portable.Cost)
		}
	}
}

// BenchmarkMoves anneals a list of 1,000 jobs, of which few are tardy.
func BenchmarkMoves(b *testing.B) {
	jobs := NewJobs(testproblem.Drawn(1, 1000, testproblem.NoSetups, testproblem.Loose), nil)
	warm := NewList(jobs)
	warm.Load(testproblem.Seeded(1).Perm(1000))
	anneal(warm, 500_000)
	testproblem.BothKernels(b, &hasVectorKernel, func(*pool.Thread) {
		list := NewList(jobs)
		list.Load(warm.Sequence())
		anneal(list, 20_000)
	})
}
