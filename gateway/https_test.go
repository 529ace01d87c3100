package gateway

import (
	"net/http"
	"net/http/httptest"
	"net/netip"
	"testing"
)

func TestPlainHTTPFromTheNetworkMustComeFromTheProxy(t *testing.T) {
	t.Parallel()
	// Fiber's test connection is in memory, and comes from 0.0.0.0.
	for proxy, page := range map[string]int{"0.0.0.0/32": http.StatusOK, "198.51.100.1/32": http.StatusForbidden} {
		r := start(t, func(c *Config) {
			c.Samples, c.Access.TrustedProxies = nil, []netip.Prefix{netip.MustParsePrefix(proxy)}
		})
		for path, status := range map[string]int{"/api/v1/sign-in-options": page, "/healthz": http.StatusOK, "/metrics": http.StatusForbidden} {
			response, err := r.app.Test(httptest.NewRequestWithContext(r.ctx, http.MethodGet, path, nil), -1)
			check(err)
			response.Body.Close()
			want(t, path+" behind "+proxy, response.StatusCode, status)
		}
	}
}
