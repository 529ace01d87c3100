package gateway

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"net"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
)

const (
	passParameter = "pass"
	passCookie    = "__Host-vetel-pass" //nolint:gosec // the name of a cookie
	passSeconds   = 30 * 24 * 60 * 60
)

var errNoPass = api.Errorf(api.Forbidden, "this demo opens only by the link or QR code in its terminal, which is new at each start")

// openInner prepares for sample accounts on a LAN. They have no password, so HTTPS then needs the pass. This machine's
// own browser, colleagues and stand-in phones get a port on loopback, as in any demo.
func (s *Server) openInner(ctx context.Context) (err error) {
	if len(s.config.Samples) > 0 && s.config.HTTPS.On() {
		s.entrance.pass = rand.Text()
		s.entrance.inner, err = new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	}
	return err
}

// LANLink lets another device use the sample accounts until the gateway stops. It is empty unless they are on HTTPS.
func (s *Server) LANLink() string {
	if s.entrance.pass == "" {
		return ""
	}
	return s.entrance.origin.String() + "/?" + passParameter + "=" + s.entrance.pass
}

func (s *Server) needsPass(c *fiber.Ctx) bool { return s.entrance.pass != "" && c.Context().IsTLS() }

func (s *Server) isPass(given string) bool {
	return subtle.ConstantTimeCompare([]byte(given), []byte(s.entrance.pass)) == 1
}

func (s *Server) lacksPass(c *fiber.Ctx) bool {
	return s.needsPass(c) && !s.isPass(c.Cookies(passCookie))
}

// takePass moves the pass from the link to a cookie, so that the address bar does not show it to others.
func (s *Server) takePass(c *fiber.Ctx) error {
	if !s.needsPass(c) || !s.isPass(c.Query(passParameter)) {
		return c.Next()
	}
	c.Cookie(&fiber.Cookie{
		Name: passCookie, Value: s.entrance.pass, Path: "/", MaxAge: passSeconds, Secure: true, HTTPOnly: true, SameSite: fiber.CookieSameSiteLaxMode,
	})
	c.Set(fiber.HeaderCacheControl, "no-store")
	return c.Redirect("/", fiber.StatusSeeOther)
}
