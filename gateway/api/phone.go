package api

import (
	"time"

	"github.com/vetel-rail/vetel/messaging/ledger"
)

// The frames of phone fallback, with their data and that of their reply. docs/socket.md is their manual.
const (
	FramePhone        = "phone"          // ; Phone. The gateway then sends it on each change
	FrameReceived     = "received"       // Received
	FramePhoneSignOn  = "phone-sign-on"  // PhoneSignOn; PhoneCode
	FramePhoneSignOff = "phone-sign-off" // PhoneSignOff
	FramePhoneSend    = "phone-send"     // PhoneSend
	FramePhoneConfirm = "phone-confirm"  // PhoneConfirm; Entry, if it is accepted
	FrameSimPhone     = "sim-phone"      // SimAction; SimPhone. The gateway then sends it on each change
)

// The kinds of entry of phone fallback, and the type of each one's body.
const (
	KindPhoneNumber = "phone-number" // PhoneNumber
	KindAttempt     = "attempt"      // Attempt
	KindPhoneIn     = "phone-in"     // PhoneIn
)

// PlainPhone is the Device of a holder whom a desk has signed on with a phone and no app.
const PlainPhone = "plain-phone"

// Phone is a line's phone fallback as one post sees it. A desk sees every post, and any other post itself.
type Phone struct {
	// On is false without an account. Simulated is true if the carrier is the stand-in.
	On        bool `json:"on"`
	Simulated bool `json:"simulated,omitempty"`
	// SMSNumber is the number to text, and CallerID the one that calls show.
	SMSNumber string `json:"smsNumber,omitempty"`
	CallerID  string `json:"callerId,omitempty"`
	// Trouble is set while the carrier fails or is slow.
	Trouble string `json:"trouble,omitempty"`
	// Code is this post's own.
	Code  string  `json:"code,omitempty"`
	Posts []Reach `json:"posts"`
	// Unreachable lists the trains of which nobody is connected or has a number that may be used.
	Unreachable []string   `json:"unreachable"`
	Deliveries  []Delivery `json:"deliveries"`
	// Waiting are the messages that need a desk's confirmation.
	Waiting []PhoneIn `json:"waiting"`
}

// Reach says how a post's holder can be reached.
type Reach struct {
	Holder
	Number string `json:"number,omitempty"`
	// Source is "sign-on" or "roster".
	Source string `json:"source,omitempty"`
	// Barred marks a number outside the allowed countries.
	Barred bool `json:"barred,omitempty"`
	// Locked means that too many wrong codes were given, so that no code counts for now.
	Locked bool `json:"locked,omitempty"`
}

// Delivery is one message or emergency on its way to one post.
type Delivery struct {
	ID   string `json:"id"`
	Post string `json:"post"`
	// Entry is the message's, and Emergency the id of an emergency.
	Entry     uint64      `json:"entry,omitempty"`
	Emergency string      `json:"emergency,omitempty"`
	Exchange  int         `json:"exchange,omitempty"`
	Words     ledger.Text `json:"words"`
	Since     time.Time   `json:"since"`
	// State is "waiting", "reached", "unreached" once nothing is left to try, or "closed" once it no longer matters.
	State    string    `json:"state"`
	Attempts []Attempt `json:"attempts"`
}

// The channels of an Attempt.
const (
	ByApp  = "app"
	BySMS  = "sms"
	ByCall = "call"
)

// Attempt is one try at a Delivery. Each change of its status is an entry.
type Attempt struct {
	Delivery string `json:"delivery"`
	// Try counts the attempts of a delivery from 1.
	Try     int    `json:"try"`
	Post    string `json:"post"`
	Entry   uint64 `json:"entry,omitempty"`
	Channel string `json:"channel"`
	Number  string `json:"number,omitempty"`
	// Status never goes back. Cause explains one that is a failure.
	Status string    `json:"status"`
	Cause  string    `json:"cause,omitempty"`
	At     time.Time `json:"at"`
	// Text is what was sent or is spoken, and Parts how many parts an SMS has.
	Text  string `json:"text,omitempty"`
	Parts int    `json:"parts,omitempty"`
	// Ref is the carrier's id.
	Ref string `json:"ref,omitempty"`
	// By picked the channel.
	By *Holder `json:"by,omitempty"`
	// ShownTo is the holder whose app confirmed the entry. Only an attempt ByApp has one.
	ShownTo *Holder `json:"shownTo,omitempty"`
	// ReplyTo marks the answer to an incoming text, and is that text's id. It belongs to no delivery, and has no later status.
	ReplyTo string `json:"replyTo,omitempty"`
}

