// Command vetel-load measures a vetel process that it starts on loopback, with real WebRTC and WebSocket
// clients. Run "vetel-load --help". docs/figures.md gives the method.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/netip"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/alecthomas/kong"
)

type commands struct {
	Voice    voiceCommand    `cmd:"" help:"Measure CPU, memory and delay against a bare UDP forwarder, in under 45 s."`
	Soak     soakCommand     `cmd:"" help:"Keep many radios connected and talking, and watch memory and the archive."`
	Messages messagesCommand `cmd:"" help:"Measure the delay of durable messages among many handhelds on many lines."`
	Archive  archiveCommand  `cmd:"" help:"Build a large archive, and measure start-up and search on it."`
	Forward  forwardCommand  `cmd:"" hidden:"" help:"Be the bare forwarder."`
}

// terminal is where a command writes.
type terminal struct {
	out, err io.Writer
}

// options are those of every measurement.
type options struct {
	Vetel     string   `required:"" type:"existingfile" placeholder:"PATH" help:"The vetel program to start."`
	Host      loopback `default:"127.0.0.1" placeholder:"IP" help:"Loopback address to run it on (default ${default}). Any other is refused."`
	Listeners int      `default:"5" help:"Listeners on each call."`
	JSON      bool     `help:"Print the figures as JSON."`
}

// loopback is an address of this machine alone.
type loopback struct{ ip netip.Addr }

func (l *loopback) UnmarshalText(text []byte) (err error) {
	if l.ip, err = netip.ParseAddr(string(text)); err != nil || !l.ip.IsLoopback() {
		return fmt.Errorf("load goes to loopback only, such as 127.0.0.1, and %q is not that", text)
	}
	return nil
}

func (l loopback) anyPort() netip.AddrPort { return netip.AddrPortFrom(l.ip, 0) }

// bounded refuses an option that is out of its range.
func bounded[T int | time.Duration](flag string, value, least, most T) error {
	if value < least || value > most {
		return fmt.Errorf("--%s must be from %v to %v, not %v", flag, least, most, value)
	}
	return nil
}

// measure runs work within a time limit, with a progress display, and prints its figures.
func (o options) measure(ctx context.Context, t terminal, limit time.Duration, work func(context.Context, *progress) (figures, error)) error {
	ctx, cancel := context.WithTimeoutCause(ctx, limit, fmt.Errorf("not finished within %v", limit))
	defer cancel()
	shown := showProgress(t.err)
	result, err := work(ctx, shown)
	if shown.stop(); err != nil {
		return errors.Join(err, context.Cause(ctx))
	}
	return result.print(t.out, o.JSON)
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:], terminal{os.Stdout, os.Stderr}))
}

// run returns the exit status: 0, 1 for a failure, or 2 for a wrong command line. A missed target is no failure.
func run(ctx context.Context, args []string, t terminal) int {
	helped := false
	parser := kong.Must(new(commands),
		kong.Name("vetel-load"),
		kong.Description("Starts vetel on loopback with a temporary data folder, and measures it with real WebRTC and WebSocket clients. Linux only."),
		kong.Writers(t.out, t.err),
		kong.Exit(func(int) { helped = true }),
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.Bind(t),
	)
	if len(args) == 0 {
		args = []string{"--help"}
	}
	command, err := parser.Parse(args)
	switch {
	case helped:
		return 0
	case err != nil:
		fmt.Fprintf(t.err, "vetel-load: %v\nRun \"vetel-load --help\" for the commands.\n", err)
		return 2
	}
	if err := command.Run(); err != nil {
		fmt.Fprintf(t.err, "vetel-load: %v\n", err)
		return 1
	}
	return 0
}
