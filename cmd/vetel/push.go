package main

import "github.com/vetel-rail/vetel/gateway"

type pushFlags struct{}

func (f pushFlags) apply(config *gateway.Config) error {
	config.Push = gateway.Push{}
	return nil
}
