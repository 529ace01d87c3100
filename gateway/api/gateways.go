package api

import (
	"encoding/json"
	"time"
)

// The kinds of entry that several gateways add.
const (
	KindOwner = "owner" // Owner, in a line's chain
	KindKept  = "kept"  // Kept, in a gateway's own chain
)

// Why a line is on hold. Nothing is granted meanwhile; calls and emergencies go on.
const (
	HeldChanging  = "changing"
	HeldNoStandby = "no-standby"
	HeldNoRedis   = "no-redis"
	HeldInDoubt   = "in-doubt"
)

// Owner is the gateway that decides for a line from this entry on.
type Owner struct {
	Gateway string `json:"gateway"`
	// Epoch is the fencing number, which the headers of its entries carry.
	Epoch uint64 `json:"epoch"`
	// Solo is true if it decides without a standby, and no other may take over. By and Reason are the operator's.
	Solo   bool   `json:"solo,omitempty"`
	By     string `json:"by,omitempty"`
	Reason string `json:"reason,omitempty"`
}

// Kept is an entry that was meant for a line on hold. The line's next owner journals it there.
type Kept struct {
	Line string          `json:"line"`
	Kind string          `json:"kind"`
	Key  string          `json:"key,omitempty"`
	Tags []string        `json:"tags,omitempty"`
	Body json.RawMessage `json:"body"`
}

// Gateways is a group of gateways, as one of them sees it.
type Gateways struct {
	Self string `json:"self"`
	// Redis says why Redis cannot be used, or is empty.
	Redis    string       `json:"redis,omitempty"`
	Gateways []Gateway    `json:"gateways"`
	Lines    []LineOwning `json:"lines"`
}

// Gateway is one member of a group.
type Gateway struct {
	Name    string    `json:"name"`
	Address string    `json:"address"`
	Alive   bool      `json:"alive"`
	Seen    time.Time `json:"seen,omitzero"`
}

// LineOwning says which gateway serves a line's clients, and whether it decides.
type LineOwning struct {
	Line  string `json:"line"`
	Host  string `json:"host"`
	Epoch uint64 `json:"epoch"`
	Solo  bool   `json:"solo,omitempty"`
	// Held is why the host decides nothing, or is empty.
	Held string `json:"held,omitempty"`
	// Cause says more, for a line that the gateway that was asked is the host of.
	Cause string `json:"cause,omitempty"`
}
