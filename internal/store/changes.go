package store

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
)

// changes passes the database's notices about runs to all of this process's
// watchers, over one connection.
type changes struct {
	stop     context.CancelFunc
	listener sync.WaitGroup

	mutex    sync.Mutex
	watchers map[string]map[chan struct{}]bool
}

func (s *Store) followChanges(config *pgx.ConnConfig) *changes {
	ctx, stop := context.WithCancel(context.Background())
	c := &changes{stop: stop, watchers: map[string]map[chan struct{}]bool{}}
	config, quiet := config.Copy(), longestSilence/4
	config.DialFunc = watching(config.DialFunc, s.resetPools)
	follow, pause := func() { c.listen(ctx, config, quiet, s.checkWritable) }, time.Second
	if s.pooled {
		var states map[string]string
		follow, pause = func() { states = c.poll(ctx, s.on(s.background), states) }, PollInterval
	}
	c.listener.Go(func() {
		for ctx.Err() == nil {
			follow()
			select {
			case <-ctx.Done():
			case <-time.After(pause):
			}
		}
	})
	return c
}

// poll stands in for notices with one query for all watched runs. It returns their states.
func (c *changes) poll(ctx context.Context, q *pipe, before map[string]string) map[string]string {
	c.mutex.Lock()
	watched := slices.Collect(maps.Keys(c.watchers))
	c.mutex.Unlock()
	if len(watched) == 0 {
		return nil
	}
	for i, id := range watched {
		watched[i] = key(strings.TrimSuffix(id, endMark))
	}
	rows, err := q.RunStates(ctx, watched)
	if err != nil {
		return before
	}

	states := map[string]string{}
	for _, row := range rows {
		states[row.ID] = row.State
	}
	for _, id := range watched {
		if states[id] != before[id] {
			c.wake(id)
			c.wake(id + endMark)
		}
	}
	return states
}

func (c *changes) close() {
	c.stop()
	c.listener.Wait()
}

// listen returns on any error: watchers also poll, and report an outage themselves.
func (c *changes) listen(
	ctx context.Context, config *pgx.ConnConfig, quiet time.Duration, ping func(context.Context, *pgx.Conn) error,
) {
	conn, err := pgx.ConnectConfig(ctx, config)
	if err != nil {
		return
	}
	defer func() { _ = conn.Close(ctx) }()
	if _, err := conn.Exec(ctx, `LISTEN parptm_runs`); err != nil {
		return
	}
	for {
		// A ping tells a quiet connection from a dead one.
		waiting, cancel := context.WithTimeout(ctx, quiet)
		notice, err := conn.WaitForNotification(waiting)
		cancel()
		if err == nil {
			c.wake(notice.Payload)
		} else if ping(ctx, conn) != nil {
			return
		}
	}
}

func (c *changes) wake(runID string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for watcher := range c.watchers[runID] {
		select {
		case watcher <- struct{}{}:
		default:
		}
	}
}

// Watch signals when a run's status or cost may have changed, until release is
// called. Signals are lost while the database is away, so callers also poll.
func (s *Store) Watch(runID string) (changed <-chan struct{}, release func()) {
	c, watcher := s.changes, make(chan struct{}, 1)
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.watchers[runID] == nil {
		c.watchers[runID] = map[chan struct{}]bool{}
	}
	c.watchers[runID][watcher] = true
	return watcher, func() {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		delete(c.watchers[runID], watcher)
		if len(c.watchers[runID]) == 0 {
			delete(c.watchers, runID)
		}
	}
}

// endMark follows the id in the notice of a run's end.
const endMark = "/end"

// WatchEnd is Watch for a caller that need not hear of each step.
func (s *Store) WatchEnd(runID string) (changed <-chan struct{}, release func()) {
	return s.Watch(runID + endMark)
}
