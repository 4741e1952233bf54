package jobs

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/parptm/parptm/internal/store"
)

const (
	turnsEvery = 500 * time.Millisecond
	// patience is the time in which a free slot, if any process had one, would have taken a run.
	patience = time.Second
	// A run keeps its slot for shortestStay, and to its end if that is within nearEnd.
	shortestStay, nearEnd = 3 * time.Second, 5 * time.Second
	// longTurn is the turn of two long runs that have an equal right to one slot.
	longTurn = time.Minute
)

// takeTurns keeps a queue of so many slots fair, until ctx ends.
func (w *worker) takeTurns(ctx context.Context, queue string, slots int) {
	for pause(ctx, turnsEvery) {
		// Cancelling a query would cost its connection.
		asking, cancel := context.WithTimeout(context.WithoutCancel(ctx), writeTime)
		err := cmp.Or(w.Store.TakeTurns(asking, queue), w.makeRoom(asking, queue, slots))
		cancel()
		if err != nil && !store.Unreachable(err) && ctx.Err() == nil {
			w.Log.Warn("taking turns failed, and will be tried again", "error", err)
		}
	}
}

// makeRoom frees a slot for each waiting run that has a better right to it.
func (w *worker) makeRoom(ctx context.Context, queue string, slots int) error {
	if len(w.slots.movable(queue)) == 0 {
		return nil
	}
	waiters, held, err := w.Store.Waiters(ctx, queue, patience)
	if err != nil {
		return err
	}
	for _, waiter := range waiters {
		t := toYield(w.slots.movable(queue), waiter, held)
		if t == nil {
			continue
		}
		mine, err := w.Store.FreeSlotFor(ctx, waiter)
		if err != nil {
			return err
		}
		if mine {
			w.Log.Info("freeing a slot", "run_id", waiter.ID)
			w.slots.free(t, slots)
			held[t.team]--
			held[waiter.Team]++
		}
	}
	return nil
}

// toYield picks the tenant with the least right to its slot, if the waiter's is greater. held has each team's slots.
func toYield(tenants []*tenant, waiter store.Waiter, held map[string]int) *tenant {
	tenants = slices.DeleteFunc(tenants, func(t *tenant) bool { return !t.yieldsTo(waiter, held) })
	if len(tenants) == 0 {
		return nil
	}
	resumable := map[bool]int{false: 1}
	return slices.MaxFunc(tenants, func(a, b *tenant) int {
		return cmp.Or(
			cmp.Compare(held[a.team], held[b.team]),
			cmp.Compare(a.priority, b.priority),
			cmp.Compare(resumable[a.replays], resumable[b.replays]),
			a.since.Compare(b.since),
		)
	})
}

func (t *tenant) yieldsTo(waiter store.Waiter, held map[string]int) bool {
	if t.team == waiter.Team {
		return t.priority > waiter.Priority
	}
	lead := held[t.team] - held[waiter.Team]
	if lead == 1 && waiter.Resumes {
		return time.Since(t.since) >= longTurn
	}
	return lead > 0
}
