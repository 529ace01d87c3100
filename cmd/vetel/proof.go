package main

import "github.com/vetel-rail/vetel/gateway"

type proofFlags struct {
	CheckpointsTo []string `placeholder:"DIR|URL" env:"VETEL_CHECKPOINTS_TO" help:"Copy each signed checkpoint off this machine: append it to a file in a mounted folder, or POST it. May be repeated."`
	NewProofKey   bool     `help:"If the key that signs the archive is lost and has no backup, make a new one and sign the archive as it stands."`
}

func (f proofFlags) apply(config *gateway.Config) error {
	config.Proof = gateway.Proof{CheckpointsTo: f.CheckpointsTo, NewKey: f.NewProofKey}
	return nil
}
