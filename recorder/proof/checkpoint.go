package proof

import (
	"errors"
	"fmt"
	"math"
	"net/url"
	"strconv"
	"strings"
	"time"

	"golang.org/x/mod/sumdb/tlog"
)

const originPrefix = "vetel/"

var errNoCheckpoint = errors.New("it is not a checkpoint")

// Checkpoint is a gateway's signed word on what a chain held at one moment.
type Checkpoint struct {
	Chain string
	Size  uint64    // it covers the entries from 1 to Size
	Root  tlog.Hash // of the Merkle tree whose records are the hashes of their headers
	Time  time.Time // of signing, by the gateway's clock
	// Pending counts the entries that were on their way then, and are not covered.
	Pending uint64
	Audio   []OpenAudio
	// Note is all of the above with the signature.
	Note string
}

// OpenAudio covers the beginning of a transmission that had no seal yet.
type OpenAudio struct {
	Transmission uint64
	Chunks       int
	Hash         tlog.Hash // SHA-256 of that many chunks, joined
}

// Text is what gets signed.
func (c Checkpoint) Text() string {
	var text strings.Builder
	origin := originPrefix + strings.ReplaceAll(url.PathEscape(c.Chain), "%2F", "/")
	fmt.Fprintf(&text, "%s\n%d\n%s\ntime %s\npending %d\n", origin, c.Size, c.Root, c.Time.UTC().Format(time.RFC3339Nano), c.Pending)
	for _, open := range c.Audio {
		fmt.Fprintf(&text, "audio %d %d %s\n", open.Transmission, open.Chunks, open.Hash)
	}
	return text.String()
}

// OpenCheckpoint reads a checkpoint, and checks that key has signed it.
func OpenCheckpoint(signed string, key Key) (Checkpoint, error) {
	text, err := key.Open(signed)
	if err != nil {
		return Checkpoint{}, err
	}
	return parseCheckpoint(text, signed)
}

// PeekCheckpoint reads a checkpoint without checking its signature.
func PeekCheckpoint(signed string) (Checkpoint, error) {
	end := strings.LastIndex(signed, "\n\n")
	return parseCheckpoint(signed[:end+1], signed)
}

func parseCheckpoint(text, signed string) (Checkpoint, error) {
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	if len(lines) < 5 {
		return Checkpoint{}, errNoCheckpoint
	}
	// Whatever fails to parse is left zero, and so fails the comparison at the end.
	c := Checkpoint{Note: signed}
	c.Chain, _ = url.PathUnescape(strings.TrimPrefix(lines[0], originPrefix))
	c.Size, _ = strconv.ParseUint(lines[1], 10, 64)
	c.Root, _ = tlog.ParseHash(lines[2])
	c.Time, _ = time.Parse(time.RFC3339Nano, strings.TrimPrefix(lines[3], "time "))
	c.Pending, _ = strconv.ParseUint(strings.TrimPrefix(lines[4], "pending "), 10, 64)
	for _, line := range lines[5:] {
		var open OpenAudio
		var hash string
		_, _ = fmt.Sscanf(line, "audio %d %d %s", &open.Transmission, &open.Chunks, &hash)
		open.Hash, _ = tlog.ParseHash(hash)
		c.Audio = append(c.Audio, open)
	}
	if c.Text() != text || c.Chain == "" || c.Size == 0 || c.Size > math.MaxInt64/4 {
		return Checkpoint{}, errNoCheckpoint
	}
	return c, nil
}
