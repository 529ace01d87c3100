package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"sync/atomic"
	"time"

	"github.com/fasthttp/websocket"

	"github.com/vetel-rail/vetel/gateway/api"
)

// openingSize is enough of a frame to reach an entry's command id. The rest of most frames is passed over unparsed.
const openingSize = 384

// The openings of frames. A request's ref says what follows its reply: "a" is awaited, "s" with an entry's number
// is followed by the receipt for that, and "-" by nothing.
var (
	entryOpening   = []byte(`{"type":"entry"`)
	errorOpening   = []byte(`{"type":"error"`)
	awaitedOpening = []byte(`{"type":"reply","ref":"a"`)
	stepsOpening   = []byte(`{"type":"reply","ref":"s`)
	numberKey      = []byte(`"number":`)
	commandKey     = []byte(`"command":{"id":"`)
)

// epoch is what the times in command ids count from.
var epoch = time.Now()

// commandID tells whoever reads the entry who is to hear it, and since when.
func commandID(listener int, due time.Time) string {
	return fmt.Sprintf("%d.%d", listener, due.Sub(epoch))
}

// postHolder is a person at a post. Like a page, it follows the line and its phone state, and confirms a message
// once it has the steps that go with it.
type postHolder struct {
	line              *workedLine
	index             int
	post, person, key string
	answers           chan []byte
	// last is the number of its latest entry.
	last atomic.Uint64

	socket polledSocket
}

func (p *postHolder) connect(ctx context.Context, poller *poller, url, token string, fail func(error)) error {
	p.socket.notice = p.notice
	err := p.socket.open(ctx, poller, url, token, func(err error) { fail(fmt.Errorf("%s on %s: %w", p.post, p.line.id, err)) })
	if err != nil {
		return err
	}
	if _, err := p.ask(ctx, api.FrameTake, api.Take{Line: p.line.id, Post: p.post}); err != nil {
		return err
	}
	_, err = p.ask(ctx, api.FramePhone, struct{}{})
	return err
}

// ask returns the whole frame of the reply. It is for one goroutine at a time.
func (p *postHolder) ask(ctx context.Context, frameType string, data any) ([]byte, error) {
	encoded, err := json.Marshal(data)
	if err == nil {
		err = p.write(`{"type":%q,"ref":"a","data":%s}`, frameType, encoded)
	}
	if err != nil {
		return nil, err
	}
	select {
	case frame := <-p.answers:
		return frame, nil
	case <-ctx.Done():
		return nil, context.Cause(ctx)
	}
}

func (p *postHolder) write(format string, args ...any) error {
	return p.socket.send(websocket.TextMessage, fmt.Appendf(nil, format, args...))
}

func (p *postHolder) notice(frame []byte) error {
	switch {
	case bytes.HasPrefix(frame, entryOpening):
		return p.noticeEntry(frame[:min(len(frame), openingSize)])
	case bytes.HasPrefix(frame, stepsOpening):
		number, _ := leadingNumber(frame[len(stepsOpening):])
		return p.confirm(number)
	case bytes.HasPrefix(frame, awaitedOpening):
		p.answers <- bytes.Clone(frame)
	case bytes.HasPrefix(frame, errorOpening):
		return fmt.Errorf("the gateway sent %s", frame)
	}
	return nil
}

func (p *postHolder) noticeEntry(opening []byte) error {
	_, text, _ := bytes.Cut(opening, numberKey)
	number, text := leadingNumber(text)
	if last := p.last.Load(); last != 0 && number != last+1 {
		return fmt.Errorf("entry %d came after entry %d", number, last)
	}
	defer p.last.Store(number)
	_, id, isMessage := bytes.Cut(text, commandKey)
	if !isMessage {
		return nil
	}
	if listener, id := leadingNumber(id); listener == uint64(p.index) {
		due, _ := leadingNumber(bytes.TrimPrefix(id, []byte(".")))
		return p.hear(number, time.Duration(due))
	}
	if p.line.steps == "all" {
		return p.write(`{"type":"steps","ref":"-"}`)
	}
	return nil
}

func (p *postHolder) hear(number uint64, due time.Duration) error {
	p.line.delivered(epoch.Add(due))
	if p.line.steps == "none" {
		return p.confirm(number)
	}
	return p.write(`{"type":"steps","ref":"s%d"}`, number)
}

func (p *postHolder) confirm(number uint64) error {
	return p.write(`{"type":"received","ref":"-","data":{"number":%d}}`, number)
}

func leadingNumber(text []byte) (number uint64, rest []byte) {
	for rest = text; len(rest) > 0 && '0' <= rest[0] && rest[0] <= '9'; rest = rest[1:] {
		number = number*10 + uint64(rest[0]-'0')
	}
	return number, rest
}
