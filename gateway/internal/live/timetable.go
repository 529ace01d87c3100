package live

import (
	"bytes"
	"encoding/json"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/timetable"
	"github.com/vetel-rail/vetel/recorder"
)

// schedule is the timetable in force.
type schedule struct{ timetable timetable.Timetable }

// foldTimetable is given every entry of the kind api.KindTimetable; after a snapshot, only the latest before it. It needs mu.
func (l *Line) foldTimetable(stored recorder.Entry) error {
	var next timetable.Timetable
	if err := json.Unmarshal(stored.Data, &next); err != nil {
		return err
	}
	l.schedule.timetable = next
	l.ledger.SetTimetable(next)
	return nil
}

// Timetable returns the timetable in force, which is empty until one is imported. Do not change it.
func (l *Line) Timetable() timetable.Timetable {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.schedule.timetable
}

// SetTimetable journals a timetable in place of the one in force, unless they are the same.
func (l *Line) SetTimetable(next timetable.Timetable) (changed bool, err error) {
	body, err := json.Marshal(next)
	if err != nil {
		return false, err
	}
	l.turn.Lock()
	defer l.turn.Unlock()
	if err := l.catchUp(); err != nil {
		return false, err
	}
	if present, err := json.Marshal(l.Timetable()); err != nil || bytes.Equal(present, body) {
		return false, err
	}
	_, err = l.record(recorder.Draft{Kind: api.KindTimetable}, json.RawMessage(body))
	return err == nil, err
}
