package oggopus

import (
	"fmt"
	"io"

	"github.com/thesyncim/gopus"

	"github.com/vetel-rail/vetel/voice/internal/opus"
)

// Play shows hear the audio of a file that Write has made, piece by piece, as mono samples at one of Opus's rates.
// A piece is valid only during the call. A packet that cannot be decoded is silence of its length.
func Play(r io.Reader, rate int, hear func([]float32)) error {
	f, err := parse(r)
	if err != nil {
		return fmt.Errorf("read Ogg Opus: %w", err)
	}
	config := gopus.DefaultDecoderConfig(rate, 1)
	config.MaxPacketBytes = maxPacketBytes
	decoder, err := gopus.NewDecoder(config)
	if err != nil {
		return fmt.Errorf("start the Opus decoder: %w", err)
	}
	buffer, skip := make([]float32, opus.MaxSamples), f.preSkip*rate/opus.Rate
	for _, packet := range f.packets {
		samples := buffer[:opus.Samples(packet)*rate/opus.Rate]
		if n, err := decoder.Decode(packet, samples); err != nil || n != len(samples) {
			clear(samples)
		}
		skipped := min(skip, len(samples))
		skip -= skipped
		hear(samples[skipped:])
	}
	return nil
}
