package api

// ProofKey is the public key that a gateway's checkpoints are checked with.
type ProofKey struct {
	// Key is as "vetel verify --key" takes it.
	Key string `json:"key"`
	// Fingerprint is short enough to be compared by eye or over the phone.
	Fingerprint string `json:"fingerprint"`
}

// KindRetention is the kind of a Retention entry, in a gateway's own chain.
const KindRetention = "retention"

// Retention says which limits were in force. A gateway that has any journals them daily.
type Retention struct {
	// AudioDays and JournalDays are left out for what is kept for ever.
	AudioDays   float64 `json:"audioDays,omitempty"`
	JournalDays float64 `json:"journalDays,omitempty"`
}
