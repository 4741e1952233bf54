package localpg

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
)

var quiet = slog.New(slog.DiscardHandler)

func must[T any](t *testing.T) func(T, error) T {
	return func(value T, err error) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func query(t *testing.T, s *Server, sql string) string {
	conn := must[*pgx.Conn](t)(pgx.Connect(t.Context(), s.URL))
	defer func() { _ = conn.Close(t.Context()) }()
	results, err := conn.PgConn().Exec(t.Context(), sql).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return string(results[len(results)-1].Rows[0][0])
}

func TestDataIsPrivateAndOutlastsRestarts(t *testing.T) {
	for _, name := range []string{"with space", strings.Repeat("long,", 30)} {
		dir := filepath.Join(t.TempDir(), name)
		s := must[*Server](t)(Start(t.Context(), dir, quiet))
		if got := query(t, s, "CREATE TABLE kept AS SELECT 42; SHOW listen_addresses"); got != "" {
			t.Errorf("the server listens on %q", got)
		}
		for _, path := range []string{s.data, s.socket} {
			if mode := must[os.FileInfo](t)(os.Stat(path)).Mode().Perm(); mode != 0o700 {
				t.Errorf("%s has the mode %o", path, mode)
			}
		}
		if _, err := Start(t.Context(), dir, quiet); !strings.Contains(fmt.Sprint(err), "another parptm") {
			t.Errorf("a second start gives %v", err)
		}
		s.Stop()
		// After a reboot, a lock file's process id may be anyone's.
		if err := os.WriteFile(filepath.Join(s.data, "postmaster.pid"), fmt.Appendln(nil, os.Getpid()), 0o644); err != nil {
			t.Fatal(err)
		}
		s = must[*Server](t)(Start(t.Context(), dir, quiet))
		if got := query(t, s, "SELECT * FROM kept"); got != "42" {
			t.Errorf("the table holds %q", got)
		}
		s.Stop()
	}
}

func TestDataOfAnotherVersionIsLeftAlone(t *testing.T) {
	marker := filepath.Join(t.TempDir(), "postgres", "PG_VERSION")
	if err := errors.Join(os.Mkdir(filepath.Dir(marker), 0o700), os.WriteFile(marker, []byte("99\n"), 0o600)); err != nil {
		t.Fatal(err)
	}
	if _, err := Start(
		t.Context(),
		filepath.Join(marker, "../.."),
		quiet,
	); !strings.Contains(
		fmt.Sprint(err),
		"install PostgreSQL 99",
	) {
		t.Errorf("got %v", err)
	}
	must[os.FileInfo](t)(os.Stat(marker))
}

func TestACopyOfALiveFolderStartsAndLeavesTheOriginalAlone(t *testing.T) {
	dir, copied := t.TempDir(), filepath.Join(t.TempDir(), "copy")
	original := must[*Server](t)(Start(t.Context(), dir, quiet))
	defer original.Stop()
	const since = "SELECT pg_postmaster_start_time()"
	before := query(t, original, "CREATE TABLE kept AS SELECT 42; CHECKPOINT; "+since)
	// The copy is this user's, root included, and open to the group.
	must[[]byte](t)(exec.CommandContext(t.Context(), "cp", "-r", dir, copied).CombinedOutput())
	if err := os.Chmod(filepath.Join(copied, "postgres"), 0o770); err != nil {
		t.Fatal(err)
	}
	twin := must[*Server](t)(Start(t.Context(), copied, quiet))
	defer twin.Stop()
	if got := query(t, twin, "UPDATE kept SET \"?column?\" = 7; SELECT * FROM kept"); got != "7" {
		t.Errorf("the copy holds %s", got)
	}
	if after, got := query(t, original, since), query(t, original, "SELECT * FROM kept"); after != before || got != "42" {
		t.Errorf("the original started at %s and at %s, and holds %s", before, after, got)
	}
}
