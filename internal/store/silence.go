package store

import (
	"context"
	"crypto/tls"
	"net"
	"strings"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

// longestSilence is how long the database may leave a read or a write hanging. It
// is longer than a frozen process keeps its locks. Tests shorten it.
var longestSilence = 20 * time.Second

// watchedConn closes itself when its peer falls silent, as after a failover that
// sends no reset. Every call gets a deadline that way, River's included, and a
// large upload still takes as long as it moves.
type watchedConn struct {
	net.Conn
	limit    time.Duration
	onSilent func()
	// patient is set during a statement that may take longer.
	patient atomic.Bool
}

func watching(dial pgconn.DialFunc, onSilent func()) pgconn.DialFunc {
	limit := longestSilence
	return func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := dial(ctx, network, address)
		if err != nil {
			return nil, err
		}
		return &watchedConn{Conn: conn, limit: limit, onSilent: onSilent}, nil
	}
}

// A timer leaves the connection's own deadlines to pgx, which cancels by them.
func (c *watchedConn) watch() *time.Timer {
	return time.AfterFunc(c.limit, func() {
		if !c.patient.Load() {
			_ = c.Close()
			c.onSilent()
		}
	})
}

func (c *watchedConn) Read(data []byte) (int, error) {
	defer c.watch().Stop()
	return c.Conn.Read(data)
}

func (c *watchedConn) Write(data []byte) (written int, err error) {
	const chunk = 256 << 10
	for written < len(data) && err == nil {
		timer := c.watch()
		var n int
		n, err = c.Conn.Write(data[written:min(written+chunk, len(data))])
		timer.Stop()
		written += n
	}
	return written, err
}

// reindexing lifts the limit on silence for River's nightly REINDEX, which has a timeout of its own.
type reindexing struct{}

func (reindexing) TraceQueryStart(ctx context.Context, conn *pgx.Conn, query pgx.TraceQueryStartData) context.Context {
	link := conn.PgConn().Conn()
	if encrypted, ok := link.(*tls.Conn); ok {
		link = encrypted.NetConn()
	}
	if watched, ok := link.(*watchedConn); ok {
		watched.patient.Store(strings.HasPrefix(query.SQL, "REINDEX "))
	}
	return ctx
}

func (r reindexing) TraceQueryEnd(ctx context.Context, conn *pgx.Conn, _ pgx.TraceQueryEndData) {
	r.TraceQueryStart(ctx, conn, pgx.TraceQueryStartData{})
}
