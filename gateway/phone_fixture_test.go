package gateway

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/standin"
)

const (
	cabNumber = "+36305550123"
	// toRedics reads back the permit of user.permit.
	toRedics = "Vonatot nem inditok, a 9721 szamu vonat Redics allomasig johet. Minta"
)

// fallback is a gateway behind a proxy on an unusual port, with a desk, and a stand-in that outlives a crash.
type fallback struct {
	*rig
	twilio *standin.Twilio
	desk   *user
	mobile *standin.Phone
	code   string
}

func startFallback(t *testing.T, options ...func(*Config)) *fallback {
	t.Parallel()
	twilio := must(standin.Start(standin.Config{PublicURL: "https://vetel.invalid:8443/radio", CallEvery: time.Millisecond}))
	t.Cleanup(twilio.Close)
	r := start(t, append(options, throughStandIn(twilio))...)
	twilio.Forward(r.URL())
	return &fallback{rig: r, twilio: twilio, desk: r.seat(lenti), mobile: twilio.Phone(cabNumber)}
}

func throughStandIn(twilio *standin.Twilio) func(*Config) {
	s := twilio.Settings()
	return func(c *Config) {
		c.Phone = Phone{
			Account: s.Account, Token: s.Token, PublicURL: s.PublicURL, SMSNumber: s.SMSNumber, CallerID: s.CallerID,
			Voice: s.Voice, Language: s.Language, Countries: s.Countries, Transport: s.Transport,
		}
	}
}

// plain has the desk sign the driver's plain phone on.
func (f *fallback) plain() *fallback {
	f.code = f.desk.signOnPhone(api.PhoneSignOn{Post: cab, Number: "06 30/555-0123", Name: "Minta"}).Code
	return f
}

// app seats the driver with the app, and gives their number.
func (f *fallback) app() *user {
	driver := f.seat(cab)
	f.code = driver.signOnPhone(api.PhoneSignOn{Number: cabNumber}).Code
	return driver
}

func (u *user) signOnPhone(asked api.PhoneSignOn) (code api.PhoneCode) {
	check(u.socket.Request(u.rig.ctx, api.FramePhoneSignOn, asked, &code))
	return code
}

func (u *user) phoneState() (state api.Phone) {
	check(u.socket.Request(u.rig.ctx, api.FramePhone, nil, &state))
	return state
}

// restart crashes the gateway once the journal has every attempt in a status.
func (f *fallback) restart(status string) {
	for !strings.Contains(f.journal(), `"status":"`+status) {
		await[api.Heartbeat](f.desk, api.FrameHeartbeat, nil)
	}
	f.crash()
	f.twilio.Forward(f.URL())
	f.desk = f.seat(lenti)
}

// pass moves the clock, and queues what is then due.
func (f *fallback) pass(d time.Duration) {
	f.advance(d)
	f.phones.Tend(f.Server.ctx)
}

// issue sends the permit to Rédics, and returns its exchange.
func (f *fallback) issue() int {
	if f.snapshot().State.Trains["9721"].Number == "" {
		f.desk.permit()
	}
	return must(f.desk.send(f.desk.command(cab, "permit", "to=Rédics")).Message()).Exchange
}

func (f *fallback) permitStatus() (status string) {
	for _, permit := range f.snapshot().State.Permits {
		status = string(permit.Status)
	}
	return status
}

// text returns the SMS that answers the driver's.
func (f *fallback) text(text string) (reply string) {
	id := must(f.mobile.Text(f.ctx, text))
	texts := f.mobile.Texts()
	for _, sms := range texts[slices.IndexFunc(texts, func(s standin.SMS) bool { return s.ID == id })+1:] {
		if sms.Validity == 0 {
			reply += sms.Text
		}
	}
	return reply
}

// attempts sums up the latest delivery to the driver, as "state: channel status, ...".
func attempts(state api.Phone) (summary string) {
	for _, d := range state.Deliveries {
		if d.Post == cab {
			summary = d.State + ":"
			for _, a := range d.Attempts {
				summary += " " + a.Channel + " " + a.Status + ","
			}
		}
	}
	return strings.TrimSuffix(summary, ",")
}

func (f *fallback) awaitAttempts(summary string) api.Phone {
	f.t.Helper()
	f.desk.drain()
	f.desk.phoneState()
	return await(f.desk, api.FramePhone, func(state api.Phone) bool { return attempts(state) == summary })
}

func (f *fallback) journal() (all string) {
	for _, entry := range must(f.archive.Entries(f.ctx, live.Chain(line23), 1, 1000)) {
		all += entry.Kind + " " + string(entry.Data) + "\n"
	}
	return all
}

func wantParts(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from %q", part, text)
		}
	}
}
