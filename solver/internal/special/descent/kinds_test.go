package descent

import (
	"slices"
	"testing"

	"github.com/parptm/parptm/solver/internal/engine/pool"
	"github.com/parptm/parptm/solver/internal/testproblem"
)

func TestSharedRowsHoldEveryJobsOwnSetups(t *testing.T) {
	shared := 0
	testproblem.OnThread(t, func(th *pool.Thread) {
		var room Matrices
		for seed := range 200 {
			rng := testproblem.Seeded(seed)
			p, plan := testproblem.Awkward(rng, 20), rng.Perm(20)
			from, to := rng.IntN(3), 20-rng.IntN(3)
			full, small := NewWindow(th, p, plan, from, to), room.NewWindow(th, p, plan, from, to)
			if len(small.Setup) < len(full.Setup) {
				shared++
			}
			for job := range full.Size + 1 {
				if got, want := setupsAfter(small, job), setupsAfter(full, job); !slices.Equal(got, want) {
					t.Errorf("seed %d: the setups after job %d are %v, want %v", seed, job, got, want)
				}
			}
		}
	})
	if shared < 40 {
		t.Errorf("only %d windows shared rows", shared)
	}
}

// setupsAfter is in the problem's units, and leaves out the job itself.
func setupsAfter(w *Window, job int) (setups []int64) {
	for next, setup := range w.row(job) {
		if next != job {
			setups = append(setups, setup*w.Unit)
		}
	}
	return setups
}
