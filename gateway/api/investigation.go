package api

import "time"

// The kinds of entry, in a gateway's own chain, that record who used the archive.
const (
	KindSearched = "searched"
	KindViewed   = "viewed"
	KindPlayed   = "played"
	KindExported = "exported"
)

// Found is a page of a search.
type Found struct {
	Entries
	// Related has the other end of each transmission or seal among the entries, in no order.
	Related []Entry `json:"related"`
	// Transcribed are the transcripts through which transmissions were found.
	Transcribed []Transcribed `json:"transcribed,omitempty"`
	// Next is the parameter "page" that continues the search, if there is More.
	Next string `json:"next,omitempty"`
}

// Transcribed is a transcript that has the words of a search.
type Transcribed struct {
	Line         string `json:"line"`
	Transmission uint64 `json:"transmission"`
	Text         string `json:"text"`
	MachineMade  bool   `json:"machineMade,omitempty"`
}

// Stretch is all that a replay of a range of time needs, but for the audio.
type Stretch struct {
	// Start is the line before the first of the Entries. It is absent if that has expired.
	Start *Snapshot `json:"start,omitempty"`
	// Entries have no gaps. They begin up to half an hour before the range, and More is true if they stop short of its end.
	Entries
	// Related lie outside them: the other ends of their transmissions, and the events of an emergency that stood at the start.
	Related []Entry `json:"related"`
	// Clock has the entries at which the system clock was more than a second behind the journal.
	Clock []ClockReading `json:"clock"`
}

// ClockReading is what the system clock read when an entry was made.
type ClockReading struct {
	Number uint64    `json:"number"`
	Wall   time.Time `json:"wall"`
}

// Waveforms are in the order asked for.
type Waveforms struct {
	Waveforms []Waveform `json:"waveforms"`
}

// Waveform is the outline of a transmission, which is too coarse to be heard.
type Waveform struct {
	Transmission uint64 `json:"transmission"`
	// Fault is "expired" or "damaged" if the audio cannot be had. The rest is then empty.
	Fault string `json:"fault,omitempty"`
	// StartMs is when the audio begins, since the transmission's entry. It is negative if the talker was ahead of the grant.
	StartMs int64 `json:"startMs"`
	// Peaks has the loudest sample of every StepMs, from 0 to 100.
	StepMs int64 `json:"stepMs"`
	Peaks  []int `json:"peaks"`
}

// Accesses is a page of the record of who used the archive, newest first. It may be short although there is a Next.
type Accesses struct {
	Accesses []Access `json:"accesses"`
	// Next is the parameter "page" that continues it.
	Next string `json:"next,omitempty"`
}

// Access is one search, view, playback or export.
type Access struct {
	Chain   string            `json:"chain"`
	Number  uint64            `json:"number"`
	Time    time.Time         `json:"time"`
	Kind    string            `json:"kind"`
	Person  Person            `json:"person"`
	Device  string            `json:"device"`
	Details map[string]string `json:"details,omitempty"`
}
