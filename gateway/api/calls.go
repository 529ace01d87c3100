package api

import "time"

// The frames that a client sends about calls and the radio, with their data and that of their reply.
// docs/socket.md is their manual.
const (
	FrameICE      = "ice"      // ; ICE
	FrameRestart  = "restart"  // Description (offer); Description (answer)
	FrameCall     = "call"     // Dial; Call
	FrameAnswer   = "answer"   // CallRef
	FrameHold     = "hold"     // CallRef
	FrameHangUp   = "hang-up"  // CallRef
	FrameTransfer = "transfer" // Invitation
	FrameAdd      = "add"      // Invitation
)

// FrameCalls carries Calls from the gateway.
const FrameCalls = "calls"

// The kinds of call. CallOpen is also the id of a line's open channel.
const (
	CallOpen       = "open"
	CallPrivate    = "private"
	CallCrew       = "crew"
	CallConference = "conference"
	CallEmergency  = "emergency"
	// CallAnnouncement is found only in transmissions: it is what the carrier's voice said to a telephone.
	CallAnnouncement = "announcement"
)

// What stands for a post, or for a number, on a telephone call.
const (
	// Unidentified is the post of a caller whose number is hidden or unknown.
	Unidentified = "unidentified"
	// Announcer is the post of the carrier's voice.
	Announcer    = "announcer"
	HiddenNumber = "hidden"
)

// MyDispatcher may stand for a post in a call: it is the desk of the district where the caller is.
const MyDispatcher = "dispatcher"

// The states of a Party.
const (
	Ringing   = "ringing"
	Connected = "connected"
	Holding   = "holding"
)

// Dial opens a call.
type Dial struct {
	// Kind is CallPrivate, which is the default, CallCrew or CallConference.
	Kind string `json:"kind,omitempty"`
	// To has the one post of a private call, or the posts of a conference.
	To []string `json:"to,omitempty"`
	// Train is that of a crew call. By default it is the caller's.
	Train string `json:"train,omitempty"`
	// Exchange invites the issuer, listener and witnesses of an open exchange to a conference.
	Exchange int `json:"exchange,omitempty"`
	// Urgent passes the queue.
	Urgent bool `json:"urgent,omitempty"`
	// Phone rings the telephone of the one post in To, and not its radio.
	Phone bool `json:"phone,omitempty"`
}

// CallRef names a call.
type CallRef struct {
	Call string `json:"call"`
}

// Invitation rings one more post for a call.
type Invitation struct {
	Call string `json:"call"`
	To   string `json:"to"`
	// Phone rings the post's telephone, and not its radio.
	Phone bool `json:"phone,omitempty"`
}

// Call is a private call, a crew call or a conference.
type Call struct {
	ID       string    `json:"id"`
	Kind     string    `json:"kind"`
	Caller   Holder    `json:"caller"`
	Opened   time.Time `json:"opened"`
	Urgent   bool      `json:"urgent,omitempty"`
	Train    string    `json:"train,omitempty"`
	Exchange int       `json:"exchange,omitempty"`
	Parties  []Party   `json:"parties"`
}

// Party is a post in a call.
type Party struct {
	Holder
	// State is Ringing, Connected, or Holding if it has put the call on hold.
	State string    `json:"state"`
	Since time.Time `json:"since"`
}

// Calls is all that concerns one post.
type Calls struct {
	// Tuned is the call that the radio is on: CallOpen, one of Calls, an Emergency's id, or none without a post.
	Tuned string `json:"tuned"`
	// Calls are in the order to take them: urgent ones first, then the oldest.
	Calls []Call `json:"calls"`
}

// CallEvent is one step of a call, and the body of a KindCall entry.
type CallEvent struct {
	// Event is "opened", "answered", "held", "transferred", "added", "declined", "left", "lost" or "ended".
	Event string `json:"event"`
	// At is when it happened. The entry may be later, since no call waits for the disk.
	At time.Time `json:"at"`
	By Holder    `json:"by,omitzero"`
	// To is the post that a call was transferred to, or that was added.
	To string `json:"to,omitempty"`
	// Reason says why a telephone was lost.
	Reason string `json:"reason,omitempty"`
	// Call is as the event left it. When it has ended, a party that is still ringing has missed it.
	Call Call `json:"call"`
}

// Seat answers a Take.
type Seat struct {
	Holder
	// Radio is true if the voice connection of this person and device is still in place.
	Radio bool `json:"radio,omitempty"`
}

// Pressed answers a press.
type Pressed struct {
	// Queued is the place in the queue for the floor, or 0 if the floor is granted.
	Queued int `json:"queued,omitempty"`
}

// ICE is what a client configures its WebRTC connection with.
type ICE struct {
	Servers []ICEServer `json:"iceServers"`
}

// ICEServer is a relay, in the shape of a browser's RTCIceServer.
type ICEServer struct {
	URLs       []string `json:"urls"`
	Username   string   `json:"username,omitempty"`
	Credential string   `json:"credential,omitempty"`
}