// Received says that the app has shown its holder every entry up to this one.
type Received struct {
	Number uint64 `json:"number"`
}

// PhoneSignOn gives one's own number or, from a desk and with a Post, signs a plain phone on.
type PhoneSignOn struct {
	// Number may be typed in any usual way. For a person of the roster it defaults to the roster's.
	Number string `json:"number,omitempty"`
	Post   string `json:"post,omitempty"`
	// Person is a staff id. Someone who is not on the roster has a Name instead.
	Person   string `json:"person,omitempty"`
	Name     string `json:"name,omitempty"`
	TakeOver bool   `json:"takeOver,omitempty"`
}

// PhoneCode is the code that proves a post's texts and keys to be its holder's.
type PhoneCode struct {
	Post   string `json:"post"`
	Number string `json:"number"`
	Code   string `json:"code"`
}

// PhoneSignOff gives up the post of a plain phone.
type PhoneSignOff struct {
	Post string `json:"post"`
}

// PhoneSend tries a delivery now, BySMS or ByCall.
type PhoneSend struct {
	Delivery string `json:"delivery"`
	Channel  string `json:"channel"`
}

// PhoneConfirm accepts or dismisses a message that waits.
type PhoneConfirm struct {
	ID     string `json:"id"`
	Accept bool   `json:"accept"`
	// Exchange picks one of the message's Exchanges, if it has several.
	Exchange int `json:"exchange,omitempty"`
}

// PhoneNumber is a number given for a holder.
type PhoneNumber struct {
	Holder
	Number string `json:"number"`
	By     Holder `json:"by"`
}

// PhoneIn is a text, or keys, that did not simply become a message. Codes in it are masked.
type PhoneIn struct {
	ID string `json:"id"`
	// Event is "waiting", "dismissed", "unreadable", "wrong-code", "stranger", "shared-number", "receipt" or "repeat".
	Event   string    `json:"event"`
	At      time.Time `json:"at"`
	Channel string    `json:"channel"`
	From    string    `json:"from"`
	Holder  Holder    `json:"holder,omitzero"`
	Text    string    `json:"text"`
	// Why it waits: "no-code", "wrong-code", "locked" or "ambiguous". For "unreadable" it is the error.
	Why string `json:"why,omitempty"`
	// Command is what accepting it would send, and Words how the rulebook words that.
	Command Command     `json:"command,omitzero"`
	Words   ledger.Text `json:"words,omitempty"`
	// Exchanges are the open ones that it could answer.
	Exchanges []int `json:"exchanges,omitempty"`
	// Train and Permit are set for a report, which lapses once its train has a later permit.
	Train  string `json:"train,omitempty"`
	Permit int    `json:"permit,omitempty"`
	// By dismissed it.
	By *Holder `json:"by,omitempty"`
}

// SimAction works a simulated phone.
type SimAction struct {
	Number string `json:"number"`
	// Action is "" to look, or "sms", "dial", "answer", "keys" or "hang-up". Text is that of "sms" and "keys".
	Action string `json:"action,omitempty"`
	Text   string `json:"text,omitempty"`
}

// SimPhone is the screen of a simulated phone.
type SimPhone struct {
	Number string    `json:"number"`
	Texts  []SimText `json:"texts"`
	// Call is the latest, which may be over.
	Call *SimCall `json:"call,omitempty"`
}

// SimText is one SMS on a simulated phone.
type SimText struct {
	ID    string `json:"id"`
	Text  string `json:"text"`
	Sent  bool   `json:"sent,omitempty"`
	Parts int    `json:"parts"`
}

// SimCall is a call on a simulated phone.
type SimCall struct {
	ID string `json:"id"`
	// State is "ringing", "connected" or "ended".
	State    string   `json:"state"`
	Outgoing bool     `json:"outgoing,omitempty"`
	Said     []string `json:"said"`
	// Listening is true while keys are awaited.
	Listening bool `json:"listening,omitempty"`
}
