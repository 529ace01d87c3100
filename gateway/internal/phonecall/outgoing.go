package phonecall

import (
	"net/url"
	"time"

	"github.com/twilio/twilio-go/twiml"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/carrier"
	"github.com/vetel-rail/vetel/gateway/internal/switchboard"
)

const (
	ringFor = 45 * time.Second
	// connectWithin gives up on a call of which the carrier has said nothing more.
	connectWithin = 2 * ringFor
	// LegQuery names the call in the address of its webhooks, which may come before the carrier has said its id.
	LegQuery = "leg"
)

// endings are the carrier's last words on a call.
var endings = map[string]error{
	"completed": errHungUp, "busy": lost(api.PhoneBusy), "no-answer": lost(api.PhoneNoAnswer),
	"failed": lost(api.PhoneFailed), "canceled": lost(api.PhoneFailed),
}

// Ring rings a post's telephone for the desk at a terminal. It does not wait for the carrier: a failure comes as
// the loss of that party.
func (s *Service) Ring(lineID string, desk switchboard.Terminal, post string, how switchboard.Ringing) (api.Call, error) {
	line, known := s.line(lineID)
	if !known {
		return api.Call{}, api.Errorf(api.NotFound, "there is no line %q", lineID)
	}
	number, holder, err := s.config.Directory.Dialable(lineID, post)
	if err != nil {
		return api.Call{}, err
	}
	l, err := s.newLeg(line, onPhone(holder, number), true)
	if err != nil {
		return api.Call{}, err
	}
	call, err := line.Board.PhoneOut(desk, l.party(), how)
	if l.boardCall.Store(&call.ID); err != nil {
		l.end(err)
	}
	go func() {
		s.place(l)
		s.attend(l)
	}()
	return call, err
}

// place returns once the telephone is connected, or will not be.
func (s *Service) place(l *leg) {
	if l.ctx.Err() != nil {
		return
	}
	giveUp := time.AfterFunc(connectWithin, func() { l.end(lost(api.PhoneFailed)) })
	defer giveUp.Stop()
	query := "?" + url.Values{LegQuery: {l.who.Device}, "line": {l.line.ID}}.Encode()
	id, err := s.config.Directory.Place(l.ctx, carrier.Call{
		To: l.who.ByPhone, AnswerPath: AnsweredPath + query, StatusPath: ProgressPath + query, Ring: ringFor,
	})
	if err == nil {
		l.call.Store(&id)
	} else if l.ctx.Err() == nil {
		s.config.Log.Warn("a call could not be placed", "post", l.who.Post, "cause", err)
		l.end(lost(api.PhoneFailed))
	}
	select {
	case <-l.streaming:
	case <-l.ctx.Done():
	}
}

// rung finds the leg of a webhook, and notes its id: a desk that hangs up may cut short the request that returns it.
func (s *Service) rung(device string, form url.Values) *leg {
	s.mu.Lock()
	defer s.mu.Unlock()
	if l := s.legs[device]; l != nil && l.outgoing {
		l.call.Store(new(form.Get("CallSid")))
		return l
	}
	return nil
}

// Answered answers the webhook of a telephone that was rung and has picked up, with TwiML.
func (s *Service) Answered(device string, form url.Values) (string, error) {
	l := s.rung(device, form)
	if l == nil {
		return twiml.Voice([]twiml.Element{twiml.VoiceHangup{}})
	}
	return s.conversation(ticket{line: l.line, who: l.who, call: form.Get("CallSid"), rung: l})
}

// Progress takes a status callback of a call that was placed. They may come twice, and in any order.
func (s *Service) Progress(device string, form url.Values) {
	l, status := s.rung(device, form), form.Get("CallStatus")
	switch {
	case l == nil && status == "ringing" && s.enter():
		// The desk gave up before the carrier had said which call to cancel.
		go func() {
			defer s.running.Done()
			s.hangUp(form.Get("CallSid"))
		}()
	case l != nil && endings[status] != nil && !l.claimed.Load():
		// Once there is a stream, its own end is waited for: the last words may still be on their way.
		l.over.Store(true)
		l.end(endings[status])
	}
}
