package store

import (
	"context"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/parptm/parptm/internal/fault"
)

// Page selects part of a list.
type Page struct {
	Limit  int
	Cursor *string
}

// filter builds a WHERE clause from only the conditions that are set, so that
// each combination gets a plan of its own.
type filter struct {
	conditions []string
	arguments  []any
}

// add takes a condition with $%d in place of each value.
func (f *filter) add(condition string, values ...any) {
	var numbers []any
	for _, value := range values {
		f.arguments = append(f.arguments, value)
		numbers = append(numbers, len(f.arguments))
	}
	f.conditions = append(f.conditions, fmt.Sprintf(condition, numbers...))
}

func addIfSet[T any](f *filter, condition string, value *T) {
	if value != nil {
		f.add(condition, *value)
	}
}

func badCursor(cursor string) error {
	return fault.New(fault.Invalid, "cursor is %s: give the next_cursor of the page before", fault.Quote(cursor))
}

// listing is a query whose rows are paged by an id column, newest first.
type listing[T any] struct {
	query, idColumn string
	scan            func(pgx.Row) (T, error)
	id              func(T) string
}

func (l listing[T]) page(ctx context.Context, s *Store, f filter, page Page) (items []T, next *string, err error) {
	if page.Cursor != nil && key(*page.Cursor) != *page.Cursor {
		return nil, nil, badCursor(*page.Cursor)
	}
	addIfSet(&f, l.idColumn+" < $%d", page.Cursor)
	query := fmt.Sprintf("%s WHERE %s ORDER BY %s DESC LIMIT %d", l.query, strings.Join(append(f.conditions, "true"), " AND "), l.idColumn, page.Limit+1)
	// Without a cached plan, each page is planned for its own values and today's table.
	rows, _ := s.pool.Query(ctx, query, append([]any{pgx.QueryExecModeCacheDescribe}, f.arguments...)...)
	items, err = pgx.CollectRows(rows, func(row pgx.CollectableRow) (T, error) { return l.scan(row) })
	if len(items) > page.Limit {
		items = items[:page.Limit]
		next = new(l.id(items[page.Limit-1]))
	}
	return items, next, err
}
