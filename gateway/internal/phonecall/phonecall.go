// Package phonecall puts live telephone calls on the lines' switchboards. It answers the carrier's webhooks, and
// joins each call's media stream to the same calls and recorder as the radios. Signatures are the caller's to check.
package phonecall

import (
	"context"
	"crypto/rand"
	"log/slog"
	"sync"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/carrier"
	"github.com/vetel-rail/vetel/gateway/internal/switchboard"
	"github.com/vetel-rail/vetel/voice"
)

// The gateway's routes for the carrier.
const (
	// IncomingPath is set as a number's voice webhook. With ?line=ID, the number is that line's.
	IncomingPath = "/twilio/voice"
	AnsweredPath = "/twilio/voice/answered"
	ProgressPath = "/twilio/voice/progress"
	// StreamPath is followed by the line, by which another gateway passes the stream on.
	StreamPath = "/twilio/stream"
)

// Directory knows whose number is whose, and guards what is sent.
type Directory interface {
	// Identify returns who holds a post with this number.
	Identify(number string) (line string, holder api.Holder, ok bool)
	// Dialable returns a post's number, if it may be rung now.
	Dialable(line, post string) (number string, holder api.Holder, err error)
	// Place has the carrier place a call, in its turn.
	Place(context.Context, carrier.Call) (id string, err error)
}

// Line is a line that takes calls.
type Line struct {
	ID    string
	Board *switchboard.Switchboard
	// Desk returns the dispatcher of a post's district, or "".
	Desk func(post string) string
}

// Config is what a Service needs from its gateway.
type Config struct {
	Settings  carrier.Settings
	Carrier   carrier.Carrier
	Directory Directory
	Voice     *voice.Server
	Lines     []Line
	Now       func() time.Time
	Log       *slog.Logger
}

// Service is safe for concurrent use. Nothing in it waits for the carrier on behalf of anyone but that telephone.
type Service struct {
	config  Config
	words   words
	ctx     context.Context
	stop    context.CancelFunc
	running sync.WaitGroup

	mu      sync.Mutex
	legs    map[string]*leg   // by device
	tickets map[string]ticket // by token
	// streamed has when each call used its ticket of each kind.
	streamed map[streamOf]time.Time
}

// New returns a service without calls.
func New(config Config) (*Service, error) {
	spoken, err := wordsIn(config.Settings.Language)
	if err != nil {
		return nil, err
	}
	s := &Service{config: config, words: spoken, legs: map[string]*leg{}, tickets: map[string]ticket{}, streamed: map[streamOf]time.Time{}}
	s.ctx, s.stop = context.WithCancel(context.Background())
	return s, nil
}

// Close ends every call, and returns once their transmissions have ended.
func (s *Service) Close() {
	s.mu.Lock()
	s.stop()
	s.mu.Unlock()
	s.running.Wait()
}

// enter counts work for Close, unless that has begun. The work ends with running.Done.
func (s *Service) enter() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ctx.Err() != nil {
		return false
	}
	s.running.Add(1)
	return true
}

func (s *Service) line(id string) (Line, bool) {
	for _, line := range s.config.Lines {
		if line.ID == id {
			return line, true
		}
	}
	return Line{}, false
}

// onPhone returns a holder as the party to one new telephone call.
func onPhone(who api.Holder, number string) api.Holder {
	if !carrier.IsNumber(number) {
		number = api.HiddenNumber
	}
	return api.Holder{Post: who.Post, Person: who.Person, Device: "call-" + rand.Text()[:12], ByPhone: number}
}
