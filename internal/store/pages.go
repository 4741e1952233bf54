package store

import "github.com/parptm/parptm/internal/fault"

// Page selects part of a list.
type Page struct {
	Limit  int
	Cursor *string
}

func badCursor(cursor string) error {
	return fault.New(fault.Invalid, "cursor is %s: give the next_cursor of the page before", fault.Quote(cursor))
}

// check is for a list that is paged by id, newest first.
func (p Page) check() error {
	if p.Cursor != nil && key(*p.Cursor) != *p.Cursor {
		return badCursor(*p.Cursor)
	}
	return nil
}

// most is one more than the page holds, which shows whether another follows.
func (p Page) most() int { return p.Limit + 1 }

func trim[T any](page Page, items []T, id func(T) string) (kept []T, next *string) {
	if len(items) <= page.Limit {
		return items, nil
	}
	return items[:page.Limit], new(id(items[page.Limit-1]))
}

// convert takes a query's results. It never returns nil, which JSON would show as null.
func convert[Row, T any](rows []Row, err error, one func(Row) (T, error)) ([]T, error) {
	items := make([]T, len(rows))
	for i := 0; i < len(rows) && err == nil; i++ {
		items[i], err = one(rows[i])
	}
	return items, err
}

// only returns the item of a list that was filtered by its id.
func only[T any](items []T, err error, kind, id string) (item T, _ error) {
	switch {
	case err != nil:
		return item, err
	case len(items) == 0:
		return item, notFound(kind, id)
	default:
		return items[0], nil
	}
}

func optionalKey(id *string) *string {
	if id == nil {
		return nil
	}
	return new(key(*id))
}
