package store

import (
	"context"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/riverqueue/river/rivermigrate"

	"github.com/parptm/parptm/migrations"
)

// Keys of advisory locks.
const (
	migrationLock = 0x70746d01
	queueLock     = 0x70746d02
)

const oldestServer = 14

// migrate has connections of its own, which may wait for as long as a migration takes.
func (s *Store) migrate(ctx context.Context, config *pgx.ConnConfig) error {
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(ctx) }()
	if err := awaitMigrationLock(ctx, conn); err != nil {
		return err
	}
	defer func() { _, _ = conn.Exec(ctx, `ROLLBACK`) }()
	var major int
	if err := conn.QueryRow(ctx, `SELECT current_setting('server_version_num')::int / 10000`).Scan(&major); err != nil {
		return err
	}
	if major < oldestServer {
		return fmt.Errorf("the server is PostgreSQL %d: use %d or later", major, oldestServer)
	}
	if err := migrateTables(ctx, config); err != nil {
		return err
	}
	if err := s.createQueueSchema(ctx); err != nil {
		return err
	}
	queues, err := rivermigrate.New(s.Driver(), &rivermigrate.Config{Logger: Warnings(s.log), Schema: s.queueSchema})
	if err != nil {
		return err
	}
	if _, err := queues.Migrate(ctx, rivermigrate.DirectionUp, nil); err != nil {
		return err
	}
	if err := s.on(s.pool).NoteQueueSchema(ctx, s.queueSchema); err != nil {
		return err
	}
	return s.publishBounds(ctx)
}

// awaitMigrationLock leaves a transaction open that holds the lock, as only a
// transaction can behind a pooler. While it waits it keeps none of the pooler's connections.
func awaitMigrationLock(ctx context.Context, conn *pgx.Conn) error {
	for {
		if _, err := conn.Exec(ctx, `BEGIN; SET LOCAL idle_in_transaction_session_timeout = 0`); err != nil {
			return err
		}
		var locked bool
		if err := conn.QueryRow(ctx, `SELECT pg_try_advisory_xact_lock($1)`, migrationLock).
			Scan(&locked); err != nil ||
			locked {
			return err
		}
		if _, err := conn.Exec(ctx, `ROLLBACK`); err != nil {
			return err
		}
		time.Sleep(PollInterval)
	}
}

func migrateTables(ctx context.Context, config *pgx.ConnConfig) error {
	db := stdlib.OpenDB(*config)
	defer func() { _ = db.Close() }()
	provider, err := goose.NewProvider(
		goose.DialectPostgres,
		db,
		migrations.Files,
		goose.WithTableName("parptm_migrations"),
	)
	if err != nil {
		return err
	}
	if _, err := provider.Up(ctx); err != nil {
		return err
	}
	stored, known, err := provider.GetVersions(ctx)
	if err == nil && stored > known {
		return fmt.Errorf("the schema has version %d, but this release knows only %d: upgrade parptm", stored, known)
	}
	return err
}
