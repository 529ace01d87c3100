package main

import (
	"fmt"
	"net/mail"
	"strings"

	"github.com/vetel-rail/vetel/gateway"
)

type pushFlags struct {
	NoPush       bool     `group:"Web Push" env:"VETEL_NO_PUSH" help:"Send no nudges to handhelds."`
	PushServices []string `group:"Web Push" placeholder:"HOST" env:"VETEL_PUSH_SERVICES" help:"The only hosts that nudges are posted to; *. stands for any subdomain (default: those of Chrome, Firefox, Safari and Edge)."`
	PushContact  string   `group:"Web Push" placeholder:"ADDRESS" env:"VETEL_PUSH_CONTACT" help:"An e-mail or https address at which push services can reach you."`
}

func (f pushFlags) apply(config *gateway.Config) error {
	if contact := strings.TrimPrefix(f.PushContact, "mailto:"); contact != "" && !strings.HasPrefix(contact, "https://") {
		if address, err := mail.ParseAddress(contact); err != nil || address.Address != contact {
			return fmt.Errorf("--push-contact must be an e-mail or https address, not %q", f.PushContact)
		}
	}
	config.Push = gateway.Push{Off: f.NoPush, Services: f.PushServices, Contact: f.PushContact}
	return nil
}
