package solver

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// Pool bounds the goroutines that search at once, over all runs that share it.
// Runs take turns, so a long one does not hold up a short one.
type Pool struct {
	slots   chan struct{}
	waiting atomic.Int32
}

// NewPool returns a pool of size threads, or of GOMAXPROCS if size is not positive.
func NewPool(size int) *Pool {
	if size <= 0 {
		size = runtime.GOMAXPROCS(0)
	}
	return &Pool{slots: make(chan struct{}, size)}
}

var defaultPool = sync.OnceValue(func() *Pool { return NewPool(0) })

// Size returns the number of threads.
func (p *Pool) Size() int { return cap(p.slots) }

// Busy returns the number of threads that are searching now.
func (p *Pool) Busy() int { return len(p.slots) }

// turn is how long a goroutine keeps its slot while another waits.
const turn = 2 * time.Millisecond

// crew is one run's share of a pool.
type crew struct {
	pool    *Pool
	threads []thread
	done    <-chan struct{}
	fail    context.CancelCauseFunc
	// enough makes each hand out no further task. Tasks under way finish, so
	// the first task to reach a target is the same at any number of threads.
	enough atomic.Bool
	busy   atomic.Int64
}

// thread is one goroutine's hold on a slot.
type thread struct {
	crew     *crew
	index    int
	holding  bool
	since    time.Time
	descents atomic.Int64
	// mail is how a helper gets its next round.
	mail atomic.Pointer[round]
	_    [64]byte // keeps neighbours off this cache line
}

// panicError carries a panic out of a pool goroutine.
type panicError struct{ value, stack string }

func (e *panicError) Error() string { return "the solver panicked: " + e.value }

// Stack returns the stack of the goroutine that panicked.
func (e *panicError) Stack() string { return e.stack }

func newCrew(ctx context.Context, fail context.CancelCauseFunc, pool *Pool, threads int) *crew {
	c := &crew{pool: pool, threads: make([]thread, threads), done: ctx.Done(), fail: fail}
	for i := range c.threads {
		c.threads[i].crew, c.threads[i].index = c, i
	}
	return c
}

func (c *crew) descents() (total int64) {
	for i := range c.threads {
		total += c.threads[i].descents.Load()
	}
	return total
}

// stopped reports whether the run has ended.
func (c *crew) stopped() bool {
	select {
	case <-c.done:
		return true
	default:
		return false
	}
}

// proceed reports whether the run goes on, after giving a waiting goroutine its
// turn. Long tasks call it at least every millisecond or so.
func (t *thread) proceed() bool {
	if t.crew.pool.waiting.Load() > 0 && t.holding && time.Since(t.since) > turn {
		t.release()
		t.acquire()
	}
	return !t.crew.stopped()
}

func (t *thread) acquire() {
	pool := t.crew.pool
	select {
	case pool.slots <- struct{}{}:
		t.holding, t.since = true, time.Now()
		return
	default:
	}
	pool.waiting.Add(1)
	defer pool.waiting.Add(-1)
	select {
	case pool.slots <- struct{}{}:
		t.holding, t.since = true, time.Now()
	case <-t.crew.done:
	}
}

func (t *thread) release() {
	if t.holding {
		t.holding = false
		t.crew.busy.Add(int64(time.Since(t.since)))
		<-t.crew.pool.slots
	}
}
