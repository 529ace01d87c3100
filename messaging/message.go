// Package messaging decides what each message on a line means, and whether it may stand.
//
// It is pure: no network, database or clock. Decide changes nothing; the caller makes its Decision durable and
// then applies it. docs/rules.md describes the behaviour.
package messaging

import (
	"time"

	"github.com/vetel-rail/vetel/messaging/internal/vocabulary"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// The forms of a listener's read-back and of a witness's confirmation. Every line has them.
const (
	ReadBack = vocabulary.ReadBack
	Witness  = vocabulary.Witness
)

// Channel is the way by which a message came.
type Channel string

// The channels. Voice and Phone are spoken, and so need the recorder.
const (
	App   Channel = "app"
	Voice Channel = "voice"
	Phone Channel = "phone"
	SMS   Channel = "sms"
	// Keypad is a read-back keyed in on a call.
	Keypad Channel = "keypad"
)

// Message is what a post says: a form with its fields, or typed Text.
type Message struct {
	Speaker  string
	Listener string
	// Person and Name are the id and name of who holds the speaker's post.
	Person string
	Name   string
	Form   string
	Fields map[string]string
	Text   string
	// Exchange is the number of the exchange that is answered. A read-back needs it. A report that names its permit
	// counts for no other.
	Exchange int
	Time     time.Time

	Channel Channel
	// Recorded is true if the voice recorder works. It matters only for spoken messages.
	Recorded bool
	// AllStop is true while an emergency has told all trains to stop. No permit is then issued or read back.
	AllStop bool
	// Caller is the number that a call came from, in E.164, if it was shown.
	Caller string
	// Unverified is true if only caller ID, which can be forged, says who speaks. A report then frees nothing, and
	// anything else is refused unless it is urgent.
	Unverified bool
	// Kept is true if the message waited while its line was on hold. A report then frees nothing.
	Kept bool
}

// Outcome is what became of a message.
type Outcome string

// The outcomes. Every one of them is recorded.
const (
	// OK is a message that stands.
	OK Outcome = "ok"
	// Refused changes nothing, and comes with reasons.
	Refused Outcome = "refused"
	// Mismatch is a wrong read-back. Its exchange stays open.
	Mismatch Outcome = "mismatch"
	// Alarm is a fact that was accepted, and that the dispatcher must look at.
	Alarm Outcome = "alarm"
)

// Decision is the record of one message, or of an alarm that silence raised.
type Decision struct {
	Speaker  string            `json:"speaker,omitempty"`
	Listener string            `json:"listener,omitempty"`
	Form     string            `json:"form,omitempty"`
	Fields   map[string]string `json:"fields,omitempty"`
	Train    string            `json:"train,omitempty"`
	// Words is the message as the rulebook words it, and Received the text as it was typed.
	Words    ledger.Text `json:"words,omitempty"`
	Received string      `json:"received,omitempty"`
	// Exchange is the one that this message opens or answers. Thread is the first exchange of the whole
	// conversation, from a request to the arrival.
	Exchange int `json:"exchange,omitempty"`
	Thread   int `json:"thread,omitempty"`

	Outcome Outcome  `json:"outcome"`
	Reasons []Reason `json:"reasons,omitempty"`
	// Warnings did not stop the message.
	Warnings []Reason `json:"warnings,omitempty"`
	// Mismatch names the fields of a read-back that were wrong.
	Mismatch []string       `json:"mismatch,omitempty"`
	Alarms   []ledger.Alarm `json:"alarms,omitempty"`
	// Correction marks both halves of a correction of the ledger.
	Correction bool `json:"correction,omitempty"`
	// Urgent messages are delivered even when they cannot be recorded.
	Urgent bool `json:"urgent,omitempty"`

	Effects ledger.Effects `json:"effects,omitzero"`
	// Rulebook is the hash of the rulebook that decided.
	Rulebook string `json:"rulebook"`
}

// Reason is one cause of a refusal, or a warning.
type Reason struct {
	// Code is stable, such as "section-held".
	Code string      `json:"code"`
	Text ledger.Text `json:"text"`
	// Train is the train in the way, if there is one.
	Train string `json:"train,omitempty"`
	// Cite is the section of the line's instruction.
	Cite string `json:"cite,omitempty"`
}
