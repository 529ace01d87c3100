package main

import (
	"fmt"
	"net/netip"
	"strings"

	"github.com/vetel-rail/vetel/gateway"
)

type accessFlags struct {
	TrustedProxy []string `group:"HTTPS" placeholder:"ADDR" env:"VETEL_TRUSTED_PROXY" help:"Address or network of an HTTPS proxy, whose X-Forwarded-For, -Proto and -Host are believed, such as 127.0.0.1 or 10.0.0.0/24. May be repeated."`
}

func (f accessFlags) apply(config *gateway.Config) (err error) {
	config.Access.TrustedProxies, err = parseNetworks("--trusted-proxy", f.TrustedProxy)
	return err
}

func parseNetworks(flag string, all []string) (networks []netip.Prefix, err error) {
	for _, given := range all {
		given = strings.TrimSpace(given)
		network, err := netip.ParsePrefix(given)
		if address, notOne := netip.ParseAddr(given); notOne == nil {
			network, err = address.Unmap().Prefix(address.Unmap().BitLen())
		}
		if err != nil {
			return nil, fmt.Errorf("%s %q is neither an IP address nor a network such as 10.0.0.0/24", flag, given)
		}
		networks = append(networks, network.Masked())
	}
	return networks, nil
}
