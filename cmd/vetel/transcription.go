package main

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway"
)

type transcriptionFlags struct {
	SpeechURL      string        `group:"Speech service" name:"speech-url" placeholder:"URL" env:"VETEL_SPEECH_URL" help:"A service with the /v1/audio/transcriptions interface, to which investigators may send recordings (default: none)."`
	SpeechModel    string        `group:"Speech service" placeholder:"NAME" env:"VETEL_SPEECH_MODEL" help:"The model to ask for. It is needed with --speech-url."`
	SpeechLanguage string        `group:"Speech service" placeholder:"CODE" env:"VETEL_SPEECH_LANGUAGE" help:"Language of the speech, such as hu (default: that of the line)."`
	SpeechKeyFile  string        `group:"Speech service" type:"path" placeholder:"FILE" env:"VETEL_SPEECH_KEY_FILE" help:"File with the service's key, if it needs one."`
	SpeechTimeout  time.Duration `group:"Speech service" default:"60s" placeholder:"TIME" env:"VETEL_SPEECH_TIMEOUT" help:"How long the service has for one transmission (default ${default})."`
}

func (f transcriptionFlags) apply(config *gateway.Config) error {
	config.Transcription = gateway.Transcription{URL: f.SpeechURL, Model: f.SpeechModel, Language: f.SpeechLanguage, Timeout: f.SpeechTimeout}
	switch {
	case f.SpeechURL == "" && f.SpeechModel+f.SpeechLanguage+f.SpeechKeyFile != "":
		return errors.New("the speech service has no address: give --speech-url, or leave its other options out")
	case f.SpeechURL != "" && f.SpeechModel == "":
		return errors.New("--speech-url needs --speech-model")
	case f.SpeechURL != "" && f.SpeechTimeout <= 0:
		return errors.New("--speech-timeout must be more than 0")
	case f.SpeechKeyFile == "":
		return nil
	}
	key, err := os.ReadFile(f.SpeechKeyFile)
	if err != nil {
		// The path is left out, in case the key itself was given for it.
		return fmt.Errorf("the file with the speech service's key cannot be read: %w", errors.Unwrap(err))
	}
	if config.Transcription.Key = strings.TrimSpace(strings.TrimPrefix(string(key), "\ufeff")); config.Transcription.Key == "" {
		return errors.New("the file with the speech service's key is empty")
	}
	return nil
}
