package api

import "time"

// NewExport asks for a line's record as a ZIP. From is included and To is not; one that is left out is no bound.
type NewExport struct {
	From time.Time `json:"from,omitzero"`
	To   time.Time `json:"to,omitzero"`
}

// The states of an Export.
const (
	ExportWaiting = "waiting" // its link has not been followed
	ExportRunning = "running"
	ExportDone    = "done"
	ExportFailed  = "failed"
)

// Export is a download, and how far it has come.
type Export struct {
	ID string `json:"id"`
	// Link is a path on this gateway's address. It needs no token, and works once, within a minute.
	Link     string `json:"link"`
	FileName string `json:"fileName"`
	State    string `json:"state"`
	// Done is from 0 to 1.
	Done float64 `json:"done"`
	// Failure says why it failed.
	Failure *Error `json:"failure,omitempty"`
}
