// Command parptm orders jobs with sequence-dependent setups so that total
// weighted tardiness is least, on the command line or as a service.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/alecthomas/kong"

	"github.com/parptm/parptm/internal/fault"
)

type commands struct {
	Serve    serveCommand    `cmd:"" help:"Run the API, the web page and workers."`
	Worker   workerCommand   `cmd:"" help:"Run workers only."`
	Solve    solveCommand    `cmd:"" help:"Solve an instance here, with no server."`
	Submit   submitCommand   `cmd:"" help:"Solve an instance on a server, and gate on the result."`
	Check    checkCommand    `cmd:"" help:"Show what is understood of some files, and solve nothing."`
	Compare  compareCommand  `cmd:"" help:"Show what differs between two schedules."`
	Template templateCommand `cmd:"" help:"Write a filled-in workbook to start from."`
	Bench    benchCommand    `cmd:"" help:"Run a folder of instances over seeds and option sets."`
	Generate generateCommand `cmd:"" help:"Write a random instance."`
	Keys     keysCommand     `cmd:"" help:"Make, list and revoke the teams' keys on a server."`
	Migrate  migrateCommand  `cmd:"" help:"Bring a database's schema up to date."`
	Version  versionCommand  `cmd:"" help:"Print the version."`
}

const (
	exitFailure     = 1
	exitBadInput    = 2
	exitGate        = 3
	exitRunFailed   = 4
	exitInterrupted = 130
)

// exitError is an error with an exit code of its own.
type exitError struct {
	error
	code int
}

var errInterrupted = exitError{errors.New("interrupted"), exitInterrupted}

func main() { os.Exit(run()) }

func run() int {
	if os.Getenv("GOGC") == "" {
		// A large matrix has no pointers, so it is cheap to collect around, and dear to double.
		debug.SetGCPercent(50)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second signal ends the process at once.
	context.AfterFunc(ctx, stop)
	parser := kong.Must(
		&commands{},
		kong.Name("parptm"),
		kong.DefaultEnvars("PARPTM"),
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.Description(
			"Puts jobs in sequence on a plant's machines, or stops on routes, so that total weighted tardiness is least.",
		),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.WithHyphenPrefixedParameters(true),
	)
	command, err := parser.Parse(os.Args[1:])
	if err != nil {
		return explain(invalid("%v (see --help)", err))
	}
	if err := command.Run(); err != nil {
		return explain(err)
	}
	return 0
}

// explain prints an error and returns its exit code.
func explain(err error) int {
	if errors.Is(err, context.Canceled) {
		err = errInterrupted
	}
	messages, code := []string{err.Error()}, exitFailure
	if own, ok := errors.AsType[exitError](err); ok {
		code = own.code
	} else if faults, ok := errors.AsType[*fault.Error](err); ok {
		messages, code = faults.Messages, exitBadInput
	}
	for _, message := range messages {
		fmt.Fprintln(os.Stderr, "parptm:", message)
	}
	return code
}

func invalid(format string, args ...any) error { return fault.New(fault.Invalid, format, args...) }

type versionCommand struct{}

func (versionCommand) Run() error {
	version := "(unknown)"
	if build, ok := debug.ReadBuildInfo(); ok {
		version = build.Main.Version
	}
	_, err := fmt.Printf("parptm %s %s %s/%s\n", version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return err
}
