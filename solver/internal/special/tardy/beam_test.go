package tardy

import (
	"cmp"
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

// searched is the list that a beam makes of another, or nil if it finds no plan.
func searched(from *List) *List {
	beam := NewBeam(from, 0)
	if beam == nil {
		return nil
	}
	for over := false; !over; {
		_, over = beam.Step()
	}
	found := NewList(from.Jobs)
	beam.Give(found)
	if found.entries == nil {
		return nil
	}
	return found
}

func TestAScoutFindsTheBestPlanOfAFewJobs(t *testing.T) {
	plans := 0
	for seed := range testproblem.Seeds(400) {
		p, order, pinned := drawn(seed, 7)
		for job := range p.Jobs {
			p.Jobs[job].ProcessingTime *= int64(1 + seed%5*seed)
			p.Jobs[job].DueDate *= int64(1 + seed%5*seed)
		}
		jobs := NewJobs(p, order[:pinned])
		if jobs == nil {
			continue
		}
		list := NewList(jobs)
		list.Load(order)
		found := searched(list)
		if found == nil {
			continue
		}
		plans++
		if got, want := testproblem.NaiveCost(
			p,
			found.Sequence(),
		), testproblem.BruteForce(
			p,
			slices.Clone(order),
			pinned,
		); got != want ||
			!jobs.Fits(found.Sequence()) {
			t.Errorf("seed %d: %v costs %d, want %d", seed, found.Sequence(), got, want)
		}
	}
	if plans < testproblem.Seeds(400)/2 {
		t.Errorf("only %d searches found a plan", plans)
	}
}

// annealed has due dates over the whole plan, so that a few jobs must wait long.
func annealed(seed, jobs int) *List {
	rng, p := testproblem.Seeded(seed), &model.Problem{}
	for range jobs {
		p.Jobs = append(
			p.Jobs,
			model.Job{ProcessingTime: 1 + rng.Int64N(1000), DueDate: rng.Int64N(int64(490 * jobs)), Weight: 1 + rng.Int64N(100)},
		)
	}
	list := NewList(NewJobs(p, nil))
	order := rng.Perm(jobs)
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(p.Jobs[a].DueDate, p.Jobs[b].DueDate) })
	list.Load(order)
	anneal(list, 100*jobs)
	return list
}

func TestAScoutBeatsMovesAndIsTheSameOnBothPaths(t *testing.T) {
	defer func(available bool) { hasVectorKernel = available }(hasVectorKernel)
	list := annealed(1, testproblem.Effort(300, 100))
	chosen := searched(list)
	hasVectorKernel = false
	portable := searched(list)
	if chosen.Cost >= list.Cost || !slices.Equal(chosen.Sequence(), portable.Sequence()) {
		t.Errorf("moves end at %d, the beam at %d, and the portable beam at %d", list.Cost, chosen.Cost, portable.Cost)
	}
}

func TestAScoutSurvivesOddJobs(t *testing.T) {
	for seed := range testproblem.Seeds(48) {
		p, order, pinned := drawn(seed, 10+seed)
		p.Jobs[0].ProcessingTime <<= seed % 3 * 10
		p.Jobs[1].Weight <<= seed % 4 * 8
		list := NewList(NewJobs(p, order[:pinned]))
		list.Load(order)
		if found := searched(
			list,
		); found != nil &&
			(!found.Fits(found.Sequence()) || timing.Tardiness(p, found.Sequence()) != timing.Tardiness(p,
				found.front)+found.Cost) {
			t.Errorf("seed %d: %v is said to cost %d", seed, found.Sequence(), found.Cost)
		}
	}
}

// BenchmarkSearch searches 1,000 jobs, of which few are tardy.
func BenchmarkSearch(b *testing.B) {
	list := annealed(2, 1000)
	if searched(list) == nil {
		b.Fatal("the beam finds no plan")
	}
	testproblem.BothKernels(b, &hasVectorKernel, func(*pool.Thread) { searched(list) })
}
