package api

import (
	"encoding/json"
	"time"
)

// Subprotocol is the WebSocket subprotocol. A browser, which cannot set a header, offers TokenPrefix+token beside it.
const (
	Subprotocol = "vetel.v1"
	TokenPrefix = "bearer."
)

// Frame is one WebSocket message, in either direction. A reply or error carries the Ref of its request.
type Frame struct {
	Type string          `json:"type"`
	Ref  string          `json:"ref,omitempty"`
	Data json.RawMessage `json:"data,omitempty"`
}

// The frames that a client sends, with their data and that of their reply.
const (
	FrameTake    = "take"    // Take; Seat
	FrameWatch   = "watch"   // Watch
	FrameLeave   = "leave"   //
	FrameCommand = "command" // Command; Entry
	FramePreview = "preview" // Command; messaging.Decision
	FrameSteps   = "steps"   // ; Steps
	FrameVoice   = "voice"   // Description (offer); Description (answer)
	FramePress   = "press"   // ; Pressed
	FrameRelease = "release" //
)

// The frames that the gateway sends, with their data.
const (
	FrameReply      = "reply"
	FrameError      = "error"      // Error
	FrameEntry      = "entry"      // Entry
	FrameUnrecorded = "unrecorded" // Entry with no number
	FrameSnapshot   = "snapshot"   // Snapshot
	FrameHolders    = "holders"    // []Holder
	FrameDisplaced  = "displaced"  // Holder: who has the post now
	FrameFloor      = "floor"      // Floor
	FrameHeartbeat  = "heartbeat"  // Heartbeat
)

// Watch follows a line without a post.
type Watch struct {
	Line string `json:"line"`
	// After is the last entry that the client has. Without it the client gets the latest hundred.
	After *uint64 `json:"after,omitempty"`
}

// Take holds a post and follows its line.
type Take struct {
	Line string `json:"line"`
	Post string `json:"post"`
	// After is the last entry that the client has. Without it the client gets the latest hundred.
	After *uint64 `json:"after,omitempty"`
	// TakeOver takes the post from its holder, connected or not, who is told so.
	TakeOver bool `json:"takeOver,omitempty"`
}

// Description is a WebRTC offer or answer, with all its candidates.
type Description struct {
	SDP string `json:"sdp"`
}

// Floor says who is speaking on the call that the radio is tuned to.
type Floor struct {
	Call string `json:"call,omitempty"`
	// Speaker is the first of Speakers, and absent while nobody speaks. Only a conference has more than one.
	Speaker  *Holder  `json:"speaker,omitempty"`
	Speakers []Holder `json:"speakers,omitempty"`
	// Mine is true while this radio has the floor.
	Mine bool `json:"mine,omitempty"`
	// Queued is this radio's place in the queue for the floor.
	Queued int `json:"queued,omitempty"`
	// Ended tells the former speaker why: "released", "too-long", "no-media", "pre-empted" or "retuned".
	Ended string `json:"ended,omitempty"`
}

// HeartbeatEvery is how often the gateway sends a Heartbeat. A client that misses two must say that it may be stale.
const HeartbeatEvery = 2 * time.Second

// Heartbeat shows that the connection is alive.
type Heartbeat struct {
	Time time.Time `json:"time"`
	// Recording is false while voice cannot be recorded.
	Recording bool `json:"recording"`
	// Held says why the line that the socket follows grants nothing just now: HeldChanging, HeldNoStandby,
	// HeldNoRedis or HeldInDoubt.
	Held string `json:"held,omitempty"`
}
