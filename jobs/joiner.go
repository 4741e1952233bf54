package jobs

import (
	"context"
	"errors"

	"github.com/riverqueue/river"

	"github.com/parptm/parptm/internal/store"
)

// joiner works the invitations to runs on many workers.
type joiner struct {
	river.WorkerDefaults[store.ShareJob]
	worker *worker
}

func (j *joiner) Work(ctx context.Context, job *river.Job[store.ShareJob]) error {
	writing, cancel := outliving(ctx)
	defer cancel()
	w := j.worker
	var lease *store.Lease
	err := persist(writing, func() (err error) {
		lease, err = w.Store.Join(writing, job.Args, job.ID, w.Lease)
		return err
	})
	switch {
	case errors.Is(err, store.ErrPassedOn):
		// While this slot is taken, another process can come first.
		pause(ctx, w.Store.WakeTime())
	case errors.Is(err, store.ErrNotHeld):
	case err != nil:
		return err
	default:
		w.slots.occupy(ctx, lease, func(ctx context.Context) { w.work(ctx, lease, false) })
	}
	return nil
}
