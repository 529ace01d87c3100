package gateway

import (
	"bytes"
	"cmp"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
)

func peerAddress(c *fiber.Ctx) netip.Addr {
	address, _ := netip.AddrFromSlice(c.Context().RemoteIP())
	return address.Unmap()
}

func (s *Server) trusts(proxy netip.Addr) bool {
	return slices.ContainsFunc(s.config.Access.TrustedProxies, func(p netip.Prefix) bool { return p.Contains(proxy) })
}

// clientAddress is the nearest address on a request's way that is not a trusted proxy's. What lies beyond that in
// X-Forwarded-For is the client's own claim.
func (s *Server) clientAddress(c *fiber.Ctx) netip.Addr {
	address := peerAddress(c)
	hops := strings.Split(string(bytes.Join(c.Request().Header.PeekAll(fiber.HeaderXForwardedFor), []byte(","))), ",")
	for _, hop := range slices.Backward(hops) {
		next := parseHop(strings.TrimSpace(hop))
		if !s.trusts(address) || !next.IsValid() {
			break
		}
		address = next.Unmap().WithZone("")
	}
	return address
}

// parseHop also takes the port that some proxies add.
func parseHop(hop string) netip.Addr {
	if address, err := netip.ParseAddr(hop); err == nil {
		return address
	}
	withPort, _ := netip.ParseAddrPort(hop)
	return withPort.Addr()
}

// forwarded is the first value of a header, if a trusted proxy sent it.
func (s *Server) forwarded(c *fiber.Ctx, header string) string {
	if !s.trusts(peerAddress(c)) {
		return ""
	}
	first, _, _ := strings.Cut(c.Get(header), ",")
	return strings.TrimSpace(first)
}

// clientOrigin is the scheme and host by which the client reached the gateway.
func (s *Server) clientOrigin(c *fiber.Ctx) *url.URL {
	origin := &url.URL{Scheme: "http", Host: cmp.Or(s.forwarded(c, fiber.HeaderXForwardedHost), string(c.Request().Host()))}
	if c.Context().IsTLS() || strings.EqualFold(s.forwarded(c, fiber.HeaderXForwardedProto), "https") {
		origin.Scheme = "https"
	}
	return origin
}

// isLocal is true for a program on this machine, such as a drill or a load test, that does not say that it speaks
// for somebody else.
func isLocal(c *fiber.Ctx) bool {
	return peerAddress(c).IsLoopback() && c.Get(fiber.HeaderXForwardedFor) == "" && c.Get("Forwarded") == ""
}

// checkOrigin refuses a change or a socket that another site's page asks for. Programs send neither header.
func (s *Server) checkOrigin(c *fiber.Ctx) error {
	if (c.Method() == fiber.MethodGet || c.Method() == fiber.MethodHead) && c.Get(fiber.HeaderUpgrade) == "" {
		return nil
	}
	site, origin, own := c.Get("Sec-Fetch-Site"), c.Get(fiber.HeaderOrigin), s.clientOrigin(c)
	if site == "same-origin" || site == "" && (origin == "" || isOrigin(origin, own)) {
		return nil
	}
	return api.Errorf(api.Forbidden, "a page of %.100q may not use the gateway at %.100s; a proxy must pass the Host header on", origin, own.Host)
}

// isOrigin lets an HTTPS page use a gateway that does not know of the HTTPS proxy before it, but not the reverse.
func isOrigin(origin string, own *url.URL) bool {
	return strings.EqualFold(origin, own.String()) || strings.EqualFold(origin, "https://"+strings.TrimSuffix(own.Host, ":443"))
}
