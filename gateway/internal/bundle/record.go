package bundle

import (
	"bufio"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"golang.org/x/mod/sumdb/tlog"

	"github.com/vetel-rail/vetel/recorder"
)

// These bound what a reader holds at once. The recorder and the radio stay far below them.
const (
	longestHeader = 4 << 10
	longestBody   = 17 << 20
	longestPath   = 64 * tlog.HashSize
	longestAudio  = 16 << 20
)

// entry is an entry as a bundle encloses it.
type entry struct {
	recorder.Entry
	raw recorder.RawEntry
	// path is its audit path, if it begins the run or lies outside it.
	path tlog.RecordProof
	// chunks are a transmission's audio, in a walk that asks for it.
	chunks [][]byte
}

// withheld is true for an entry beside the range of which the proof needs only the header.
func (e entry) withheld() bool { return e.raw.Body == nil && e.raw.BodyExpiredBy == 0 }

func (e entry) is(kind string) bool { return e.Kind == kind && e.raw.Body != nil }

func (e entry) hasAudio() bool { return e.is(recorder.KindTransmission) && e.raw.AudioExpiredBy == 0 }

// seal is ok for the end of a transmission, unless its body is absent.
func (e entry) seal() (seal recorder.Seal, ok bool) {
	ok = e.is(recorder.KindTransmissionEnd) && json.Unmarshal(e.Data, &seal) == nil
	return seal, ok
}

// walk shows visit every enclosed entry in order, and stops at its first error.
type walk func(ctx context.Context, withAudio bool, visit func(entry) error) error

func appendField(out, field []byte) []byte {
	return append(binary.BigEndian.AppendUint32(out, uint32(len(field))), field...)
}

func appendEntry(out []byte, e entry) []byte {
	out = appendField(appendField(out, e.raw.Header), e.raw.Body)
	out = binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint64(out, e.raw.BodyExpiredBy), e.raw.AudioExpiredBy)
	var path []byte
	for _, hash := range e.path {
		path = append(path, hash[:]...)
	}
	return appendField(out, path)
}

func appendAudio(out []byte, e entry) []byte {
	out = binary.BigEndian.AppendUint64(out, e.Number)
	for _, chunk := range e.chunks {
		out = appendField(out, chunk)
	}
	return appendField(out, nil)
}

// frames reads what appendEntry or appendAudio has written. After a failure it gives zeros, and keeps the cause.
type frames struct {
	in  *bufio.Reader
	err error
}

func newFrames(r io.Reader) *frames { return &frames{in: bufio.NewReaderSize(r, bufferSize)} }

func (f *frames) more() bool {
	_, err := f.in.Peek(1)
	return !errors.Is(err, io.EOF)
}

func (f *frames) take(size int) []byte {
	taken := make([]byte, size)
	if f.err == nil {
		_, f.err = io.ReadFull(f.in, taken)
	}
	return taken
}

func (f *frames) number() uint64 { return binary.BigEndian.Uint64(f.take(8)) }

// field gives nil for an empty one.
func (f *frames) field(longest int) []byte {
	size := int64(binary.BigEndian.Uint32(f.take(4)))
	if f.err == nil && size > int64(longest) {
		f.err = fmt.Errorf("a field claims %d bytes, which is too long", size)
	}
	if f.err != nil || size == 0 {
		return nil
	}
	return f.take(int(size))
}

func (f *frames) entry(after uint64) (e entry, err error) {
	e.raw = recorder.RawEntry{Header: f.field(longestHeader), Body: f.field(longestBody), BodyExpiredBy: f.number(), AudioExpiredBy: f.number()}
	path := f.field(longestPath)
	if f.err == nil && len(path)%tlog.HashSize != 0 {
		f.err = errors.New("its audit path is not made of hashes")
	}
	if f.err != nil {
		return e, damage(rawEntriesFile, "what follows entry %d cannot be read: %v", after, f.err)
	}
	for hash := range slices.Chunk(path, tlog.HashSize) {
		e.path = append(e.path, tlog.Hash(hash))
	}
	if e.Entry, err = e.raw.Decode(); err != nil {
		return e, damage(rawEntriesFile, "%v", err)
	}
	return e, nil
}

func (f *frames) audio(transmission uint64) (chunks [][]byte, err error) {
	if number := f.number(); f.err != nil || number != transmission {
		return nil, damage(rawAudioFile, "the audio of transmission %d is missing", transmission)
	}
	for room := longestAudio; ; {
		chunk := f.field(max(room, 0))
		if f.err != nil {
			return nil, damage(rawAudioFile, "the audio of transmission %d cannot be read: %v", transmission, f.err)
		}
		if chunk == nil {
			return chunks, nil
		}
		chunks, room = append(chunks, chunk), room-chunkCost(chunk)
	}
}

// chunkCost is about what a chunk takes in memory.
func chunkCost(chunk []byte) int { return len(chunk) + 64 }

// walkFiles walks the record of a bundle. It checks each body against its header, and nothing else.
func walkFiles(from members) walk {
	return func(ctx context.Context, withAudio bool, visit func(entry) error) error {
		return from.read(rawEntriesFile, func(entries io.Reader) error {
			return from.read(rawAudioFile, func(audio io.Reader) error {
				return walkFrames(ctx, newFrames(entries), newFrames(audio), withAudio, visit)
			})
		})
	}
}

func walkFrames(ctx context.Context, entries, audio *frames, withAudio bool, visit func(entry) error) error {
	for last := uint64(0); entries.more(); {
		e, err := entries.entry(last)
		if err == nil && withAudio && e.hasAudio() {
			e.chunks, err = audio.audio(e.Number)
		}
		if err == nil {
			err = ctx.Err()
		}
		if err == nil {
			err = visit(e)
		}
		if err != nil {
			return err
		}
		last = e.Number
	}
	if withAudio && audio.more() {
		return damage(rawAudioFile, "it goes on after the last transmission")
	}
	return nil
}
