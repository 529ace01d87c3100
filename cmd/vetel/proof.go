package main

import (
	"fmt"
	"time"

	"github.com/vetel-rail/vetel/gateway"
)

type proofFlags struct {
	CheckpointsTo   []string `placeholder:"DIR|URL" env:"VETEL_CHECKPOINTS_TO" help:"Copy each signed checkpoint off this machine: append it to a file in a mounted folder, or POST it. May be repeated."`
	NewProofKey     bool     `env:"VETEL_NEW_PROOF_KEY" help:"If the key that signs the archive is lost and has no backup, make a new one and sign the archive as it stands."`
	KeepAudio       string   `placeholder:"TIME" env:"VETEL_KEEP_AUDIO" help:"Delete audio after this long, such as 90d, unless a case holds it (default: never)."`
	KeepJournal     string   `placeholder:"TIME" env:"VETEL_KEEP_JOURNAL" help:"Delete what entries say after this long, such as 5y, unless a case holds them (default: never)."`
	TrustClockUntil string   `placeholder:"DATE" env:"VETEL_TRUST_CLOCK_UNTIL" help:"Count the time that the gateway was off, up to this day, towards those limits. Otherwise it may be a clock that jumped."`
}

func (f proofFlags) apply(config *gateway.Config) (err error) {
	p := gateway.Proof{CheckpointsTo: f.CheckpointsTo, NewKey: f.NewProofKey}
	if p.KeepAudio, err = gateway.ParseKeep(f.KeepAudio); err != nil {
		return fmt.Errorf("--keep-audio: %w", err)
	}
	if p.KeepJournal, err = gateway.ParseKeep(f.KeepJournal); err != nil {
		return fmt.Errorf("--keep-journal: %w", err)
	}
	if f.TrustClockUntil != "" {
		day, err := time.ParseInLocation(time.DateOnly, f.TrustClockUntil, time.Local)
		if err != nil {
			return fmt.Errorf("--trust-clock-until: %q is not a date such as 2026-03-02", f.TrustClockUntil)
		}
		p.TrustClockUntil = day.AddDate(0, 0, 1)
	}
	config.Proof = p
	return nil
}
