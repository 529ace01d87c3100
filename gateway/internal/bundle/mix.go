package bundle

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"time"

	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/voice"
	"github.com/vetel-rail/vetel/voice/oggopus"
)

const (
	wideRate, longestWide = 16_000, 12 * time.Hour
	narrowRate            = 8000
	// longestMix is about what a WAV file's 4 GB hold at the narrow rate.
	longestMix = 72 * time.Hour

	wavHeaderSize = 44
	// longestRecording is far beyond any turn, and bounds the mixer's memory.
	longestRecording = 30 * time.Minute
)

// Mix says where the WAV file lies on the journal's clock.
type Mix struct {
	Start   time.Time `json:"start"`
	Seconds int64     `json:"seconds"`
	Rate    int       `json:"rate"`
}

func planMix(from, to time.Time) *Mix {
	start := from.Truncate(time.Second).UTC()
	length := max(to.Sub(start), time.Second)
	if length > longestMix {
		return nil
	}
	mix := &Mix{Start: start, Seconds: int64(math.Ceil(length.Seconds())), Rate: wideRate}
	if length > longestWide+time.Minute {
		mix.Rate = narrowRate
	}
	return mix
}

func (m Mix) samples() int64 { return m.Seconds * int64(m.Rate) }

func (m Mix) sampleAt(t time.Time) int64 {
	return int64(t.Sub(m.Start) / (time.Second / time.Duration(m.Rate)))
}

func (m Mix) header() []byte {
	const pcm, mono, sampleBytes = 1, 1, 2
	size := uint32(m.samples() * sampleBytes)
	out := append(le.AppendUint32([]byte("RIFF"), size+wavHeaderSize-8), "WAVEfmt "...)
	out = le.AppendUint16(le.AppendUint16(le.AppendUint32(out, 16), pcm), mono)
	out = le.AppendUint32(le.AppendUint32(out, uint32(m.Rate)), uint32(m.Rate*sampleBytes))
	out = le.AppendUint16(le.AppendUint16(out, sampleBytes), 8*sampleBytes)
	return le.AppendUint32(append(out, "data"...), size)
}

// ogg returns a transmission as an Ogg Opus file, and the journal time of its first sample.
func (e entry) ogg() (file []byte, start time.Time, err error) {
	tooLong := fmt.Errorf("transmission %d lasts longer than %v, which no radio allows", e.Number, longestRecording)
	var packets []voice.Packet
	for _, chunk := range e.chunks {
		stored, err := recorder.DecodeChunk(chunk)
		if err != nil {
			return nil, start, fmt.Errorf("the audio of transmission %d cannot be read: %w", e.Number, err)
		}
		for _, packet := range stored {
			if packet.Offset > longestRecording {
				return nil, start, tooLong
			}
			packets = append(packets, voice.Packet(packet))
		}
	}
	var out bytes.Buffer
	length, err := oggopus.Write(&out, packets)
	if length > longestRecording {
		return nil, start, tooLong
	}
	return out.Bytes(), e.Time.Add(oggopus.Survey(packets).Start), err
}

// mixer adds transmissions up in order. It holds only the samples that a later one may still fall on.
type mixer struct {
	Mix
	out     io.Writer
	written int64
	held    []float32 // from written on
	block   []byte
}

func writeMix(ctx context.Context, record walk, s Summary, out io.Writer) error {
	m := mixer{Mix: *s.Mix, out: out, block: make([]byte, bufferSize)}
	if _, err := out.Write(m.header()); err != nil {
		return err
	}
	err := record(ctx, true, func(e entry) error {
		if !e.hasAudio() {
			return nil
		}
		if err := m.writeUntil(ctx, m.sampleAt(e.Time.Add(-soundMargin))); err != nil {
			return err
		}
		return m.add(e)
	})
	if err != nil {
		return err
	}
	return m.writeUntil(ctx, m.samples())
}

func (m *mixer) add(e entry) error {
	file, start, err := e.ogg()
	if err != nil {
		return err
	}
	at := m.sampleAt(start)
	return oggopus.Play(bytes.NewReader(file), m.Rate, func(samples []float32) {
		from, to := max(at, m.written), min(at+int64(len(samples)), m.samples())
		if lack := to - m.written - int64(len(m.held)); lack > 0 {
			m.held = append(m.held, make([]float32, lack)...)
		}
		for i := from; i < to; i++ {
			m.held[i-m.written] += samples[i-at]
		}
		at += int64(len(samples))
	})
}

func (m *mixer) writeUntil(ctx context.Context, sample int64) error {
	for end := min(sample, m.samples()); m.written < end && ctx.Err() == nil; {
		count := int(min(end-m.written, int64(len(m.block)/2)))
		block, heard := m.block[:2*count], min(count, len(m.held))
		clear(block)
		for i, level := range m.held[:heard] {
			le.PutUint16(block[2*i:], uint16(int16(math.Round(float64(max(-1, min(1, level)))*math.MaxInt16))))
		}
		if _, err := m.out.Write(block); err != nil {
			return err
		}
		m.held, m.written = m.held[heard:], m.written+int64(count)
	}
	return ctx.Err()
}
