package main

import (
	"fmt"
	"time"

	"github.com/vetel-rail/vetel/gateway"
)

type proofFlags struct {
	CheckpointsTo   []string `placeholder:"DIR|URL" env:"VETEL_CHECKPOINTS_TO" help:"Copy each signed checkpoint off this machine: append it to a file in a mounted folder, or POST it. May be repeated."`
	NewProofKey     bool     `env:"VETEL_NEW_PROOF_KEY" help:"If the key that signs the archive is lost and has no backup, make a new one and sign the archive as it stands."`
	KeepAudio       keepFor  `placeholder:"TIME" env:"VETEL_KEEP_AUDIO" help:"Delete audio after this long, such as 90d, unless a case holds it (default: never)."`
	KeepJournal     keepFor  `placeholder:"TIME" env:"VETEL_KEEP_JOURNAL" help:"Delete what entries say after this long, such as 5y, unless a case holds them (default: never)."`
	TrustClockUntil dayEnd   `placeholder:"DATE" env:"VETEL_TRUST_CLOCK_UNTIL" help:"Count the time that the gateway was off, up to this day, towards those limits. Otherwise it may be a clock that jumped."`
}

func (f proofFlags) apply(config *gateway.Config) error {
	config.Proof = gateway.Proof{
		CheckpointsTo: f.CheckpointsTo, NewKey: f.NewProofKey,
		KeepAudio: f.KeepAudio.limit, KeepJournal: f.KeepJournal.limit, TrustClockUntil: f.TrustClockUntil.end,
	}
	return nil
}

// keepFor is a limit of retention, such as 90d.
type keepFor struct{ limit time.Duration }

func (k *keepFor) UnmarshalText(text []byte) (err error) {
	k.limit, err = gateway.ParseKeep(string(text))
	return err
}

// dayEnd is the end of a day that is given by its date.
type dayEnd struct{ end time.Time }

func (d *dayEnd) UnmarshalText(text []byte) error {
	if len(text) == 0 {
		return nil
	}
	day, err := time.ParseInLocation(time.DateOnly, string(text), time.Local)
	if err != nil {
		return fmt.Errorf("%q is not a date such as 2026-03-02", text)
	}
	d.end = day.AddDate(0, 0, 1)
	return nil
}
