// Command vetel is a railway radio and messaging gateway. Run "vetel --help".
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"
)

type commands struct {
	Demo      demoCommand      `cmd:"" help:"Try everything in a browser, with sample accounts and simulated colleagues."`
	Serve     serveCommand     `cmd:"" help:"Run the gateway for real."`
	Gateways  gatewaysCommand  `cmd:"" help:"See and steer a group of gateways that share a Redis."`
	Staff     staffCommand     `cmd:"" help:"Manage who may sign in."`
	Timetable timetableCommand `cmd:"" help:"Bring a timetable in."`
	Drill     drillCommand     `cmd:"" help:"Play shifts written as text, and check each outcome."`
	Phrase    phraseCommand    `cmd:"" help:"Show how a typed message is understood."`
	Lines     linesCommand     `cmd:"" help:"List and check rulebooks."`
	Export    exportCommand    `cmd:"" help:"Write a line's record for a range of time as one ZIP, with its proofs."`
	Backup    backupCommand    `cmd:"" help:"Copy a data folder while it is served, and verify the copy."`
	Verify    verifyCommand    `cmd:"" help:"Check that an archive is whole and unchanged."`
}

// terminal is where a command reads and writes.
type terminal struct {
	in       io.Reader
	out, err io.Writer
}

// errReported ends the program with status 1 after the command has said why.
var errReported = errors.New("reported")

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// After the first signal a second one ends the program at once.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:], terminal{os.Stdin, os.Stdout, os.Stderr}))
}

// run returns the exit status: 0, 1 for a failure, or 2 for a wrong command line.
func run(ctx context.Context, args []string, t terminal) int {
	helped := false
	parser := kong.Must(new(commands),
		kong.Name("vetel"),
		kong.Description("Vétel carries permits, read-backs and voice between dispatchers and train crews, "+
			"refuses a permit that conflicts with another, and keeps a record that can be replayed and proved."),
		kong.Writers(t.out, t.err),
		kong.Exit(func(int) { helped = true }),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 110}),
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.Bind(t),
	)
	if len(args) == 0 {
		args = []string{"--help"}
	} else if args[0] == "help" {
		args = append(args[1:], "--help")
	}
	command, err := parser.Parse(args)
	switch {
	case helped:
		return 0
	case err != nil:
		fmt.Fprintf(t.err, "vetel: %v\nRun \"vetel --help\" for the commands, and \"vetel COMMAND --help\" for their options.\n", err)
		return 2
	}
	if err := command.Run(); err != nil {
		if !errors.Is(err, errReported) {
			fmt.Fprintf(t.err, "vetel: %v\n", err)
		}
		return 1
	}
	return 0
}
