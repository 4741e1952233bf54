package store

import (
	"context"
	"net"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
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
}

func watching(dial pgconn.DialFunc, onSilent func()) pgconn.DialFunc {
	limit := longestSilence
	return func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := dial(ctx, network, address)
		if err != nil {
			return nil, err
		}
		return &watchedConn{conn, limit, onSilent}, nil
	}
}

// A timer leaves the connection's own deadlines to pgx, which cancels by them.
func (c *watchedConn) watch() *time.Timer {
	return time.AfterFunc(c.limit, func() {
		_ = c.Close()
		c.onSilent()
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

// newWatchedPool drops all its connections when one falls silent, since the others most likely have too.
func newWatchedPool(ctx context.Context, config *pgxpool.Config, size int32) (*pgxpool.Pool, error) {
	made := make(chan struct{})
	defer close(made)
	var pool *pgxpool.Pool
	config = config.Copy()
	config.MaxConns, config.MinConns = size, min(config.MinConns, size)
	config.ConnConfig.DialFunc = watching(config.ConnConfig.DialFunc, func() {
		if <-made; pool != nil {
			pool.Reset()
		}
	})
	pool, err := pgxpool.NewWithConfig(ctx, config)
	return pool, err
}
