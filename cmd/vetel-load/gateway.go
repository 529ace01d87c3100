package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"regexp"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/recorder"
)

// sampleLine is a rulebook with the least that a line needs. Each call of a run is the open channel of one.
const sampleLine = `{format: 1, id: %s, name: Sample, language: en, timezone: UTC, working: interlocked,
posts: ["station:A"], places: [{name: A}, {name: B}], forms: [{id: stop}], rules: {stop-first: }}`

var servingAt = regexp.MustCompile(`http://(\S+)`)

// gateway is "vetel serve" on a temporary folder, with one driver signed in.
type gateway struct {
	*process
	dir, url string
	session  *client.Client
	// fresh is its memory before the sign-in.
	fresh float64
}

func lineID(n int) string { return fmt.Sprint("load-", n) }

func (g *gateway) data() string { return filepath.Join(g.dir, "data") }

func startGateway(ctx context.Context, o options, lines int) (_ *gateway, err error) {
	g, password := new(gateway), rand.Text()
	if g.dir, err = os.MkdirTemp("", "vetel-load"); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			err = errors.Join(err, g.close())
		}
	}()
	if err := g.prepare(ctx, lines, password); err != nil {
		return nil, err
	}
	if err := g.serve(ctx, o); err != nil {
		return nil, err
	}
	g.session, err = client.SignIn(ctx, g.url, api.SignIn{ID: "load", Password: password})
	return g, err
}

// serve starts the program on the folder as it stands.
func (g *gateway) serve(ctx context.Context, o options) error {
	program, err := filepath.Abs(o.Vetel)
	if err != nil {
		return err
	}
	var greeting string
	if g.process, greeting, err = startProcess(ctx, program, "serve", "--data", g.data(), "--lines", g.dir, "--listen", o.Host.anyPort().String()); err != nil {
		return err
	}
	if g.url, err = loopbackURL(greeting); err != nil {
		return err
	}
	g.fresh, err = g.memory()
	return err
}

func loopbackURL(greeting string) (string, error) {
	if match := servingAt.FindStringSubmatch(greeting); match != nil {
		if addr, err := netip.ParseAddrPort(match[1]); err == nil && addr.Addr().IsLoopback() {
			return match[0], nil
		}
	}
	return "", fmt.Errorf("the program does not say that it serves on loopback: %q", greeting)
}

func (g *gateway) prepare(ctx context.Context, lines int, password string) error {
	for n := range lines {
		if err := os.WriteFile(filepath.Join(g.dir, lineID(n)+".yaml"), fmt.Appendf(nil, sampleLine, lineID(n)), 0o600); err != nil {
			return err
		}
	}
	roster, err := staff.Open(g.data())
	if err != nil {
		return err
	}
	return errors.Join(roster.Add(ctx, staff.Person{ID: "load", Name: "Sample Driver", Roles: []string{"driver"}}, password), roster.Close())
}

func (g *gateway) close() (err error) {
	if g.process != nil {
		err = g.stop()
	}
	return errors.Join(err, os.RemoveAll(g.dir))
}

// missing stops the gateway, and counts the packets with serials from 1 to sent that its archive lacks.
func (g *gateway) missing(ctx context.Context, sent uint64) (missing uint64, err error) {
	if err := g.stop(); err != nil {
		return 0, err
	}
	archive, err := recorder.Open(g.data(), recorder.Options{})
	if err != nil {
		return 0, err
	}
	defer func() { err = errors.Join(err, archive.Close()) }()
	transmissions, err := archive.Search(ctx, recorder.Query{Kinds: []string{recorder.KindTransmission}})
	if err != nil {
		return 0, err
	}
	found, missing := make([]bool, sent+1), sent
	for _, entry := range transmissions {
		packets, err := archive.Audio(ctx, entry.Chain, entry.Number)
		if err != nil {
			return 0, err
		}
		for _, p := range packets {
			if serial, _ := readPacket(p.Payload); serial > 0 && serial <= sent && !found[serial] {
				found[serial] = true
				missing--
			}
		}
	}
	return missing, nil
}
