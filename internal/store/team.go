package store

import (
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/parptm/parptm/internal/store/queries"
)

// DefaultTeam owns all that is stored without a team's key.
const DefaultTeam = "default"

// Team is the only way to instances, runs, batches, bounds and mappings. To it, those of other teams do not exist.
type Team struct {
	store *Store
	name  string
	// keyID stands in the audit log for what is changed.
	keyID string
}

// Team gives a team's data to the holder of a key.
func (s *Store) Team(name, keyID string) Team {
	if name != DefaultTeam {
		s.severalTeams.Store(true)
	}
	return Team{s, name, keyID}
}

func (t Team) direct() *pipe { return t.store.on(t.store.pool) }

// record writes to the audit log. q must be in the transaction of the change.
func (t Team) record(ctx context.Context, q *pipe, action string, objectIDs ...string) error {
	return q.Record(ctx, queries.RecordParams{Team: t.name, KeyID: t.keyID, Action: action, ObjectIds: objectIDs})
}

// change commits work together with its entry in the audit log.
func (t Team) change(ctx context.Context, action, objectID string, work func(*pipe) error) error {
	return transact(ctx, t.store.pool, func(tx pgx.Tx) error {
		q := t.store.on(tx)
		if err := work(q); err != nil {
			return err
		}
		return t.record(ctx, q, action, objectID)
	})
}

// RefuseForeign fails if any of the ids is another team's. It is for filters and cursors, where an id that
// names nothing is no error.
func (t Team) RefuseForeign(ctx context.Context, ids ...*string) error {
	for _, id := range ids {
		if id == nil || key(*id) != *id {
			continue
		}
		foreign, err := t.direct().IsForeign(ctx, *id, t.name)
		if err != nil {
			return err
		}
		if foreign {
			return notFound("object", *id)
		}
	}
	return nil
}

// checkPage is for a list that is paged by id, and has the given ids as filters.
func (t Team) checkPage(ctx context.Context, page Page, filters ...*string) error {
	if err := page.check(); err != nil {
		return err
	}
	return t.RefuseForeign(ctx, append(filters, page.Cursor)...)
}
