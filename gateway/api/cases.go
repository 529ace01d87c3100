package api

import "time"

// The kinds of entry that cases and transcripts add to a gateway's own chain. The body of a transcript is a
// Transcript, and that of the others a CaseEvent.
const (
	KindCaseOpened   = "case-opened"
	KindCaseRenamed  = "case-renamed"
	KindCaseMarked   = "case-marked"
	KindCaseUnmarked = "case-unmarked"
	KindCaseNoted    = "case-noted"
	KindCaseClosed   = "case-closed"
	KindCaseReopened = "case-reopened"
	KindTranscript   = "transcript"
)

// The actions of a CaseChange. ActionOpen is made only by a NewCase.
const (
	ActionOpen   = "open"
	ActionRename = "rename"
	ActionMark   = "mark"
	ActionUnmark = "unmark"
	ActionNote   = "note"
	ActionClose  = "close"
	ActionReopen = "reopen"
)

// Limits in characters: of a case's title or a range's label, and of a note, a reason or a transcript.
const (
	MaxTitle    = 200
	MaxCaseText = 10_000
)

// NewCase opens a case.
type NewCase struct {
	// ID is made by the client. Repeating a request with the same id adds nothing.
	ID    string `json:"id"`
	Title string `json:"title"`
}

// CaseChange adds to a case. Nothing is ever overwritten.
type CaseChange struct {
	// ID is made by the client. Repeating a request with the same id adds nothing.
	ID string `json:"id"`
	// Action is ActionRename, ActionMark, ActionUnmark, ActionNote, ActionClose or ActionReopen.
	Action string `json:"action"`
	// Target is the range to unmark, or the note to give a new text.
	Target string `json:"target,omitempty"`
	// Text is the title, the label of a range, the note, or else the reason.
	Text string `json:"text,omitempty"`
	// From and To are the range to mark.
	From time.Time `json:"from,omitzero"`
	To   time.Time `json:"to,omitzero"`
}

// Span is a stretch of journal time, with both its ends.
type Span struct {
	From time.Time `json:"from"`
	To   time.Time `json:"to"`
}

// CaseEvent is the body of a case's entry. One that unmarks repeats its range's From and To.
type CaseEvent struct {
	CaseChange
	Line string `json:"line"`
	Case string `json:"case"`
	// Revision orders a case's events, whichever gateways' chains they are in.
	Revision int    `json:"revision"`
	Person   Person `json:"person"`
	Device   string `json:"device"`
	// Released is what was on hold before this event, and is now held by no case.
	Released []Span `json:"released,omitempty"`
}

// Recorded says where and when an entry of a gateway's own chain was made.
type Recorded struct {
	Chain  string    `json:"chain"`
	Number uint64    `json:"number"`
	Time   time.Time `json:"time"`
	Hash   string    `json:"hash"`
}

// CaseEntry is an event as the journal has it.
type CaseEntry struct {
	Recorded
	CaseEvent
}

// Case is the fold of its entries. Until it is Closed, its ranges do not expire.
type Case struct {
	ID      string      `json:"id"`
	Line    string      `json:"line"`
	Title   string      `json:"title"`
	Closed  bool        `json:"closed,omitempty"`
	Opened  time.Time   `json:"opened"`
	Changed time.Time   `json:"changed"`
	Ranges  []CaseRange `json:"ranges"`
	// Notes and History are oldest first. A list of cases leaves them out.
	Notes   []CaseNote  `json:"notes,omitempty"`
	History []CaseEntry `json:"history,omitempty"`
}

// Cases lists a line's cases, the latest changed first.
type Cases struct {
	Cases []Case `json:"cases"`
}

// CaseRange is a marked range of the case's line.
type CaseRange struct {
	ID string `json:"id"`
	Span
	Label   string `json:"label,omitempty"`
	Removed bool   `json:"removed,omitempty"`
}

// CaseNote is a note with every text that it has had, oldest first.
type CaseNote struct {
	ID       string        `json:"id"`
	Versions []NoteVersion `json:"versions"`
}

// NoteVersion is one text of a note.
type NoteVersion struct {
	Text   string    `json:"text"`
	Person Person    `json:"person"`
	Time   time.Time `json:"time"`
}

// NewTranscript gives the Text that was typed or, with Machine, has the speech service make one.
type NewTranscript struct {
	// ID is made by the client. Repeating a request with the same id adds nothing.
	ID      string `json:"id"`
	Text    string `json:"text,omitempty"`
	Machine bool   `json:"machine,omitempty"`
}

// Transcript is the body of a KindTranscript entry. It decides nothing.
type Transcript struct {
	ID           string `json:"id"`
	Line         string `json:"line"`
	Transmission uint64 `json:"transmission"`
	Text         string `json:"text"`
	// MachineMade marks the speech service's text. Service is then its host, and Person is who asked for it.
	MachineMade bool   `json:"machineMade"`
	Service     string `json:"service,omitempty"`
	Model       string `json:"model,omitempty"`
	Person      Person `json:"person"`
	Device      string `json:"device"`
}

// TranscriptEntry is a transcript as the journal has it.
type TranscriptEntry struct {
	Recorded
	Transcript
}

// Transcripts lists those of one transmission, oldest first. A later one corrects an earlier one of its sort.
type Transcripts struct {
	Transcripts []TranscriptEntry `json:"transcripts"`
	// SpeechService is true if the operator has configured one.
	SpeechService bool `json:"speechService"`
}
