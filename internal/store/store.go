// Package store is the database. Its queries are in the folder of that name, from which sqlc generates their Go.
// Each exported method is one transaction.
package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"sync/atomic"
	"time"

	"github.com/google/uuid"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver/riverpgxv5"

	"github.com/parptm/parptm/internal/fault"
)

// Store is a PostgreSQL database with the schema in place.
type Store struct {
	pool *pgxpool.Pool
	// Requests use pool, and cannot starve the others: leases has the checkpoints,
	// and background has River, the upkeep and the rest of the workers' needs.
	leases, background *pgxpool.Pool
	queue              *river.Client[pgx.Tx]
	log                *slog.Logger
	changes            *changes
	metrics            metrics
	queueSchema        string
	// pooled is set behind a connection pooler, where nothing may outlast a transaction.
	pooled bool
	// process tells this one's shares from others'.
	process string
	contact contact
	// severalTeams is set once this process knows of a team besides the default.
	severalTeams atomic.Bool
}

// PollInterval is how often a process looks for work, and for changes that no notice tells of.
const PollInterval = 100 * time.Millisecond

// Open connects and migrates. Several processes may do so at once.
func Open(ctx context.Context, url string, log *slog.Logger) (*Store, error) {
	s := &Store{log: log, metrics: newMetrics(), process: newID()}
	config, err := s.configure(ctx, url)
	if err != nil {
		return nil, err
	}
	if err := s.openPools(ctx, config); err != nil {
		return nil, err
	}
	if err := s.migrate(ctx, config.ConnConfig); err != nil {
		s.closePools()
		return nil, fmt.Errorf("preparing the database: %w", err)
	}
	// The cooldown also spaces the notifications that wake workers.
	s.queue, err = river.NewClient(
		s.Driver(),
		&river.Config{FetchCooldown: time.Millisecond, Logger: log, Schema: s.queueSchema},
	)
	if err != nil {
		s.closePools()
		return nil, err
	}
	s.changes = s.followChanges(config.ConnConfig)
	return s, nil
}

func (s *Store) closePools() {
	s.leases.Close()
	s.background.Close()
	s.pool.Close()
}

// Close waits briefly for queries under way: a silent database must not hold up an exit.
func (s *Store) Close() {
	closed := make(chan struct{})
	go func() {
		s.changes.close()
		s.closePools()
		close(closed)
	}()
	select {
	case <-closed:
	case <-time.After(500 * time.Millisecond):
	}
}

// Driver is River's access to the database.
func (s *Store) Driver() *riverpgxv5.Driver { return riverpgxv5.New(s.background) }

// Pooled reports whether a connection pooler stands before the database, so that nobody can listen for notices.
func (s *Store) Pooled() bool { return s.pooled }

// Ping checks that the database answers, and takes writes.
func (s *Store) Ping(ctx context.Context) error {
	conn, err := s.pool.Acquire(ctx)
	if err != nil {
		return err
	}
	defer conn.Release()
	return s.checkWritable(ctx, conn.Conn())
}

// Unreachable reports whether err may pass once the database is back or less busy.
func Unreachable(err error) bool {
	if _, refused := errors.AsType[*pgconn.ConnectError](err); refused {
		return true
	}
	if answer, ok := errors.AsType[*pgconn.PgError](err); ok {
		// Connection, rollback, resources, shutdown; a standby; an idle transaction.
		class := answer.Code[:2]
		return class == "08" || class == "40" || class == "53" || class == "57" || answer.Code == readOnly ||
			answer.Code == "25P03"
	}
	_, network := errors.AsType[net.Error](err)
	return network || pgconn.SafeToRetry(err) || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) ||
		errors.Is(err, pgconn.ErrConnClosed)
}

func brokenReference(err error) bool {
	answer, ok := errors.AsType[*pgconn.PgError](err)
	return ok && answer.Code == "23503"
}

// newID returns ids that sort by time, so that lists page by id alone.
func newID() string { return uuid.Must(uuid.NewV7()).String() }

// key returns an id that matches no row for text that is no id.
func key(id string) string {
	if parsed, err := uuid.Parse(id); err == nil && parsed.String() == id {
		return id
	}
	return uuid.Nil.String()
}

func notFound(kind, id string) error {
	return fault.New(fault.NotFound, "there is no %s with the id %s", kind, fault.Quote(id))
}

func orNotFound(err error, kind, id string) error {
	if errors.Is(err, pgx.ErrNoRows) {
		return notFound(kind, id)
	}
	return err
}
