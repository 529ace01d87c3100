package client

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
)

const (
	// longestSilence lets two heartbeats be missed.
	longestSilence           = 2*api.HeartbeatEvery + time.Second
	firstPause, longestPause = 50 * time.Millisecond, 2 * time.Second
	// mostBehind is how often a journal may be found shorter than the link's own, as while a gateway catches up,
	// before the entries count as lost.
	mostBehind = 12
)

// keep replaces each socket that ends, until the link does.
func (l *Link) keep(socket *Socket) {
	defer close(l.done)
	for socket != nil {
		l.publish(socket, nil)
		select {
		case <-socket.Done():
			l.publish(nil, socket.Err())
			socket = l.reconnect(codeOf(socket.Err()) != "")
		case <-l.ctx.Done():
			socket.Close()
			l.publish(nil, l.Err())
			return
		}
	}
}

func (l *Link) publish(socket *Socket, down error) {
	l.mu.Lock()
	close(l.changed)
	l.socket, l.changed = socket, make(chan struct{})
	l.mu.Unlock()
	if l.options.Changed != nil {
		l.options.Changed(down)
	}
}

// reconnect returns nil once the link has ended. A gateway that said why it hung up is alive, and gets the first try:
// the next may be the one whose silence has moved the line.
func (l *Link) reconnect(told bool) *Socket {
	for tries, behind := 0, 0; pause(l.ctx, tries); tries++ {
		if tries > 0 || !told {
			l.gateways.moveOn()
		}
		socket, err := l.connect(l.ctx, false)
		switch codeOf(err) {
		case "", api.Unavailable, api.RateLimited, api.Internal, api.SignedOut:
		case api.AheadOfJournal:
			if behind++; behind == mostBehind {
				l.end(err)
			}
		default:
			l.end(err)
		}
		if err == nil {
			return socket
		}
	}
	return nil
}

// pause waits longer after each try, and unevenly, so that a gateway's clients do not all come back at once.
func pause(ctx context.Context, tries int) (goOn bool) {
	longest := min(firstPause<<min(tries, 10), longestPause)
	select {
	case <-time.After(longest/2 + rand.N(longest/2)):
		return ctx.Err() == nil
	case <-ctx.Done():
		return false
	}
}

func (l *Link) connect(ctx context.Context, first bool) (*Socket, error) {
	socket, err := l.open(ctx, first)
	if err != nil {
		return nil, err
	}
	if err := l.follow(ctx, socket); err != nil {
		socket.Close()
		return nil, err
	}
	return socket, nil
}

// open signs in if it has to: a gateway without Redis forgets its sessions when it stops.
func (l *Link) open(ctx context.Context, first bool) (*Socket, error) {
	if !first {
		client := l.Client()
		if client.signedOut.Load() {
			l.end(ErrClosed)
			return nil, ErrClosed
		}
		if socket, err := l.dial(ctx, client); codeOf(err) != api.SignedOut {
			return socket, err
		}
	}
	client, err := l.signIn(ctx)
	if err != nil {
		if codeOf(err) == api.SignedOut { // the key is revoked
			l.end(err)
		}
		return nil, err
	}
	l.mu.Lock()
	l.client = client
	l.mu.Unlock()
	return l.dial(ctx, client)
}

// round gives each gateway its share of time, the last one too.
func (l *Link) round(ctx context.Context) (context.Context, context.CancelFunc) {
	return context.WithTimeout(ctx, l.gateways.patience*time.Duration(len(l.gateways.roots)))
}

func (l *Link) dial(ctx context.Context, client *Client) (*Socket, error) {
	ctx, cancel := l.round(ctx)
	defer cancel()
	return client.connect(ctx, longestSilence, l.receive)
}

func (l *Link) signIn(ctx context.Context) (*Client, error) {
	ctx, cancel := l.round(ctx)
	defer cancel()
	path, proof := "/sessions", any(api.Credentials{SignIn: l.options.SignIn, Voucher: l.voucher})
	if l.options.Key != "" {
		path, proof = "/device-sessions", api.DeviceKey{Key: l.options.Key}
	}
	client, voucher, err := l.gateways.admit(ctx, path, proof)
	if err == nil {
		l.voucher = voucher
	}
	return client, err
}

// follow looks before it returns to a post. A bare take would get one that was given up meanwhile, and would displace
// the same person on another device.
func (l *Link) follow(ctx context.Context, socket *Socket) error {
	if l.options.Post == "" || l.post != "" {
		if err := socket.Watch(ctx, api.Watch{Line: l.options.Line, After: l.after()}); err != nil || l.options.Post == "" {
			return err
		}
		if !l.stillHolds() {
			l.end(ErrPostLost)
			return ErrPostLost
		}
	}
	seat, err := socket.Take(ctx, api.Take{Line: l.options.Line, Post: l.options.Post, After: l.after()})
	if err == nil {
		l.post = seat.Post
	}
	return err
}

func (l *Link) after() *uint64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.last
}

func (l *Link) stillHolds() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.ContainsFunc(l.holders, func(h api.Holder) bool {
		return h.Post == l.post && h.Person.ID == l.client.Session.Person.ID && h.Device == l.client.Session.Device
	})
}

func (l *Link) receive(frame api.Frame) {
	if l.note(frame) && l.options.Pushed != nil {
		l.options.Pushed(frame)
	}
	if frame.Type == api.FrameDisplaced {
		l.end(ErrPostLost)
	}
}

// note keeps the place in the journal. It reports false for an entry that has come before.
func (l *Link) note(frame api.Frame) (fresh bool) {
	var data struct {
		Number  uint64
		Holders []api.Holder
	}
	if frame.Type != api.FrameEntry && frame.Type != api.FrameSnapshot || json.Unmarshal(frame.Data, &data) != nil {
		return true
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if fresh = l.last == nil || data.Number > *l.last; fresh {
		l.last = &data.Number
	}
	if frame.Type == api.FrameSnapshot {
		l.holders = data.Holders
		return true
	}
	return fresh
}
