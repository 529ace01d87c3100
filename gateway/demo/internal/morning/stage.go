package morning

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

const (
	smsAfter = 20 * time.Second
	// noCalls keeps the leaps of the clock from ringing anyone's phone.
	noCalls = 24 * time.Hour
	// desk is the part that logs what is said, and is on duty from first to last.
	desk         = "desk"
	investigator = "investigator"
)

// stage is the gateway that the morning is played on.
type stage struct {
	story     story
	book      *rulebook.Rulebook
	day       time.Time
	now       atomic.Pointer[time.Time]
	server    *gateway.Server
	backstage *gateway.Backstage
	onDuty    map[string]*player
	feed      feed

	call      api.Call
	emergency api.Emergency
	// spoken has each transmission by the time at which it began.
	spoken map[clock]transmission
}

// player is a part that is on duty. Its socket is nil while it has no link.
type player struct {
	part
	holder api.Holder
	client *client.Client
	socket *client.Socket
	phone  api.PhoneCode
}

func (s story) person(name string) api.Person {
	if name == investigator {
		return api.Person{ID: "morning-" + name, Name: s.Case.Investigator, Simulated: true}
	}
	return api.Person{ID: "morning-" + name, Name: s.Cast[name].Name, Simulated: true}
}

func openStage(ctx context.Context, dir string, book *rulebook.Rulebook, s story, day time.Time) (st *stage, err error) {
	st = &stage{story: s, book: book, day: day, onDuty: map[string]*player{}, spoken: map[clock]transmission{}}
	st.feed.state, st.feed.grown = ledger.New(), make(chan struct{}, 1)
	st.now.Store(new(s.steps[0].at.on(day)))
	samples := []api.Sample{{Person: s.person(investigator), Roles: []string{investigator}}}
	for name, p := range s.Cast {
		samples = append(samples, api.Sample{Person: s.person(name), Roles: []string{rulebook.PostKind(p.Post)}})
	}
	st.server, err = gateway.Start(ctx, gateway.Config{
		Data: dir, Listen: "127.0.0.1:0", Lines: []*rulebook.Rulebook{book}, Samples: samples, Now: st.clock,
		Rehearsal: new(gateway.Rehearsal), Phone: gateway.Phone{Simulated: true, SMSAfter: smsAfter, CallAfter: noCalls},
	})
	if err != nil {
		return nil, err
	}
	st.backstage = st.server.Backstage()
	return st, nil
}

func (st *stage) close() error {
	for _, p := range st.onDuty {
		p.disconnect()
	}
	return st.server.Close()
}

func (st *stage) clock() time.Time { return *st.now.Load() }

// advance moves the clock on, once the journal has all that happened before.
func (st *stage) advance(ctx context.Context, to time.Time) error {
	if to.Before(st.clock()) {
		return fmt.Errorf("the step before it lasts until %s", st.clock().Format("15:04:05.0"))
	}
	err := st.backstage.Settle(ctx)
	st.now.Store(&to)
	return errors.Join(err, st.backstage.Settle(ctx))
}

func (st *stage) take(ctx context.Context, next step) error {
	if err := st.advance(ctx, next.at.on(st.day)); err != nil {
		return err
	}
	p := st.onDuty[next.part]
	if (p == nil) != (next.action == "on") {
		return fmt.Errorf("%s is not on duty, or is already", next.part)
	}
	return actions[next.action].do(st, ctx, p, next)
}

// actions are what a step can do, each with the number of names that it needs.
var actions = map[string]struct {
	do    func(*stage, context.Context, *player, step) error
	names int
}{
	"on": {do: (*stage).signOn}, "off": {do: (*stage).signOff}, ">": {(*stage).send, 2}, "says": {do: (*stage).say},
	"calls": {(*stage).ring, 1}, "answers": {do: (*stage).answer}, "hangs-up": {do: (*stage).hangUp},
	"raises": {do: (*stage).raise}, "confirms": {do: (*stage).confirm}, "ends": {do: (*stage).end},
	"loses-link": {do: (*stage).loseLink}, "regains-link": {do: (*stage).connect},
	"waits": {do: func(*stage, context.Context, *player, step) error { return nil }},
}

func (st *stage) signOn(ctx context.Context, _ *player, next step) (err error) {
	p := &player{part: st.story.Cast[next.part]}
	p.holder = api.Holder{Post: p.Post, Person: st.story.person(next.part), Device: "sample-" + next.part}
	if p.client, err = client.SignIn(ctx, st.server.URL(), api.SignIn{Sample: p.holder.Person.ID, Device: p.holder.Device}); err != nil {
		return err
	}
	st.onDuty[next.part] = p
	if err := st.connect(ctx, p, next); err != nil {
		return err
	}
	return p.socket.Request(ctx, api.FramePhoneSignOn, api.PhoneSignOn{Number: p.Phone}, &p.phone)
}

func (st *stage) connect(ctx context.Context, p *player, next step) (err error) {
	var pushed func(api.Frame)
	if next.part == desk {
		pushed = st.feed.take
	}
	if p.socket, err = p.client.Connect(ctx, pushed); err == nil {
		_, err = p.socket.Take(ctx, api.Take{Line: st.book.ID, Post: p.Post, After: new(st.feed.last())})
	}
	return err
}

func (st *stage) signOff(ctx context.Context, p *player, next step) error {
	defer p.disconnect()
	delete(st.onDuty, next.part)
	return p.client.SignOut(ctx)
}

func (st *stage) loseLink(_ context.Context, p *player, _ step) error {
	p.disconnect()
	return nil
}

func (p *player) disconnect() {
	if p.socket != nil {
		p.socket.Close()
		p.socket = nil
	}
}

// feed is the line's journal as the desk's socket has brought it.
type feed struct {
	grown chan struct{}

	mu      sync.Mutex
	entries []api.Entry
	state   ledger.State
}

func (f *feed) take(frame api.Frame) {
	var entry api.Entry
	if frame.Type != api.FrameEntry || json.Unmarshal(frame.Data, &entry) != nil {
		return
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	f.entries = append(f.entries, entry)
	if message, err := entry.Message(); err == nil {
		f.state.Apply(message.Effects)
	}
	select {
	case f.grown <- struct{}{}:
	default:
	}
}

func (f *feed) last() uint64 {
	f.mu.Lock()
	defer f.mu.Unlock()
	if len(f.entries) == 0 {
		return 0
	}
	return f.entries[len(f.entries)-1].Number
}

func (f *feed) ledger() ledger.State {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.state.Clone()
}

// await returns the first entry after a number that is of a kind and matches, with its body.
func await[Body any](ctx context.Context, f *feed, after uint64, kind string, match func(Body) bool) (api.Entry, Body, error) {
	for {
		f.mu.Lock()
		entries := f.entries
		f.mu.Unlock()
		var none Body
		for _, entry := range entries {
			body := none
			if entry.Number > after && entry.Kind == kind && json.Unmarshal(entry.Body, &body) == nil && match(body) {
				return entry, body, nil
			}
		}
		select {
		case <-f.grown:
		case <-ctx.Done():
			return api.Entry{}, none, fmt.Errorf("waiting for a %s: %w", kind, ctx.Err())
		}
	}
}
