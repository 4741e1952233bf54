package engine

import (
	"math"
	"slices"
	"testing"
)

func never() bool { return false }

func TestAgreedJobsAreFixedUntilTheyAge(t *testing.T) {
	f := newFixedSet(5, Settings{FixThreshold: 0.7, MaxAge: 2}, 0)
	// Job 2 is first in 3 of 4 orders; no other pair has more than 2.
	f.update([][]int32{{2, 0, 1, 3, 4}, {2, 1, 3, 4, 0}, {2, 3, 4, 0, 1}, {4, 0, 2, 1, 3}}, never)
	order := make([]int32, 5)
	for age, want := range [][]int32{{2, 4, 3, 1, 0}, {2, 4, 3, 1, 0}, {4, 3, 2, 1, 0}} {
		f.Impose(order, []int32{4, 3, 2, 1, 0})
		if !slices.Equal(order, want) {
			t.Errorf("at age %d a member is %v, want %v", age, order, want)
		}
		f.update(nil, never)
	}
}

func TestThresholdTunesItself(t *testing.T) {
	f := newFixedSet(8, Settings{FixThreshold: 0.7, MaxAge: 2}, 0)
	// The largest share is 2 of 4, for job 0 alone, so the threshold falls to 0.5 - 0.05.
	f.update(
		[][]int32{{0, 1, 2, 3, 4, 5, 6, 7}, {0, 2, 3, 4, 5, 6, 7, 1}, {3, 4, 5, 6, 7, 0, 1, 2}, {5, 6, 7, 0, 1, 2, 3, 4}},
		never,
	)
	if math.Abs(f.threshold-0.45) > 1e-9 || f.jobAt[0] != 0 || f.jobAt[1] != Free {
		t.Errorf("the threshold is %v, with %v fixed", f.threshold, f.jobAt)
	}
	// Full agreement fixes too many at once, so it rises a step.
	f.update([][]int32{Identity(8), Identity(8)}, never)
	if math.Abs(f.threshold-0.5) > 1e-9 {
		t.Errorf("the threshold is %v, want 0.5", f.threshold)
	}
}
