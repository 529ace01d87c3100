package main

import (
	"fmt"
	"net/netip"
	"strings"

	"github.com/vetel-rail/vetel/gateway"
)

type accessFlags struct {
	TrustedProxy []string `placeholder:"ADDR" env:"VETEL_TRUSTED_PROXY" help:"Address or network of a proxy whose X-Forwarded-For, -Proto and -Host are believed, such as 127.0.0.1 or 10.0.0.0/24. May be repeated."`
}

func (f accessFlags) apply(config *gateway.Config) error {
	for _, given := range f.TrustedProxy {
		given = strings.TrimSpace(given)
		network, err := netip.ParsePrefix(given)
		if address, notOne := netip.ParseAddr(given); notOne == nil {
			network, err = address.Unmap().Prefix(address.Unmap().BitLen())
		}
		if err != nil {
			return fmt.Errorf("--trusted-proxy %q is neither an IP address nor a network such as 10.0.0.0/24", given)
		}
		config.Access.TrustedProxies = append(config.Access.TrustedProxies, network.Masked())
	}
	return nil
}
