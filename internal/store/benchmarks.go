package store

import (
	"cmp"
	"context"
	"errors"
	"strconv"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/bounds"
	"github.com/parptm/parptm/internal/store/queries"
)

// Benchmarks lists the published instances in their order, each with its best stored result.
func (t Team) Benchmarks(
	ctx context.Context, by api.ListBenchmarksParams, page Page,
) (list api.BenchmarkList, err error) {
	skip, err := strconv.ParseUint(*cmp.Or(page.Cursor, new("0")), 10, 30)
	if err != nil {
		return list, badCursor(*page.Cursor)
	}
	sets, err := t.direct().BoundSets(ctx)
	if err != nil {
		return list, err
	}
	for _, set := range sets {
		list.Sets = append(list.Sets, api.BoundSet{Name: set.Name, Source: set.Source, Caveats: set.Caveats})
	}

	filter := queries.ListBenchmarksParams{Team: t.name, Suite: by.Suite, Skip: int(skip), Most: page.most()}
	filter.Patterns, filter.Regexp = search(by.Q)
	rows, err := t.store.listing().ListBenchmarks(ctx, filter)
	benchmarks, err := convert(rows, err, benchmarkOf)
	list.Items, list.NextCursor = trim(
		page,
		benchmarks,
		func(api.Benchmark) string { return strconv.Itoa(int(skip) + page.Limit) },
	)
	return list, err
}

func benchmarkOf(row queries.ListBenchmarksRow) (api.Benchmark, error) {
	b := api.Benchmark{Name: row.Name, Suite: row.Suite, Fingerprint: row.Fingerprint}
	err := errors.Join(decode(row.KnownBounds, &b.Bounds), decode(row.Best, &b.Best))
	if b.Best != nil {
		b.Best.Bounds = bounds.Deviations(b.Best.Objective, b.Bounds)
	}
	return b, err
}

// publishBounds brings the stored bounds in line with this release's.
func (s *Store) publishBounds(ctx context.Context) error {
	q := s.together(s.pool)
	for position, set := range bounds.Sets {
		_ = q.PublishBoundSet(
			ctx,
			queries.PublishBoundSetParams{Name: set.Name, Position: position, Source: set.Source, Caveats: set.Caveats},
		)
	}
	for position, b := range bounds.Benchmarks() {
		_ = q.PublishBenchmark(
			ctx,
			queries.PublishBenchmarkParams{Fingerprint: b.Fingerprint, Position: position, Name: b.Name, Suite: b.Suite},
		)
		for _, bound := range b.Bounds {
			_ = q.PublishBound(
				ctx,
				queries.PublishBoundParams{Fingerprint: b.Fingerprint, Name: bound.Name, Value: bound.Value, Caveat: bound.Caveat},
			)
		}
	}
	return q.send(ctx)
}
