package client

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"sync"

	"github.com/vetel-rail/vetel/gateway/api"
)

// Why a Link has ended, unless a gateway's error says so.
var (
	// ErrPostLost is for a post that was taken over, or left. A Link never takes it back.
	ErrPostLost = errors.New("the post is no longer held by this person and device")
	ErrClosed   = errors.New("the link is closed")
)

// LinkOptions say who follows which line.
type LinkOptions struct {
	// SignIn, or else an enrolled device's Key, opens the first session, and another whenever that is lost.
	SignIn api.SignIn
	Key    string
	Line   string
	// Post is held, if it is not empty. Otherwise the line is watched.
	Post string
	// After is the last entry that the program has. Without it, the latest hundred come first.
	After *uint64
	// Pushed gets every frame that answers no request. Entries come once each, in order and without gaps. Snapshots,
	// emergencies and unrecorded messages come again on each connection. It must not wait for a method of the Link.
	Pushed func(api.Frame)
	// Changed gets nil whenever the link has caught up, and the cause whenever it is down: what the program knows may
	// then be stale. A silent gateway is noticed within 5 s. It must not wait for a method of the Link either.
	Changed func(down error)
}

// Link follows a line, with or without a post, over one socket after another. It signs in again, moves to another
// gateway, resumes after its last entry and returns to its post by itself. It is safe for concurrent use.
type Link struct {
	options  LinkOptions
	gateways *gateways
	ctx      context.Context
	end      context.CancelCauseFunc
	done     chan struct{}

	// These belong to the goroutine that connects.
	voucher string
	// post is the rulebook's spelling, once it has been held.
	post string

	// mu guards the fields below.
	mu     sync.Mutex
	client *Client
	// socket is nil while the link is down, and changed is closed when socket is replaced.
	socket  *Socket
	changed chan struct{}
	last    *uint64
	holders []api.Holder
}

// Link returns once the line is followed and the post is held, or with the reason why not. Only then does it begin to
// insist. The context bounds this first connection alone.
func (c Config) Link(ctx context.Context, options LinkOptions) (*Link, error) {
	// A post belongs to a device, which must so be the same in every session.
	options.SignIn.Device = cmp.Or(options.SignIn.Device, rand.Text())
	l := &Link{options: options, gateways: newGateways(c), done: make(chan struct{}), changed: make(chan struct{})}
	if options.After != nil {
		l.last = new(*options.After)
	}
	l.ctx, l.end = context.WithCancelCause(context.WithoutCancel(ctx))
	socket, err := l.connect(ctx, true)
	if err != nil {
		l.end(err)
		return nil, err
	}
	go l.keep(socket)
	return l, nil
}

// Send repeats a command under one id until a gateway decides it, so that it is journalled once. It waits while the link
// is down or the line is on hold: give the context a deadline after which the message would no longer be right.
//
// The post, if empty, is the link's. So is the id, but give your own to be able to ask again after the deadline: a
// command whose answer did not come may have been carried out.
func (l *Link) Send(ctx context.Context, command api.Command) (api.Entry, error) {
	command.ID, command.Post = cmp.Or(command.ID, rand.Text()), cmp.Or(command.Post, l.options.Post)
	for tries := 0; ; tries++ {
		socket, err := l.Socket(ctx)
		if err != nil {
			return api.Entry{}, err
		}
		entry, err := socket.Send(ctx, command)
		switch code := codeOf(err); {
		case errors.Is(err, ErrDisconnected):
		case code != api.Unavailable && code != api.RateLimited:
			return entry, err
		case !pause(ctx, tries):
			return entry, errors.Join(ctx.Err(), err)
		}
	}
}

// Socket waits until the link is up, and returns its connection, for the frames that are not safe to repeat. A radio,
// and what "phone", "push" and "visibility" set, belong to one connection.
func (l *Link) Socket(ctx context.Context) (*Socket, error) {
	for l.ctx.Err() == nil {
		l.mu.Lock()
		socket, changed := l.socket, l.changed
		l.mu.Unlock()
		if socket != nil && socket.Err() == nil {
			return socket, nil
		}
		select {
		case <-changed:
		case <-l.ctx.Done():
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	return nil, l.Err()
}

// Client returns the present session. Signing out of it ends the link.
func (l *Link) Client() *Client {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.client
}

// Done is closed when the link has ended for good.
func (l *Link) Done() <-chan struct{} { return l.done }

// Err is nil while the link goes on. Then it is ErrClosed, ErrPostLost, or a refusal that trying again would not mend.
func (l *Link) Err() error { return context.Cause(l.ctx) }

// Close ends the link. The post stays held; signing out first gives it up.
func (l *Link) Close() {
	l.end(ErrClosed)
	<-l.done
}
