package pool

import (
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

func TestRunsNeverExceedTheirPool(t *testing.T) {
	pool := New(2)
	var busy atomic.Int32
	var runs sync.WaitGroup
	for range 5 {
		runs.Go(func() {
			NewCrew(t.Context(), func(err error) { t.Error(err) }, pool, 2).Each(200, func(*Thread, int) {
				if busy.Add(1) > 2 {
					t.Error("more than 2 tasks are under way")
				}
				time.Sleep(20 * time.Microsecond)
				busy.Add(-1)
			})
		})
	}
	if runs.Wait(); pool.Busy() != 0 {
		t.Errorf("%d threads are still held", pool.Busy())
	}
}
