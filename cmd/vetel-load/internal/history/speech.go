package history

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/thesyncim/gopus"

	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/voice"
	"github.com/vetel-rail/vetel/voice/oggopus"
)

// A browser sends speech like this. The demo's own is packed three times as tightly.
const (
	bitrate       = 32_000
	packetLength  = 20 * time.Millisecond
	packetSamples = 960
	largestPacket = 1275
)

// speech is the Opus packets of one sentence.
type speech [][]byte

// encodeSpeech encodes the morning's first transmission anew.
func encodeSpeech(ctx context.Context, archive *recorder.Archive, entries []recorder.Entry) (s speech, err error) {
	first := slices.IndexFunc(entries, func(e recorder.Entry) bool { return e.Kind == recorder.KindTransmission })
	if first < 0 {
		return nil, errors.New("nobody spoke in it")
	}
	samples, err := decode(ctx, archive, entries[first])
	if err != nil {
		return nil, err
	}
	encoder, err := gopus.NewEncoder(gopus.EncoderConfig{SampleRate: 48_000, Channels: 1, Application: gopus.ApplicationVoIP})
	if err == nil {
		err = encoder.SetBitrate(bitrate)
	}
	for ; len(samples) >= packetSamples && err == nil; samples = samples[packetSamples:] {
		packet, size := make([]byte, largestPacket), 0
		size, err = encoder.Encode(samples[:packetSamples], packet)
		s = append(s, packet[:size])
	}
	return s, err
}

func decode(ctx context.Context, archive *recorder.Archive, transmission recorder.Entry) ([]float32, error) {
	stored, err := archive.Audio(ctx, transmission.Chain, transmission.Number)
	if err != nil {
		return nil, err
	}
	packets := make([]voice.Packet, len(stored))
	for i, packet := range stored {
		packets[i] = voice.Packet(packet)
	}
	var file bytes.Buffer
	if _, err := oggopus.Write(&file, packets); err != nil {
		return nil, err
	}
	return oggopus.Decode(&file)
}

// lasting says the sentence, over again if need be, for at least that long.
func (s speech) lasting(length time.Duration) (packets []recorder.Packet) {
	for i := 0; time.Duration(i)*packetLength < length; i++ {
		packets = append(packets, recorder.Packet{
			Offset: time.Duration(i) * packetLength, Sequence: uint16(i), Timestamp: uint32(i * packetSamples), Payload: s[i%len(s)],
		})
	}
	return packets
}
