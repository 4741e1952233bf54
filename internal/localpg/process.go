package localpg

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
)

const (
	pollEvery    = 20 * time.Millisecond
	restartAfter = 500 * time.Millisecond
	// startTime does not run while the server is up and recovering from a crash.
	startTime = 20 * time.Second
	stopTime  = 3 * time.Second
)

func (s *Server) command(ctx context.Context, name string, arguments ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, filepath.Join(s.binaries, name), arguments...)
	command.Dir, command.Env = "/", []string{"LC_ALL=C", "PATH=" + os.Getenv("PATH")}
	// In a group of its own the server outlasts a Ctrl-C, until the runs are handed back.
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Credential: s.owner.credential}
	adapt(command.SysProcAttr, s.owner)
	// SIGINT is PostgreSQL's fast shutdown.
	command.Cancel, command.WaitDelay = func() error { return command.Process.Signal(os.Interrupt) }, stopTime
	return command
}

func (s *Server) logPath() string { return filepath.Join(s.dir, "postgres.log") }

func (s *Server) logTail() string {
	text, _ := os.ReadFile(s.logPath())
	lines := strings.SplitAfter(string(text), "\n")
	return strings.Join(lines[max(len(lines)-8, 0):], "")
}

func (s *Server) supervise(life context.Context) {
	defer close(s.stopped)
	// Linux signals a child when the thread that started it ends.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	for life.Err() == nil {
		if err := s.runOnce(life); life.Err() == nil {
			s.log.Warn("the private PostgreSQL ended, and will be started again", "error", err, "log", s.logPath())
		}
		select {
		case <-life.Done():
		case <-time.After(restartAfter):
			s.clearPredecessor()
		}
	}
}

func (s *Server) runOnce(life context.Context) error {
	output, err := os.OpenFile(s.logPath(), os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	defer func() { _ = output.Close() }()
	server := s.command(life, "postgres", "-D", s.data, "-p", "5432", "-c", "listen_addresses=",
		"-c", "unix_socket_directories="+s.socket, "-c", "unix_socket_permissions=0700", "-c", "log_checkpoints=off")
	server.Stdout, server.Stderr = output, output
	return server.Run()
}

// clearPredecessor deals with what a kill -9 left: a server that still runs on
// the data, or lock files whose process id now means something else.
func (s *Server) clearPredecessor() {
	path := filepath.Join(s.data, "postmaster.pid")
	text, _ := os.ReadFile(path)
	lines := strings.Split(string(text), "\n")
	pid, err := strconv.Atoi(lines[0])
	if err != nil || pid <= 1 {
		return
	}
	const dataLine, socketLine = 1, 4
	if len(lines) > dataLine && s.isForeign(pid, lines[dataLine]) {
		_, _ = os.Remove(path), os.Remove(filepath.Join(s.socket, socketName+".lock"))
		return
	}
	if len(lines) > socketLine && answers(lines[socketLine]) {
		_ = syscall.Kill(pid, syscall.SIGINT)
		for deadline := time.Now().Add(startTime); answers(lines[socketLine]) && time.Now().Before(deadline); {
			time.Sleep(pollEvery)
		}
	}
}

// isForeign reports whether a lock file's process is known not to work on this
// data. The file may have been copied, with the folder, from a server that still runs.
func (s *Server) isForeign(pid int, statedData string) bool {
	data, _ := os.Stat(s.data)
	working, err := os.Stat(fmt.Sprintf("/proc/%d/cwd", pid))
	if runtime.GOOS == "linux" && errors.Is(err, fs.ErrNotExist) {
		return true
	}
	if err != nil {
		working, err = os.Stat(statedData)
	}
	return err == nil && !os.SameFile(working, data)
}

const socketName = ".s.PGSQL.5432"

func answers(socketDir string) bool {
	conn, err := (&net.Dialer{Timeout: time.Second}).DialContext(
		context.Background(),
		"unix",
		filepath.Join(socketDir, socketName),
	)
	return err == nil && conn.Close() == nil
}

func (s *Server) awaitReady(ctx context.Context) error {
	for deadline := time.Now().Add(startTime); ; time.Sleep(pollEvery) {
		conn, err := pgconn.Connect(ctx, s.URL)
		if err == nil {
			return conn.Close(ctx)
		}
		const startingUp = "57P03"
		if answer, ok := errors.AsType[*pgconn.PgError](err); ok && answer.Code == startingUp {
			deadline = time.Now().Add(startTime)
		}
		if ctx.Err() != nil || time.Now().After(deadline) {
			return err
		}
	}
}
