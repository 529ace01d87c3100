package main

import "github.com/vetel-rail/vetel/gateway"

type transcriptionFlags struct{}

func (f transcriptionFlags) apply(config *gateway.Config) error {
	config.Transcription = gateway.Transcription{}
	return nil
}
