package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"sync"

	"github.com/redis/go-redis/v9"

	"github.com/vetel-rail/vetel/recorder"
)

const (
	// streamLength bounds Redis's memory. A standby that falls further behind fetches the rest from the owner.
	streamLength = 500
	// maxWaiting bounds the segments that wait for a slow Redis, likewise.
	maxWaiting = 10_000
	readAtOnce = 64
	batchField = "batch"
)

func streamKey(gateway string) string { return "vetel:stream:" + gateway }

// batch is one item of a gateway's stream: what it has committed as an owner, and stored as a standby.
type batch struct {
	Segments []recorder.Segment `json:"segments,omitempty"`
	Copied   map[string]copied  `json:"copied,omitempty"`
}

// outgoing is the batch that gathers while the last is being sent.
type outgoing struct {
	mu      sync.Mutex
	waiting batch
	wake    chan struct{}
}

func (o *outgoing) add(change func(*batch)) {
	o.mu.Lock()
	defer o.mu.Unlock()
	change(&o.waiting)
	select {
	case o.wake <- struct{}{}:
	default:
	}
}

func (o *outgoing) take() (taken batch) {
	o.mu.Lock()
	defer o.mu.Unlock()
	taken, o.waiting = o.waiting, batch{}
	return taken
}

// ship is the archive's tap.
func (n *Node) ship(segments []recorder.Segment) {
	n.outgoing.add(func(b *batch) {
		if len(b.Segments) < maxWaiting {
			b.Segments = append(b.Segments, segments...)
		}
	})
}

// send loses a batch that Redis does not take: the standbys notice, and ask.
func (n *Node) send() {
	for {
		select {
		case <-n.ctx.Done():
			return
		case <-n.outgoing.wake:
		}
		if b := n.outgoing.take(); len(b.Segments)+len(b.Copied) > 0 && len(n.peerList()) > 0 {
			encoded, _ := json.Marshal(b) // it has only numbers, strings and bytes
			n.redis.XAdd(n.ctx, &redis.XAddArgs{Stream: streamKey(n.Name()), MaxLen: streamLength, Approx: true, Values: []any{batchField, encoded}})
		}
	}
}

// receive follows another gateway's stream from its present end.
func (n *Node) receive(ctx context.Context, p *peer) {
	for last := ""; ctx.Err() == nil; {
		var err error
		if last, err = n.readStream(ctx, p, last); err != nil {
			last = "" // another server may number its items from lower down
			n.pause(ctx)
		}
	}
}

func (n *Node) readStream(ctx context.Context, p *peer, after string) (last string, err error) {
	if after == "" {
		newest, err := n.redis.XRevRangeN(ctx, streamKey(p.name), "+", "-", 1).Result()
		if len(newest) == 0 {
			return "0", err
		}
		return newest[0].ID, err
	}
	waiting, cancel := context.WithTimeout(ctx, n.config.Lease/2)
	defer cancel()
	streams, err := n.redis.XRead(waiting, &redis.XReadArgs{Streams: []string{streamKey(p.name), after}, Count: readAtOnce, Block: n.round()}).Result()
	if errors.Is(err, redis.Nil) {
		return after, nil
	}
	if err != nil {
		return "", err
	}
	var segments []recorder.Segment
	for _, item := range streams[0].Messages {
		var b batch
		encoded, _ := item.Values[batchField].(string)
		if err := json.Unmarshal([]byte(encoded), &b); err != nil {
			return "", err
		}
		for chain, stored := range b.Copied {
			n.confirm(chain, stored)
		}
		segments, last = append(segments, b.Segments...), item.ID
	}
	if len(segments) > 0 && n.store(segments) != nil {
		p.wake()
	}
	return last, nil
}

func (n *Node) confirm(chain string, stored copied) {
	if stored.Term.Owner == n.Name() {
		n.config.Archive.Confirm(chain, stored.Term, stored.Number)
	}
}
