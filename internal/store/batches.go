package store

import (
	"context"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/store/queries"
)

func batchOf(row queries.ListBatchesRow) (api.Batch, error) {
	b := api.Batch{ID: row.ID, Name: row.Name, CreatedAt: row.CreatedAt}
	err := decode(row.Progress, &b.Progress)
	p := &b.Progress
	p.Total = p.Queued + p.Running + p.Completed + p.Stopped + p.Failed
	b.Status = batchStatus(*p)
	return b, err
}

func batchStatus(p api.Progress) api.Status {
	switch {
	case p.Queued > 0 && p.Queued == p.Total:
		return api.StatusQueued
	case p.Queued+p.Running > 0:
		return api.StatusRunning
	case p.Stopped > 0:
		return api.StatusStopped
	case p.Failed > 0:
		return api.StatusFailed
	default:
		return api.StatusCompleted
	}
}

// Batch reads a batch's progress, without its summaries.
func (t Team) Batch(ctx context.Context, id string) (api.Batch, error) {
	rows, err := t.store.listing().ListBatches(ctx, queries.ListBatchesParams{Team: t.name, ID: new(key(id)), Most: 1})
	batches, err := convert(rows, err, batchOf)
	return only(batches, err, "batch", id)
}

// Batches lists batches, without their summaries.
func (t Team) Batches(ctx context.Context, q *string, page Page) (list api.BatchList, err error) {
	if err := t.checkPage(ctx, page); err != nil {
		return list, err
	}
	filter := queries.ListBatchesParams{Team: t.name, Cursor: page.Cursor, Most: page.most()}
	filter.Patterns, filter.Regexp = search(q)
	rows, err := t.store.listing().ListBatches(ctx, filter)
	batches, err := convert(rows, err, batchOf)
	list.Items, list.NextCursor = trim(page, batches, func(b api.Batch) string { return b.ID })
	return list, err
}

// Summaries gives the figures of each option set of a batch.
func (t Team) Summaries(ctx context.Context, batchID string) ([]api.OptionSetSummary, error) {
	sets, err := t.direct().OptionSets(ctx, key(batchID), t.name)
	if err != nil {
		return nil, orNotFound(err, "batch", batchID)
	}
	rows, err := t.direct().BatchResults(ctx, batchID, t.name)
	outcomes, err := convert(rows, err, outcomeOf)
	return runs.SummariseBatch(sets, outcomes), err
}

func outcomeOf(row queries.BatchResultsRow) (runs.Outcome, error) {
	outcome := runs.Outcome{OptionSet: *row.OptionSet, InstanceID: row.InstanceID}
	if row.Status != api.StatusCompleted {
		return outcome, nil
	}
	var known []api.Bound
	err := decode(row.KnownBounds, &known)
	objective := optional.Value(row.Objective)
	outcome.Result = &api.Result{
		Objective: objective, ElapsedSeconds: row.Elapsed, CPUSeconds: row.CPU, Bounds: bounds.Deviations(objective, known),
	}
	return outcome, err
}
