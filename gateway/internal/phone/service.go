// Package phone carries a line's messages over the telephone network: it escalates what the app has not confirmed
// to an SMS and a call, and takes texts and keys in through the same rules. Its state is a fold of the journal.
// With fallback off it still knows what is addressed to each post, and journals the apps' receipts.
package phone

import (
	"cmp"
	"context"
	"log/slog"
	"sync"
	"time"

	"github.com/twilio/twilio-go/twiml"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/calls"
	"github.com/vetel-rail/vetel/gateway/internal/carrier"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// The gateway's routes for this package's webhooks.
const (
	SMSPath    = "/twilio/sms"
	StatusPath = "/twilio/status"
	SpeakPath  = "/twilio/speak"
)

const (
	tendEvery   = 100 * time.Millisecond
	rosterEvery = 5 * time.Second
)

var errOff = api.Errorf(api.Unavailable, "phone fallback is off")

// Config is what the service needs. Without a Carrier, fallback is off.
type Config struct {
	Carrier  carrier.Carrier
	Settings carrier.Settings
	// Data is the folder of the key from which codes are made.
	Data string
	// SMSAfter is how long the app has to confirm a message. A call follows CallAfter later.
	SMSAfter, CallAfter time.Duration
	// People returns everyone who may hold a post.
	People func(context.Context) ([]staff.Person, error)
	// Listed returns the roster's number for a person's id, from memory. It serves also while fallback is off.
	Listed func(id string) string
	Now    func() time.Time
	Log    *slog.Logger
}

// Service is the phone fallback of all lines, which share one account. It is safe for concurrent use.
type Service struct {
	// Tap gives verbs that run before anything is said on a call. Set it before Run.
	Tap func(line string, to api.Holder, number, call string) []twiml.Element

	config Config
	key    []byte
	lines  []*Line
	byID   map[string]*Line
	// sending counts the requests under way.
	sending sync.WaitGroup

	// mu guards the rest, and every Line. It is taken under a live line's lock, so no such line is called under it.
	mu sync.Mutex
	// people is the roster as of the read numbered rosterRead. rosterBegun counts the reads begun.
	people                  map[string]staff.Person
	rosterRead, rosterBegun int
	// seen has the incoming texts that are journalled, and claimed those being handled.
	seen    map[string]time.Time
	claimed map[string]bool
	limits  limits
	health  health
	// nextCall is on the wall clock, by which the carrier counts.
	nextCall time.Time
	// urgentCalls is true while an emergency's call waits its turn.
	urgentCalls bool
}

// Line is one line's part of the service.
type Line struct {
	service *Service
	book    *rulebook.Rulebook
	words   pack
	// live is nil while the journal is first read.
	live *live.Line
	// confirmAlert enters a holder in the roll of an emergency. It is never called under mu.
	confirmAlert func(api.Holder, api.EmergencyRef) error

	state   ledger.State
	holders map[string]*holder
	// numbers are by person.
	numbers    map[string]signedNumber
	emergency  calls.Emergency
	deliveries []*delivery
	waiting    []api.PhoneIn
	hadWaiting bool
}

// New opens the service. Add its lines before Run.
func New(config Config) (s *Service, err error) {
	config.SMSAfter, config.CallAfter = cmp.Or(config.SMSAfter, 20*time.Second), cmp.Or(config.CallAfter, time.Minute)
	s = &Service{config: config, byID: map[string]*Line{}, seen: map[string]time.Time{}, claimed: map[string]bool{}, limits: limits{}}
	if s.on() {
		s.key, err = loadKey(config.Data)
	}
	return s, err
}

func (s *Service) on() bool { return s.config.Carrier != nil }

// Add returns the part of a line. Give it the journal through Fold, and then Serve.
func (s *Service) Add(book *rulebook.Rulebook) *Line {
	l := &Line{
		service: s, book: book, words: packFor(book.Language), state: ledger.New(),
		holders: map[string]*holder{}, numbers: map[string]signedNumber{},
	}
	s.lines, s.byID[book.ID] = append(s.lines, l), l
	return l
}

// Line returns the part of the line with this id, or nil.
func (s *Service) Line(id string) *Line { return s.byID[id] }

// Serve joins the line, whose journal has been folded.
func (l *Line) Serve(line *live.Line, confirmAlert func(api.Holder, api.EmergencyRef) error) {
	defer l.service.lock()()
	l.live, l.confirmAlert = line, confirmAlert
}

// lock returns the unlock.
func (s *Service) lock() func() {
	s.mu.Lock()
	return s.mu.Unlock
}

// Run sends what is due until ctx ends. Requests to the carrier hold no lock and delay nothing else.
func (s *Service) Run(ctx context.Context) {
	if !s.on() {
		return
	}
	defer s.sending.Wait()
	s.sending.Go(func() { every(ctx, rosterEvery, func() { s.ReadRoster(ctx) }) })
	every(ctx, tendEvery, func() { s.Tend(ctx) })
}

func every(ctx context.Context, period time.Duration, work func()) {
	tick := time.NewTicker(period)
	defer tick.Stop()
	for ctx.Err() == nil {
		work()
		select {
		case <-ctx.Done():
		case <-tick.C:
		}
	}
}
