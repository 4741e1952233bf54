package jobs

import (
	"context"

	"github.com/parptm/parptm/internal/problem"
	"github.com/parptm/parptm/internal/store"
	"github.com/parptm/parptm/solver"
)

// hold is a process's hold on a run: the whole of it, or a share.
type hold interface {
	// link returns nil unless there are other shares to trade with until ctx ends.
	link(ctx context.Context, p *problem.Problem) *solver.Share
	// save stores a checkpoint. It fails with errStopRequested or errEndedElsewhere if the solve must end.
	save(ctx context.Context, c store.Checkpoint) error
	// release stores the last checkpoint. The ending is nil if the solve was cut short.
	release(ctx context.Context, c store.Checkpoint, ending *store.Ending) error
}

// sole is the hold of a run's only worker.
type sole struct {
	store *store.Store
	lease *store.Lease
}

func (sole) link(context.Context, *problem.Problem) *solver.Share { return nil }

func (s sole) save(ctx context.Context, c store.Checkpoint) error {
	stopRequested, err := s.store.Save(ctx, s.lease, c)
	if stopRequested {
		return errStopRequested
	}
	return err
}

func (s sole) release(ctx context.Context, c store.Checkpoint, ending *store.Ending) error {
	if ending == nil {
		return s.store.HandBack(ctx, s.lease, c)
	}
	return s.store.Finish(ctx, s.lease, c, *ending)
}
