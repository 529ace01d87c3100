package api

import (
	"time"

	"github.com/vetel-rail/vetel/messaging/ledger"
)

// The entries of a handover. Its acceptance is the post-taken entry.
const (
	KindHandoverOffered   = "handover-offered"   // HandoverOffered
	KindHandoverWithdrawn = "handover-withdrawn" // Holder
)

// PostTaken is the body of a post-taken entry.
type PostTaken struct {
	Holder
	// From held the post until this entry, if anybody did.
	From *Holder `json:"from,omitempty"`
	// Handover is set if they offered it. Otherwise it was taken over.
	Handover *Handover `json:"handover,omitempty"`
}

// HandoverOffered is the body of a handover-offered entry.
type HandoverOffered struct {
	Holder
	// Note is what the holder wants the successor to know. It changes no state.
	Note string `json:"note,omitempty"`
}

// Handover is an offer of a post, with all that is open on its line.
type Handover struct {
	// Offer is the number of its handover-offered entry.
	Offer   uint64     `json:"offer"`
	Offered time.Time  `json:"offered"`
	By      Holder     `json:"by"`
	Note    string     `json:"note,omitempty"`
	Items   []OpenItem `json:"items"`
	// Digest stands for this offer with exactly these items.
	Digest string `json:"digest"`
}

// OpenItem is one thing that a successor takes on. Kind and Key together identify it.
type OpenItem struct {
	// Kind is emergency, alarm, conflict, exchange, task, permit, order, keys, master-key, fault, failed-block,
	// possession, consent, plan, vehicles, closed-post, condition or train. Key is that of its row in the ledger: for a
	// closed post the place, for a master key its train (with "/" and the key once that has ended), and for an
	// emergency its id.
	Kind  string `json:"kind"`
	Key   string `json:"key"`
	Train string `json:"train,omitempty"`
	Form  string `json:"form,omitempty"`
	// Post is who holds it, must act on it, or raised it.
	Post  string       `json:"post,omitempty"`
	Place string       `json:"place,omitempty"`
	Track string       `json:"track,omitempty"`
	Legs  []ledger.Leg `json:"legs,omitempty"`
	// MasterKey is the number of a master key.
	MasterKey string `json:"masterKey,omitempty"`
	// Status is that of the ledger, a condition's value, or for a train moving, at-signal or halted. It is all-stop
	// for an emergency that stops all trains, and train-ended for a master key whose train has left the ledger.
	Status string      `json:"status,omitempty"`
	Words  ledger.Text `json:"words,omitempty"`
}

// Handovers is what a line has for one person.
type Handovers struct {
	// Offers wait for a successor.
	Offers []Handover `json:"offers"`
	// Lost is the post that was last taken over from this person, until they take one again.
	Lost *LostPost `json:"lost,omitempty"`
}

// LostPost says who took a post over, and when.
type LostPost struct {
	By Holder    `json:"by"`
	At time.Time `json:"at"`
}

// OfferHandover offers a post that the caller holds.
type OfferHandover struct {
	Post string `json:"post"`
	Note string `json:"note,omitempty"`
}

// WithdrawHandover takes the caller's offer back.
type WithdrawHandover struct {
	Post string `json:"post"`
}

// AcceptHandover takes a post, if its offer and list are still those with this digest.
type AcceptHandover struct {
	Post   string `json:"post"`
	Digest string `json:"digest"`
}

// TakeOver takes a post without its holder's consent.
type TakeOver struct {
	Post string `json:"post"`
	// From is the id of the person whom the caller means to displace. Nobody else is.
	From string `json:"from"`
}
