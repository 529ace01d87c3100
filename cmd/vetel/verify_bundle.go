package main

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/bundle"
	"github.com/vetel-rail/vetel/recorder"
)

func (c verifyCommand) verifyBundle(ctx context.Context, t terminal, with recorder.Witnesses, trusted trust) error {
	out, progress := t.out, newProgress(t.err, "Verifying")
	var show func(float64)
	if progress.isTerminal {
		show = progress.show
	}
	report, err := bundle.VerifyWithProgress(ctx, c.Path, with, show)
	if progress.end(); err == nil {
		err = trusted.check(report.Key)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", c.Path, err)
	}
	fmt.Fprintf(out, "%s is intact: %d entries, %d transmissions, %d files.\n", c.Path, report.Entries, report.Transmissions, report.Files)
	describeBundle(out, report.Summary)
	fmt.Fprintf(out, "  It was made at %s for %q.\n", report.Made.In(report.Location()).Format(time.RFC3339), report.By)
	fmt.Fprintln(out, "  The tables, the audio and the pages' entries follow from the proved record. What is in unproved/ is only signed.")
	if report.Rounded > 0 {
		fmt.Fprintf(out, "  Warning: %d samples of mix.wav differ from this program's decoding, each too little to be heard.\n", report.Rounded)
	}
	if report.Foreign != nil {
		fmt.Fprintf(out, "  Warning: these are not this version's own, so they are only signed, and could show what the record does not say: %s.\n",
			strings.Join(report.Foreign, ", "))
	}
	if len(with.Copies) > 0 {
		describeBundleCopies(out, report.Copies)
	}
	trusted.describe(out, report.Key)
	return nil
}

func describeBundleCopies(out io.Writer, copies bundle.Copies) {
	fmt.Fprintf(out, "  It agrees with the %d copied checkpoints that it can be compared with.\n", copies.Compared)
	if copies.Uncovered > 0 {
		fmt.Fprintf(out, "  Warning: none of those covers its last %d entries.\n", copies.Uncovered)
	}
	if !copies.ReachEnd {
		fmt.Fprintln(out, "  Warning: none of those reaches past the range, so the key's holder could have changed or left out entries at its end.")
	}
	if copies.UncoveredExpiries > 0 {
		fmt.Fprintf(out, "  Warning: none of those covers %d enclosed expiry entries, so the key's holder could have made them up to hide what they name.\n",
			copies.UncoveredExpiries)
	}
	if copies.Unreadable > 0 {
		fmt.Fprintf(out, "  Warning: %d lines of the copies hold no checkpoint.\n", copies.Unreadable)
	}
}

func describeBundle(out io.Writer, s bundle.Summary) {
	local := func(t time.Time) string { return t.In(s.Location()).Format(time.RFC3339) }
	since := "its first entry"
	if !s.From.IsZero() {
		since = local(s.From)
	}
	fmt.Fprintf(out, "  No entry of the line %q is left out from %s until %s.\n", s.Line, since, local(s.Until))
	if s.Until.Before(s.To) {
		fmt.Fprintf(out, "  Warning: the signed journal ends there, so nothing is proved about the rest of the range, until %s.\n", local(s.To))
	}
	if s.ExpiredBodies+s.ExpiredAudio > 0 {
		fmt.Fprintf(out, "  The bodies of %d entries and the audio of %d transmissions have expired, as enclosed entries say.\n", s.ExpiredBodies, s.ExpiredAudio)
	}
	if len(s.Unsealed) > 0 {
		fmt.Fprintf(out, "  Warning: %d transmissions have no end in the bundle, so their audio may not be whole. The first is %d.\n", len(s.Unsealed), s.Unsealed[0])
	}
	if s.Mix == nil {
		fmt.Fprintln(out, "  It has no mix.wav: a WAV file cannot hold more than 72 hours. Export a shorter range for one.")
	} else {
		fmt.Fprintf(out, "  mix.wav begins at %s and lasts %v.\n", local(s.Mix.Start), time.Duration(s.Mix.Seconds)*time.Second)
	}
	if s.PagesEndAt != 0 {
		fmt.Fprintf(out, "  The report and the replay stop at entry %d, as a browser cannot hold more. The other files have the whole range.\n", s.PagesEndAt)
	}
}
