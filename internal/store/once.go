package store

import (
	"bytes"
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/parptm/parptm/internal/fault"
	"github.com/parptm/parptm/internal/store/queries"
)

// Once makes a request safe to repeat. Without a Key, each request creates.
type Once struct {
	Key string
	// Digest tells a retry from another request under the same key.
	Digest []byte
}

// creation picks the column of a key that names what its request made.
type creation func(*queries.IdempotencyKey) **string

func anInstance(k *queries.IdempotencyKey) **string { return &k.InstanceID }
func aRun(k *queries.IdempotencyKey) **string       { return &k.RunID }
func aBatch(k *queries.IdempotencyKey) **string     { return &k.BatchID }

// createOnce calls create with a new id, unless the key has one for such a thing already.
func (t Team) createOnce(
	ctx context.Context,
	once Once,
	made creation,
	create func(tx pgx.Tx, id string) error,
) (string, error) {
	id := newID()
	err := transact(ctx, t.store.pool, func(tx pgx.Tx) error {
		if once.Key == "" {
			return create(tx, id)
		}
		wanted := queries.IdempotencyKey{Key: t.ownKey(once.Key), Digest: once.Digest}
		*made(&wanted) = new(id)
		stored, err := t.store.on(tx).ReserveKey(ctx, queries.ReserveKeyParams(wanted))
		first := *made(&stored)
		switch {
		case err != nil:
			return err
		case first == nil || !bytes.Equal(stored.Digest, once.Digest):
			return fault.New(
				fault.KeyReused,
				"the Idempotency-Key %s was used for another request: use a new key",
				fault.Quote(once.Key),
			)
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

// ownKey keeps the teams' keys apart, since no header has a line break. The default team's are as earlier releases
// store them.
func (t Team) ownKey(key string) string {
	if t.name == DefaultTeam {
		return key
	}
	return t.name + "\n" + key
}
