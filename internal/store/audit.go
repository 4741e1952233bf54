package store

import (
	"context"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/store/queries"
)

// Audit lists the entries of all teams.
func (s *Store) Audit(ctx context.Context, by api.ListAuditParams, page Page) (list api.AuditList, err error) {
	if err := page.check(); err != nil {
		return list, err
	}
	filter := queries.ListAuditParams{Team: by.Team, ObjectID: by.ObjectID, Cursor: page.Cursor, Most: page.most()}
	rows, err := s.listing().ListAudit(ctx, filter)
	rows, list.NextCursor = trim(page, rows, func(row queries.ListAuditRow) string { return row.ID })
	list.Items, err = convert(rows, err, func(row queries.ListAuditRow) (api.AuditEntry, error) {
		return api.AuditEntry{At: row.At, Team: row.Team, KeyID: row.KeyID, Action: row.Action, ObjectID: row.ObjectID}, nil
	})
	return list, err
}

// Audit lists the team's entries.
func (t Team) Audit(ctx context.Context, by api.ListAuditParams, page Page) (api.AuditList, error) {
	if by.Team != nil && *by.Team != t.name {
		return api.AuditList{}, fault.New(fault.NotFound, "this key sees only the team %s", fault.Quote(t.name))
	}
	if err := t.checkPage(ctx, page, by.ObjectID); err != nil {
		return api.AuditList{}, err
	}
	by.Team = &t.name
	return t.store.Audit(ctx, by, page)
}
