package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway"
)

func TestTheSpeechServicesFlags(t *testing.T) {
	t.Parallel()
	const address = "http://127.0.0.1:18240"
	keyFile := filepath.Join(t.TempDir(), "key")
	must(0, os.WriteFile(keyFile, []byte("\ufeffminta-kulcs\r\n"), 0o600))
	var config gateway.Config
	must(0, transcriptionFlags{SpeechURL: address, SpeechModel: "m", SpeechKeyFile: keyFile, SpeechTimeout: time.Minute}.apply(&config))
	if want := (gateway.Transcription{URL: address, Model: "m", Key: "minta-kulcs", Timeout: time.Minute}); config.Transcription != want {
		t.Errorf("got %+v, want %+v", config.Transcription, want)
	}
	for want, flags := range map[string]transcriptionFlags{
		"give --speech-url":    {SpeechModel: "m"},
		"needs --speech-model": {SpeechURL: address},
		"more than 0":          {SpeechURL: address, SpeechModel: "m"},
		"cannot be read":       {SpeechURL: address, SpeechModel: "m", SpeechTimeout: time.Minute, SpeechKeyFile: keyFile + "-minta-kulcs"},
	} {
		if err := flags.apply(&config); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "minta-kulcs") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
