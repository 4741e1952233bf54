// Package testkit gives tests a real PostgreSQL, and the benchmark files.
package testkit

import (
	"context"
	"crypto/rand"
	"log/slog"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/parptm/parptm/internal/localpg"
)

// Quiet discards all that is logged.
var Quiet = slog.New(slog.DiscardHandler)

var cleanUp = func() {}

var server = sync.OnceValues(func() (*localpg.Server, error) {
	dir, err := os.MkdirTemp("", "parptm-test-")
	if err != nil {
		return nil, err
	}
	s, err := localpg.Start(context.Background(), dir, Quiet)
	cleanUp = func() {
		if s != nil {
			s.Stop()
		}
		_ = os.RemoveAll(dir)
	}
	return s, err
})

// Main runs a package's tests, and then stops their PostgreSQL.
func Main(m *testing.M) {
	m.Run()
	cleanUp()
}

// Database returns the URL of a new, empty database.
func Database(t testing.TB) string {
	t.Helper()
	s, err := server()
	Check(t, err)
	name := "test_" + strings.ToLower(rand.Text())
	_, err = Connect(t, s.URL).Exec(t.Context(), "CREATE DATABASE "+name)
	Check(t, err)
	return strings.Replace(s.URL, "/postgres?", "/"+name+"?", 1)
}

// Connect returns a connection that closes with the test.
func Connect(t testing.TB, url string) *pgx.Conn {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	Check(t, err)
	t.Cleanup(func() { _ = conn.Close(context.Background()) })
	return conn
}

// Path finds a file by its path from the repository's root.
func Path(name string) string {
	_, here, _, _ := runtime.Caller(0)
	return filepath.Join(here, "..", "..", "..", name)
}

// Benchmarks finds a benchmark file or folder, and skips the test without it.
func Benchmarks(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("BENCHMARKS_DIR")
	if dir == "" {
		dir = Path("../shared/benchmarks")
	}
	path := filepath.Join(dir, name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("%s is not in BENCHMARKS_DIR", name)
	}
	return path
}

// SkipIfShort is for a long test whose time goes into other programs, or into one goroutine, where the race detector
// would find nothing.
func SkipIfShort(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("it takes long")
	}
}

// Read returns a file's content.
func Read(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	Check(t, err)
	return data
}

// Check ends the test on an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Equal fails the test if two values differ.
func Equal[T comparable](t testing.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// Contains fails the test unless the text has every part.
func Contains(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%.3000s", part, text)
		}
	}
}

// Eventually waits for a condition. Its limit only ends a test that would hang.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}
