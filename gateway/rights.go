package gateway

import (
	"errors"
	"slices"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/session"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// right is what a route or frame needs of its caller.
type right int

const (
	anyone right = iota
	signedIn
	operating
	investigating
	// reading is for the books: everyone but an administrator who has no other role.
	reading
	supervising
	administering
)

var errSignedOut = api.Errorf(api.SignedOut, "sign in first: there is no session, or it has ended")

// caller is a session with its person as the roster has them now.
type caller struct {
	token   string
	session session.Session
	person  staff.Person
}

func (c caller) actor() live.Actor {
	return live.Actor{Person: api.Person{ID: c.person.ID, Name: c.person.Name, Simulated: c.person.Simulated}, Device: c.session.Device}
}

func (c caller) qualifiedFor(line string) bool {
	return len(c.person.Lines) == 0 || slices.Contains(c.person.Lines, line)
}

func (c caller) check(need right) error {
	switch p := c.person; {
	case need == operating && p.Has(staff.Investigator):
		return api.Errorf(api.Forbidden, "an investigator cannot work a line")
	case need == operating && !p.Operates():
		return api.Errorf(api.Forbidden, "working a line needs an operating role")
	case need == investigating && !p.Has(staff.Investigator):
		return api.Errorf(api.Forbidden, "only an investigator may read the archive")
	case need == reading && !p.Operates() && !p.Has(staff.Investigator) && !p.Has(staff.Supervisor):
		return api.Errorf(api.Forbidden, "an administrator cannot read a line's record")
	case need == supervising && !p.Has(staff.Investigator) && !p.Has(staff.Supervisor):
		return api.Errorf(api.Forbidden, "only a supervisor or an investigator may see these figures")
	case need == administering && !p.Has(staff.Administrator):
		return api.Errorf(api.Forbidden, "only an administrator may do this")
	}
	return nil
}

// mayHold returns the rulebook's spelling of a post, if the caller has the role for it.
func (c caller) mayHold(line *live.Line, typed string) (string, error) {
	post, err := line.Book.Post(typed)
	if err != nil {
		return "", err
	}
	if kind := rulebook.PostKind(post); !slices.Contains(c.person.Roles, kind) {
		return "", api.Errorf(api.Forbidden, "the post %s needs the role %s", post, kind)
	}
	return post, nil
}

// admit identifies the caller of a route and checks the route's right.
func (s *Server) admit(c *fiber.Ctx, need right) (caller, error) {
	who := caller{token: bearerToken(c)}
	if need == anyone {
		return who, nil
	}
	if who.token == "" {
		return who, errSignedOut
	}
	var err error
	who.session, err = s.sessionOf(c, who.token)
	if errors.Is(err, session.ErrNotFound) {
		return who, errSignedOut
	}
	if err != nil {
		return who, s.unavailable("the session store", err)
	}
	s.refreshRoster()
	if who.person, err = s.personOf(who.session); err != nil {
		return who, err
	}
	return who, who.check(need)
}

// sessionKey keeps a session that needed no password from opening a gateway that shares its Redis and needs one.
func (s *Server) sessionKey(token string) string {
	if len(s.config.Samples) > 0 {
		return "sample " + token
	}
	return "staff " + token
}

func bearerToken(c *fiber.Ctx) string {
	if scheme, token, _ := strings.Cut(c.Get(fiber.HeaderAuthorization), " "); strings.EqualFold(scheme, "Bearer") {
		return strings.TrimSpace(token)
	}
	for offered := range strings.SplitSeq(c.Get(fiber.HeaderSecWebSocketProtocol), ",") {
		if token, ok := strings.CutPrefix(strings.TrimSpace(offered), api.TokenPrefix); ok {
			return token
		}
	}
	return ""
}

// line returns a line that the caller is qualified for.
func (s *Server) line(who caller, id string) (*live.Line, error) {
	if s.lines[id] == nil {
		book, err := rulebook.Find(s.config.Lines, id)
		if err != nil {
			return nil, api.Errorf(api.UnknownLine, "%v", err)
		}
		id = book.ID
	}
	if !who.qualifiedFor(id) {
		return nil, api.Errorf(api.Forbidden, "you are not qualified for the line %s", id)
	}
	return s.lines[id], nil
}
