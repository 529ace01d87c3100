package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/vetel-rail/vetel/gateway/bundle"
	"github.com/vetel-rail/vetel/recorder"
)

type verifyCommand struct {
	Key         string   `placeholder:"KEY" help:"The gateway's public key, as text or a file, or its fingerprint, from a source that you trust (default: the enclosed key)."`
	Checkpoints []string `placeholder:"FILE|DIR" sep:"none" help:"Checkpoints that \"vetel serve --checkpoints-to\" copied off the machine. May be repeated."`
	Path        string   `arg:"" type:"path" help:"An exported ZIP or its unpacked folder; a data folder; or a folder of those, such as \"vetel drill --data\" leaves."`
}

func (verifyCommand) Help() string {
	return `Recomputes the hash of every entry and every recording, and checks them against the signed checkpoints. Of an export it checks every file, and that no entry of the range was left out. It changes nothing, and works while the gateway serves. If anything was altered, removed or reordered, it names the first bad item and the status is 1. Only copied checkpoints expose a rollback, or a rewrite by someone who holds the private key.

    vetel verify --key proof.pub --checkpoints /mnt/witness /var/lib/vetel
    vetel verify --key proof.pub evidence.zip`
}

func (c verifyCommand) Run(ctx context.Context, t terminal) error {
	trusted, err := c.trust()
	if err != nil {
		return err
	}
	with := recorder.Witnesses{Key: trusted.key, Copies: c.Checkpoints}
	if bundle.IsAt(c.Path) {
		return c.verifyBundle(ctx, t, with, trusted)
	}
	for _, dir := range c.archives() {
		report, err := recorder.VerifyAgainst(ctx, dir, with)
		if err == nil {
			err = trusted.check(report.Key)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", dir, err)
		}
		fmt.Fprintf(t.out, "%s is intact: %d entries, %d transmissions.\n", dir, report.Entries, report.Transmissions)
		describeChains(t.out, report)
		describeCopies(t.out, report.Copies)
		trusted.describe(t.out, report.Key)
	}
	return nil
}

func describeChains(out io.Writer, report recorder.Report) {
	for _, chain := range report.Chains {
		signed := "none signed"
		if chain.Signed > 0 {
			signed = fmt.Sprintf("%d signed at %s", chain.Signed, chain.SignedAt.Format(time.RFC3339))
		}
		fmt.Fprintf(out, "  %s: %d entries, %s, head %s\n", chain.Name, chain.Entries, signed, chain.Head)
	}
	if report.Unsigned > 0 {
		fmt.Fprintf(out, "  Warning: no checkpoint covers %d entries yet, so nothing vouches for them. "+
			"That is normal only for the last 10 s of a gateway that serves or has crashed.\n", report.Unsigned)
	} else {
		fmt.Fprintln(out, "  Signed checkpoints cover every entry.")
	}
	if report.Unsealed > 0 {
		fmt.Fprintf(out, "  %d transmissions are not sealed yet, so their audio is covered only up to the last checkpoint.\n", report.Unsealed)
	}
	if report.ExpiredBodies+report.ExpiredAudio > 0 {
		fmt.Fprintf(out, "  The bodies of %d entries and the audio of %d transmissions have expired, as signed entries say.\n",
			report.ExpiredBodies, report.ExpiredAudio)
	}
	if report.NoPrivateKey {
		fmt.Fprintf(out, "  Warning: the file %s is missing. No proof needs it, but no gateway can go on from this folder.\n", recorder.PrivateKeyFile)
	}
}

func describeCopies(out io.Writer, copies recorder.CopiesReport) {
	if copies.Checkpoints == 0 {
		return
	}
	fmt.Fprintf(out, "  It agrees with %d copied checkpoints, the newest from %s. No copy covers %d entries.\n",
		copies.Checkpoints, copies.Newest.Format(time.RFC3339), copies.Uncovered)
	if copies.Unreadable > 0 {
		fmt.Fprintf(out, "  Warning: %d lines of the copies hold no checkpoint.\n", copies.Unreadable)
	}
}

// archives returns the folder and those directly in it that have an archive, or the folder alone if none has.
func (c verifyCommand) archives() []string {
	var dirs []string
	children, _ := os.ReadDir(c.Path) // Verify says what is wrong with a path that cannot be listed
	for _, child := range children {
		if dir := filepath.Join(c.Path, child.Name()); child.IsDir() && recorder.Exists(dir) {
			dirs = append(dirs, dir)
		}
	}
	if dirs == nil || recorder.Exists(c.Path) {
		dirs = append([]string{c.Path}, dirs...)
	}
	return dirs
}
