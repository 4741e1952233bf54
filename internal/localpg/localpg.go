// Package localpg runs a private PostgreSQL that only this user can reach.
package localpg

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// Server is a running PostgreSQL, which is started again if it dies.
type Server struct {
	// URL connects as the superuser, through a socket in a folder that is closed to others.
	URL string

	dir, data, socket, binaries string
	owner                       owner
	log                         *slog.Logger
	lock                        *os.File
	stop                        context.CancelFunc
	stopped                     chan struct{}
}

const (
	superuser = "parptm"
	// longestSocketDir leaves room for the socket's name in the 104 bytes that macOS allows.
	longestSocketDir = 85
)

// DefaultDir is where data goes if the user names no folder.
func DefaultDir() string {
	home, err := os.UserHomeDir()
	switch shared := os.Getenv("XDG_DATA_HOME"); {
	case shared != "":
		return filepath.Join(shared, "parptm")
	case err != nil || os.Geteuid() == 0:
		return "/var/lib/parptm"
	default:
		return filepath.Join(home, ".local", "share", "parptm")
	}
}

// Start returns once the server takes connections. It creates the data if dir
// has none, and never deletes any.
func Start(ctx context.Context, dir string, log *slog.Logger) (*Server, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	s := &Server{dir: dir, data: filepath.Join(dir, "postgres"), log: log, stopped: make(chan struct{})}
	if err := s.prepare(ctx); err != nil {
		s.release()
		return nil, fmt.Errorf("the private PostgreSQL in %s: %w", dir, err)
	}
	s.URL = "postgres://" + superuser + "@/postgres?sslmode=disable&port=5432&host=" + strings.ReplaceAll(
		url.QueryEscape(s.socket),
		"+",
		"%20",
	)
	var life context.Context
	life, s.stop = context.WithCancel(context.WithoutCancel(ctx))
	s.clearPredecessor()
	go s.supervise(life)
	if err := s.awaitReady(ctx); err != nil {
		s.Stop()
		return nil, fmt.Errorf("the private PostgreSQL in %s did not start: %w\n%s", dir, err, s.logTail())
	}
	log.Info("started a private PostgreSQL", "data_dir", dir, "socket_dir", s.socket)
	return s, nil
}

// Stop shuts the server down cleanly.
func (s *Server) Stop() {
	s.stop()
	<-s.stopped
	s.release()
}

func (s *Server) release() {
	if s.socket != s.data {
		_ = os.Remove(s.socket) // only if empty
	}
	_ = s.lock.Close()
}

func (s *Server) prepare(ctx context.Context) (err error) {
	if err := os.MkdirAll(s.dir, 0o755); err != nil {
		return err
	}
	s.lock, err = os.OpenFile(filepath.Join(s.dir, "lock"), os.O_CREATE|os.O_RDWR, 0o600)
	if err != nil {
		return err
	}
	if syscall.Flock(int(s.lock.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) != nil {
		return errors.New("another parptm is using this folder: stop it, or give another --data-dir")
	}
	major, err := storedMajor(s.data)
	if err != nil {
		return err
	}
	s.owner, err = findOwner(s.dir, s.data)
	if err != nil {
		return err
	}
	s.binaries = installed(ctx, major)
	if s.binaries == "" {
		s.log.Info("no PostgreSQL is installed: using a downloaded one")
		s.binaries, err = download(ctx, filepath.Join(s.dir, "download"), major, s.log)
		if err != nil {
			return err
		}
	}
	if major == 0 {
		if err := s.initialise(ctx); err != nil {
			return err
		}
	}
	if err := s.owner.adopt(s.data); err != nil {
		return err
	}
	// PostgreSQL reads this setting as a list.
	s.socket = s.data
	if len(s.socket) > longestSocketDir || strings.ContainsAny(s.socket, `,"`) {
		s.socket, err = os.MkdirTemp("/tmp", "parptm-")
		if err != nil {
			return err
		}
		return s.owner.give(s.socket)
	}
	return nil
}

// initialise works in a folder of its own, so that a kill leaves no half-made data.
func (s *Server) initialise(ctx context.Context) error {
	fresh := s.data + ".new"
	if err := errors.Join(os.RemoveAll(fresh), os.Mkdir(fresh, 0o700), s.owner.give(fresh)); err != nil {
		return err
	}
	initdb := s.command(
		ctx,
		"initdb",
		"--pgdata",
		fresh,
		"--username",
		superuser,
		"--encoding",
		"UTF8",
		"--locale",
		"C",
		"--auth-local",
		"trust",
		"--auth-host",
		"reject",
	)
	forget, err := lendName(initdb, s.dir)
	if err != nil {
		return err
	}
	defer forget()
	if output, err := initdb.CombinedOutput(); err != nil {
		return fmt.Errorf("initdb: %w%s\n%s", err, nameAdvice(), output)
	}
	return os.Rename(fresh, s.data)
}
