package gateway

import (
	"net"
	"net/url"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
)

// safetyHeaders keep users' text from running, and other sites from framing or reading the pages.
var safetyHeaders = [][2]string{
	{fiber.HeaderContentSecurityPolicy, "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; " +
		"media-src 'self' blob:; connect-src 'self'; worker-src 'self'; manifest-src 'self'; frame-src 'self'; " +
		"base-uri 'none'; form-action 'self'; frame-ancestors 'self'"},
	{fiber.HeaderXContentTypeOptions, "nosniff"},
	{fiber.HeaderXFrameOptions, "SAMEORIGIN"},
	{fiber.HeaderReferrerPolicy, "no-referrer"},
	{"Cross-Origin-Opener-Policy", "same-origin"},
	{fiber.HeaderCrossOriginResourcePolicy, "same-origin"},
	{fiber.HeaderPermissionsPolicy, "microphone=(self), camera=(), geolocation=(), payment=(), usb=()"},
}

// monitoringPaths carry no secret, so a monitor may ask for them past the proxy.
var monitoringPaths = map[string]bool{"/healthz": true, "/readyz": true, "/metrics": true}

func askedHost(c *fiber.Ctx) string { return (&url.URL{Host: string(c.Request().Host())}).Hostname() }

func askedAsLoopback(c *fiber.Ctx) bool {
	host := askedHost(c)
	return host == "localhost" || net.ParseIP(host).IsLoopback()
}

// passedProxyBy is true for a request that has crossed the network in the clear, from anybody but a trusted proxy.
func (s *Server) passedProxyBy(c *fiber.Ctx) bool {
	peer := peerAddress(c)
	return !peer.IsLoopback() && !c.Context().IsTLS() && passedOnOf(c).hops == 0 && !s.trusts(peer) && !monitoringPaths[c.Path()]
}

// guard comes before every handler. It leaves the body in memory, within its limit, unless that is an upload.
func (s *Server) guard(c *fiber.Ctx) error {
	defer discardBody(c)
	for _, header := range safetyHeaders {
		c.Set(header[0], header[1])
	}
	loopback := askedAsLoopback(c)
	// A trial must not bind its name to HTTPS for a year: the next CA could then not be fetched.
	if !loopback && s.entrance.local == nil && s.clientOrigin(c).Scheme == "https" {
		c.Set(fiber.HeaderStrictTransportSecurity, "max-age=31536000")
	}
	// This keeps other sites away from the sample accounts: a name that has been pointed at loopback is not loopback.
	if len(s.config.Samples) > 0 && !loopback && !s.needsPass(c) {
		return api.Errorf(api.Forbidden, "the demo answers only as localhost, not as %q", askedHost(c))
	}
	if s.passedProxyBy(c) {
		return api.Errorf(api.Forbidden, "plain HTTP is taken only from the gateway's proxy, which %s is not; use its HTTPS address", peerAddress(c))
	}
	if !isUpload(c) {
		if err := readBody(c, api.MaxBytes, errTooLarge); err != nil {
			return err
		}
	}
	return c.Next()
}
