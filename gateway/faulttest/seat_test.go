//go:build linux

package faulttest

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// retryPause is shorter than a page's, so that a takeover's figure is the gateways' own.
const retryPause = 50 * time.Millisecond

// seat is a page at a post: it connects to any gateway, resumes, and repeats a command under its id. It belongs
// to one goroutine.
type seat struct {
	*load
	line, post string
	random     *rand.Rand
	session    api.Session
	socket     *client.Socket
	last       atomic.Uint64
	commands   int
	// gateway is the one that it uses. Like client.Link, it leaves one that is silent, and gives one that answers another try.
	gateway *process
}

func (s *seat) pause(d time.Duration) {
	select {
	case <-s.ctx.Done():
	case <-time.After(d):
	}
}

// connect is false only once the load has ended.
func (s *seat) connect() bool {
	for s.socket == nil && s.ctx.Err() == nil {
		if s.gateway == nil {
			s.gateway = s.gateways[s.random.IntN(len(s.gateways))]
		}
		if url := s.gateway.url.Load(); url == nil {
			s.moveOn()
			s.pause(retryPause)
		} else if err := s.takePost(*url); err != nil {
			s.failed(err)
		}
	}
	return s.ctx.Err() == nil
}

func (s *seat) takePost(url string) error {
	ctx, cancel := context.WithTimeout(s.ctx, s.staleAfter)
	defer cancel()
	if s.session.Token == "" {
		signedIn, err := client.SignIn(ctx, url, api.SignIn{Sample: rulebook.PostKind(s.post), Device: s.line + "-" + rulebook.PostTrain(s.post)})
		if err != nil {
			return err
		}
		s.session = signedIn.Session
	}
	f, take := s.newFeed(s.line, s.last.Load()), api.Take{Line: s.line, Post: s.post}
	if f.After > 0 {
		take.After = &f.After
	}
	socket, err := client.Resume(url, s.session).Connect(ctx, func(frame api.Frame) {
		var entry api.Entry
		if frame.Type == api.FrameEntry && json.Unmarshal(frame.Data, &entry) == nil {
			s.delivered(f, entry)
			s.last.Store(entry.Number)
		}
	})
	if err != nil {
		return err
	}
	if _, err := socket.Take(ctx, take); err != nil {
		socket.Close()
		return err
	}
	s.socket = socket
	return nil
}

// failed follows any error as a page does. One that no fault explains fails the test.
func (s *seat) failed(err error) {
	code := ""
	if refusal, is := errors.AsType[*api.Error](err); is {
		code = refusal.Code
	}
	switch code {
	case "", api.Unavailable:
	case api.SignedOut:
		s.session = api.Session{}
	case api.AheadOfJournal: // a caretaker may lack the last entries; the check shows whether they are lost
		s.last.Store(0)
	case api.NotYourPost: // likewise
	default:
		s.t.Errorf("%s on %s: %v", s.post, s.line, err)
	}
	s.noteFailure(s.line, fmt.Errorf("%s: %w", s.post, err))
	if code == "" {
		s.moveOn()
	} else if code != api.Unavailable || errors.Is(err, client.ErrDisconnected) || s.random.IntN(10) == 0 {
		s.hangUp()
	}
	s.pause(retryPause)
}

func (s *seat) moveOn() {
	s.hangUp()
	s.gateway = s.gateways[(slices.Index(s.gateways, s.gateway)+1)%len(s.gateways)]
}

func (s *seat) hangUp() {
	if s.socket != nil {
		s.socket.Close()
		s.socket = nil
	}
}

// say returns the message as the journal has it, or a zero one once the load has ended. A tenth are sent again
// though they were answered.
func (s *seat) say(command api.Command) api.Message {
	s.commands++
	command.ID, command.Post = fmt.Sprintf("%s/%s/%d", s.line, s.post, s.commands), s.post
	for sent := time.Now(); s.connect(); {
		entry, err := s.attempt(command, sent)
		switch {
		case err != nil:
			s.failed(err)
		case entry.Number == 0:
			s.pause(retryPause)
		case s.random.IntN(10) > 0:
			message, _ := entry.Message() // answered has read it
			return message
		}
	}
	return api.Message{}
}

// attempt gives up on a silent socket but leaves it open: what a stopped gateway answers when it wakes counts too.
func (s *seat) attempt(command api.Command, sent time.Time) (api.Entry, error) {
	var entry api.Entry
	socket, done := s.socket, make(chan error, 1)
	s.running.Go(func() {
		var err error
		if entry, err = socket.Send(s.ctx, command); err == nil {
			s.answered(command, sent, entry)
		}
		done <- err
	})
	select {
	case err := <-done:
		return entry, err
	case <-time.After(s.staleAfter):
		s.socket = nil
		s.running.Go(func() { <-done; socket.Close() }) //nolint:errcheck // the answer comes too late to count
		return api.Entry{}, errors.New("no answer")
	}
}
