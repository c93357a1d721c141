// Command runbench solves optimal transport problems and benchmarks their solvers.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"
)

type commands struct {
	Solve solveCommand `cmd:"" help:"Solve one problem, and check the answer."`
	List  listCommand  `cmd:"" help:"List families, costs, solvers, rules and suites, with their parameters."`
}

// A console is where a command prints: results to out, progress and notes to err.
type console struct{ out, err io.Writer }

// badInput marks an error of input or usage, which has exit status 2. Others have 1.
type badInput struct{ error }

func main() {
	// The first signal ends the context, and the second the process.
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:], &console{os.Stdout, os.Stderr}))
}

func run(ctx context.Context, args []string, c *console) int {
	parser := kong.Must(&commands{}, kong.Name("runbench"), kong.Writers(c.out, c.err), kong.BindTo(ctx, (*context.Context)(nil)), kong.Bind(c))
	parsed, err := parser.Parse(args)
	if err != nil {
		err = badInput{err}
	} else if err = parsed.Run(); err == nil {
		return 0
	}
	fmt.Fprintln(c.err, "runbench:", err)
	if _, bad := errors.AsType[badInput](err); bad {
		return 2
	}
	return 1
}

// peakRSS returns this process's high-water mark in bytes, or 0 if it is unknown.
func peakRSS() int64 {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes int64
	_, _ = fmt.Sscan(rest, &kibibytes) // not every system has /proc
	return kibibytes << 10
}
