package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/recorder"
)

type backupCommand struct {
	Data string `required:"" type:"path" placeholder:"DIR" env:"VETEL_DATA" help:"The data folder. Its gateway may be serving."`
	Out  string `required:"" type:"path" placeholder:"DIR" help:"A new folder for the copy."`
}

func (backupCommand) Help() string {
	return `Copies the archive, the roster and every key, and verifies the copy. The folder appears only once that has passed. It holds the gateway's secrets, so guard it as you do the original. To restore, copy it to an empty place and serve that.

    vetel backup --data /var/lib/vetel --out /mnt/backup/vetel-2026-03-02`
}

func (c backupCommand) Run(ctx context.Context, t terminal) error {
	report, err := gateway.Backup(ctx, c.Data, c.Out)
	if err != nil {
		return fmt.Errorf("no verified backup was made: %w", err)
	}
	fmt.Fprintf(t.out, "%s is a verified backup: %d entries, %d transmissions, %d people, %.1f MiB.\n",
		c.Out, report.Archive.Entries, report.Archive.Transmissions, report.People, float64(report.Bytes)/(1<<20))
	fmt.Fprintf(t.out, "  Files: %s\n  The proof key's fingerprint is %s.\n", strings.Join(report.Files, ", "), report.Archive.Key.Fingerprint())
	if report.People == 0 {
		fmt.Fprintln(t.err, "Warning: the backup has no people. If the gateway had some, its staff.db is lost: keep the earlier backups.")
	}
	if report.Archive.NoPrivateKey {
		fmt.Fprintf(t.err, "Warning: the data folder has no %s, so neither has the backup. Find it before the gateway next starts.\n", recorder.PrivateKeyFile)
	}
	return nil
}
