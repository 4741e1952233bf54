package testkit

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"
)

// Pooler puts PgBouncer before a database, in a mode and with so many
// connections, which it hands out in turn. It skips the test without PgBouncer.
func Pooler(t testing.TB, url, mode string, connections int) string {
	program, err := exec.LookPath("pgbouncer")
	if err != nil {
		program, err = exec.LookPath("/usr/sbin/pgbouncer")
		if err != nil {
			t.Skip("pgbouncer is not installed")
		}
	}
	// PgBouncer refuses root, and no other user can reach the database's socket.
	database, err := pgconn.ParseConfig(NewRelay(t, url, 0).URL)
	Check(t, err)
	dir, port := t.TempDir(), freePort(t)
	settings := fmt.Sprintf(`[databases]
* = host=%s port=%d user=%s
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %d
unix_socket_dir =
auth_type = any
pool_mode = %s
default_pool_size = %d
server_round_robin = 1
max_client_conn = 900
`, database.Host, database.Port, database.User, port, mode, connections)
	if os.Geteuid() == 0 {
		settings += "user = nobody\n"
	}
	path := filepath.Join(dir, "pgbouncer.ini")
	Check(t, os.WriteFile(path, []byte(settings), 0o644))
	pooler := exec.Command(program, path)
	Check(t, pooler.Start())
	t.Cleanup(func() { _, _ = pooler.Process.Kill(), pooler.Wait() })
	pooled := fmt.Sprintf("postgres://%s@127.0.0.1:%d/%s?sslmode=disable", database.User, port, database.Database)
	Eventually(t, "PgBouncer answers", func() bool {
		conn, err := pgconn.Connect(t.Context(), pooled)
		return err == nil && conn.Close(t.Context()) == nil
	})
	return pooled
}

func freePort(t testing.TB) int {
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	Check(t, err)
	defer func() { Check(t, listener.Close()) }()
	return int(listener.Addr().(*net.TCPAddr).AddrPort().Port())
}
