package gateway

import (
	"context"
	"crypto/rand"
	"net/netip"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/internal/guesses"
)

// Access says who may reach the gateway, and how much they may ask of it.
type Access struct {
	// TrustedProxies are the peers whose X-Forwarded-For, -Proto and -Host are believed. By default nobody's are.
	TrustedProxies []netip.Prefix
}

// refreshEvery is how soon a change to the roster by another process takes effect.
const refreshEvery = 500 * time.Millisecond

type accounts struct {
	limits   limits
	throttle *guesses.Throttle
	failures guesses.Tally
	// founding is nil unless the gateway waits for its first administrator.
	founding atomic.Pointer[foundingCode]
	// seen holds the ids of the devices that have signed in since the roster was last told.
	seen sync.Map
	// departed holds the time of each recent departure.
	departed sync.Map
}

var accountsFeature = feature{
	routes: []route{
		{fiber.MethodPost, "/device-sessions", anyone, (*Server).signInByKey},
		{fiber.MethodPost, "/device-revocations", anyone, (*Server).giveUpKey},
		{fiber.MethodPost, "/code-checks", anyone, withCode((*Server).checkCode)},
		{fiber.MethodPost, "/enrolments", anyone, withCode((*Server).enrol)},
		{fiber.MethodPost, "/first-admin", anyone, withCode((*Server).addFirstAdmin)},
		{fiber.MethodGet, "/staff", administering, (*Server).listStaff},
		{fiber.MethodPost, "/staff", administering, (*Server).addMember},
		{fiber.MethodGet, "/staff/:person", administering, onMember((*Server).showMember)},
		{fiber.MethodPut, "/staff/:person", administering, onMember((*Server).changeMember)},
		{fiber.MethodDelete, "/staff/:person", administering, onMember((*Server).removeMember)},
		{fiber.MethodPut, "/staff/:person/password", administering, onMember((*Server).setPassword)},
		{fiber.MethodPost, "/staff/:person/codes", administering, onMember((*Server).issueCode)},
		{fiber.MethodDelete, "/staff/:person/access", administering, onMember((*Server).revokeMember)},
		{fiber.MethodDelete, "/staff/:person/devices/:device", administering, onMember((*Server).revokeDevice)},
	},
	open: (*Server).openAccounts,
	run:  (*Server).tendAccounts,
}

func (s *Server) openAccounts(ctx context.Context) error {
	s.accounts.limits, s.accounts.throttle = newLimits(), guesses.NewThrottle(s.config.Now)
	demo := len(s.config.Samples) > 0
	if err := s.roster.SetDemo(ctx, demo); err != nil {
		s.config.Log.Error("the roster cannot be written", "cause", err) // a full disk must not keep the radio off
	}
	if _, err := s.roster.Refresh(ctx); err != nil {
		return err
	}
	founded, err := s.roster.HasAdministrator(ctx)
	if !founded && !demo {
		s.accounts.founding.Store(&foundingCode{rand.Text(), s.config.Now().Add(foundingLife)})
	}
	return err
}

// tendAccounts has two loops, so that a journal that hangs delays no revocation.
func (s *Server) tendAccounts() {
	s.running.Go(func() {
		s.every(refreshEvery, func() {
			if changed, _ := s.roster.Refresh(s.ctx); changed { // if it cannot be read, the rights last known stand
				s.endSignedOut()
			}
			s.noteSeen()
		})
	})
	s.every(refreshEvery, func() { s.journalFailures(s.accounts.failures.Due(s.config.Now())) })
	within(diskPatience, func() bool { s.journalFailures(s.accounts.failures.Take()); return true })
}

// every does work again and again until the server stops.
func (s *Server) every(period time.Duration, work func()) {
	ticker := time.NewTicker(period)
	defer ticker.Stop()
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-ticker.C:
			work()
		}
	}
}

// noteSeen makes one write for all the devices that have signed in, however many came at once.
func (s *Server) noteSeen() {
	var devices []string
	for key := range s.accounts.seen.Range {
		s.accounts.seen.Delete(key)
		if id, ok := key.(string); ok {
			devices = append(devices, id)
		}
	}
	if len(devices) == 0 {
		return
	}
	if err := s.roster.MarkSeen(s.ctx, devices, s.config.Now()); err != nil && s.ctx.Err() == nil {
		s.config.Log.Error("the use of devices was not noted", "cause", err)
	}
}

func (s *Server) journalFailures(summary map[string]string) {
	if summary == nil {
		return
	}
	s.config.Log.Warn("sign-ins failed", "count", summary["count"], "from", summary["from"])
	if err := s.journal("sign-ins-failed", caller{}, summary); err != nil {
		s.config.Log.Error("failed sign-ins were not recorded", "cause", err)
	}
}
