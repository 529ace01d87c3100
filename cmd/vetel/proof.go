package main

import "github.com/vetel-rail/vetel/gateway"

type proofFlags struct{}

func (f proofFlags) apply(config *gateway.Config) error {
	config.Proof = gateway.Proof{}
	return nil
}
