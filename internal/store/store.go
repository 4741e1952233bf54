// Package store holds all SQL. Each exported method is one transaction.
package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"strings"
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
	// leases is for workers alone, so that requests cannot starve their checkpoints.
	leases      *pgxpool.Pool
	queue       *river.Client[pgx.Tx]
	log         *slog.Logger
	changes     *changes
	metrics     metrics
	queueSchema string
}

const defaultConnections, leaseConnections = 12, 3

// Open connects and migrates. Several processes may do so at once.
func Open(ctx context.Context, url string, log *slog.Logger) (*Store, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		// The parser's message may quote a password.
		return nil, fault.New(fault.Invalid, "the database URL cannot be read: write postgres://user:password@host:5432/database")
	}
	if !strings.Contains(url, "pool_max_conns") {
		config.MaxConns = defaultConnections
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = 5 * time.Second
	}
	// A frozen process must not keep its locks.
	config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, `SET idle_in_transaction_session_timeout = '15s'; SET jit = off`)
		return err
	}
	s := &Store{log: log, metrics: newMetrics()}
	if s.pool, err = newWatchedPool(ctx, config, config.MaxConns); err != nil {
		return nil, err
	}
	if err := s.migrate(ctx, config.ConnConfig); err != nil {
		s.pool.Close()
		return nil, fmt.Errorf("preparing the database: %w", err)
	}
	// The cooldown also spaces the notifications that wake workers.
	if s.queue, err = river.NewClient(s.Driver(), &river.Config{FetchCooldown: time.Millisecond, Logger: log, Schema: s.queueSchema}); err != nil {
		s.pool.Close()
		return nil, err
	}
	if s.leases, err = newWatchedPool(ctx, config, leaseConnections); err != nil {
		s.pool.Close()
		return nil, err
	}
	s.changes = newChanges(config.ConnConfig)
	return s, nil
}

// Close waits briefly for queries under way: a silent database must not hold up an exit.
func (s *Store) Close() {
	closed := make(chan struct{})
	go func() {
		s.changes.close()
		s.leases.Close()
		s.pool.Close()
		close(closed)
	}()
	select {
	case <-closed:
	case <-time.After(500 * time.Millisecond):
	}
}

// Driver is River's access to the database.
func (s *Store) Driver() *riverpgxv5.Driver { return riverpgxv5.New(s.pool) }

// Ping checks that the database answers.
func (s *Store) Ping(ctx context.Context) error { return s.pool.Ping(ctx) }

// Unreachable reports whether err may pass once the database is back or less busy.
func Unreachable(err error) bool {
	if _, refused := errors.AsType[*pgconn.ConnectError](err); refused {
		return true
	}
	if answer, ok := errors.AsType[*pgconn.PgError](err); ok {
		// Connection, rollback, resources, shutdown; a standby; an idle transaction.
		class := answer.Code[:2]
		return class == "08" || class == "40" || class == "53" || class == "57" || answer.Code == "25006" || answer.Code == "25P03"
	}
	_, network := errors.AsType[net.Error](err)
	return network || pgconn.SafeToRetry(err) || errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, pgconn.ErrConnClosed)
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
