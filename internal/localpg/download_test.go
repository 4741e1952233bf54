package localpg

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	embedded "github.com/fergusstrange/embedded-postgres/v2"
)

// uninstall hides the installed PostgreSQL, and returns the folder of its programs.
func uninstall(t *testing.T) string {
	existing, places, network, stall, report := installed(t.Context(), 0), usualPlaces, provider, longestStall, reportEvery
	t.Cleanup(func() { usualPlaces, provider, longestStall, reportEvery = places, network, stall, report })
	t.Setenv("PATH", "")
	usualPlaces = nil
	return existing
}

// downloadFrom returns the error and the log of a start that downloads from a server of the test's.
func downloadFrom(t *testing.T, serve http.HandlerFunc) (said string) {
	mirror := httptest.NewServer(serve)
	defer mirror.Close()
	provider = func(p embedded.DownloadProvider) embedded.BinaryProvider {
		p.BaseURL = mirror.URL
		return p
	}
	var log bytes.Buffer
	dir := t.TempDir()
	_, err := Start(t.Context(), dir, slog.New(slog.NewTextHandler(&log, nil)))
	if left, _ := filepath.Glob(filepath.Join(dir, "download", ".*-*")); len(left) > 0 {
		t.Errorf("it left %v", left)
	}
	return fmt.Sprint(err, log.String())
}

func says(t *testing.T, said string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(said, part) {
			t.Errorf("%q is not in: %s", part, said)
		}
	}
}

func TestADownloadTakesAsLongAsItMovesAndIsChecked(t *testing.T) {
	uninstall(t)
	longestStall, reportEvery = time.Second, 0
	slow := downloadFrom(t, func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Length", "3000000")
		for range 30 {
			_, _ = w.Write(make([]byte, 100_000))
			time.Sleep(longestStall / 20)
		}
	})
	says(t, slow, "1.5 MB of 3.0", "3.0 MB of 3.0", "SHA-256 mismatch", "apt install postgresql")

	longestStall = 200 * time.Millisecond
	stalled := downloadFrom(t, func(w http.ResponseWriter, r *http.Request) {
		_, _ = w.Write(make([]byte, 100_000))
		<-r.Context().Done()
	})
	says(t, stalled, "nothing came from 127.0.0.1")
	says(t, downloadFrom(t, http.NotFound), "HTTP 404", "apt install postgresql")
}

// The library's checksums admit no bundle of a test's, so this one unpacks as it does, into closed folders.
func TestDownloadedProgramsRunAsTheServersAccount(t *testing.T) {
	existing := uninstall(t)
	if existing == "" {
		t.Skip("an installed PostgreSQL must stand in for the download")
	}
	unpack := func(script string) func(embedded.DownloadProvider) embedded.BinaryProvider {
		return func(p embedded.DownloadProvider) embedded.BinaryProvider {
			bin := filepath.Join(p.CacheDir, "bundle", "bin")
			err := os.MkdirAll(bin, 0o700)
			for _, name := range []string{"initdb", "postgres"} {
				err = errors.Join(
					err,
					os.WriteFile(filepath.Join(bin, name), []byte("#!/bin/sh\n"+strings.ReplaceAll(script, "NAME", name)), 0o700),
				)
			}
			return embedded.ProviderFunc(func(context.Context, embedded.BinaryRequest) (*embedded.Installation, error) {
				return &embedded.Installation{Dir: filepath.Dir(bin), Release: func() error { return nil }}, err
			})
		}
	}
	provider = unpack("echo GLIBC_2.36 not found; exit 1")
	_, err := Start(t.Context(), t.TempDir(), quiet)
	says(t, fmt.Sprint(err), "does not run here", "GLIBC_2.36 not found")

	provider = unpack("exec " + existing + `/NAME "$@"`)
	s := must[*Server](t)(Start(t.Context(), openDir(t), quiet))
	defer s.Stop()
	if got := query(t, s, "SHOW server_encoding"); got != "UTF8" || s.owner.needsAccess {
		t.Errorf("the encoding is %q, and the server has root's access: %v", got, s.owner.needsAccess)
	}
}

// openDir is a folder that any user can reach and write to.
func openDir(t *testing.T) string {
	dir := must[string](t)(os.MkdirTemp("/tmp", "parptm-test-"))
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	if err := os.Chmod(dir, 0o777); err != nil {
		t.Fatal(err)
	}
	return dir
}
