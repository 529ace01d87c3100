package nudge

import (
	"errors"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/vetel-rail/vetel/gateway/api"
)

const maxEndpoint = 2048

// Services are the hosts that may be posted to, each with its port if that is not 443. "*." stands for any subdomain.
// Subscriptions come from users, who must not be able to aim the gateway at anything else.
type Services []string

// Known are the push services of Chrome, Firefox, Safari and Edge.
func Known() Services {
	return Services{"fcm.googleapis.com", "updates.push.services.mozilla.com", "*.push.apple.com", "*.notify.windows.com"}
}

var hostPattern = regexp.MustCompile(`(?i)^(\*\.)?[a-z0-9-]+(\.[a-z0-9-]+)*(:[0-9]{1,5})?$`)

func (s Services) check() error {
	for _, service := range s {
		if !hostPattern.MatchString(service) {
			return fmt.Errorf("the push service %q must be a host, such as push.example.org or *.push.example.org", service)
		}
	}
	return nil
}

func (s Services) allow(endpoint string) error {
	address, err := url.Parse(endpoint)
	if err != nil || len(endpoint) > maxEndpoint || address.Scheme != "https" || address.User != nil ||
		!hostPattern.MatchString(address.Host) || strings.Contains(address.Host, "*") {
		return api.Errorf(api.Malformed, "the endpoint must be an https address of at most %d bytes, without a user name", maxEndpoint)
	}
	host := plainHost(address.Host)
	matches := func(service string) bool {
		suffix, wild := strings.CutPrefix(plainHost(service), "*")
		return host == suffix || wild && strings.HasSuffix(host, suffix)
	}
	if !slices.ContainsFunc(s, matches) {
		return api.Errorf(api.Forbidden, "%s is not among this gateway's push services", host)
	}
	return nil
}

func plainHost(host string) string { return strings.TrimSuffix(strings.ToLower(host), ":443") }

// withoutAddress keeps an endpoint, which lets anyone nudge its owner, out of the log.
func withoutAddress(err error) error {
	if failed, ok := errors.AsType[*url.Error](err); ok {
		return failed.Err
	}
	return err
}
