package phonecall

import (
	"crypto/rand"
	_ "embed"
	"maps"
	"strings"
	"time"

	"github.com/twilio/twilio-go/twiml"
	"go.yaml.in/yaml/v3"

	"github.com/vetel-rail/vetel/gateway/api"
)

const (
	tokenParameter = "token"
	// ticketLife covers the notice, which is spoken between a token's making and its use.
	ticketLife = 2 * time.Minute
	// rememberCalls is how long a replayed webhook is known to be one.
	rememberCalls = 48 * time.Hour
	noticeName    = "notice"
)

//go:embed words.yaml
var wordsFile []byte

type words struct{ Notice, Nobody string }

// wordsIn falls back on English.
func wordsIn(locale string) (words, error) {
	var packs map[string]words
	err := yaml.Unmarshal(wordsFile, &packs)
	language, _, _ := strings.Cut(strings.ToLower(locale), "-")
	if pack, known := packs[language]; known {
		return pack, err
	}
	return packs["en"], err
}

// ticket is what one stream may do. A handshake's signature is the same for every call, so it cannot say that.
type ticket struct {
	line Line
	who  api.Holder
	// call is the carrier's id.
	call string
	// announcement admits a one-way stream of what the carrier says. Otherwise it is the conversation of rung,
	// or of a caller if that is nil.
	announcement bool
	rung         *leg
	expires      time.Time
}

func (s *Service) issue(t ticket) (token string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	now := s.config.Now()
	maps.DeleteFunc(s.tickets, func(_ string, old ticket) bool { return now.After(old.expires) })
	token, t.expires = rand.Text(), now.Add(ticketLife)
	s.tickets[token] = t
	return token
}

// streamOf is one of the two streams that a call may have.
type streamOf struct {
	call         string
	announcement bool
}

// redeem spends a token, even if it is shown for the wrong call. A signature never expires, so a replayed webhook
// earns a fresh token: only the first of a call's counts.
func (s *Service) redeem(token, call string) (ticket, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	t, issued := s.tickets[token]
	delete(s.tickets, token)
	now, which := s.config.Now(), streamOf{t.call, t.announcement}
	maps.DeleteFunc(s.streamed, func(_ streamOf, at time.Time) bool { return now.Sub(at) > rememberCalls })
	if _, again := s.streamed[which]; again || !issued || t.call != call || now.After(t.expires) {
		return t, false
	}
	s.streamed[which] = now
	return t, true
}

// stream has the token in a parameter, since the carrier drops a query.
func (s *Service) stream(t ticket, name, track string) []twiml.Element {
	return []twiml.Element{twiml.VoiceStream{
		Url: s.config.Settings.StreamURL(StreamPath + "/" + t.line.ID), Name: name, Track: track,
		InnerElements: []twiml.Element{twiml.VoiceParameter{Name: tokenParameter, Value: s.issue(t)}},
	}}
}

// tap records what the carrier says from here on. A two-way stream carries the telephone's track alone, so this
// takes a one-way stream of the other. The keys that the telephone presses are not on it.
func (s *Service) tap(t ticket) twiml.Element {
	t.announcement = true
	return twiml.VoiceStart{InnerElements: s.stream(t, noticeName, "outbound_track")}
}

// Tap returns the verbs after which all that is said on a call goes to a line's archive.
func (s *Service) Tap(lineID string, to api.Holder, number, call string) []twiml.Element {
	line, known := s.line(lineID)
	if !known {
		return nil
	}
	return []twiml.Element{s.tap(ticket{line: line, who: onPhone(to, number), call: call})}
}

func (s *Service) say(text string) twiml.Element {
	return twiml.VoiceSay{Message: text, Voice: s.config.Settings.Voice, Language: s.config.Settings.Language}
}

// conversation stops the tap before the call proper, which it would record a second time. No verb follows the
// two-way stream, so closing that hangs up.
func (s *Service) conversation(t ticket) (string, error) {
	return twiml.Voice([]twiml.Element{
		s.tap(t), s.say(s.words.Notice),
		twiml.VoiceStop{InnerElements: []twiml.Element{twiml.VoiceStream{Name: noticeName}}},
		twiml.VoiceConnect{InnerElements: s.stream(t, "", "")},
	})
}

func (s *Service) apology(t ticket) (string, error) {
	return twiml.Voice([]twiml.Element{s.tap(t), s.say(s.words.Nobody), twiml.VoiceHangup{}})
}
