package gateway

import (
	"context"
	"fmt"

	"github.com/vetel-rail/vetel/messaging/timetable"
)

type newTimetable struct {
	Line      string              `json:"line"`
	Timetable timetable.Timetable `json:"timetable"`
}

// setTimetable has a line's host journal a timetable.
func (s *Server) setTimetable(line string, next timetable.Timetable) (changed bool, err error) {
	if host, elsewhere := s.hostOf(line); elsewhere {
		err = s.group.node.Call(s.ctx, host.gateway, callTimetable, newTimetable{line, next}, &changed)
		return changed, err
	}
	return s.lines[line].SetTimetable(next)
}

func (s *Server) takeTimetable(_ context.Context, told newTimetable) (changed bool, err error) {
	if s.lines[told.Line] == nil {
		return false, fmt.Errorf("this gateway has no line %s", told.Line)
	}
	return s.lines[told.Line].SetTimetable(told.Timetable)
}
