package pool

import (
	"context"
	"runtime"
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
			NewGroup(t.Context(), func(err error) { t.Error(err) }, pool, 2).Each(200, func(*Thread, int) {
				if busy.Add(1) > 2 {
					t.Error("more than 2 tasks are under way")
				}
				time.Sleep(20 * time.Microsecond)
				busy.Add(-1)
			})
		})
	}
	runs.Wait()
	if pool.Busy() != 0 {
		t.Errorf("%d threads are still held", pool.Busy())
	}
}

func TestAThreadIsSpareOnlyWhileItWouldWait(t *testing.T) {
	group := NewGroup(t.Context(), func(err error) { t.Error(err) }, New(2), 2)
	begun, asked := make(chan struct{}), make(chan struct{})
	group.Each(3, func(thread *Thread, task int) {
		switch task {
		case 0:
			close(begun)
			<-asked
		case 1:
			<-begun
			if thread.Spare() {
				t.Error("a thread is spare with a task left to take")
			}
		case 2:
			if !thread.Spare() {
				t.Error("a thread is not spare though it would wait")
			}
			close(asked)
			spendSpareTime(thread)
		}
	})
}

func spendSpareTime(thread *Thread) {
	for thread.Spare() {
		runtime.Gosched()
	}
}

func TestSpareTimeEndsWhenAllAskForIt(t *testing.T) {
	group := NewGroup(t.Context(), func(err error) { t.Error(err) }, New(4), 4)
	var ended atomic.Int32
	for range 50 {
		group.Each(5, func(thread *Thread, _ int) {
			spendSpareTime(thread)
			ended.Add(1)
		})
	}
	if ended.Load() != 250 {
		t.Errorf("%d of 250 tasks ended", ended.Load())
	}
}

func TestSpareTimeGivesWayToAnotherRunAndToAStop(t *testing.T) {
	pool := New(2)
	for _, cause := range []string{"another run", "a stop"} {
		ctx, stop := context.WithCancelCause(t.Context())
		interrupt := func() { NewGroup(ctx, stop, pool, 1).Each(1, func(*Thread, int) {}) }
		if cause == "a stop" {
			interrupt = func() { stop(nil) }
		}

		var others sync.WaitGroup
		begun, gaveWay := make(chan struct{}), make(chan struct{})
		NewGroup(ctx, stop, pool, 2).Each(2, func(thread *Thread, task int) {
			if task == 0 {
				close(begun)
				select {
				case <-gaveWay:
				case <-time.After(time.Minute):
					t.Errorf("spare time went on despite %s", cause)
				}
				return
			}
			<-begun
			others.Go(interrupt)
			spendSpareTime(thread)
			close(gaveWay)
		})
		others.Wait()
		stop(nil)
	}
}
