package api

import "github.com/vetel-rail/vetel/messaging"

// The frames of a handheld, with their data and that of their reply. Each needs a post.
const (
	FrameVisibility = "visibility" // Visibility
	FrameOutlook    = "outlook"    // ; Outlook
	FramePush       = "push"       // PushSubscription
)

// Visibility says whether a page is out of its user's sight. A hidden one counts as unreachable, and confirms nothing.
// A new connection starts as visible.
type Visibility struct {
	Hidden bool `json:"hidden"`
}

// Outlook is what a handheld keeps in order to work on without a link.
type Outlook struct {
	// Reports are the forms that this post may keep in an outbox, and send later with Command.Made.
	Reports []string `json:"reports"`
	// Stages has the steps of those forms: first as they are now, then after each due one has been sent.
	Stages [][]messaging.Step `json:"stages"`
	// Dispatcher is the desk of this post's district, and DispatcherNumber its holder's number in the roster.
	Dispatcher       string `json:"dispatcher,omitempty"`
	DispatcherNumber string `json:"dispatcherNumber,omitempty"`
	// PushKey is the gateway's public VAPID key, in base64url. It is absent while Web Push is off.
	PushKey string `json:"pushKey,omitempty"`
}

// PushSubscription is a browser's, for as long as its person holds the post on that device and the gateway runs.
// An empty Endpoint ends it.
type PushSubscription struct {
	Endpoint string `json:"endpoint"`
	// P256dh and Auth are the subscription's keys, in base64url.
	P256dh string `json:"p256dh,omitempty"`
	Auth   string `json:"auth,omitempty"`
}
