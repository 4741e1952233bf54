package route

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/random"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func TestBreedingGainsWhileRoutesStayApart(t *testing.T) {
	const stops, size, apart = 60, 5, 10
	problem := testproblem.Drawn(1, stops, testproblem.Map, testproblem.Tight)
	testproblem.OnThread(t, func(thread *pool.Thread) {
		own, rng, home := New(NewMap(thread, problem, 0)), random.New(1, 0, 0), routePopulation{size: size}
		home.makeRoom(size)
		for slot := range size {
			own.Shuffle(&rng, testproblem.Seeded(1).Perm(stops))
			own.Descend(thread)
			home.record(own, slot)
		}
		home.selectSurvivors(apart)
		first := home.parents[0].Cost

		for range 10 {
			before := home.parents[0].Cost
			home.makeRoom(size + 2)
			for slot := range home.children {
				home.breed(thread, own, &rng, slot)
			}
			if home.selectSurvivors(apart); len(home.parents) != size || home.parents[0].Cost > before {
				t.Errorf("%d routes survive, and the best went from %d to %d", len(home.parents), before, home.parents[0].Cost)
			}
			checkApart(t, &home, apart)
		}
		if home.parents[0].Cost >= first {
			t.Errorf("the best route stays at %d", first)
		}
	})
}

// checkApart lets a survivor be near an earlier one only if every route that was dropped is too.
func checkApart(t *testing.T, home *routePopulation, apart int) {
	for i, survivor := range home.parents {
		crowded := func(own *route) bool {
			return slices.ContainsFunc(home.parents[:i], func(other *route) bool { return own.Distance(&other.Member) < apart })
		}
		if crowded(survivor) && slices.ContainsFunc(home.spare, func(dropped *route) bool { return !crowded(dropped) }) {
			t.Errorf("survivor %d is near another, though a distant route was dropped", i)
		}
		for _, other := range home.parents[:i] {
			if legs := survivor.Distance(&other.Member); legs != survivor.distance(other) {
				t.Errorf("two routes differ in %d legs, and are said to in %d", legs, survivor.distance(other))
			}
		}
	}
}
