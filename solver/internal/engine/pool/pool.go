// Package pool shares a fixed number of threads among runs.
package pool

import (
	"context"
	"runtime"
	"sync/atomic"
	"time"
)

// Pool bounds the goroutines that search at once, over all runs that share it.
// Runs take turns, so a long one does not hold up a short one.
type Pool struct {
	slots   chan struct{}
	waiting atomic.Int32
}

// New returns a pool of size threads, or of GOMAXPROCS if size is not positive.
func New(size int) *Pool {
	if size <= 0 {
		size = runtime.GOMAXPROCS(0)
	}
	return &Pool{slots: make(chan struct{}, size)}
}

// Size returns the number of threads.
func (p *Pool) Size() int { return cap(p.slots) }

// Busy returns the number of threads that are searching now.
func (p *Pool) Busy() int { return len(p.slots) }

// turn is how long a goroutine keeps its slot while another waits.
const turn = 2 * time.Millisecond

// Group is one run's share of a pool.
type Group struct {
	pool    *Pool
	threads []Thread
	done    <-chan struct{}
	fail    context.CancelCauseFunc
	// enough makes each hand out no further task. Tasks under way finish, so
	// the first task to reach a target is the same at any number of threads.
	enough atomic.Bool
	busy   atomic.Int64
}

// Thread is one goroutine's hold on a slot.
type Thread struct {
	group    *Group
	Index    int
	holding  bool
	since    time.Time
	Descents atomic.Int64
	// round is that of the present task, and served is set once the task has done its part.
	round  *round
	served bool
	// mail is how a helper gets its next round.
	mail atomic.Pointer[round]
	_    [64]byte // keeps neighbours off this cache line
}

// PanicError carries a panic out of a pool goroutine.
type PanicError struct{ value, stack string }

func (e *PanicError) Error() string { return "the solver panicked: " + e.value }

// Stack returns the stack of the goroutine that panicked.
func (e *PanicError) Stack() string { return e.stack }

// NewGroup works until ctx ends, and passes a panic to fail.
func NewGroup(ctx context.Context, fail context.CancelCauseFunc, pool *Pool, threads int) *Group {
	c := &Group{pool: pool, threads: make([]Thread, threads), done: ctx.Done(), fail: fail}
	for i := range c.threads {
		c.threads[i].group, c.threads[i].Index = c, i
	}
	return c
}

// Descents is the number of local searches made.
func (c *Group) Descents() (total int64) {
	for i := range c.threads {
		total += c.threads[i].Descents.Load()
	}
	return total
}

// CPU is the time for which the group has held threads, summed over them.
func (c *Group) CPU() time.Duration { return time.Duration(c.busy.Load()) }

// Size is the number of threads.
func (c *Group) Size() int { return len(c.threads) }

// Peers is the number of threads in the group, this one included.
func (t *Thread) Peers() int { return t.group.Size() }

// SetEnough makes Each hand out no further task, or lets it go on again.
func (c *Group) SetEnough(enough bool) { c.enough.Store(enough) }

// Over reports whether Each would hand out nothing.
func (c *Group) Over() bool { return c.Stopped() || c.enough.Load() }

// Stopped reports whether the run has ended.
func (c *Group) Stopped() bool {
	select {
	case <-c.done:
		return true
	default:
		return false
	}
}

// Proceed reports whether the run goes on, after giving a waiting goroutine its
// turn. Long tasks call it at least every millisecond or so.
func (t *Thread) Proceed() bool {
	if t.group.pool.waiting.Load() > 0 && t.holding && time.Since(t.since) > turn {
		t.release()
		t.acquire()
	}
	return !t.group.Stopped()
}

func (t *Thread) acquire() {
	pool := t.group.pool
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
	case <-t.group.done:
	}
}

func (t *Thread) release() {
	if t.holding {
		t.holding = false
		t.group.busy.Add(int64(time.Since(t.since)))
		<-t.group.pool.slots
	}
}
