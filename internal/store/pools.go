package store

import (
	"context"
	"errors"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
)

// readOnly is the error code of a write to a standby.
const readOnly = "25006"

type poolSizes struct{ requests, leases, background int32 }

// poolSizes lets two processes fit the 20 connections that PgBouncer has by default.
func (s *Store) poolSizes() poolSizes {
	if s.pooled {
		return poolSizes{requests: 6, leases: 2, background: 2}
	}
	return poolSizes{requests: 12, leases: 4, background: 4}
}

// openPools makes pools that all drop their connections when one falls silent or turns out to be read-only, as after a
// failover, since the others most likely are the same.
func (s *Store) openPools(ctx context.Context, config *pgxpool.Config) (err error) {
	made := make(chan struct{})
	defer close(made)
	reset := func() {
		<-made
		s.resetPools()
	}
	pools := map[**pgxpool.Pool]int32{
		&s.pool:       config.MaxConns,
		&s.leases:     s.poolSizes().leases,
		&s.background: s.poolSizes().background,
	}
	for pool, size := range pools {
		own := config.Copy()
		own.MaxConns, own.MinConns = size, min(config.MinConns, size)
		own.ConnConfig.Tracer = reindexing{}
		own.ConnConfig.DialFunc = watching(config.ConnConfig.DialFunc, reset)
		own.ConnConfig.OnPgError = func(conn *pgconn.PgConn, answer *pgconn.PgError) (keep bool) {
			if answer.Code == readOnly {
				reset()
			}
			return config.ConnConfig.OnPgError(conn, answer)
		}
		*pool, err = pgxpool.NewWithConfig(ctx, own)
		if err != nil {
			return err
		}
	}
	return nil
}

func (s *Store) resetPools() {
	s.leases.Reset()
	s.background.Reset()
	s.pool.Reset()
}

func (s *Store) checkWritable(ctx context.Context, conn *pgx.Conn) error {
	var setting string
	err := conn.QueryRow(ctx, `SHOW transaction_read_only`, pgx.QueryExecModeSimpleProtocol).Scan(&setting)
	if err == nil && setting == "on" {
		s.resetPools()
		return errors.New("the database is read-only")
	}
	return err
}
