package phonecall

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/switchboard"
	"github.com/vetel-rail/vetel/voice/bridge"
)

// A line takes this many calls at once from strangers, and from one post: a driver who has lost the signal rings
// again before the first call is known to be dead. So no flood of calls keeps another post out.
const (
	maxStrangers = 8
	maxPerPost   = 3
)

var (
	errHungUp    = errors.New("the telephone hung up")
	errCallEnded = errors.New("the call has ended")
)

// lost is an end that the desk is told the reason for.
type lost string

func (l lost) Error() string { return string(l) }

// leg is one telephone call, as a party of a switchboard.
type leg struct {
	line     Line
	who      api.Holder
	outgoing bool
	phone    *bridge.Phone
	// boardCall is the call that an outgoing leg is to answer.
	boardCall atomic.Pointer[string]

	ctx context.Context
	end context.CancelCauseFunc
	// call is the carrier's id, and over says that the carrier has ended it.
	call atomic.Pointer[string]
	over atomic.Bool
	// claimed is set, and streaming closed, by the one stream of the conversation.
	claimed   atomic.Bool
	streaming chan struct{}
}

// newLeg must be followed by attend.
func (s *Service) newLeg(line Line, who api.Holder, outgoing bool) (*leg, error) {
	phone, err := bridge.New(s.config.Voice, switchboard.SpeakerOf(who))
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case s.ctx.Err() != nil:
		return nil, api.Errorf(api.Unavailable, "the gateway is stopping")
	case outgoing && s.count(func(l *leg) bool { return l.outgoing && l.who.ByPhone == who.ByPhone }) > 0:
		return nil, api.Errorf(api.Malformed, "the telephone of %s has been rung already, and that call goes on", who.Post)
	case !outgoing && s.crowded(line, who):
		return nil, api.Errorf(api.TooLarge, "there are too many calls from %s", who.Post)
	}
	l := &leg{line: line, who: who, outgoing: outgoing, phone: phone, streaming: make(chan struct{})}
	l.ctx, l.end = context.WithCancelCause(s.ctx)
	s.legs[who.Device] = l
	s.running.Add(1)
	return l, nil
}

// crowded and count need mu.
func (s *Service) crowded(line Line, who api.Holder) bool {
	limit := maxPerPost
	if who.Post == api.Unidentified {
		limit = maxStrangers
	}
	return s.count(func(l *leg) bool { return l.line.ID == line.ID && l.who.Post == who.Post }) >= limit
}

func (s *Service) count(match func(*leg) bool) (n int) {
	for _, l := range s.legs {
		if l.ctx.Err() == nil && match(l) {
			n++
		}
	}
	return n
}

// attend waits for a leg to end, and then takes it off the switchboard before it troubles the carrier.
func (s *Service) attend(l *leg) {
	defer s.running.Done()
	<-l.ctx.Done()
	reason, _ := errors.AsType[lost](context.Cause(l.ctx))
	l.line.Board.PhoneGone(l, string(reason))
	l.phone.Close()
	s.mu.Lock()
	delete(s.legs, l.who.Device)
	s.mu.Unlock()
	if call := l.call.Load(); call != nil && !l.over.Load() {
		s.hangUp(*call)
	}
}

func (s *Service) hangUp(call string) {
	if err := s.config.Carrier.HangUp(s.ctx, call); err != nil && s.ctx.Err() == nil {
		s.config.Log.Warn("the carrier did not confirm a hang-up", "cause", err)
	}
}

func (l *leg) party() switchboard.Phone {
	return switchboard.Phone{Terminal: l, Holder: l.who, Radio: buttonless{l.phone}}
}

// Calls implements switchboard.Terminal.
func (l *leg) Calls(own api.Calls) {
	if len(own.Calls) == 0 {
		l.end(errCallEnded)
		return
	}
	anyone := func(state string) bool {
		return slices.ContainsFunc(own.Calls[0].Parties, func(p api.Party) bool { return p.State == state && p.Holder != l.who })
	}
	switch {
	case own.Tuned != own.Calls[0].ID:
		l.phone.SetTone(bridge.Alarm)
	case anyone(api.Connected):
		l.phone.SetTone(bridge.NoTone)
	case anyone(api.Holding):
		l.phone.SetTone(bridge.Holding)
	default:
		l.phone.SetTone(bridge.Ringing)
	}
}

// Emergency implements switchboard.Terminal. A telephone learns of one by being tuned to it.
func (*leg) Emergency(api.Emergency) {}

// Floor implements switchboard.Terminal. A telephone has none.
func (*leg) Floor(api.Floor) {}

// Hidden implements switchboard.Terminal.
func (*leg) Hidden() bool { return false }

// buttonless is a telephone as a switchboard's radio.
type buttonless struct{ *bridge.Phone }

// Press has nothing to do: the next sound begins a transmission.
func (buttonless) Press() (place int, err error) { return 0, nil }
