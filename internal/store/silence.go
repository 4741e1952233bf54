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

// openPools makes pools that all drop their connections when one falls silent, since the others most likely have too.
func (s *Store) openPools(ctx context.Context, config *pgxpool.Config) (err error) {
	made := make(chan struct{})
	defer close(made)
	pools := map[**pgxpool.Pool]int32{
		&s.pool:       config.MaxConns,
		&s.leases:     leaseConnections,
		&s.background: backgroundConnections,
	}
	for pool, size := range pools {
		own := config.Copy()
		own.MaxConns, own.MinConns = size, min(config.MinConns, size)
		own.ConnConfig.DialFunc = watching(config.ConnConfig.DialFunc, func() {
			<-made
			s.resetPools()
		})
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
