package store

import (
	"encoding/json"
	"fmt"
	"io"
	"net"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/parptm/parptm/api"
	"github.com/parptm/parptm/internal/intake"
	"github.com/parptm/parptm/internal/runs"
	"github.com/parptm/parptm/internal/testkit"
)

// relay passes connections on to a database. Silence cuts those that are open, and tells no client.
func relay(t *testing.T, url string) (relayed string, silence func()) {
	config, err := pgconn.ParseConfig(url)
	testkit.Check(t, err)
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	testkit.Check(t, err)
	var mutex sync.Mutex
	var clients, servers []net.Conn
	closeAll := func(conns *[]net.Conn) {
		mutex.Lock()
		defer mutex.Unlock()
		for _, conn := range *conns {
			_ = conn.Close()
		}
	}
	t.Cleanup(func() { _ = listener.Close(); closeAll(&clients); closeAll(&servers) })
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			network, address := pgconn.NetworkAddress(config.Host, config.Port)
			server, err := new(net.Dialer).DialContext(t.Context(), network, address)
			if err != nil {
				return
			}
			mutex.Lock()
			clients, servers = append(clients, client), append(servers, server)
			mutex.Unlock()
			go func() { _, _ = io.Copy(server, client) }()
			go func() { _, _ = io.Copy(client, server) }()
		}
	}()
	return fmt.Sprintf("postgres://%s@%s/%s?sslmode=disable", config.User, listener.Addr(), config.Database), func() { closeAll(&servers) }
}

func claimed(t *testing.T, s *Store) *Lease {
	p, err := intake.Read([]intake.File{{Data: []byte("duration,due\n5,0")}}, intake.Params{}, intake.DefaultLimits)
	testkit.Check(t, err)
	id, err := s.CreateInstanceAndRun(t.Context(), Prepare(p), runs.Order{}.Queued(api.QueueDefault), Admission{QueueDepth: 1})
	testkit.Check(t, err)
	lease, err := s.Claim(t.Context(), id, 1, time.Minute)
	testkit.Check(t, err)
	return lease
}

func TestCallsAndNoticesComeBackAfterConnectionsFallSilent(t *testing.T) {
	url := testkit.Database(t)
	open(t, url)
	defer func(limit time.Duration) { longestSilence = limit }(longestSilence)
	longestSilence = 2 * time.Second
	relayed, silence := relay(t, url)
	s := open(t, relayed)
	lease := claimed(t, s)
	_, err := s.Save(t.Context(), lease, Checkpoint{})
	testkit.Check(t, err)
	changed, release := s.Watch(lease.RunID)
	defer release()

	silence()
	testkit.Eventually(t, "a checkpoint is stored, and its notice arrives", func() bool {
		bound := &Bound{Value: new(json.Number(fmt.Sprint(time.Now().UnixNano()))), History: []api.Improvement{}}
		_, err := s.Save(t.Context(), lease, Checkpoint{Bound: bound})
		if err != nil && !Unreachable(err) {
			t.Fatal(err)
		}
		return len(changed) > 0
	})
	testkit.Eventually(t, "a request is answered", func() bool { return s.Ping(t.Context()) == nil })
}

func TestACheckpointIsStoredWhileRequestsHoldEveryConnection(t *testing.T) {
	s := open(t, testkit.Database(t))
	lease := claimed(t, s)
	for range defaultConnections {
		conn, err := s.pool.Acquire(t.Context())
		testkit.Check(t, err)
		t.Cleanup(conn.Release)
	}
	_, err := s.Save(t.Context(), lease, Checkpoint{})
	testkit.Check(t, err)
}
