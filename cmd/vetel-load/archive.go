package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/cmd/vetel-load/internal/history"
)

const defaultEntries = 1_000_000

type archiveCommand struct {
	Vetel    string   `required:"" type:"existingfile" placeholder:"PATH" help:"The vetel program to start."`
	Dir      string   `required:"" type:"path" placeholder:"DIR" help:"Where the archive is made, or was by an earlier run. A million entries take 5 GB."`
	Size     int      `name:"entries" help:"Its size, with 100 hours of audio to a million entries (default: as it was made, or 1000000)."`
	Parts    []string `default:"start,search,replay,figures,verify,export-day" enum:"make,start,search,replay,figures,verify,export-day,export-line" help:"What to measure, of ${enum} (default ${default}). With make, nothing."`
	Requests int      `default:"300" help:"Searches, and moments to replay."`
	Seed     uint64   `default:"1" help:"Seed of those."`
	JSON     bool     `help:"Print the figures as JSON."`
}

func (c archiveCommand) Run(ctx context.Context, t terminal) error {
	if err := errors.Join(bounded("entries", cmp.Or(c.Size, defaultEntries), 1000, 100_000_000), bounded("requests", c.Requests, 1, 100_000)); err != nil {
		return err
	}
	return options{JSON: c.JSON}.measure(ctx, t, 12*time.Hour, func(ctx context.Context, shown *progress) (figures, error) {
		summary, err := c.archive(ctx, shown)
		if err != nil {
			return nil, err
		}
		return (&archiveRun{archiveCommand: c, Summary: summary, shown: shown}).measure(ctx)
	})
}

func (c archiveCommand) has(part string) bool { return slices.Contains(c.Parts, part) }

// archive makes the archive unless it is there.
func (c archiveCommand) archive(ctx context.Context, shown *progress) (history.Summary, error) {
	summary, err := history.Read(c.Dir)
	if err == nil && c.Size != 0 && c.Size != summary.Asked {
		err = fmt.Errorf("%s has an archive of %d entries, not %d; give another folder", c.Dir, summary.Asked, c.Size)
	}
	if !errors.Is(err, fs.ErrNotExist) {
		return summary, err
	}
	c.Size = cmp.Or(c.Size, defaultEntries)
	told := -1
	return history.Make(ctx, c.Dir, c.Size, func(stored int) {
		if tenths := 10 * stored / c.Size; tenths > told {
			told = tenths
			shown.say("making the archive: %d of %d entries", stored, c.Size)
		}
	})
}
