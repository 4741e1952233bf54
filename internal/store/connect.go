package store

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/parptm/parptm/internal/fault"
)

// idleLimit keeps a frozen process from keeping its locks.
const idleLimit = `idle_in_transaction_session_timeout = '15s'`

// configure reads the URL, and suits the connections to what answers there.
func (s *Store) configure(ctx context.Context, url string) (*pgxpool.Config, error) {
	config, err := pgxpool.ParseConfig(url)
	if err != nil {
		// The parser's message may quote a password.
		return nil, fault.New(
			fault.Invalid,
			"the database URL cannot be read: write postgres://user:password@host:5432/database",
		)
	}
	if config.ConnConfig.ConnectTimeout == 0 {
		config.ConnConfig.ConnectTimeout = 5 * time.Second
	}
	if config.ConnConfig.ValidateConnect == nil {
		config.ConnConfig.ValidateConnect = pgconn.ValidateConnectTargetSessionAttrsReadWrite
	}
	s.pooled, err = isPooled(ctx, config.ConnConfig)
	if err != nil {
		return nil, fmt.Errorf("preparing the database: %w", err)
	}
	if !strings.Contains(url, "pool_max_conns") {
		config.MaxConns = s.poolSizes().requests
	}
	if s.pooled {
		// In session mode an idle connection keeps one of the pooler's from other processes.
		config.MaxConnIdleTime, config.HealthCheckPeriod = 2*time.Second, time.Second
		s.log.Info("the database is behind a pooler: in session mode, its pool needs so many connections for each process",
			"connections", config.MaxConns+s.poolSizes().leases+s.poolSizes().background)
		// A named statement or a setting would stay behind on a connection that others get next.
		config.ConnConfig.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
		return config, nil
	}
	config.AfterConnect = func(ctx context.Context, conn *pgx.Conn) error {
		_, err := conn.Exec(ctx, `SET jit = off; SET `+idleLimit)
		return err
	}
	return config, nil
}

// isPooled relies on a pooler's giving each client a made-up process id.
func isPooled(ctx context.Context, config *pgx.ConnConfig) (bool, error) {
	ctx, cancel := context.WithTimeout(ctx, longestSilence)
	defer cancel()
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return false, err
	}
	defer func() { _ = conn.Close(ctx) }()
	var backend uint32
	err = conn.QueryRow(ctx, `SELECT pg_backend_pid()`, pgx.QueryExecModeSimpleProtocol).Scan(&backend)
	return backend != conn.PgConn().PID(), err
}

// transact commits if work returns nil.
func transact(ctx context.Context, pool *pgxpool.Pool, work func(pgx.Tx) error) error {
	return pgx.BeginTxFunc(ctx, pool, pgx.TxOptions{BeginQuery: `BEGIN; SET LOCAL ` + idleLimit}, work)
}
