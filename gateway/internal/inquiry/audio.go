package inquiry

import (
	"bytes"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/voice"
	"github.com/vetel-rail/vetel/voice/oggopus"
)

const (
	// peakStep is far too long for words to be made out from the peaks.
	peakStep       = 40 * time.Millisecond
	samplesPerPeak = int(48_000 * peakStep / time.Second)
)

// damaged is the fault of audio that does not match its seal, or cannot be decoded.
const damaged = "damaged"

// decoding lets one waveform be made at a time, so that live calls keep the other processors.
var decoding = make(chan struct{}, 1)

// Ogg returns a transmission as an Ogg Opus file, and where that lies in time.
func (a Archive) Ogg(ctx context.Context, line string, transmission uint64) ([]byte, oggopus.Layout, error) {
	stored, err := a.Audio(ctx, live.Chain(line), transmission)
	if err != nil {
		return nil, oggopus.Layout{}, err
	}
	packets := make([]voice.Packet, len(stored))
	for i, packet := range stored {
		packets[i] = voice.Packet(packet)
	}
	var file bytes.Buffer
	_, err = oggopus.Write(&file, packets)
	return file.Bytes(), oggopus.Survey(packets), err
}

// Waveform returns the outline of a transmission, or recorder.ErrNotFound.
func (a Archive) Waveform(ctx context.Context, line string, transmission uint64) (api.Waveform, error) {
	select {
	case decoding <- struct{}{}:
		defer func() { <-decoding }()
	case <-ctx.Done():
		return api.Waveform{}, ctx.Err()
	}
	waveform := api.Waveform{Transmission: transmission, StepMs: peakStep.Milliseconds(), Peaks: []int{}}
	file, layout, err := a.Ogg(ctx, line, transmission)
	if _, is := errors.AsType[recorder.Damage](err); is {
		waveform.Fault = damaged
	} else if errors.Is(err, recorder.ErrExpired) {
		waveform.Fault = api.Expired
	} else if err != nil {
		return waveform, err
	}
	if waveform.Fault != "" {
		return waveform, nil
	}
	samples, err := oggopus.Decode(bytes.NewReader(file))
	if err != nil {
		waveform.Fault = damaged
	}
	waveform.StartMs = layout.Start.Milliseconds()
	for step := range slices.Chunk(samples, samplesPerPeak) {
		loudest := min(max(slices.Max(step), -slices.Min(step)), 1)
		waveform.Peaks = append(waveform.Peaks, int(math.Round(float64(loudest)*100)))
	}
	return waveform, nil
}
