package descent

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine"
	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/model"
	"github.com/parptm/parptm/solver/internal/testproblem"
	"github.com/parptm/parptm/solver/internal/timing"
)

// rig is one order of a problem, as each kind of arithmetic sees it.
type rig struct {
	problem *model.Problem
	plan    []int
	window  *Window
}

func newRig(th *pool.Thread, seed, jobs int) rig {
	rng := testproblem.Seeded(seed)
	r := rig{problem: testproblem.Awkward(rng, jobs), plan: rng.Perm(jobs)}
	r.window = new(Matrices).NewWindow(th, r.problem, r.plan, 0, jobs)
	r.window.FindNeighbours(th)
	return r
}

func loaded[T lane](w *Window, setup []T, vector bool) *descent[T] {
	d := newDescent(w, setup, vector)
	d.Load(engine.Identity(w.Size))
	return d
}

// score prices a new order by timing it from the start.
func (r rig) score(moved []int) int64 {
	score := (testproblem.NaiveCost(r.problem, moved) - testproblem.NaiveCost(r.problem, r.plan)) / r.window.Unit
	if last := len(moved) - 1; timing.Completions(r.problem, moved)[last] < timing.Completions(r.problem, r.plan)[last] {
		score--
	}
	return score
}

func (r rig) exchanged(i, j, k int) []int {
	return slices.Concat(r.plan[:i], r.plan[j:k], r.plan[i:j], r.plan[k:])
}

func (r rig) swapped(i, k int) []int {
	moved := slices.Clone(r.plan)
	moved[i], moved[k] = moved[k], moved[i]
	return moved
}

// checkScans finds a wrong prediction, and a bound that hides the best move.
func checkScans[T lane](t *testing.T, r rig, d *descent[T]) {
	size := len(r.plan)
	bestJoin := map[[2]int]int64{}
	for i := range size {
		for j := i + 1; j < size; j++ {
			for k := j + 1; k <= size; k++ {
				score := r.score(r.exchanged(i, j, k))
				for _, join := range [][2]int{{i, j}, {j, k}, {k, i}} {
					bestJoin[join] = min(bestJoin[join], score)
				}
			}
		}
	}
	for join, want := range bestJoin {
		var best move[T]
		d.scanExchanges(join[0], join[1], &best)
		if int64(best.score) != want || want < 0 && r.score(r.exchanged(best.i, best.j, best.k)) != want {
			t.Errorf("the best exchange that joins %v is %+v, want a score of %d", join, best, want)
		}
	}
	for at := range size {
		var want int64
		for other := range size {
			if max(at-other, other-at) > 1 {
				want = min(want, r.score(r.swapped(at, other)))
			}
		}
		var best move[T]
		d.scanSwaps(at, &best)
		if int64(best.score) != want || r.score(r.swapped(best.i, best.k)) != want {
			t.Errorf("the best swap at %d is %+v, want a score of %d", at, best, want)
		}
	}
}

func TestScansFindTheBestMoveAtItsTrueCost(t *testing.T) {
	narrow, wide := 0, 0
	testproblem.OnThread(t, func(th *pool.Thread) {
		for seed := 0; seed < 200 && !t.Failed(); seed++ {
			r := newRig(th, seed, 2+seed%21)
			checkScans(t, r, loaded(r.window, r.window.Setup, false))
			if r.window.narrow == nil {
				wide++
				continue
			}
			narrow++
			checkScans(t, r, loaded(r.window, r.window.narrow, false))
			checkScans(t, r, loaded(r.window, r.window.narrow, hasVectorKernels))
		}
	})
	if narrow < 20 || wide < 20 {
		t.Errorf("%d cases fit 32 bits and %d did not: want many of each", narrow, wide)
	}
}

func descendFully(th *pool.Thread, d Descender) {
	for job := range len(d.Permutation()) + 1 {
		d.Wake(int32(job))
	}
	d.Descend(th)
}

func TestVectorAndPortablePathsDescendAlike(t *testing.T) {
	testproblem.OnThread(t, func(th *pool.Thread) {
		for seed := range 40 {
			w := newRig(th, seed, 30+3*seed).window
			wide, chosen := loaded(w, w.Setup, false), New(w)
			chosen.Load(engine.Identity(w.Size))
			descendFully(th, wide)
			descendFully(th, chosen)
			if !slices.Equal(wide.Permutation(), chosen.Permutation()) || wide.Cost() != chosen.Cost() {
				t.Errorf("seed %d: the paths end at costs %d and %d", seed, wide.Cost(), chosen.Cost())
			}
		}
	})
}

func TestDescentByInsertsEndsAtALocalMinimum(t *testing.T) {
	testproblem.OnThread(t, func(th *pool.Thread) {
		for seed := range 60 {
			r := newRig(th, seed, 14)
			d := New(r.window)
			d.Load(engine.Identity(14))
			d.DescendByInserts(th)
			r.window.Place(r.plan, d.Permutation())
			for i := range 14 {
				for k := i + 2; k <= 14; k++ {
					if min(r.score(r.exchanged(i, i+1, k)), r.score(r.exchanged(i, k-1, k))) < 0 {
						t.Errorf("seed %d: an insert between %d and %d still gains", seed, i, k)
					}
				}
			}
		}
	})
}

func TestDescentAllocatesNothing(t *testing.T) {
	testproblem.OnThread(t, func(th *pool.Thread) {
		w := NewWindow(th, testproblem.Typical(60), testproblem.Seeded(1).Perm(60), 0, 60)
		w.FindNeighbours(th)
		d, start := New(w), engine.Identity(60)
		if allocations := testing.AllocsPerRun(5, func() { d.Load(start); descendFully(th, d) }); allocations > 0 {
			t.Errorf("a descent allocates %v times", allocations)
		}
	})
}

// BenchmarkScan prices the whole neighbourhood of a local minimum of 60 jobs.
func BenchmarkScan(b *testing.B) {
	for name, vector := range map[string]bool{"portable": false, "vector": hasVectorKernels} {
		b.Run(name, func(b *testing.B) {
			var d *descent[int32]
			testproblem.OnThread(b, func(th *pool.Thread) {
				w := NewWindow(th, testproblem.Typical(60), testproblem.Seeded(1).Perm(60), 0, 60)
				w.FindNeighbours(th)
				d = loaded(w, w.narrow, vector)
				descendFully(th, d)
			})
			for b.Loop() {
				d.refresh(0)
				for cut := range 61 {
					d.bestMoveAt(cut)
				}
			}
		})
	}
}
