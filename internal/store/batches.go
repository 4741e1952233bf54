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
func (s *Store) Batch(ctx context.Context, id string) (api.Batch, error) {
	rows, err := s.listing().ListBatches(ctx, new(key(id)), nil, 1)
	batches, err := convert(rows, err, batchOf)
	return only(batches, err, "batch", id)
}

// Batches lists batches, without their summaries.
func (s *Store) Batches(ctx context.Context, page Page) (list api.BatchList, err error) {
	if err := page.check(); err != nil {
		return list, err
	}
	rows, err := s.listing().ListBatches(ctx, nil, page.Cursor, page.most())
	batches, err := convert(rows, err, batchOf)
	list.Items, list.NextCursor = trim(page, batches, func(b api.Batch) string { return b.ID })
	return list, err
}

// Summaries gives the figures of each option set of a batch.
func (s *Store) Summaries(ctx context.Context, batchID string) ([]api.OptionSetSummary, error) {
	sets, err := s.on(s.pool).OptionSets(ctx, key(batchID))
	if err != nil {
		return nil, orNotFound(err, "batch", batchID)
	}
	rows, err := s.on(s.pool).BatchResults(ctx, batchID)
	if err != nil {
		return nil, err
	}

	results := make([][]api.Result, len(sets))
	for _, row := range rows {
		var known []api.Bound
		if err := decode(row.KnownBounds, &known); err != nil {
			return nil, err
		}
		result := api.Result{Objective: optional.Value(row.Objective), ElapsedSeconds: row.Elapsed, CPUSeconds: row.CPU}
		result.Bounds = bounds.Deviations(result.Objective, known)
		results[*row.OptionSet] = append(results[*row.OptionSet], result)
	}

	summaries := make([]api.OptionSetSummary, len(sets))
	for i, set := range sets {
		summaries[i] = runs.Summarise(set, results[i])
	}
	return summaries, nil
}
