package store

import (
	"context"
	"time"

	"github.com/parptm/parptm/internal/store/queries"
)

// takeTurns puts each team's next run at the head of a queue. With one team, River's own order is right.
func (s *Store) takeTurns(ctx context.Context, q *pipe, queue string) error {
	if !s.severalTeams.Load() {
		return nil
	}
	return q.TakeTurns(ctx, queue)
}

// TakeTurns makes up for the changes to a queue that did not order it: stops, deletions, and earlier releases' work.
func (s *Store) TakeTurns(ctx context.Context, queue string) error {
	q := s.on(s.background)
	if !s.severalTeams.Load() {
		several, err := q.HasSeveralTeams(ctx)
		if err != nil || !several {
			return err
		}
		s.severalTeams.Store(true)
	}
	return q.TakeTurns(ctx, queue)
}

// Waiter is a team's next run.
type Waiter = queries.WaitersRow

// Waiters returns those that have waited longer than patience, longest first, and the slots that each team has.
func (s *Store) Waiters(ctx context.Context, queue string, patience time.Duration) ([]Waiter, map[string]int, error) {
	q := s.on(s.background)
	waiters, err := q.Waiters(ctx, queue, patience)
	if err != nil || len(waiters) == 0 {
		return nil, nil, err
	}
	standings, err := q.Standings(ctx, queue)
	slots := map[string]int{}
	for _, standing := range standings {
		slots[standing.Team] = standing.Slots
	}
	return waiters, slots, err
}

// FreeSlotFor reports whether this process is the one that is to free a slot for a waiter.
func (s *Store) FreeSlotFor(ctx context.Context, waiter Waiter) (bool, error) {
	claimed, err := s.on(s.background).FreeSlotFor(ctx, waiter.ID)
	return claimed > 0, err
}
