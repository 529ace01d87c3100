package api

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// The kinds of entry in a line's journal, and the type of each one's body.
const (
	KindMessage         = "message"          // Message
	KindAlarm           = "alarm"            // Message with no command: silence raised it
	KindPostTaken       = "post-taken"       // PostTaken
	KindPostLeft        = "post-left"        // Holder
	KindTransmission    = "transmission"     // Transmission
	KindTransmissionEnd = "transmission-end" // recorder.Seal, with an Audience as its details
	KindRulebook        = "rulebook"         // RulebookVersion
	KindTimetable       = "timetable"        // the timetable in force from this entry on
	KindSnapshot        = "snapshot"         // Saved
	KindExpired         = "expired"          // an empty body, in place of an entry that retention has deleted
	KindCall            = "call"             // CallEvent
	KindEmergency       = "emergency"        // EmergencyEvent
	KindEarlyDelivery   = "early-delivery"   // EarlyDelivery: an urgent message was delivered while its entry was being written
)

// Entry is one entry of a line's journal. Numbers have no gaps, and decide the order.
type Entry struct {
	Line string `json:"line"`
	// Number is 0, and Hash empty, for an urgent message that could not be recorded yet.
	Number uint64    `json:"number"`
	Time   time.Time `json:"time"`
	// Kind tells the shape of the Body.
	Kind string          `json:"kind"`
	Hash string          `json:"hash,omitempty"`
	Body json.RawMessage `json:"body"`
}

// Entries is a page of a journal.
type Entries struct {
	Entries []Entry `json:"entries"`
	// More is true if further entries match beyond the last one.
	More bool `json:"more"`
}

// Message is a command, who sent it, and what became of it.
type Message struct {
	Command Command           `json:"command,omitzero"`
	Person  Person            `json:"person,omitzero"`
	Device  string            `json:"device,omitempty"`
	Channel messaging.Channel `json:"channel,omitempty"`
	// ByPhone is the number of the telephone on which a spoken message was said or heard, or HiddenNumber.
	ByPhone string `json:"byPhone,omitempty"`
	// Unrecorded is when an urgent message was delivered, if that was before it could be recorded.
	Unrecorded time.Time `json:"unrecorded,omitzero"`
	// Kept marks one that waited in a gateway's own chain while the line was on hold. A report then frees nothing.
	Kept bool `json:"kept,omitempty"`
	// ConfirmedBy logged a spoken message. Person and Device are then those of who spoke.
	ConfirmedBy *Holder `json:"confirmedBy,omitempty"`
	// Audio has a spoken message's transmissions, and AudioFault says why they do not count as its record.
	Audio      []Audio `json:"audio,omitempty"`
	AudioFault string  `json:"audioFault,omitempty"`
	// AudioFaultCode is the stable code of the first fault that AudioFault names.
	AudioFaultCode string `json:"audioFaultCode,omitempty"`
	// AsSent is a text or keys with the code masked. Unverified marks one that only caller ID vouches for.
	AsSent     string `json:"asSent,omitempty"`
	Unverified bool   `json:"unverified,omitempty"`
	messaging.Decision
}

// RulebookVersion is the rulebook that decides from this entry on. The socket leaves Rulebook out.
type RulebookVersion struct {
	Hash     string          `json:"hash"`
	Rulebook json.RawMessage `json:"rulebook,omitempty"`
}

// Saved is the fold of every entry before it, so that a reader need not begin at the first. The socket leaves it out.
type Saved struct {
	State    ledger.State `json:"state"`
	Holders  []Holder     `json:"holders"`
	Rulebook string       `json:"rulebook"`
	// Parts are the gateway's own, and their shape may change.
	Parts map[string]json.RawMessage `json:"parts,omitempty"`
}

// Message reads the body of a message or an alarm.
func (e Entry) Message() (Message, error) {
	var m Message
	if e.Kind != KindMessage && e.Kind != KindAlarm {
		return m, fmt.Errorf("entry %d is a %s, not a message", e.Number, e.Kind)
	}
	err := json.Unmarshal(e.Body, &m)
	return m, err
}
