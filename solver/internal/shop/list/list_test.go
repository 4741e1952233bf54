package list

import (
	"reflect"
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

// drawn is a shop with a list that is arranged from a random wish, which mostly has a deadlock.
func drawn(t *testing.T, seed int) (*Layout, Arrangement) {
	rng := testproblem.Seeded(seed)
	l := NewLayout(testproblem.Shop(rng, 1+seed%17))
	arranged, err := Arrange(l, testproblem.RandomPlan(rng, l.Plant))
	if err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	return l, arranged
}

func checkPlan(t *testing.T, seed int, l *Layout, plan model.Plan, got timing.Score) {
	t.Helper()
	if err := timing.Check(l.Plant, plan); err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	if want := testproblem.NaiveScore(l.Plant, plan); got != want {
		t.Fatalf("seed %d: the score is %+v, want %+v", seed, got, want)
	}
}

func TestListsAndTimingAgreeWithFollowingThePlanTickByTick(t *testing.T) {
	for seed := range testproblem.Seeds(1500) {
		l, arranged := drawn(t, seed)
		checkPlan(t, seed, l, arranged.Plan, timing.Evaluate(l.Plant, arranged.Plan))

		floor, order := NewFloor(l), testproblem.Seeded(seed).Perm(len(l.Jobs))
		entries := NewDispatcher(l).Dispatch(InOrder(len(order), order), nil)
		checkPlan(t, seed, l, floor.Plan(entries), floor.Score(entries))
	}
}

func TestArrangeAndSortKeepAWholePlansSequences(t *testing.T) {
	for seed := range testproblem.Seeds(1000) {
		l, first := drawn(t, seed)
		again, err := Arrange(l, first.Plan)
		if err != nil || again.Repaired || !reflect.DeepEqual(again.Plan, first.Plan) {
			t.Fatalf("seed %d: %v became %v (%v)", seed, first.Plan, again.Plan, err)
		}

		floor, machines := NewFloor(l), len(l.Plant.Machines)
		floor.Sort(first.Entries)
		if sorted := floor.Plan(first.Entries); !reflect.DeepEqual(sorted[:machines], first.Plan[:machines]) {
			t.Fatalf("seed %d: sorting made %v of %v", seed, sorted, first.Plan)
		}
	}
}

func TestEveryMoveKeepsTheScoreRight(t *testing.T) {
	made := 0
	for seed := range testproblem.Seeds(300) {
		l, arranged := drawn(t, seed)
		s, floor, rng := NewSearch(l), NewFloor(l), random.New(1, seed, 0)
		s.Weights, s.bestScore = Weights{Forbidden: 50, Overrun: 5, Cost: 1, Moved: 1, Makespan: 0.5}, timing.Worst
		copy(s.entries, arranged.Entries)
		for range 3 {
			for s.load(); s.cut < len(s.steps); s.advance() {
				before := s.score
				s.visit(&rng, 40)
				s.copyTo(s.entries)
				if s.score != before {
					made++
					checkPlan(t, seed, l, floor.Plan(s.entries), s.wholeScore(s.score))
				}
			}
		}
	}
	if made < testproblem.Seeds(300) {
		t.Errorf("only %d moves changed a score", made)
	}
}

func TestAnnealingReturnsTheBestListThatItSaw(t *testing.T) {
	testproblem.OnThread(t, func(thread *pool.Thread) {
		for seed := range testproblem.Seeds(200) {
			l, arranged := drawn(t, seed)
			s, floor := NewSearch(l), NewFloor(l)
			s.Weights = Weights{Forbidden: 50, Overrun: 5, Cost: 1, Moved: 1}
			first := floor.Score(slices.Clone(arranged.Entries))
			best := floor.Score(s.Anneal(thread, new(random.New(1, seed, 0)), arranged.Entries, 3000, 50, 20))
			if best != s.bestScore || first.Less(best) || floor.Score(arranged.Entries).Less(best) {
				t.Errorf("seed %d: from %+v it returns %+v, and noted %+v", seed, first, best, s.bestScore)
			}
		}
	})
}
