package solver

import (
	"slices"
	"testing"
)

// rig is one order of a problem, as each kind of arithmetic sees it.
type rig struct {
	problem *Problem
	plan    []int
	window  *window
}

func newRig(th *thread, seed, jobs int) rig {
	rng := seeded(seed)
	r := rig{problem: awkward(rng, jobs), plan: rng.Perm(jobs)}
	r.window = newWindow(th, r.problem, r.plan, 0, jobs)
	r.window.findNeighbours(th)
	return r
}

func loaded[T lane](w *window, setup []T, vector bool) *descent[T] {
	d := newDescent(w, setup, vector)
	d.load(identity(w.size))
	return d
}

// score prices a new order by timing it from the start.
func (r rig) score(moved []int) int64 {
	score := (naiveCost(r.problem, moved) - naiveCost(r.problem, r.plan)) / r.window.unit
	if last := len(moved) - 1; completionTimes(r.problem, moved)[last] < completionTimes(r.problem, r.plan)[last] {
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
		if d.scanSwaps(at, &best); int64(best.score) != want || r.score(r.swapped(best.i, best.k)) != want {
			t.Errorf("the best swap at %d is %+v, want a score of %d", at, best, want)
		}
	}
}

func TestScansFindTheBestMoveAtItsTrueCost(t *testing.T) {
	narrow, wide := 0, 0
	onThread(t, func(th *thread) {
		for seed := 0; seed < 200 && !t.Failed(); seed++ {
			r := newRig(th, seed, 2+seed%21)
			if checkScans(t, r, loaded(r.window, r.window.setup, false)); r.window.narrow == nil {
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

func descendFully(th *thread, d descender) {
	for job := range len(d.order()) + 1 {
		d.wake(int32(job))
	}
	d.descend(th)
}

func TestVectorAndPortablePathsDescendAlike(t *testing.T) {
	onThread(t, func(th *thread) {
		for seed := range 40 {
			w := newRig(th, seed, 30+3*seed).window
			wide, chosen := loaded(w, w.setup, false), newDescender(w)
			chosen.load(identity(w.size))
			descendFully(th, wide)
			descendFully(th, chosen)
			if !slices.Equal(wide.order(), chosen.order()) || wide.cost() != chosen.cost() {
				t.Errorf("seed %d: the paths end at costs %d and %d", seed, wide.cost(), chosen.cost())
			}
		}
	})
}

func TestDescentByInsertsEndsAtALocalMinimum(t *testing.T) {
	onThread(t, func(th *thread) {
		for seed := range 60 {
			r := newRig(th, seed, 14)
			d := newDescender(r.window)
			d.load(identity(14))
			d.descendByInserts(th)
			r.window.place(r.plan, d.order())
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
	onThread(t, func(th *thread) {
		w := newWindow(th, typical(60), seeded(1).Perm(60), 0, 60)
		w.findNeighbours(th)
		d, start := newDescender(w), identity(60)
		if allocations := testing.AllocsPerRun(5, func() { d.load(start); descendFully(th, d) }); allocations > 0 {
			t.Errorf("a descent allocates %v times", allocations)
		}
	})
}

func TestEveryCrossIsAPermutation(t *testing.T) {
	onThread(t, func(th *thread) {
		for seed := range 300 {
			size, rng := 2+seed%40, newRandom(uint64(seed), 0, 0)
			n := newNursery(newRig(th, seed, size).window)
			var parents [2]*offspring
			for i := range parents {
				parents[i] = &offspring{member: member{order: identity(size)}, before: make([]int32, size+1)}
				if seed%10 > 0 {
					rng.shuffle(parents[i].order)
				}
				parents[i].recordArcs()
			}
			for kind, cross := range []func(){
				func() { n.assemble(&rng, parents[0], parents[1]) },
				func() { n.graft(&rng, parents[0].order, parents[1].order) },
				func() { n.splice(&rng, parents[0].order, parents[1].order) },
			} {
				clear(n.order)
				if cross(); !slices.Equal(slices.Sorted(slices.Values(n.order)), identity(size)) {
					t.Errorf("seed %d: cross %d gives %v", seed, kind, n.order)
				}
			}
		}
	})
}

// BenchmarkScan prices the whole neighbourhood of a local minimum of 60 jobs.
func BenchmarkScan(b *testing.B) {
	for name, vector := range map[string]bool{"portable": false, "vector": hasVectorKernels} {
		b.Run(name, func(b *testing.B) {
			var d *descent[int32]
			onThread(b, func(th *thread) {
				w := newWindow(th, typical(60), seeded(1).Perm(60), 0, 60)
				w.findNeighbours(th)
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
