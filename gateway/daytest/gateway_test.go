package daytest

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"os"
	"os/exec"
	"sync/atomic"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/standin"
)

// asGateway, in the environment, makes the test binary a gateway.
const asGateway = "VETEL_DAY_GATEWAY"

func TestMain(m *testing.M) {
	if os.Getenv(asGateway) == "" {
		m.Run()
	} else if err := serve(json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// settings are the first thing that the gateway's process reads.
type settings struct {
	Data    string
	Samples []api.Sample
	Phone   gateway.Phone
	Carrier carrierAt
}

// carrierAt sends what is meant for Twilio to an address on loopback.
type carrierAt string

func (address carrierAt) RoundTrip(request *http.Request) (*http.Response, error) {
	request = request.Clone(request.Context())
	request.URL.Scheme, request.URL.Host = "http", string(address)
	return http.DefaultTransport.RoundTrip(request)
}

// serve runs a gateway until its input ends. The clock leaps to each time that it reads, and between leaps runs at
// its true pace, so that speech has a length. Each leap is answered with the gateway's URL.
func serve(in *json.Decoder, out *json.Encoder) error {
	var s settings
	if err := in.Decode(&s); err != nil {
		return err
	}
	var ahead atomic.Int64
	now := func() time.Time { return time.Now().Add(time.Duration(ahead.Load())).Round(0) }
	ahead.Store(int64(time.Until(dayBegins)))
	s.Phone.Transport = s.Carrier
	server, err := gateway.Start(context.Background(), gateway.Config{
		Data: s.Data, Listen: "127.0.0.1:0", Samples: s.Samples, Phone: s.Phone, Now: now,
		Log: slog.New(slog.NewTextHandler(os.Stderr, &slog.HandlerOptions{Level: slog.LevelWarn})),
	})
	if err != nil {
		return err
	}
	for err == nil {
		var to time.Time
		if err = in.Decode(&to); err == nil {
			ahead.Add(int64(max(0, to.Sub(now()))))
			err = out.Encode(server.URL())
		}
	}
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return errors.Join(err, server.Close())
}

// process is the gateway as the test holds it.
type process struct {
	url, data string
	twilio    *standin.Twilio
	command   *exec.Cmd
	input     io.WriteCloser
	output    *json.Decoder
}

func startGateway(t *testing.T, samples []api.Sample) (*process, error) {
	twilio, err := standin.Start(standin.Config{})
	if err != nil {
		return nil, err
	}
	t.Cleanup(twilio.Close)
	carrier := httptest.NewServer(&httputil.ReverseProxy{Rewrite: func(*httputil.ProxyRequest) {}, Transport: twilio})
	t.Cleanup(carrier.Close)

	p := &process{data: t.TempDir(), twilio: twilio, command: exec.CommandContext(t.Context(), os.Args[0])}
	p.command.Env, p.command.Stderr = append(os.Environ(), asGateway+"=1"), t.Output()
	if p.input, err = p.command.StdinPipe(); err != nil {
		return nil, err
	}
	output, err := p.command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := p.command.Start(); err != nil {
		return nil, err
	}
	t.Cleanup(func() { _ = p.command.Wait() }) // it is stopped already, or killed after a failure
	p.output = json.NewDecoder(output)

	account := twilio.Settings()
	err = json.NewEncoder(p.input).Encode(settings{
		Data: p.data, Samples: samples, Carrier: carrierAt(carrier.Listener.Addr().String()),
		Phone: gateway.Phone{
			Account: account.Account, Token: account.Token, PublicURL: account.PublicURL, SMSNumber: account.SMSNumber,
			Voice: account.Voice, Language: account.Language, Countries: account.Countries,
			CallAfter: 48 * time.Hour, // the carrier paces calls by the wall clock, which does not leap
		},
	})
	err = errors.Join(err, p.leap(dayBegins))
	twilio.Forward(p.url)
	return p, err
}

func (p *process) leap(to time.Time) error {
	return errors.Join(json.NewEncoder(p.input).Encode(to), p.output.Decode(&p.url))
}

func (p *process) stop() error { return errors.Join(p.input.Close(), p.command.Wait()) }
