package api

import "time"

// Transmission is the body of a KindTransmission entry. Its Holder spoke.
type Transmission struct {
	Holder
	// Kept is when it began, if it was recorded while the line was on hold and copied into its journal later.
	Kept     time.Time `json:"kept,omitzero"`
	Call     string    `json:"call,omitempty"`
	CallKind string    `json:"callKind,omitempty"`
	// To lists the other posts of a private call, crew call or conference, whether or not they had answered.
	To []string `json:"to,omitempty"`
	// Listeners were connected to hear it as it began.
	Listeners []Holder `json:"listeners,omitempty"`
}

// Audience is the details of a KindTransmissionEnd entry.
type Audience struct {
	Heard []Hearing `json:"heard"`
}

// Hearing is the part of a transmission for which a listener was connected.
type Hearing struct {
	Holder
	FromMs int64 `json:"fromMs"`
	ToMs   int64 `json:"toMs"`
}

// How a Replay concerns the person who asks.
const (
	Said   = "said"
	Heard  = "heard"
	Missed = "missed"
)

// Replay is a recent transmission that a member of staff may play again.
type Replay struct {
	Number     uint64    `json:"number"`
	Time       time.Time `json:"time"`
	Speaker    Holder    `json:"speaker"`
	Call       string    `json:"call"`
	CallKind   string    `json:"callKind"`
	DurationMs int64     `json:"durationMs"`
	// Part is Said, Heard or Missed.
	Part string `json:"part"`
}

// Replays lists them, newest first.
type Replays struct {
	Transmissions []Replay `json:"transmissions"`
}

// Spoken marks a Command as the log of something said on a call.
type Spoken struct {
	// By is the post that spoke, if it is not the one that logs. Only a desk may give it.
	By string `json:"by,omitempty"`
	// Transmissions are the numbers of the entries in which it was said.
	Transmissions []uint64 `json:"transmissions"`
}

// Audio binds a message to a transmission.
type Audio struct {
	Transmission uint64 `json:"transmission"`
	// Hash is the one in the transmission's seal.
	Hash string `json:"hash"`
}

// EarlyDelivery is the body of a KindEarlyDelivery entry.
type EarlyDelivery struct {
	Command string `json:"command"`
	Person  Person `json:"person"`
	// Unrecorded is when the message was delivered.
	Unrecorded time.Time `json:"unrecorded"`
}
