package gateway

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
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
	var asked api.SignIn
	if err := decode(c.BodyRaw(), &asked); err != nil {
		return err
	}
	if asked.Device == "" {
		asked.Device = rand.Text()
	}
	if err := live.CheckID("device", asked.Device); err != nil {
		return err
	}
	person, err := s.identify(c.UserContext(), asked)
	if err != nil {
		return err
	}
	who := caller{
		token: session.NewToken(), person: person,
		session: session.Session{Person: person.ID, Device: asked.Device, Stamp: person.Stamp, Expires: s.config.Now().Add(sessionLife).UTC()},
	}
	if err := s.sessions.Put(c.UserContext(), s.sessionKey(who.token), who.session); err != nil {
		return s.unavailable("the session store", err)
	}
	s.people.Store(person.ID, person)
	// A disk that is full, or hangs, must not keep a dispatcher from signing in again to send a stop order.
	within(diskPatience, func() (recorded bool) {
		err := s.journal("signed-in", who, nil)
		if err != nil {
			s.config.Log.Error("a sign-in was not recorded", "person", person.ID, "cause", err)
		}
		return err == nil
	})
	answer := describe(who)
	answer.Token = who.token
	return c.JSON(answer)
}

func (s *Server) identify(ctx context.Context, asked api.SignIn) (staff.Person, error) {
	if asked.Sample != "" {
		if sample, ok := s.sample(asked.Sample); ok {
			return sample, nil
		}
		return staff.Person{}, api.Errorf(api.BadCredentials, "this gateway has no sample account %q", asked.Sample)
	}
	person, err := s.roster.Check(ctx, asked.ID, asked.Password)
	if errors.Is(err, staff.ErrBadCredentials) {
		return person, api.Errorf(api.BadCredentials, "the staff id or the password is wrong")
	}
	if err != nil {
		return person, s.unavailable("the roster", err)
	}
	return person, nil
}

func (s *Server) showSession(c *fiber.Ctx, who caller) error { return c.JSON(describe(who)) }

func (s *Server) signOut(c *fiber.Ctx, who caller) error {
	if err := s.sessions.Delete(c.UserContext(), s.sessionKey(who.token)); err != nil {
		return s.unavailable("the session store", err)
	}
	for _, open := range s.openSockets() {
		if open.token == who.token {
			open.end(errSignedOut)
		}
	}
	// The session is over whatever happens below; a post that stays held can be taken over.
	failed := s.journal("signed-out", who, nil)
	for _, line := range s.lines {
		failed = errors.Join(failed, line.LeaveAll(who.actor()))
	}
	if failed != nil {
		s.config.Log.Error("a sign-out was not recorded", "person", who.person.ID, "cause", failed)
	}
	return c.SendStatus(fiber.StatusNoContent)
}

func describe(who caller) api.Session {
	return api.Session{Person: who.actor().Person, Roles: who.person.Roles, Device: who.session.Device, Expires: who.session.Expires}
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
