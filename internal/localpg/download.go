package localpg

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"

	embedded "github.com/fergusstrange/embedded-postgres/v2"
)

var downloads = map[int]embedded.PostgresVersion{
	0:  embedded.V18,
	15: embedded.V15,
	16: embedded.V16,
	17: embedded.V17,
	18: embedded.V18,
}

// Tests change these, and so reach no network.
var (
	provider = func(p embedded.DownloadProvider) embedded.BinaryProvider { return p }
	// longestStall is the only limit on a download's time.
	longestStall = time.Minute
	reportEvery  = 2 * time.Second
)

// download uses embedded-postgres for its checked downloads alone: the server
// then starts just as an installed one does.
func download(ctx context.Context, cache string, wanted int, log *slog.Logger) (string, error) {
	need := fmt.Sprintf("PostgreSQL %d or later", oldestMajor)
	if wanted != 0 {
		need = fmt.Sprintf("PostgreSQL %d, which made this data,", wanted)
	}
	advice := "install " + need + " (apt install postgresql, dnf install postgresql-server, or brew install " +
		"postgresql), or give --database-url"
	version, offered := downloads[wanted]
	if !offered {
		return "", errors.New(advice)
	}
	source := embedded.DownloadProvider{CacheDir: cache, Client: &http.Client{Transport: patient{log}}}
	installation, err := provider(
		source,
	).Acquire(ctx, embedded.BinaryRequest{Version: version, GOOS: runtime.GOOS, GOARCH: runtime.GOARCH})
	if err != nil {
		return "", fmt.Errorf("%s; the download failed: %w", advice, err)
	}
	// The folder's lock already keeps others from this cache.
	if err := errors.Join(installation.Release(), openToAll(cache)); err != nil {
		return "", err
	}
	binaries := filepath.Join(installation.Dir, "bin")
	if output, err := exec.CommandContext(ctx, filepath.Join(binaries, "postgres"), "--version").
		CombinedOutput(); err != nil {
		return "", fmt.Errorf(
			"%s; the downloaded one does not run here, and on Linux needs glibc 2.36 or musl 1.2.4: %w\n%s",
			advice,
			err,
			output,
		)
	}
	return binaries, nil
}

// openToAll lets the server's account read and run what root has downloaded, whatever the umask.
func openToAll(dir string) error {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	return fs.WalkDir(root.FS(), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.Type() == fs.ModeSymlink {
			return err
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		mode := info.Mode().Perm()
		open := mode | mode&0o500>>3 | mode&0o500>>6
		if open == mode {
			return nil
		}
		return root.Chmod(path, open)
	})
}

// patient waits for as long as data comes, and logs how far it is.
type patient struct{ log *slog.Logger }

func (p patient) RoundTrip(request *http.Request) (*http.Response, error) {
	ctx, cancel := context.WithCancelCause(request.Context())
	stall := time.AfterFunc(
		longestStall,
		func() { cancel(fmt.Errorf("nothing came from %s for %s", request.URL.Host, longestStall)) },
	)
	end := func() {
		stall.Stop()
		cancel(nil)
	}
	response, err := http.DefaultTransport.RoundTrip(request.WithContext(ctx))
	if err != nil {
		end()
		return nil, err
	}
	response.Body = &meteredBody{body: response.Body, size: response.ContentLength, log: p.log, stall: stall, end: end}
	return response, nil
}

type meteredBody struct {
	body           io.ReadCloser
	size, received int64
	log            *slog.Logger
	reported       time.Time
	stall          *time.Timer
	end            func()
}

func (m *meteredBody) Read(data []byte) (int, error) {
	n, err := m.body.Read(data)
	m.stall.Reset(longestStall)
	m.received += int64(n)
	if n > 0 && (time.Since(m.reported) > reportEvery || m.received == m.size) {
		m.reported = time.Now()
		progress := fmt.Sprintf("%.1f MB", float64(m.received)/1e6)
		if m.size > 0 {
			progress += fmt.Sprintf(" of %.1f", float64(m.size)/1e6)
		}
		m.log.Info("downloading PostgreSQL", "progress", progress)
	}
	return n, err
}

func (m *meteredBody) Close() error {
	defer m.end()
	return m.body.Close()
}
