package gateway

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/guesses"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/session"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/recorder"
)

// sessionLife outlasts the longest shift.
const sessionLife = 24 * time.Hour

func (s *Server) signInOptions(c *fiber.Ctx, _ caller) error {
	options := api.SignInOptions{Samples: []api.Sample{}}
	for _, sample := range s.config.Samples {
		if !sample.Person.Simulated {
			options.Samples = append(options.Samples, sample)
		}
	}
	return c.JSON(options)
}

func (s *Server) signIn(c *fiber.Ctx, _ caller) error {
	var asked api.Credentials
	if err := decode(c.BodyRaw(), &asked); err != nil {
		return err
	}
	if asked.Device == "" {
		asked.Device = rand.Text()
	}
	if err := live.CheckID("device", asked.Device); err != nil {
		return err
	}
	person, err := s.identify(c, asked)
	if err != nil {
		return err
	}
	var answer api.Admission
	if asked.Sample == "" {
		answer.Voucher = s.roster.Vouch(person.ID)
	}
	return s.openSession(c, caller{person: person, session: session.Session{Device: asked.Device}}, answer)
}

// openSession signs in a caller whose person and device are settled, and answers with the session.
func (s *Server) openSession(c *fiber.Ctx, who caller, answer api.Admission) error {
	who.token = session.NewToken()
	who.session.Person, who.session.Stamp, who.session.Expires = who.person.ID, who.person.Stamp, s.config.Now().Add(sessionLife).UTC()
	if err := s.sessions.Put(c.UserContext(), s.sessionKey(who.token), who.session); err != nil {
		return s.unavailable("the session store", err)
	}
	s.tellPeers(callSignedIn, who)
	var details map[string]string
	if !isLocal(c) {
		details = map[string]string{"address": s.clientAddress(c).String()}
	}
	s.journalSoon("signed-in", who, details)
	answer.Session = describe(who)
	answer.Token = who.token
	return c.JSON(answer)
}

func (s *Server) identify(c *fiber.Ctx, asked api.Credentials) (person staff.Person, err error) {
	if asked.Sample != "" {
		if sample, ok := s.sample(asked.Sample); ok {
			return sample, nil
		}
		return person, api.Errorf(api.BadCredentials, "this gateway has no sample account %q", asked.Sample)
	}
	attempt := guesses.Attempt{ID: staff.FoldID(asked.ID), Address: s.clientAddress(c)}
	if s.roster.Vouched(asked.ID, asked.Voucher) {
		attempt.Voucher = asked.Voucher
	}
	refusal := s.accounts.throttle.Try(s.ctx, attempt, func() (wrong bool) {
		person, err = s.roster.Check(s.ctx, asked.ID, asked.Password)
		return errors.Is(err, staff.ErrBadCredentials)
	})
	if refusal != nil || errors.Is(err, staff.ErrBadCredentials) {
		tried, _ := s.roster.Known(asked.ID)
		s.noteFailure(c, cmp.Or(tried.ID, "(unknown id)"))
		if refusal != nil {
			return person, api.Errorf(api.RateLimited, "%v", refusal)
		}
		return person, api.Errorf(api.BadCredentials, "the staff id or the password is wrong")
	}
	// Another process may have made this person or password a moment ago.
	if known, _ := s.roster.Known(person.ID); err == nil && known.Stamp != person.Stamp {
		_, err = s.roster.Refresh(s.ctx)
		s.endSignedOut()
	}
	return person, s.rosterError(err)
}

func (s *Server) noteFailure(c *fiber.Ctx, tried string) {
	s.accounts.failures.Add(tried, s.clientAddress(c), s.config.Now())
}

func (s *Server) showSession(c *fiber.Ctx, who caller) error { return c.JSON(describe(who)) }

func (s *Server) signOut(c *fiber.Ctx, who caller) error {
	// The session is over whatever fails here; a post that stays held can be taken over.
	stored := s.sessions.Delete(c.UserContext(), s.sessionKey(who.token))
	s.tellPeers(callSignedOut, who)
	if failed := errors.Join(s.journal("signed-out", who, nil), s.endSession(who)); failed != nil {
		s.config.Log.Error("a sign-out was not recorded", "person", who.person.ID, "cause", failed)
	}
	if stored != nil {
		return s.unavailable("the session store", stored)
	}
	return c.SendStatus(fiber.StatusNoContent)
}

// endSession closes a session's sockets, and leaves its posts on the lines that this gateway hosts.
func (s *Server) endSession(who caller) (failed error) {
	for _, open := range s.openSockets() {
		// An enrolled device's socket may be older than its present session.
		if open.token == who.token || who.session.Enrolled && open.session.Enrolled && open.session.Device == who.session.Device {
			open.end(errSignedOut)
		}
	}
	for _, line := range s.lines {
		if !line.Standing().Elsewhere {
			failed = errors.Join(failed, line.LeaveAll(who.actor()))
		}
	}
	return failed
}

func describe(who caller) api.Session {
	return api.Session{Person: who.actor().Person, Roles: who.person.Roles, Device: who.session.Device, Expires: who.session.Expires}
}

// journalSoon does not wait long: a disk that is full, or hangs, must not keep a dispatcher from signing in again to
// send a stop order.
func (s *Server) journalSoon(kind string, who caller, details map[string]string) {
	within(diskPatience, func() (recorded bool) {
		err := s.journal(kind, who, details)
		if err != nil {
			s.config.Log.Error("a sign-in was not recorded", "kind", kind, "person", who.person.ID, "cause", err)
		}
		return err == nil
	})
}

// journal adds what a person did to the gateway's own chain.
func (s *Server) journal(kind string, who caller, details map[string]string) error {
	body, err := json.Marshal(struct {
		Person  api.Person        `json:"person"`
		Device  string            `json:"device"`
		Details map[string]string `json:"details,omitempty"`
	}{who.actor().Person, who.session.Device, details})
	if err == nil {
		_, err = s.archive.Append(recorder.Draft{Chain: s.ownChain(), Kind: kind, Tags: []string{live.Tag("person", who.person.ID)}, Data: body})
	}
	return err
}
