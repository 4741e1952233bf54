package testkit

import (
	"fmt"
	"io"
	"net"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

// Relay is the network between a process and its database.
type Relay struct {
	// URL reaches the database through the relay.
	URL string

	delay  time.Duration
	mutex  sync.Mutex
	links  map[*link]bool
	down   bool
	passed atomic.Int64
}

type link struct {
	client, server net.Conn
	silent         atomic.Bool
}

// NewRelay passes connections on until the test ends. A round trip takes so much longer.
func NewRelay(t testing.TB, url string, roundTrip time.Duration) *Relay {
	config, err := pgconn.ParseConfig(url)
	Check(t, err)
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	Check(t, err)
	r := &Relay{delay: roundTrip / 2, links: map[*link]bool{}}
	r.URL = fmt.Sprintf("postgres://%s@%s/%s?sslmode=disable", config.User, listener.Addr(), config.Database)
	t.Cleanup(func() {
		_ = listener.Close()
		r.SetDown(true)
	})
	network, address := pgconn.NetworkAddress(config.Host, config.Port)
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			server, err := new(net.Dialer).DialContext(t.Context(), network, address)
			if err != nil {
				_ = client.Close()
				continue
			}
			go r.serve(&link{client: client, server: server})
		}
	}()
	return r
}

func (r *Relay) serve(l *link) {
	r.mutex.Lock()
	r.links[l] = true
	if r.down {
		_ = l.client.Close()
	}
	r.mutex.Unlock()
	go func() {
		r.pass(l.client, l.server)
		if !l.silent.Load() {
			_ = l.client.Close()
		}
	}()
	r.pass(l.server, l.client)
	_, _ = l.client.Close(), l.server.Close()
	r.mutex.Lock()
	defer r.mutex.Unlock()
	delete(r.links, l)
}

// pass reads to the end, even if nobody takes what it writes.
func (r *Relay) pass(to io.Writer, from io.Reader) {
	type packet struct {
		data []byte
		due  time.Time
	}
	packets := make(chan packet, 256)
	go func() {
		defer close(packets)
		for buffer := make([]byte, 32<<10); ; {
			n, err := from.Read(buffer)
			if err != nil {
				return
			}
			packets <- packet{append([]byte(nil), buffer[:n]...), time.Now().Add(r.delay)}
		}
	}()
	for p := range packets {
		time.Sleep(time.Until(p.due))
		_, _ = to.Write(p.data)
		r.passed.Add(int64(len(p.data)))
	}
}

// Silence cuts the connections that are open, and tells no client. New ones work.
func (r *Relay) Silence() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for l := range r.links {
		l.silent.Store(true)
		_ = l.server.Close()
	}
}

// SetDown closes every connection, old and new, for as long as it is set.
func (r *Relay) SetDown(down bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.down = down
	if down {
		for l := range r.links {
			_ = l.client.Close()
		}
	}
}

// Open is the number of connections that clients hold.
func (r *Relay) Open() int {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return len(r.links)
}

// Passed is the number of bytes so far, in both directions.
func (r *Relay) Passed() int64 { return r.passed.Load() }
