package main

import "github.com/vetel-rail/vetel/gateway"

type accessFlags struct{}

func (f accessFlags) apply(config *gateway.Config) error {
	config.Access = gateway.Access{}
	return nil
}
