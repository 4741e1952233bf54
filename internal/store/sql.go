package store

import (
	"context"
	"encoding/json"
	"errors"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/parptm/parptm/internal/store/queries"
)

//go:generate go run github.com/sqlc-dev/sqlc/cmd/sqlc@v1.31.1 generate

// queueMark stands before River's table in the queries, since its schema is known only at run time.
const queueMark = "/* queue */"

// conn is a pool or a transaction.
type conn interface {
	queries.DBTX
	SendBatch(context.Context, *pgx.Batch) pgx.BatchResults
}

// pipe passes the generated queries to a connection.
type pipe struct {
	*queries.Queries
	conn   conn
	schema string
	// batch, if not nil, holds statements that have yet to be sent.
	batch *pgx.Batch
	// replans is for lists, whose unset filters only drop out of a plan that is made for their values.
	replans bool
}

// on runs each query at once.
func (s *Store) on(c conn) *pipe {
	p := &pipe{conn: c, schema: pgx.Identifier{s.queueSchema}.Sanitize() + "."}
	p.Queries = queries.New(p)
	return p
}

// together holds statements back until one returns a row, or until send. They then take one round trip and
// commit together, so that a frozen process keeps no lock. A statement that is held back returns no error.
func (s *Store) together(c conn) *pipe {
	p := s.on(c)
	p.batch = &pgx.Batch{}
	return p
}

// listing is for the queries that have optional filters.
func (s *Store) listing() *pipe {
	p := s.on(s.pool)
	p.replans = true
	return p
}

func (p *pipe) send(ctx context.Context) error {
	batch := p.batch
	p.batch = nil
	return p.conn.SendBatch(ctx, batch).Close()
}

func (p *pipe) resolve(sql string) string { return strings.ReplaceAll(sql, queueMark, p.schema) }

func (p *pipe) Exec(ctx context.Context, sql string, arguments ...any) (pgconn.CommandTag, error) {
	if p.batch == nil {
		return p.conn.Exec(ctx, p.resolve(sql), arguments...)
	}
	p.batch.Queue(p.resolve(sql), arguments...)
	return pgconn.CommandTag{}, nil
}

func (p *pipe) Query(ctx context.Context, sql string, arguments ...any) (pgx.Rows, error) {
	if p.batch != nil {
		return nil, errors.New("a query of many rows cannot end a batch")
	}
	if p.replans {
		arguments = append([]any{pgx.QueryExecModeCacheDescribe}, arguments...)
	}
	return p.conn.Query(ctx, p.resolve(sql), arguments...)
}

func (p *pipe) QueryRow(ctx context.Context, sql string, arguments ...any) pgx.Row {
	if p.batch == nil {
		return p.conn.QueryRow(ctx, p.resolve(sql), arguments...)
	}
	return lateRow(func(targets ...any) error {
		p.batch.Queue(p.resolve(sql), arguments...).QueryRow(func(row pgx.Row) error { return row.Scan(targets...) })
		return p.send(ctx)
	})
}

// lateRow is fetched when it is scanned.
type lateRow func(targets ...any) error

func (r lateRow) Scan(targets ...any) error { return r(targets...) }

// decode reads a column that a query has computed as JSON. Null leaves the target as it is.
func decode[T any](data []byte, target *T) error {
	if data == nil {
		return nil
	}
	return json.Unmarshal(data, target)
}
