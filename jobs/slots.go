package jobs

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/store"
)

// slots are the runs that this process has going.
type slots struct {
	working sync.WaitGroup

	mutex sync.Mutex
	// tenants has the oldest first.
	tenants []*tenant
}

// tenant is a run in a slot.
type tenant struct {
	team, queue string
	priority    int
	// until is when its time limit ends it.
	since, until time.Time
	// replays is set if it would have to start again from the beginning.
	replays bool
	// evict makes the run hand itself back.
	evict context.CancelFunc
	// lend is closed to free the slot while the run goes on.
	lend          chan struct{}
	lent, evicted bool
}

// occupy holds the slot of the River job that calls it, until work returns or the slot is lent.
func (s *slots) occupy(job context.Context, lease *store.Lease, work func(context.Context)) {
	ctx, evict := context.WithCancel(context.WithoutCancel(job))
	detach := context.AfterFunc(job, evict)
	defer detach()

	left := lease.Order.TimeLimit() - lease.Spent()
	t := &tenant{
		team: lease.Team, queue: lease.Queue, priority: optional.Value(lease.Order.Options.Priority),
		since: time.Now(), until: time.Now().Add(left), replays: lease.Order.Replays(),
		evict: evict, lend: make(chan struct{}),
	}
	s.mutex.Lock()
	s.tenants = append(s.tenants, t)
	s.mutex.Unlock()

	done := make(chan struct{})
	s.working.Go(func() {
		defer close(done)
		defer s.leave(t)
		work(ctx)
	})
	select {
	case <-done:
	case <-t.lend:
	}
}

func (s *slots) leave(t *tenant) {
	t.evict()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.tenants = slices.DeleteFunc(s.tenants, func(other *tenant) bool { return other == t })
}

// movable lists the tenants of a queue whose slots are worth freeing.
func (s *slots) movable(queue string) (tenants []*tenant) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, t := range s.tenants {
		if t.queue == queue && !t.lent && !t.evicted && time.Since(t.since) >= shortestStay && time.Until(t.until) > nearEnd {
			tenants = append(tenants, t)
		}
	}
	return tenants
}

// free takes a tenant's slot. One that replays would lose its work, so up to mostLent of those go on without a slot.
func (s *slots) free(t *tenant, mostLent int) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	lent := 0
	for _, other := range s.tenants {
		if other.lent && other.queue == t.queue {
			lent++
		}
	}
	if t.replays && lent < mostLent {
		t.lent = true
		close(t.lend)
		return
	}
	t.evicted = true
	t.evict()
}

// clear hands back every run, and waits for that until ctx ends.
func (s *slots) clear(ctx context.Context) {
	s.mutex.Lock()
	for _, t := range s.tenants {
		t.evict()
	}
	s.mutex.Unlock()

	waiting, done := context.WithCancel(ctx)
	go func() {
		s.working.Wait()
		done()
	}()
	<-waiting.Done()
}
