package live

import "github.com/vetel-rail/vetel/recorder"

// handovers is the fold of the handovers that wait for a successor. Snapshots keep it as JSON.
type handovers struct{}

// foldHandover is given every entry. It needs mu.
func (l *Line) foldHandover(recorder.Entry) error { return nil }
