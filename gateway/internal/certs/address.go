package certs

import (
	"errors"
	"net"
	"net/netip"
	"regexp"
	"slices"
)

// virtualName matches the interfaces of containers, virtual machines and tunnels, which a phone is seldom on.
var virtualName = regexp.MustCompile(`(?i)^(docker|br-|veth|virbr|vmnet|vmware|vbox|virtualbox|cni|podman|lxc|lxd|u?tun|tap|wg|bridge)`)

type ownAddress struct {
	device string
	netip.Addr
}

// LANAddress returns the address of this machine that a phone beside it is most likely to reach.
func LANAddress() (netip.Addr, error) {
	devices, err := net.Interfaces()
	if err != nil {
		return netip.Addr{}, err
	}
	var own []ownAddress
	for _, device := range devices {
		addresses, _ := device.Addrs() // a device that has just gone has none
		for _, address := range addresses {
			if prefix, err := netip.ParsePrefix(address.String()); err == nil && device.Flags&net.FlagRunning != 0 {
				own = append(own, ownAddress{device.Name, prefix.Addr()})
			}
		}
	}
	return likeliest(own)
}

func likeliest(own []ownAddress) (netip.Addr, error) {
	own = slices.DeleteFunc(own, func(a ownAddress) bool { return !a.IsGlobalUnicast() })
	if len(own) == 0 {
		return netip.Addr{}, errors.New("this machine is on no network that a phone could reach")
	}
	return slices.MaxFunc(own, func(a, b ownAddress) int { return a.rank() - b.rank() }).Addr, nil
}

func (a ownAddress) rank() (rank int) {
	for _, good := range []bool{!virtualName.MatchString(a.device), a.Is4(), a.IsPrivate()} {
		if rank *= 2; good {
			rank++
		}
	}
	return rank
}
