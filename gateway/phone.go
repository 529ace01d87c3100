package gateway

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/carrier"
	"github.com/vetel-rail/vetel/gateway/internal/phone"
	"github.com/vetel-rail/vetel/gateway/internal/standin"
)

// Phone sets phone fallback up. Without an Account or a Token it is off, unless it is Simulated.
type Phone struct {
	// Account and Token are those of a Twilio account.
	Account, Token string
	// PublicURL is the address at which Twilio reaches this gateway. Signatures are checked against it.
	PublicURL string
	// SMSNumber sends and receives texts, and CallerID is shown on calls. Both are in E.164.
	SMSNumber, CallerID string
	// Voice is Twilio's name of the voice that speaks on calls, and Language its locale.
	Voice, Language string
	// Countries are the calling codes that may be sent to.
	Countries []string
	// SMSAfter is how long the app has to confirm a message, 20 s by default. A call follows CallAfter later, 60 s by default.
	SMSAfter, CallAfter time.Duration
	// Simulated runs a stand-in for Twilio in this process, with phones that any client may work. It needs Samples.
	Simulated bool
	// Transport replaces the network on the way to Twilio.
	Transport http.RoundTripper
}

// Format keeps the token out of anything that prints a Config.
func (p Phone) Format(f fmt.State, _ rune) { fmt.Fprintf(f, "phone settings for %s", p.PublicURL) }

// On reports whether phone fallback is asked for.
func (p Phone) On() bool { return p.Simulated || p.Account != "" || p.Token != "" }

// telephone is the gateway's way to the phone network. Its carrier is nil while fallback is off.
type telephone struct {
	carrier  carrier.Carrier
	settings carrier.Settings
	// standin is set if the carrier is simulated.
	standin  *standin.Twilio
	watchers phoneWatchers
}

func (s *Server) openCarrier(context.Context) (err error) {
	p, t := s.config.Phone, &s.telephone
	t.settings = carrier.Settings{
		Account: p.Account, Token: p.Token, PublicURL: p.PublicURL, SMSNumber: p.SMSNumber, CallerID: cmp.Or(p.CallerID, p.SMSNumber),
		Voice: p.Voice, Language: p.Language, Countries: p.Countries, Transport: p.Transport,
	}
	switch {
	case !p.On():
		return nil
	case p.Simulated && len(s.config.Samples) == 0:
		return errors.New("simulated phones are for a gateway with sample accounts only")
	case p.Simulated:
		if t.standin, err = standin.Start(standin.Config{}); err != nil {
			return err
		}
		t.standin.Forward(s.URL())
		t.settings = t.standin.Settings()
	}
	if t.carrier, err = carrier.NewTwilio(t.settings); err != nil {
		return fmt.Errorf("phone fallback cannot start:\n%w", err)
	}
	return nil
}

func (s *Server) closeCarrier() {
	if s.telephone.standin != nil {
		s.telephone.standin.Close()
	}
}

// carrierRoute is a route that only the carrier may use. It has one of the two handlers.
type carrierRoute struct {
	path string
	// webhook is given the form of a signed POST, and returns TwiML, or "" for no content.
	webhook func(s *Server, c *fiber.Ctx, form url.Values) (string, error)
	// stream is given a signed WebSocket handshake to upgrade.
	stream func(s *Server, c *fiber.Ctx) error
}

// carrierRoutes are all under /twilio.
func carrierRoutes() []carrierRoute {
	return []carrierRoute{
		{path: phone.SMSPath, webhook: (*Server).takeText},
		{path: phone.StatusPath, webhook: (*Server).takeStatus},
		{path: phone.SpeakPath, webhook: (*Server).speakMessage},
	}
}

// mountCarrier is the only way in for the carrier, so that no route can miss the check of its signature.
func (s *Server) mountCarrier(app *fiber.App) {
	if s.telephone.carrier == nil {
		return
	}
	for _, r := range append(carrierRoutes(), phoneCallRoutes()...) {
		if r.stream != nil {
			app.Get(r.path, func(c *fiber.Ctx) error {
				if !s.telephone.settings.Stream(c.OriginalURL(), c.Get(carrier.SignatureHeader)) {
					return s.unsigned(r.path)
				}
				if host := s.remoteHost(c, c.Params("line")); host != nil {
					return s.splice(c, host)
				}
				return r.stream(s, c)
			})
			continue
		}
		app.Post(r.path, func(c *fiber.Ctx) error { return s.serveWebhook(c, r) })
	}
}

func (s *Server) serveWebhook(c *fiber.Ctx, r carrierRoute) error {
	if len(c.BodyRaw()) > api.MaxBytes {
		return errTooLarge
	}
	form, signed := s.telephone.settings.Webhook(c.OriginalURL(), c.BodyRaw(), c.Get(carrier.SignatureHeader))
	if !signed {
		return s.unsigned(r.path)
	}
	if host := s.webhookHost(c, form); host != nil {
		return s.forward(c, caller{}, host)
	}
	document, err := r.webhook(s, c, form)
	switch {
	case err != nil:
		return err
	case document == "":
		return c.SendStatus(fiber.StatusNoContent)
	}
	c.Set(fiber.HeaderContentType, fiber.MIMETextXMLCharsetUTF8)
	return c.SendString(document)
}

func (s *Server) unsigned(path string) error {
	s.config.Log.Warn("a request was not signed by Twilio for this address", "address", s.telephone.settings.URL(path))
	return api.Errorf(api.Forbidden, "the request is not signed for this gateway's public URL")
}
