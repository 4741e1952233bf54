package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/runs"
)

var batchListing = listing[api.Batch]{
	query: `
		SELECT b.id, name, created_at, (
			SELECT coalesce(json_object_agg(status, count), '{}')
			FROM (SELECT status, count(*) FROM runs WHERE batch_id = b.id GROUP BY status) counts)
		FROM batches b`,
	idColumn: "b.id",
	scan: func(row pgx.Row) (b api.Batch, err error) {
		err = row.Scan(&b.ID, &b.Name, &b.CreatedAt, &b.Progress)
		p := &b.Progress
		p.Total = p.Queued + p.Running + p.Completed + p.Stopped + p.Failed
		b.Status = batchStatus(*p)
		return b, err
	},
	id: func(b api.Batch) string { return b.ID },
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
	batch, err := batchListing.scan(s.pool.QueryRow(ctx, batchListing.query+` WHERE b.id = $1`, key(id)))
	return batch, orNotFound(err, "batch", id)
}

// Batches lists batches, without their summaries.
func (s *Store) Batches(ctx context.Context, page Page) (list api.BatchList, err error) {
	list.Items, list.NextCursor, err = batchListing.page(ctx, s, filter{}, page)
	return list, err
}

// Summaries gives the figures of each option set of a batch.
func (s *Store) Summaries(ctx context.Context, batchID string) ([]api.OptionSetSummary, error) {
	var sets []api.Options
	if err := s.pool.QueryRow(ctx, `SELECT option_sets FROM batches WHERE id = $1`, key(batchID)).Scan(&sets); err != nil {
		return nil, orNotFound(err, "batch", batchID)
	}
	rows, _ := s.pool.Query(ctx, `
		SELECT option_set, objective::text, elapsed, cpu, `+boundsOfInstance+`
		FROM runs r JOIN instances i ON i.id = instance_id WHERE batch_id = $1 AND status = 'completed' ORDER BY r.id`, batchID)
	defer rows.Close()
	results := make([][]api.Result, len(sets))
	for rows.Next() {
		var set int
		var result api.Result
		var known []api.Bound
		if err := rows.Scan(&set, &result.Objective, &result.ElapsedSeconds, &result.CPUSeconds, &known); err != nil {
			return nil, err
		}
		result.Bounds = bounds.Deviations(result.Objective, known)
		results[set] = append(results[set], result)
	}
	summaries := make([]api.OptionSetSummary, len(sets))
	for i, set := range sets {
		summaries[i] = runs.Summarise(set, results[i])
	}
	return summaries, rows.Err()
}
