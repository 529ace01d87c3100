// Package switchboard runs one line's radio service: it tunes each party's radio to its call, tells each party
// what concerns it, and hands what happens to the journal. It never waits for the disk, the network or the line.
package switchboard

import (
	"crypto/rand"
	"encoding/json"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/calls"
	"github.com/vetel-rail/vetel/voice"
)

// Terminal is how a party is told things: a WebSocket, or a telephone leg. It must be comparable. Its methods are
// called with locks held, so they must not block or call the switchboard.
type Terminal interface {
	Calls(api.Calls)
	Emergency(api.Emergency)
	Floor(api.Floor)
	// Hidden reports whether it is a page that is out of its user's sight.
	Hidden() bool
}

// Radio is how a party hears and talks. *voice.Radio is one.
type Radio interface {
	Tune(*voice.Call, voice.Priority)
	Press() (place int, err error)
	Release()
	Close()
}

// Config is what a switchboard needs from its gateway.
type Config struct {
	Line    string
	Now     func() time.Time
	NewCall func(voice.CallInfo) *voice.Call
	// Journal has an api.CallEvent or an api.EmergencyEvent recorded in due course, in order. It must not block.
	Journal func(event any)
	// Adopted is given each event of an emergency that comes from the journal, and not from this switchboard. It must not block.
	Adopted func(event any)
}

// Switchboard is safe for concurrent use.
type Switchboard struct {
	config Config
	// standing is a copy of the emergency, for those who cannot take mu.
	standing atomic.Pointer[api.Emergency]
	// addressed maps a call's id to its posts. The recorder reads it from inside a voice call, where mu is out of reach.
	addressed sync.Map
	closing   sync.WaitGroup

	mu        sync.Mutex
	board     *calls.Board
	media     map[string]*voice.Call // by call id
	kinds     map[string]string      // by call id: what its media were made for
	holders   map[string]api.Holder  // by post, as the journal has them
	posts     map[string]*party      // by seat
	terminals map[Terminal]*party
	away      map[*party]time.Time

	emergency calls.Emergency
	// unjournalled has the receipts that the journal has not been given.
	unjournalled []api.Receipt
	rollChanged  bool
	// sent has the events that are on their way to the journal, and history those that it has of the emergency
	// that stands there.
	sent, history []api.EmergencyEvent
	inJournal     calls.Emergency
}

// New returns a switchboard that is to be given its line's journal through Apply. An emergency that the journal leaves open stands again.
func New(config Config) *Switchboard {
	return &Switchboard{
		config: config, board: calls.NewBoard(newID, config.Now),
		media:   map[string]*voice.Call{api.CallOpen: config.NewCall(voice.CallInfo{Line: config.Line, ID: api.CallOpen, Kind: api.CallOpen})},
		kinds:   map[string]string{},
		holders: map[string]api.Holder{}, posts: map[string]*party{}, terminals: map[Terminal]*party{}, away: map[*party]time.Time{},
	}
}

func newID() string { return rand.Text()[:12] }

// Apply is given each entry of the line's journal, in order.
func (s *Switchboard) Apply(kind string, body json.RawMessage) error {
	switch kind {
	case api.KindPostTaken, api.KindPostLeft:
		var holder api.Holder
		if err := json.Unmarshal(body, &holder); err != nil {
			return err
		}
		s.changeHolder(holder, kind == api.KindPostTaken)
	case api.KindEmergency:
		var event api.EmergencyEvent
		if err := json.Unmarshal(body, &event); err != nil {
			return err
		}
		s.journalled(event)
	}
	return nil
}

func (s *Switchboard) changeHolder(holder api.Holder, held bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if delete(s.holders, holder.Post); held {
		s.holders[holder.Post] = holder
	}
	if former := s.posts[holder.Post]; former != nil && (!held || former.holder != holder) {
		t := former.terminal()
		if s.dismiss(former); t != nil {
			s.seat(t, withoutPost(former.holder))
		}
	}
	s.rollChanged = true
}

// Tick gives up on parties that have been away too long, and passes an emergency's receipts on. Call it a few
// times a second: gathering receipts keeps an emergency's cost linear in the number of posts.
func (s *Switchboard) Tick() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for p, since := range s.away {
		if s.config.Now().Sub(since) >= Grace {
			s.dismiss(p)
		}
	}
	s.journalReceipts()
	if s.rollChanged && s.emergency.Stands() {
		s.alertDesks()
	}
	s.rollChanged = false
}

// Close ends every call, and closes every radio. An emergency stays in the journal as it stands.
func (s *Switchboard) Close() {
	s.mu.Lock()
	for _, p := range s.terminals {
		s.dismiss(p)
	}
	for p := range s.away {
		s.dismiss(p)
	}
	s.journalReceipts()
	s.mu.Unlock()
	s.closing.Wait()
}

// InUse reports whether there is an emergency, or a call besides the open channel.
func (s *Switchboard) InUse() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.media) > 1
}

// Addressed returns the posts of a private call, a crew call or a conference. It takes no lock.
func (s *Switchboard) Addressed(call string) []string {
	stored, _ := s.addressed.Load(call)
	posts, _ := stored.([]string)
	return posts
}

// with runs work for the party at a terminal, and then acts on what that did to the calls.
func (s *Switchboard) with(t Terminal, work func(*party) error) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	p := s.terminals[t]
	if p == nil {
		return errNoPost
	}
	defer s.settle()
	return work(p)
}

// settle journals the board's events, and retunes and tells the posts that they concern.
func (s *Switchboard) settle() {
	concerned := map[string]bool{}
	for _, event := range s.board.Events() {
		s.config.Journal(event)
		call := event.Call
		concerned[calls.Seat(event.By)] = true
		var posts []string
		for _, member := range call.Parties {
			posts, concerned[calls.Seat(member.Holder)] = append(posts, member.Post), true
		}
		s.addressed.Store(call.ID, posts)
		if event.Event == calls.Ended {
			delete(s.media, call.ID)
			delete(s.kinds, call.ID)
			s.addressed.Delete(call.ID)
		} else if s.kinds[call.ID] != call.Kind {
			s.kinds[call.ID] = call.Kind
			s.media[call.ID] = s.config.NewCall(voice.CallInfo{
				Line: s.config.Line, ID: call.ID, Kind: call.Kind, Duplex: call.Kind == api.CallConference,
			})
		}
	}
	for seat := range concerned {
		if p := s.posts[seat]; p != nil {
			s.update(p)
		}
	}
}
