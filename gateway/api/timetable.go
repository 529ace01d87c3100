package api

import "github.com/vetel-rail/vetel/messaging/timetable"

// Timetable is the trains that are planned to be under way on one date of a line.
type Timetable struct {
	// Date is the line's local date, as YYYY-MM-DD.
	Date string `json:"date"`
	// Trains that are left over from the day before come last.
	Trains []timetable.Train `json:"trains"`
}

// Imported answers an import, or the check of one.
type Imported struct {
	// Summary says what changed or would change, one fact to a line.
	Summary string `json:"summary"`
}
