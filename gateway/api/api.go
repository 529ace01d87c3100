// Package api holds the JSON shapes of version 1 of the HTTP API and the WebSocket. docs/api.md is its guide.
// The comments of its types become the descriptions in docs/openapi.yaml.
package api

import (
	"time"

	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
)

// Root is the path under which every route lies.
const Root = "/api/v1"

// Limits on what a client may send.
const (
	// MaxBytes bounds a request body and a frame.
	MaxBytes = 64 << 10
	// MaxText bounds a typed text and each field, in characters.
	MaxText = 2000
	// MaxID bounds a command id and a device id, in bytes.
	MaxID = 64
)

// SignIn asks for a session, with a staff id and password or, in the demo, a Sample id alone.
type SignIn struct {
	ID       string `json:"id,omitempty"`
	Password string `json:"password,omitempty"`
	Sample   string `json:"sample,omitempty"`
	// Device is the client's own name for itself. Keep it across sign-ins to keep a post; one is made if it is empty.
	Device string `json:"device,omitempty"`
}

// SignInOptions is what a client may know before it signs in.
type SignInOptions struct {
	// Samples are the demo's one-click accounts. A production gateway has none.
	Samples []Sample `json:"samples"`
}

// Sample is an account without a password, and the post that it is meant for.
type Sample struct {
	Person Person   `json:"person"`
	Roles  []string `json:"roles"`
	Line   string   `json:"line,omitempty"`
	Post   string   `json:"post,omitempty"`
}

// Session is a person signed in on a device.
type Session struct {
	// Token is given only in answer to a sign-in.
	Token   string    `json:"token,omitempty"`
	Person  Person    `json:"person"`
	Roles   []string  `json:"roles"`
	Device  string    `json:"device"`
	Expires time.Time `json:"expires"`
}

// Person is a member of staff as the record names them.
type Person struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	// Simulated marks a colleague that a program plays.
	Simulated bool `json:"simulated,omitempty"`
}

// Line names one line.
type Line struct {
	ID     string `json:"id"`
	Number string `json:"number"`
	Name   string `json:"name"`
	// Rulebook is the hash of the rulebook in force.
	Rulebook string `json:"rulebook"`
}

// Command is a message from a post: a Form with Fields, or typed Text.
type Command struct {
	// ID is made by the client. Sending the same command with the same id again returns the first answer.
	// Only a preview may leave it out.
	ID string `json:"id"`
	// Post is the sender's own, such as driver:9721.
	Post string `json:"post"`
	// Listener is a post, or "log" for the sender's own book.
	Listener string `json:"listener"`
	// Form is the id of one in the line's rulebook, and Fields are its values by name.
	Form   string            `json:"form,omitempty"`
	Fields map[string]string `json:"fields,omitempty"`
	Text   string            `json:"text,omitempty"`
	// Exchange is the number of the exchange that is answered. A read-back needs it.
	Exchange int `json:"exchange,omitempty"`
	// Made is when a report that had to wait was made, by the gateway's clock as its sender last knew it. It is
	// recorded, fills the report's time if that is left out, and decides nothing.
	Made time.Time `json:"made,omitzero"`
	// Spoken says that the message was spoken on a call.
	Spoken *Spoken `json:"spoken,omitempty"`
	// Via and Caller say that the message came by another channel, and from which number. Only a drill may claim that.
	Via    messaging.Channel `json:"via,omitempty"`
	Caller string            `json:"caller,omitempty"`
}

// Holder is the person and device that hold a post.
type Holder struct {
	Post   string `json:"post"`
	Person Person `json:"person"`
	Device string `json:"device"`
	// Online is false while the holder has no connection, or their page is hidden. The post is theirs all the same.
	Online bool `json:"online,omitempty"`
	// ByPhone is the number of someone on a telephone call, or HiddenNumber. Post and Person are then only what that
	// number suggests, and Device names the one call.
	ByPhone string `json:"byPhone,omitempty"`
}

// Snapshot is a line as it stands after the entry with this Number.
type Snapshot struct {
	Line    string       `json:"line"`
	Number  uint64       `json:"number"`
	State   ledger.State `json:"state"`
	Holders []Holder     `json:"holders"`
	// Rulebook is the hash of the rulebook in force.
	Rulebook string `json:"rulebook"`
}

// Steps is what a post could send after the entry with this Number.
type Steps struct {
	Number uint64           `json:"number"`
	Steps  []messaging.Step `json:"steps"`
}
