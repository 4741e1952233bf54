package store

import (
	"bytes"
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/parptm/parptm/internal/fault"
)

// Once makes a request safe to repeat. Without a Key, each request creates.
type Once struct {
	Key string
	// Digest tells a retry from another request under the same key.
	Digest []byte
}

// createOnce calls create with a new id, unless the key has one in that column already.
func (s *Store) createOnce(ctx context.Context, once Once, column string, create func(tx pgx.Tx, id string) error) (string, error) {
	id := newID()
	err := transact(ctx, s.pool, func(tx pgx.Tx) error {
		if once.Key == "" {
			return create(tx, id)
		}
		var first *string
		var digest []byte
		// The update changes nothing, but waits for a rival and returns its row.
		err := tx.QueryRow(ctx, `
			INSERT INTO idempotency_keys (key, digest, `+column+`) VALUES ($1, $2, $3)
			ON CONFLICT (key) DO UPDATE SET digest = idempotency_keys.digest
			RETURNING digest, `+column, once.Key, once.Digest, id).Scan(&digest, &first)
		switch {
		case err != nil:
			return err
		case first == nil || !bytes.Equal(digest, once.Digest):
			return fault.New(fault.KeyReused, "the Idempotency-Key %s was used for another request: use a new key", fault.Quote(once.Key))
		case *first != id:
			id = *first
			return nil
		default:
			return create(tx, id)
		}
	})
	if brokenReference(err) {
		err = fault.New(fault.NotFound, "the instance was deleted meanwhile")
	}
	return id, err
}
