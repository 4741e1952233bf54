package store

import (
	"context"

	"github.com/jackc/pgx/v5"
	"github.com/riverqueue/river"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store/queries"
	"github.com/parptm/parptm/internal/tracing"
)

// RunJob is the River job that starts a run. Its JSON is a stored format.
type RunJob struct {
	RunID string `json:"run_id"`
}

// Kind names the job to River.
func (RunJob) Kind() string { return "parptm_run" }

// NewRun is an order, with a queue and a priority, for an instance.
type NewRun struct {
	InstanceID string
	Order      runs.Order
	// OptionSet is the run's place in its batch.
	OptionSet   *int
	id, batchID string
}

// Admission says how a request gets into the queues.
type Admission struct {
	Once
	// QueueDepth is the most runs of the team that may wait in each queue.
	QueueDepth int
}

// CreateRun stores a run with its River job, and returns the run's id.
func (t Team) CreateRun(ctx context.Context, run NewRun, admission Admission) (string, error) {
	return t.createOnce(ctx, admission.Once, aRun, func(tx pgx.Tx, id string) error {
		run.id = id
		return t.insertRuns(ctx, tx, t.store.on(tx), []NewRun{run}, admission.QueueDepth)
	})
}

// CreateInstanceAndRun stores both or neither, and returns the run's id.
func (t Team) CreateInstanceAndRun(
	ctx context.Context,
	instance NewInstance,
	order runs.Order,
	admission Admission,
) (string, error) {
	return t.createOnce(ctx, admission.Once, aRun, func(tx pgx.Tx, id string) error {
		run := NewRun{InstanceID: newID(), Order: order, id: id}
		q := t.store.together(tx)
		t.insertInstance(ctx, q, instance, run.InstanceID, true)
		return t.insertRuns(ctx, tx, q, []NewRun{run}, admission.QueueDepth)
	})
}

// CreateBatch stores all of a batch's runs or none, and returns the batch's id.
func (t Team) CreateBatch(
	ctx context.Context,
	name string,
	optionSets []api.Options,
	members []NewRun,
	admission Admission,
) (string, error) {
	return t.createOnce(ctx, admission.Once, aBatch, func(tx pgx.Tx, id string) error {
		q := t.store.together(tx)
		_ = q.InsertBatch(ctx, queries.InsertBatchParams{ID: id, Team: t.name, Name: name, OptionSets: optionSets})
		_ = t.record(ctx, q, "batch.created", id)
		for i := range members {
			members[i].id, members[i].batchID = newID(), id
		}
		return t.insertRuns(ctx, tx, q, members, admission.QueueDepth)
	})
}

// insertRuns takes runs that all have one queue. It sends what first holds back with its own first query.
func (t Team) insertRuns(ctx context.Context, tx pgx.Tx, first *pipe, added []NewRun, queueDepth int) error {
	queue := string(*added[0].Order.Options.Queue)
	if err := t.checkRoom(ctx, first, queue, len(added), queueDepth); err != nil {
		return err
	}
	jobs := make([]river.InsertManyParams, len(added))
	for i, run := range added {
		jobs[i] = river.InsertManyParams{
			Args:       RunJob{run.id},
			InsertOpts: &river.InsertOpts{Queue: queue, Priority: *run.Order.Options.Priority},
		}
	}
	inserted, err := t.store.queue.InsertManyTx(ctx, tx, jobs)
	if err != nil {
		return err
	}

	q := t.store.together(tx)
	ids, traceparent := make([]string, len(added)), optional.Of(tracing.Parent(ctx))
	for i, run := range added {
		ids[i] = run.id
		var delivery *api.Delivery
		if run.Order.Options.Webhook != nil {
			delivery = &api.Delivery{Status: api.DeliveryStatusPending}
		}
		_ = q.InsertRun(ctx, queries.InsertRunParams{
			Team: t.name, Traceparent: traceparent, Webhook: run.Order.Options.Webhook, Delivery: delivery,
			ID: run.id, InstanceID: run.InstanceID, BatchID: optional.Of(run.batchID), OptionSet: run.OptionSet,
			Queue: queue, Priority: *run.Order.Options.Priority, RunOrder: run.Order, JobID: inserted[i].Job.ID,
			ParentID: optionalKey(run.Order.Options.FromRun),
		})
	}
	_ = t.record(ctx, q, "run.created", ids...)
	_ = t.store.takeTurns(ctx, q, queue)
	return q.send(ctx)
}

// uncontestedRoom is the free space above which single runs need not take turns to be counted.
const uncontestedRoom = 500

func (t Team) checkRoom(ctx context.Context, q *pipe, queue string, added, depth int) error {
	waiting, err := q.CountQueuedOfTeam(ctx, queue, t.name)
	if err != nil || added == 1 && waiting+uncontestedRoom < depth {
		return err
	}
	if err := q.LockQueue(ctx, queueLock, queue); err != nil {
		return err
	}
	waiting, err = q.CountQueuedOfTeam(ctx, queue, t.name)
	if err != nil || waiting+added <= depth {
		return err
	}
	return fault.New(
		fault.Busy,
		"the %s queue holds %d runs of yours, and %d more would pass its limit of %d: try again later",
		queue,
		waiting,
		added,
		depth,
	)
}
