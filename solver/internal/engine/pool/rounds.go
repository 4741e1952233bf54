package pool

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"
)

// linger is how long a goroutine spins between rounds before it sleeps or ends.
// Waking a thread takes about as long as a small step of the island loop.
const linger = 200 * time.Microsecond

// round is one call of each.
type round struct {
	count int
	task  func(t *Thread, index int)
	next  atomic.Int64
	// served counts the tasks that have done their part.
	served  atomic.Int64
	working atomic.Int32
	helpers sync.WaitGroup
}

// lingering in a thread's mail says that its goroutine would take another round.
var lingering = new(round)

// Each runs task for 0 to count-1, handed out in that order, and waits for them.
func (c *Group) Each(count int, task func(t *Thread, index int)) {
	r := &round{count: count, task: task}
	for i := 1; i < min(count, len(c.threads)); i++ {
		r.working.Add(1)
		r.helpers.Add(1)
		if t := &c.threads[i]; !t.mail.CompareAndSwap(lingering, r) {
			go t.help(r)
		}
	}
	c.threads[0].work(r)
	c.spin(func() bool { return r.working.Load() == 0 })
	r.helpers.Wait()
}

func (t *Thread) help(r *round) {
	for {
		t.work(r)
		t.mail.Store(lingering)
		r.working.Add(-1)
		r.helpers.Done()
		t.group.spin(func() bool { return t.mail.Load() != lingering })
		if t.mail.CompareAndSwap(lingering, nil) {
			return
		}
		r = t.mail.Load()
	}
}

// spin gives up at once if the pool has other work for the CPU.
func (c *Group) spin(done func() bool) {
	for started := time.Now(); !done() && c.pool.waiting.Load() == 0 && c.pool.Busy() < c.pool.Size() &&
		time.Since(started) < linger; {
		runtime.Gosched()
	}
}

func (t *Thread) work(r *round) {
	defer func() {
		if value := recover(); value != nil {
			t.group.fail(&PanicError{fmt.Sprint(value), string(debug.Stack())})
		}
		t.release()
	}()
	for t.acquire(); t.Proceed() && !t.group.enough.Load(); {
		index := int(r.next.Add(1)) - 1
		if index >= r.count {
			return
		}
		t.round, t.served = r, false
		r.task(t, index)
		t.serve()
	}
}

func (t *Thread) serve() {
	if !t.served {
		t.served = true
		t.round.served.Add(1)
	}
}

// Spare reports whether the thread would only wait for another, if its task ended now. By asking, the task says that
// it has done its part.
func (t *Thread) Spare() bool {
	t.serve()
	tasks := int64(t.round.count)
	awaitsOthers := t.round.next.Load() >= tasks && t.round.served.Load() < tasks
	return awaitsOthers && t.group.pool.waiting.Load() == 0 && !t.group.Over()
}
