package main

import (
	"bytes"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/parptm/parptm/internal/testkit"
)

// asProgram makes the test binary act as parptm, so that tests drive real
// processes, and the race detector sees inside them.
const asProgram = "ACT_AS_PARPTM=1"

func TestMain(m *testing.M) {
	if slices.Contains(os.Environ(), asProgram) {
		main()
	}
	// These tests mostly wait for leases and time limits. The command line can still overrule this.
	_ = flag.Set("test.parallel", "5")
	testkit.Main(m)
}

func environment() []string {
	inherited := slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return strings.HasPrefix(entry, "PARPTM_") || strings.HasPrefix(entry, "DATABASE_URL=")
	})
	return append(inherited, asProgram, "GORACE=atexit_sleep_ms=0")
}

type output struct {
	mutex sync.Mutex
	text  bytes.Buffer
}

func (o *output) Write(data []byte) (int, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.text.Write(data)
}

func (o *output) String() string {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.text.String()
}

type process struct {
	t              testing.TB
	command        *exec.Cmd
	stdout, stderr output
	ended          chan struct{}
}

func program(t testing.TB) string {
	path, err := os.Executable()
	testkit.Check(t, err)
	return path
}

// start runs parptm until it ends or the test does.
func start(t testing.TB, arguments ...string) *process {
	return startProgram(t, program(t), arguments...)
}

func startProgram(t testing.TB, path string, arguments ...string) *process {
	return startIn(t, environment(), path, arguments...)
}

func startIn(t testing.TB, variables []string, path string, arguments ...string) *process {
	p := &process{t: t, command: exec.Command(path, arguments...), ended: make(chan struct{})}
	p.command.Env, p.command.Stdout, p.command.Stderr = variables, &p.stdout, &p.stderr
	testkit.Check(t, p.command.Start())
	go func() {
		_ = p.command.Wait()
		close(p.ended)
	}()
	t.Cleanup(func() {
		p.signal(syscall.SIGCONT)
		p.signal(syscall.SIGTERM)
		p.wait()
		if log := p.stderr.String(); t.Failed() || strings.Contains(log, "DATA RACE") {
			t.Errorf("%v:\n%s", arguments, log[max(len(log)-3000, 0):])
		}
	})
	return p
}

func (p *process) signal(signal syscall.Signal) { _ = p.command.Process.Signal(signal) }

func (p *process) running() bool {
	select {
	case <-p.ended:
		return false
	default:
		return true
	}
}

// wait returns the exit code.
func (p *process) wait() int {
	p.t.Helper()
	testkit.Eventually(p.t, "the process ends", func() bool { return !p.running() })
	return p.command.ProcessState.ExitCode()
}

func (p *process) kill() {
	p.signal(syscall.SIGKILL)
	p.wait()
}

// logged waits for a pattern in the log, and returns the match and its groups.
func (p *process) logged(pattern string) (match []string) {
	p.t.Helper()
	testkit.Eventually(p.t, "the log has "+pattern, func() bool {
		alive := p.running()
		match = regexp.MustCompile(pattern).FindStringSubmatch(p.stderr.String())
		if match == nil && !alive {
			p.t.Fatalf("the process ended without logging %s", pattern)
		}
		return match != nil
	})
	return match
}

// finish runs parptm to its end.
func finish(t testing.TB, code int, arguments ...string) *process {
	t.Helper()
	p := start(t, arguments...)
	testkit.Equal(t, "the exit code", p.wait(), code)
	return p
}

// shortLease keeps tests of recovery quick.
const shortLease = "--lease=2s"

func startWorker(t testing.TB, database string, arguments ...string) *process {
	p := start(t, append([]string{"worker", "--database-url", database, "--cpus=1"}, arguments...)...)
	p.logged("msg=ready")
	return p
}

func example(name string) string { return testkit.Path("examples/" + name) }
func sample(name string) string  { return testkit.Path("internal/intake/testdata/" + name) }

// generatedFile writes an instance that no run proves optimal.
func generatedFile(t testing.TB, arguments ...string) string {
	path := filepath.Join(t.TempDir(), "generated.json")
	finish(t, 0, append([]string{"generate", "--output", path}, arguments...)...)
	return path
}
