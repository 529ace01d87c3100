package gateway

import (
	"crypto/rand"
	"crypto/subtle"
	"encoding/base64"
	"errors"
	"strings"
	"time"

	"github.com/gofiber/fiber/v2"
	qr "github.com/piglig/go-qr"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/session"
	"github.com/vetel-rail/vetel/gateway/staff"
)

const (
	// enrolPath keeps the code in the fragment, which no request, log or link preview carries.
	enrolPath    = "/enrol#"
	foundingLife = 24 * time.Hour
)

// foundingCode makes the first administrator. It is kept only in memory, so each start has a new one.
type foundingCode struct {
	code    string
	expires time.Time
}

// FirstAdminLink returns the link that makes the first administrator. It works once, for a day. It is empty in the
// demo, and once there is an administrator.
func (s *Server) FirstAdminLink() string {
	if code := s.foundingCode(); code != "" {
		return s.URL() + enrolPath + code
	}
	return ""
}

func (s *Server) foundingCode() string {
	founding := s.accounts.founding.Load()
	if founding == nil || !s.config.Now().Before(founding.expires) {
		return ""
	}
	if founded, err := s.roster.HasAdministrator(s.ctx); founded || err != nil {
		return ""
	}
	return founding.code
}

func (s *Server) isFoundingCode(code string) bool {
	return code != "" && subtle.ConstantTimeCompare([]byte(code), []byte(s.foundingCode())) == 1
}

// withCode takes requests that bear a code one at a time, since anyone may send them and they read the roster. Codes
// are too long to guess, so wrong ones hold no right one up.
func withCode[Asked any](handle func(*Server, *fiber.Ctx, Asked) error) func(*Server, *fiber.Ctx, caller) error {
	return func(s *Server, c *fiber.Ctx, _ caller) error {
		var asked Asked
		if err := decode(c.BodyRaw(), &asked); err != nil {
			return err
		}
		if !s.accounts.limits.enrolling.Enter(s.ctx) {
			return api.Errorf(api.RateLimited, "too many devices are enrolling; try again in a moment")
		}
		defer s.accounts.limits.enrolling.Leave()
		err := handle(s, c, asked)
		if errors.Is(err, staff.ErrBadCode) {
			s.noteFailure(c, "(code)")
		}
		return s.rosterError(err)
	}
}

func (s *Server) issueCode(c *fiber.Ctx, who caller, person staff.Person) error {
	now := s.config.Now()
	code, err := s.roster.NewCode(c.UserContext(), person.ID, now)
	if err != nil {
		return err
	}
	answer := api.EnrolmentCode{Code: code, Link: s.clientOrigin(c).String() + enrolPath + code, Expires: now.Add(staff.CodeLife).UTC()}
	if answer.QR, err = qrPicture(answer.Link); err != nil {
		return api.Errorf(api.Malformed, "the gateway's address does not fit in a QR code")
	}
	if err := s.journalAct("code-issued", who, person, map[string]string{"expires": answer.Expires.Format(time.RFC3339)}); err != nil {
		return err
	}
	return c.JSON(answer)
}

func qrPicture(text string) (string, error) {
	const pixelsPerModule, quietZone = 8, 4
	code, err := qr.EncodeText(text, qr.Medium)
	if err != nil {
		return "", err
	}
	picture, err := code.ToPNGBytes(qr.NewQrCodeImgConfig(pixelsPerModule, quietZone))
	return "data:image/png;base64," + base64.StdEncoding.EncodeToString(picture), err
}

func (s *Server) checkCode(c *fiber.Ctx, asked api.Code) error {
	if s.isFoundingCode(asked.Code) {
		return c.JSON(api.CodePurpose{FirstAdmin: true})
	}
	person, err := s.roster.Invited(c.UserContext(), asked.Code, s.config.Now())
	if err != nil {
		return err
	}
	return c.JSON(api.CodePurpose{Person: api.Person{ID: person.ID, Name: person.Name}, HasPassword: s.roster.HasPassword(person.ID)})
}

func (s *Server) enrol(c *fiber.Ctx, asked api.Enrol) error {
	// Without this, the code would be used up for a session that cannot be kept.
	if err := s.sessions.Ping(c.UserContext()); err != nil {
		return s.unavailable("the session store", err)
	}
	key, err := s.roster.Enrol(c.UserContext(), staff.Enrolment(asked), s.config.Now())
	if err != nil {
		return err
	}
	who, err := s.keyHolder(key)
	if err != nil {
		return err
	}
	answer, details := api.Admission{Key: key}, map[string]string{"label": strings.TrimSpace(asked.Label)}
	if asked.Password != "" {
		answer.Voucher, details["password"] = s.roster.Vouch(who.person.ID), "set"
	}
	s.journalSoon("device-enrolled", who, details)
	return s.openSession(c, who, answer)
}

func (s *Server) addFirstAdmin(c *fiber.Ctx, asked api.FirstAdmin) error {
	if !s.isFoundingCode(asked.Code) {
		return staff.ErrBadCode
	}
	if err := s.roster.AddFirstAdministrator(c.UserContext(), asked.ID, asked.Name, asked.Password); err != nil {
		return err
	}
	s.accounts.founding.Store(nil)
	person, err := s.roster.Get(c.UserContext(), asked.ID)
	if err != nil {
		return err
	}
	who := caller{person: person, session: session.Session{Device: rand.Text()}}
	s.journalSoon("first-admin-added", who, nil)
	return s.openSession(c, who, api.Admission{Voucher: s.roster.Vouch(person.ID)})
}

// keyHolder reads no disk, and does no Argon2 work: every handheld may come at once after a restart.
func (s *Server) keyHolder(key string) (caller, error) {
	device, owner, valid := s.roster.CheckKey(key, s.config.Now())
	if !valid {
		return caller{}, api.Errorf(api.SignedOut, "this device is not enrolled, has been revoked, or has lain unused for too long")
	}
	return caller{person: owner, session: session.Session{Device: device.ID, Enrolled: true}}, nil
}

func (s *Server) signInByKey(c *fiber.Ctx, _ caller) error {
	var asked api.DeviceKey
	if err := decode(c.BodyRaw(), &asked); err != nil {
		return err
	}
	who, err := s.keyHolder(asked.Key)
	if err != nil {
		s.noteFailure(c, "(device key)")
		return err
	}
	if !isLocal(c) && !s.accounts.limits.renewals.Take(who.session.Device, s.config.Now()) {
		return api.Errorf(api.RateLimited, "this device has just opened %d sessions; use one of those", renewalBurst)
	}
	s.accounts.seen.Store(who.session.Device, nil)
	return s.openSession(c, who, api.Admission{})
}

// giveUpKey lets a device end its own enrolment. A key that is void already is no error.
func (s *Server) giveUpKey(c *fiber.Ctx, _ caller) error {
	var asked api.DeviceKey
	if err := decode(c.BodyRaw(), &asked); err != nil {
		return err
	}
	if who, err := s.keyHolder(asked.Key); err == nil {
		if err := s.endEnrolment(c, who, who.person, who.session.Device); err != nil {
			return s.rosterError(err)
		}
	}
	return c.SendStatus(fiber.StatusNoContent)
}
