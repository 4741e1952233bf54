package store

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/optional"
	"github.com/parptm/parptm/internal/store/queries"
)

// AdminID stands for the admin key in the audit log.
const AdminID = "admin"

// ErrNoKey means that a key was never made, was revoked or has expired.
var ErrNoKey = errors.New("there is no such key")

// CreateKey stores the hash of a new key, and its team if that is new.
func (s *Store) CreateKey(ctx context.Context, wanted api.KeyRequest, hash []byte) (api.Key, error) {
	made := api.Key{
		ID: newID(), Team: wanted.Team, Role: wanted.Role, Name: optional.Value(wanted.Name), ExpiresAt: wanted.ExpiresAt,
	}
	err := s.Team(made.Team, AdminID).change(ctx, "key.created", made.ID, func(q *pipe) (err error) {
		if err := q.InsertTeam(ctx, made.Team); err != nil {
			return err
		}
		made.CreatedAt, err = q.InsertKey(ctx, queries.InsertKeyParams{
			ID: made.ID, Team: made.Team, Role: made.Role, Name: made.Name, Hash: hash, ExpiresAt: made.ExpiresAt,
		})
		return err
	})
	return made, err
}

// UseKey finds a valid key by its hash, and notes its use.
func (s *Store) UseKey(ctx context.Context, hash []byte) (api.Key, error) {
	row, err := s.on(s.pool).UseKey(ctx, hash)
	if errors.Is(err, pgx.ErrNoRows) {
		err = ErrNoKey
	}
	return api.Key{ID: row.ID, Team: row.Team, Role: row.Role, Name: row.Name, ExpiresAt: row.ExpiresAt}, err
}

// Keys lists those of all teams.
func (s *Store) Keys(ctx context.Context, page Page) (list api.KeyList, err error) {
	if err := page.check(); err != nil {
		return list, err
	}
	rows, err := s.listing().ListKeys(ctx, page.Cursor, page.most())
	keys, err := convert(rows, err, func(row queries.ListKeysRow) (api.Key, error) {
		return api.Key{
			ID: row.ID, Team: row.Team, Role: row.Role, Name: row.Name,
			CreatedAt: row.CreatedAt, ExpiresAt: row.ExpiresAt, LastUsedAt: row.LastUsedAt,
		}, nil
	})
	list.Items, list.NextCursor = trim(page, keys, func(k api.Key) string { return k.ID })
	return list, err
}

// DeleteKey revokes a key. Its team keeps its data.
func (s *Store) DeleteKey(ctx context.Context, id string) error {
	return transact(ctx, s.pool, func(tx pgx.Tx) error {
		team, err := s.on(tx).DeleteKey(ctx, key(id))
		if errors.Is(err, pgx.ErrNoRows) {
			// The id is not quoted, since it may be the key itself.
			return fault.New(fault.NotFound, "there is no key with that id: GET /v1/keys lists the ids")
		}
		if err != nil {
			return err
		}
		return s.Team(team, AdminID).record(ctx, s.on(tx), "key.deleted", id)
	})
}
