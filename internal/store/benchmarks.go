package store

import (
	"context"
	"encoding/json"
	"strconv"

	"github.com/jackc/pgx/v5"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
)

// Benchmarks lists the published instances in their order, each with its best stored result.
func (s *Store) Benchmarks(ctx context.Context, suite *string, page Page) (list api.BenchmarkList, err error) {
	var skip uint64
	if page.Cursor != nil {
		if skip, err = strconv.ParseUint(*page.Cursor, 10, 30); err != nil {
			return list, badCursor(*page.Cursor)
		}
	}
	rows, _ := s.pool.Query(ctx, `SELECT caveats, name, source FROM bound_sets ORDER BY position`)
	if list.Sets, err = pgx.CollectRows(rows, pgx.RowToStructByName[api.BoundSet]); err != nil {
		return list, err
	}
	rows, _ = s.pool.Query(ctx, `
		SELECT name, suite, fingerprint, best.id, best.objective::text, (
			SELECT json_agg(json_build_object('name', name, 'value', value, 'published', true, 'caveat', caveat) ORDER BY position)
			FROM published_bounds JOIN bound_sets USING (name) WHERE fingerprint = b.fingerprint)
		FROM benchmarks b LEFT JOIN LATERAL (
			SELECT r.id, objective FROM instances i JOIN runs r ON instance_id = i.id
			WHERE fingerprint = b.fingerprint AND objective IS NOT NULL ORDER BY objective, r.id LIMIT 1) best ON true
		WHERE $1::text IS NULL OR suite = $1 ORDER BY position OFFSET $2 LIMIT $3`, suite, skip, page.Limit+1)
	list.Items, err = pgx.CollectRows(rows, func(row pgx.CollectableRow) (b api.Benchmark, err error) {
		var runID *string
		var objective *json.Number
		if err = row.Scan(&b.Name, &b.Suite, &b.Fingerprint, &runID, &objective, &b.Bounds); err == nil && runID != nil {
			b.Best = &api.BestResult{RunID: *runID, Objective: *objective, Bounds: bounds.Deviations(*objective, b.Bounds)}
		}
		return b, err
	})
	if len(list.Items) > page.Limit {
		list.Items, list.NextCursor = list.Items[:page.Limit], new(strconv.Itoa(int(skip)+page.Limit))
	}
	return list, err
}
