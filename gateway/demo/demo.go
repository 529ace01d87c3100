// Package demo runs a gateway with sample accounts, and with simulated colleagues at the posts that
// nobody has taken. They use the public API like anyone else, and the record marks them as simulated.
package demo

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"net"
	"slices"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/demo/internal/morning"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

//go:embed cast.yaml
var castFile []byte

type cast struct {
	Line    string
	Samples []struct {
		ID, Name, Post string
		Roles          []string
	}
	Colleagues map[string]string
	Opposing   []string
	Traffic    []struct{ Train, Place string }
}

// Demo is a running demo.
type Demo struct {
	server   *gateway.Server
	director *director
	stop     context.CancelFunc
	stopped  chan struct{}
}

// Config says how the demo runs. The demo sets the gateway's lines, sample accounts and simulated phones itself.
type Config struct {
	gateway.Config
	// Morning starts an empty data folder with a recorded morning to investigate.
	Morning bool
}

// Start runs the demo until Close.
func Start(ctx context.Context, config Config) (*Demo, error) {
	d, err := open(ctx, config)
	if err != nil {
		return nil, err
	}
	ctx, d.stop = context.WithCancel(context.WithoutCancel(ctx))
	d.stopped = make(chan struct{})
	go func() {
		defer close(d.stopped)
		d.director.run(ctx)
	}()
	return d, nil
}

func open(ctx context.Context, config Config) (*Demo, error) {
	var c cast
	if err := yaml.Unmarshal(castFile, &c); err != nil {
		return nil, err
	}
	book, err := rulebook.Find(rulebook.Builtin(), c.Line)
	if err != nil {
		return nil, err
	}
	if err := refuseRealData(ctx, config.Data); err != nil {
		return nil, err
	}
	if config.Now == nil {
		config.Now = time.Now
	}
	if config.Log == nil {
		config.Log = slog.New(slog.DiscardHandler)
	}
	if config.Morning && (config.HTTPS.On() || isLoopback(config.Listen)) {
		if err := morning.Record(ctx, config.Data, book, config.Now()); err != nil {
			config.Log.Warn("the demo starts without its recorded morning", "cause", err)
		}
	}
	config.Lines, config.Samples = []*rulebook.Rulebook{book}, c.accounts()
	config.Phone = gateway.Phone{Simulated: true, SMSAfter: config.Phone.SMSAfter, CallAfter: config.Phone.CallAfter}
	server, err := gateway.Start(ctx, config.Config)
	if err != nil {
		return nil, err
	}
	return &Demo{server: server, director: newDirector(server.URL(), book, c, config.Config)}, nil
}

// isLoopback spares a data folder the morning when the gateway is about to refuse the address.
func isLoopback(listen string) bool {
	address, err := net.ResolveTCPAddr("tcp", listen)
	return err == nil && address.IP.IsLoopback()
}

// refuseRealData keeps simulated trains and accounts without a password out of a railway's own archive.
func refuseRealData(ctx context.Context, dir string) error {
	if !staff.Exists(dir) {
		return nil
	}
	roster, err := staff.Open(dir)
	if err != nil {
		return err
	}
	people, err := roster.List(ctx)
	if own, _ := roster.IsDemo(ctx); len(people) > 0 && !own {
		err = fmt.Errorf("%s has a staff roster, so it is a railway's own data; give the demo another folder", dir)
	}
	return errors.Join(err, roster.Close())
}

func (c cast) accounts() []api.Sample {
	var accounts []api.Sample
	for _, s := range c.Samples {
		accounts = append(accounts, api.Sample{Person: api.Person{ID: s.ID, Name: s.Name}, Roles: s.Roles, Line: c.Line, Post: s.Post})
	}
	for _, role := range slices.Sorted(maps.Keys(c.Colleagues)) {
		person := api.Person{ID: simulatedID(role), Name: c.Colleagues[role], Simulated: true}
		accounts = append(accounts, api.Sample{Person: person, Roles: []string{role}})
	}
	return accounts
}

func simulatedID(role string) string { return "simulated-" + role }

// LAN returns what a phone needs: the link that admits it, and the CA that it must trust first. The link is empty
// unless the demo was started with HTTPS.
func (d *Demo) LAN() (link string, ca gateway.LocalCA) {
	ca, _ = d.server.LocalCA()
	return d.server.LANLink(), ca
}

// URL is the address to open in a browser on this machine.
func (d *Demo) URL() string { return d.server.URL() }

// Close stops the colleagues and the gateway.
func (d *Demo) Close() error {
	if d.stop != nil {
		d.stop()
		<-d.stopped
	}
	d.director.dismissAll()
	return d.server.Close()
}
