package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func TestSmallCasesEqualBruteForce(t *testing.T) {
	for seed := range testproblem.Seeds(160) {
		rng := testproblem.Seeded(seed)
		p, order := public(testproblem.Awkward(rng, 1+seed%8)), rng.Perm(1+seed%8)
		pinned := order[:rng.IntN(len(order)+1)*(seed/8%2)]
		want := testproblem.BruteForce(p.plant().Paper(), slices.Clone(order), len(pinned))
		options := Options{Pinned: pinned, Iterations: 5, Islands: 2, Seed: uint64(seed)}
		if result := mustSolve(t, p, options, portfolio()); result.Cost != want || !result.Optimal {
			t.Errorf("seed %d: the exact method gives %+v, want %d", seed, result, want)
		}
		if len(order)-len(pinned) < 2 {
			continue
		}
		for _, options.Algorithm = range []Algorithm{PTM, PTMPlus} {
			if result := mustSolve(t, p, options, without(exhaustiveMethod)); result.Cost != want {
				t.Errorf("seed %d: %s gives %d, want %d", seed, options.Algorithm, result.Cost, want)
			}
		}
		options.Iterations = 1
		if seed%8 == 7 {
			mustSolve(t, p, options, only("windows"))
		}
	}
}

func TestTwelveJobsAreProvedOptimal(t *testing.T) {
	p := typical(12)
	exact := mustSolve(t, p, Options{TimeLimit: time.Hour}, portfolio())
	searched := mustSolve(t, p, Options{Iterations: 20, NoProof: true}, without(exhaustiveMethod))
	if !exact.Optimal || exact.StopReason != StopOptimal || searched.Optimal || exact.Cost != searched.Cost {
		t.Errorf("exact: %+v; searched: %+v", exact, searched)
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	for _, c := range []struct {
		jobs    int
		options Options
	}{
		{40, Options{Iterations: 6}}, {40, Options{Iterations: 6, Model: Independent}},
		{30, Options{Iterations: 3, Algorithm: PTM, PopulationSize: 10}}, {30, Options{Iterations: 3, Algorithm: PTM,
			PopulationSize: 10, Model: Independent}},
		{420, Options{Iterations: 2}}, {250, Options{Iterations: 2, Model: Independent}},
	} {
		p, options := typical(c.jobs), c.options
		options.Islands, options.Seed, options.Pool = 3, 7, NewPool(1)
		one := mustSolve(t, p, options, portfolio())
		options.Pool = NewPool(8)
		if eight := mustSolve(
			t,
			p,
			options,
			portfolio(),
		); !slices.Equal(one.Sequence, eight.Sequence) ||
			eight.StopReason != StopIterations {
			t.Errorf(
				"%d jobs, %+v: one thread gives %d and eight give %d, on %s",
				c.jobs,
				c.options,
				one.Cost,
				eight.Cost,
				eight.StopReason,
			)
		}
	}
}

func TestScalingAllTimesScalesTheResult(t *testing.T) {
	p, scaled := typical(40), typical(40)
	for j := range scaled.Jobs {
		scaled.Jobs[j].ProcessingTime *= 1000
		scaled.Jobs[j].DueDate *= 1000
		for to := range scaled.Jobs {
			scaled.Setups[j][to] *= 1000
		}
	}
	options := Options{Iterations: 5, Islands: 1}
	if plain, large := mustSolve(
		t,
		p,
		options,
		portfolio(),
	), mustSolve(
		t,
		scaled,
		options,
		portfolio(),
	); large.Cost != 1000*plain.Cost {
		t.Errorf("the costs are %d and %d", plain.Cost, large.Cost)
	}
}

func TestEachStopRule(t *testing.T) {
	relaxed := typical(40)
	for j := range relaxed.Jobs {
		relaxed.Jobs[j].DueDate += 4000
	}
	for _, jobs := range []int{40, 400} {
		p := typical(jobs)
		for want, options := range map[StopReason]Options{
			StopTimeLimit:  {TimeLimit: 30 * time.Millisecond},
			StopIterations: {Iterations: 1},
			StopStallLimit: {TimeLimit: time.Hour, StallLimit: time.Millisecond},
			StopTarget:     {TimeLimit: time.Hour, Target: new(naiveCost(p, testproblem.Seeded(1).Perm(jobs)) / 3)},
		} {
			result := mustSolve(t, p, options, portfolio())
			if result.StopReason != want || result.Optimal || want == StopTarget && result.Cost > *options.Target {
				t.Errorf("%d jobs: stopped on %s at %d, want %s", jobs, result.StopReason, result.Cost, want)
			}
		}
	}
	if result := mustSolve(t, relaxed, Options{TimeLimit: time.Hour}, portfolio()); result.Cost != 0 || !result.Optimal {
		t.Errorf("a plan without tardiness gives %+v", result)
	}
}

func TestCancellingLeavesAValidPlan(t *testing.T) {
	for _, algorithm := range []Algorithm{PTM, PTMPlus} {
		for after := range 4 {
			ctx, cancel := context.WithCancel(t.Context())
			p, seen, last := typical(300), 0, int64(math.MaxInt64)
			options := Options{Algorithm: algorithm, TimeLimit: time.Hour, OnImprove: func(r Result) {
				seen++
				if seen > after/2 {
					cancel()
				}
				if r.Cost > last {
					t.Errorf("%d is no improvement on %d", r.Cost, last)
				}
				last = r.Cost
			}}
			result, err := Solve(ctx, p, options)
			cancel()
			if err != nil || result.StopReason != StopCancelled || result.Cost != last {
				t.Fatalf("got %+v, %v", result, err)
			}
			checkPlan(t, p, options, result)
		}
	}
}

func TestInitialSequenceIsNeverWorsened(t *testing.T) {
	for _, jobs := range []int{40, 300} {
		p := typical(jobs)
		good := mustSolve(t, p, Options{Iterations: 3}, portfolio())
		if result := mustSolve(
			t,
			p,
			Options{InitialSequence: good.Sequence, TimeLimit: 1},
			portfolio(),
		); result.Cost > good.Cost {
			t.Errorf("%d became %d", good.Cost, result.Cost)
		}
		mustSolve(t, p, Options{InitialSequence: good.Sequence[5:], Pinned: good.Sequence[20:23], Iterations: 1}, portfolio())
	}
}

func TestAPanicFailsOnlyItsRun(t *testing.T) {
	shared := NewPool(2)
	breaks := func(s *search) { s.group.Each(4, func(*pool.Thread, int) { panic("broken") }) }
	broken := []method{{role: starter, supports: model.AllFeatures, suits: always, begin: breaks}}
	_, err := solve(t.Context(), typical(20), Options{Pool: shared}, broken)
	if err == nil || !strings.Contains(err.Error(), "broken") || shared.Busy() != 0 {
		t.Fatalf("got %v, with %d threads held", err, shared.Busy())
	}
	mustSolve(t, typical(20), Options{Pool: shared, Iterations: 1}, portfolio())
}

func TestBadInputIsNamed(t *testing.T) {
	two := []Job{{1, 1, 1}, {1, 1, 1}}
	for want, c := range map[string]struct {
		problem Problem
		options Options
	}{
		"no Jobs":      {},
		"Setups[1]":    {problem: Problem{Jobs: two, Setups: [][]int64{{0, 1}, {1}}}},
		"Setups[0][1]": {problem: Problem{Jobs: two, Setups: [][]int64{{0, -1}, {1, 0}}}},
		"Families[1]":  {problem: Problem{Jobs: two, Setups: [][]int64{{0}}, Families: []int{0, 1}}},
		"Jobs[0]":      {problem: Problem{Jobs: []Job{{-1, 0, 1}}}},
		"Pinned[1]":    {Problem{Jobs: two}, Options{Pinned: []int{0, 0}}},
		"Algorithm":    {Problem{Jobs: two}, Options{Algorithm: "tabu"}},
		"Threads":      {Problem{Jobs: two}, Options{Threads: -1}},
	} {
		if _, err := Solve(t.Context(), &c.problem, c.options); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want it to name %s", err, want)
		}
	}
	if err := (&Problem{Jobs: []Job{{1 << 40, 0, 1 << 30}}}).Validate(); !errors.Is(err, ErrOverflow) {
		t.Errorf("got %v, want ErrOverflow", err)
	}
}

// BenchmarkLargest gives, at 5,000 jobs, how far a time limit is overrun and
// the cost as a share of the ATCS rule's.
func BenchmarkLargest(b *testing.B) {
	p := typical(5000)
	atcs := naiveCost(p, dispatched(b, p.plant().Paper(), false))
	for _, algorithm := range []Algorithm{PTMPlus, PTM} {
		for _, limit := range []time.Duration{10 * time.Millisecond, 300 * time.Millisecond, 10 * time.Second} {
			b.Run(fmt.Sprint(algorithm, "/", limit), func(b *testing.B) {
				for b.Loop() {
					result := mustSolve(b, p, Options{Algorithm: algorithm, TimeLimit: limit}, portfolio())
					b.ReportMetric((result.Elapsed-limit).Seconds()*1000, "ms-over")
					b.ReportMetric(float64(result.Cost)/float64(atcs), "of-ATCS")
				}
			})
		}
	}
}
