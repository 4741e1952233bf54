package lagrange

import (
	"context"
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/bound/exact"
	"github.com/parptm/parptm/solver/internal/bound/fluid"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

func groupOf(t testing.TB, threads int) *pool.Group {
	ctx, cancel := context.WithCancelCause(t.Context())
	return pool.NewGroup(ctx, func(err error) {
		t.Error(err, err.(*pool.PanicError).Stack()) //nolint:errorlint // a group fails by panics alone
		cancel(err)
	}, pool.New(threads), threads)
}

// leastObjective tries every plan that breaks the rules no more than a score.
func leastObjective(plant *model.Plant, rules timing.Score, everyPlan bool) int64 {
	if !everyPlan {
		return testproblem.BruteForce(plant.Paper(), plant.Missing(plant.Pinned()), 0)
	}
	least := int64(model.Never)
	testproblem.EveryPlan(plant, func(score timing.Score) {
		if score.CompareRules(rules) <= 0 {
			least = min(least, timing.Objective(plant, score))
		}
	})
	return least
}

func TestNoBoundPassesTheBestPlanAndProofsFindIt(t *testing.T) {
	group, unproved := groupOf(t, 1), 0
	for seed := range testproblem.Seeds(3000) {
		rng := testproblem.Seeded(seed)
		plant := testproblem.Plant(rng, 2+seed%5)
		if seed%2 == 1 {
			plant = testproblem.PlantOf(testproblem.Awkward(rng, 2+seed%7))
		}
		poor := testproblem.RandomPlan(rng, plant)
		score := timing.Evaluate(plant, poor)
		objective, least := timing.Objective(plant, score), leastObjective(plant, score, seed%2 == 0)
		testproblem.OnThread(t, func(thread *pool.Thread) {
			bound, _ := fluid.Bound(thread, plant, poor)
			bound = max(bound, exact.Floor(plant).Cost)
			if bound > least {
				t.Errorf("seed %d: a simple bound is %d, above the best plan's %d", seed, bound, least)
			}
		})
		prover := NewProver(plant, poor)
		if prover == nil {
			continue
		}
		// A narrow sweep drops states even here.
		prover.width = 1
		for !prover.Done() {
			prover.Step(group, objective)
			if prover.Bound() > least {
				t.Fatalf("seed %d: the bound is %d, above the best plan's %d", seed, prover.Bound(), least)
			}
		}
		if prover.keepsRules && prover.Bound() != least {
			unproved++
		}
	}
	// A prover gives up if its values leave 32 bits.
	if unproved > 3 {
		t.Errorf("%d proofs ended short of the best plan", unproved)
	}
}

// Eleven jobs in few families, with few distinct values, have twins and ties, and fill many blocks.
func TestProofsWithTwinsAgreeWithTheExhaustiveSearch(t *testing.T) {
	group := groupOf(t, 2)
	for seed := range testproblem.Seeds(150) {
		rng := testproblem.Seeded(seed)
		p := &model.Problem{Changeovers: model.Changeovers{Setups: [][]int64{{0, 30, 4}, {7, 0, 9}, {2, 1, 3}}}}
		for range 11 {
			p.Jobs = append(
				p.Jobs,
				model.Job{ProcessingTime: 1 + 9*rng.Int64N(4), DueDate: 40 * rng.Int64N(4), Weight: rng.Int64N(3)},
			)
			p.Families = append(p.Families, rng.IntN(1+seed%3))
		}
		plant := testproblem.PlantOf(p)
		for job := range plant.Jobs[:seed%4*2] {
			plant.Jobs[job].Release = rng.Int64N(90)
		}
		if seed%5 == 0 {
			plant.Machines[0].Calendar = model.NewCalendar([]model.Period{{From: 50, To: 70}})
			plant.Machines = append(plant.Machines, plant.Machines[0])
		}
		poor := testproblem.RandomPlan(rng, plant)
		var least int64
		testproblem.OnThread(
			t,
			func(thread *pool.Thread) { least = timing.Evaluate(plant, exact.Exhaust(thread, plant, poor)).Cost },
		)
		// One above the optimum rules out the most.
		prover := NewProver(plant, poor)
		for !prover.Done() {
			prover.Step(group, least+1)
		}
		if prover.Bound() != least {
			t.Errorf("seed %d: the proof ends at %d, not %d", seed, prover.Bound(), least)
		}
	}
}

func begun(t testing.TB, group *pool.Group) *Prover {
	plant := testproblem.PlantOf(testproblem.Typical(60))
	plan := testproblem.RandomPlan(testproblem.Seeded(1), plant)
	prover := NewProver(plant, plan)
	prover.Step(group, timing.Evaluate(plant, plan).Cost)
	if prover.Done() {
		t.Fatal("the prover did not begin")
	}
	return prover
}

func withKernel(vector bool, task func()) {
	defer func(had bool) { hasVectorKernel = had }(hasVectorKernel)
	hasVectorKernel = hasVectorKernel && vector
	task()
}

func TestTheKernelsFillTheSameTable(t *testing.T) {
	var portable *table
	withKernel(false, func() { portable = begun(t, groupOf(t, 1)).evaluations[0].tables[0] })
	vector := begun(t, groupOf(t, 1)).evaluations[0].tables[0]
	if !slices.Equal(portable.best, vector.best) || !slices.Equal(portable.second, vector.second) ||
		!slices.Equal(portable.next, vector.next) {
		t.Error("the tables differ")
	}
}

func BenchmarkAscent(b *testing.B) {
	for name, setting := range map[string]struct {
		vector  bool
		threads int
	}{"portable": {false, 1}, "vector": {true, 1}, "two threads": {true, 2}} {
		b.Run(name, func(b *testing.B) {
			group := groupOf(b, setting.threads)
			withKernel(setting.vector, func() {
				for b.Loop() {
					prover := begun(b, group)
					for range 30 {
						prover.ascend(group)
					}
				}
			})
		})
	}
}
