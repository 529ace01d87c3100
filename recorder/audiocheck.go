package recorder

import (
	"bytes"
	"context"
	"database/sql"
	"fmt"
	"math"
	"strconv"
	"sync"

	"github.com/vetel-rail/vetel/recorder/internal/database"
	"github.com/vetel-rail/vetel/recorder/internal/format"
)

const (
	// audioAhead is how many transmissions the walk along a chain may be ahead of the check of their audio.
	audioAhead = 256
	// joinedAtOnce bounds the chunks in one row, and longestJoined the size of each.
	joinedAtOnce, longestJoined = 512, 16 << 10
)

// joinedChunks gives a run of chunks as one value, which is much faster than a row for each, and lists their
// positions and lengths. A chunk that is too long is left out, and the lengths then do not add up.
var joinedChunks = fmt.Sprintf(`SELECT group_concat(position), group_concat(length(chunk)), CAST(group_concat(iif(length(chunk) <= %d, chunk, ''), '') AS BLOB)
	FROM (SELECT position, chunk FROM chunks WHERE entry = ? AND position >= ? ORDER BY position LIMIT %d)`, longestJoined, joinedAtOnce)

// audioCheck compares audio with its seal beside the walk, on a connection of its own. That may see a later state,
// in which the audio has expired, so it can only clear a transmission: any other is judged in the walk's snapshot.
type audioCheck struct {
	snapshot database.Querier
	work     chan *sealed
	waiting  []*sealed
	running  sync.WaitGroup
}

type sealed struct {
	start, end record
	seal       Seal
	sound      chan bool
}

func startAudioCheck(ctx context.Context, snapshot database.Querier, beside *sql.DB) *audioCheck {
	c := &audioCheck{snapshot: snapshot, work: make(chan *sealed, audioAhead+1)}
	c.running.Go(func() {
		joined, err := beside.PrepareContext(ctx, joinedChunks)
		if err == nil {
			defer joined.Close()
		}
		for s := range c.work {
			s.sound <- err == nil && ctx.Err() == nil && s.isSound(joined)
		}
	})
	return c
}

func (c *audioCheck) stop() {
	close(c.work)
	c.running.Wait()
}

// add may return the damage of an earlier transmission.
func (c *audioCheck) add(ctx context.Context, start, end record, seal Seal) error {
	s := &sealed{start, end, seal, make(chan bool, 1)}
	c.work <- s
	c.waiting = append(c.waiting, s)
	return c.settle(ctx, audioAhead)
}

// settle waits until only so many are left, and returns the first damage.
func (c *audioCheck) settle(ctx context.Context, left int) error {
	for len(c.waiting) > left {
		s := c.waiting[0]
		if c.waiting = c.waiting[1:]; <-s.sound {
			continue
		}
		t, err := readTrack(ctx, c.snapshot, s.start)
		if err == nil {
			err = t.check(s.end)
		}
		if err != nil {
			c.waiting = nil
			return err
		}
	}
	return nil
}

// isSound begins below the first position, so that no chunk can hide there.
func (s *sealed) isSound(joined *sql.Stmt) bool {
	t := newTrack(s.start)
	for from := int64(math.MinInt64); ; from = int64(t.chunks) + 1 {
		var positions, lengths, chunks []byte
		before := t.chunks
		if joined.QueryRow(s.start.id, from).Scan(&positions, &lengths, &chunks) != nil || !t.addJoined(positions, lengths, chunks) {
			return false
		}
		if t.chunks < before+joinedAtOnce {
			return t.matches(s.seal)
		}
	}
}

// addJoined reports whether these are the track's next chunks, each of them readable.
func (t *track) addJoined(positions, lengths, chunks []byte) bool {
	var chunk format.Chunk
	for len(positions) > 0 {
		position, length := nextInList(&positions), nextInList(&lengths)
		if position != int64(t.chunks)+1 || length < 0 || length > int64(len(chunks)) || chunk.Decode(chunks[:length]) != nil {
			return false
		}
		t.add(chunk, chunks[:length])
		chunks = chunks[length:]
	}
	return len(chunks) == 0
}

// nextInList takes the first number off a list that group_concat made. What is no number gives -1.
func nextInList(list *[]byte) int64 {
	first, rest, _ := bytes.Cut(*list, []byte{','})
	*list = rest
	if number, err := strconv.ParseInt(string(first), 10, 64); err == nil {
		return number
	}
	return -1
}
