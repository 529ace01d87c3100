package live

import "github.com/vetel-rail/vetel/recorder"

// schedule is the timetable in force.
type schedule struct{}

// foldTimetable is given every entry of the kind api.KindTimetable; after a snapshot, only the latest before it. It needs mu.
func (l *Line) foldTimetable(recorder.Entry) error { return nil }
