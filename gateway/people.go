package gateway

import (
	"context"
	"errors"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/session"
	"github.com/vetel-rail/vetel/gateway/internal/switchboard"
	"github.com/vetel-rail/vetel/gateway/staff"
)

// rosterPatience is how long a request waits for the roster to be read again.
const rosterPatience = 150 * time.Millisecond

// personOf returns a session's person, or errSignedOut if they, their password or the device are gone. It reads
// only memory, so if the roster cannot be read the rights last known stand: a broken disk must not silence a
// dispatcher.
func (s *Server) personOf(of session.Session) (staff.Person, error) {
	if of.Enrolled {
		owner, valid := s.roster.Owner(of.Device)
		if !valid || staff.FoldID(owner.ID) != staff.FoldID(of.Person) {
			return staff.Person{}, errSignedOut
		}
		return owner, nil
	}
	person, err := s.knownPerson(of.Person)
	if err != nil || person.Stamp != of.Stamp {
		return staff.Person{}, errSignedOut
	}
	return person, nil
}

// knownPerson reads no disk, and is at most refreshEvery behind it.
func (s *Server) knownPerson(id string) (staff.Person, error) {
	if sample, ok := s.sample(id); ok {
		return sample, nil
	}
	person, known := s.roster.Known(id)
	if !known {
		return person, errSignedOut
	}
	return person, nil
}

// reviewRoster makes every change to the roster count now, unless the disk is slow to tell of it.
func (s *Server) reviewRoster() {
	s.refreshRoster()
	s.endSignedOut()
}

func (s *Server) refreshRoster() {
	within(rosterPatience, func() bool {
		// The limit keeps reads from piling up behind a roster that is locked.
		ctx, cancel := context.WithTimeout(s.ctx, rosterEvery)
		defer cancel()
		changed, _ := s.roster.Refresh(ctx)
		if changed {
			s.endSignedOut()
		}
		return changed
	})
}

// endSignedOut ends the sockets whose person, device or session is gone: a client that only listens sends no frame
// to be checked.
func (s *Server) endSignedOut() {
	for _, c := range s.openSockets() {
		if _, err := c.caller(); errors.Is(err, errSignedOut) {
			c.end(err)
		}
	}
	s.endDeparted()
}

// departure is a session that has lost its socket, and whose radio and calls wait for it on a switchboard.
type departure struct {
	board   *switchboard.Switchboard
	session session.Session
}

func (s *Server) endDeparted() {
	for key, value := range s.accounts.departed.Range {
		gone, _ := key.(departure)
		since, _ := value.(time.Time)
		_, revoked := s.personOf(gone.session)
		if revoked != nil {
			gone.board.RemoveAway(gone.session.Person, gone.session.Device)
		}
		if revoked != nil || s.config.Now().Sub(since) > switchboard.Grace {
			s.accounts.departed.CompareAndDelete(key, value)
		}
	}
}

func (s *Server) sample(id string) (staff.Person, bool) {
	for _, sample := range s.config.Samples {
		if sample.Person.ID == id {
			return staff.Person{ID: id, Name: sample.Person.Name, Roles: sample.Roles, Simulated: sample.Person.Simulated}, true
		}
	}
	return staff.Person{}, false
}
