package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"text/tabwriter"
	"time"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
)

type groupFlags struct {
	Redis       string        `group:"Several gateways" placeholder:"URL" env:"VETEL_REDIS" help:"Share sessions and lines with the gateways that use this Redis, such as redis://localhost:6379/0. For Sentinel, add ?master_name=NAME, and &addr=HOST:PORT for each further one."`
	Name        string        `group:"Several gateways" placeholder:"NAME" env:"VETEL_NAME" help:"This gateway's name, taken at its first start (default: a made-up one)."`
	PeerListen  string        `group:"Several gateways" placeholder:"ADDR" env:"VETEL_PEER_LISTEN" help:"TCP address for the other gateways (default: a free port on the host of --listen)."`
	PeerAddress string        `group:"Several gateways" placeholder:"ADDR" env:"VETEL_PEER_ADDRESS" help:"Address at which they reach that, behind a NAT."`
	Lease       time.Duration `group:"Several gateways" default:"4s" placeholder:"TIME" env:"VETEL_LEASE" help:"How long a line stays with an owner that has gone silent (default ${default})."`
}

func (f groupFlags) apply(config *gateway.Config) error {
	if f.Lease < time.Second {
		return fmt.Errorf("--lease must be at least 1s, not %s", f.Lease)
	}
	config.Redis, config.Group = f.Redis, gateway.Group{Name: f.Name, Listen: f.PeerListen, Address: f.PeerAddress, Lease: f.Lease}
	return nil
}

type gatewaysCommand struct {
	List   gatewaysList   `cmd:"" help:"Show the gateways of a group, and which owns each line."`
	Solo   gatewaysSolo   `cmd:"" help:"Let this gateway grant without a standby, for the lines that are on hold."`
	Forget gatewaysForget `cmd:"" help:"Remove a gateway that is gone for good."`
}

type gatewaysList struct {
	Data string `required:"" type:"path" placeholder:"DIR" env:"VETEL_DATA" help:"Folder of a running gateway."`
}

func (c gatewaysList) Run(ctx context.Context, t terminal) error {
	view, err := gateway.Operator{Data: c.Data}.View(ctx)
	return printGroup(t.out, view, err)
}

type operatorOrder struct {
	Data   string `required:"" type:"path" placeholder:"DIR" env:"VETEL_DATA" help:"Folder of a running gateway."`
	By     string `required:"" placeholder:"NAME" help:"Who orders this, for the journal."`
	Reason string `required:"" placeholder:"TEXT" help:"Why, for the journal."`
}

func (o operatorOrder) operator() gateway.Operator {
	return gateway.Operator{Data: o.Data, Name: o.By, Reason: o.Reason}
}

type gatewaysSolo struct{ operatorOrder }

func (gatewaysSolo) Help() string {
	return `First make sure that every gateway which this one cannot reach is stopped: otherwise two of them could give away the same track. Have each dispatcher check the line's trains against the console. Takeover is off until a standby has caught up, when solo mode ends by itself.`
}

func (c gatewaysSolo) Run(ctx context.Context, t terminal) error {
	view, err := c.operator().Solo(ctx)
	return printGroup(t.out, view, err)
}

type gatewaysForget struct {
	operatorOrder
	Gateway string `arg:"" help:"Name of the gateway that is gone."`
}

func (c gatewaysForget) Run(ctx context.Context, t terminal) error {
	view, err := c.operator().Forget(ctx, c.Gateway)
	return printGroup(t.out, view, err)
}

func printGroup(out io.Writer, view api.Gateways, err error) error {
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "GATEWAY\tADDRESS\tSTATE")
	for _, g := range view.Gateways {
		state := map[bool]string{true: "answers", false: "DOES NOT ANSWER"}[g.Alive]
		if g.Name == view.Self {
			state = "this one"
		}
		fmt.Fprintf(table, "%s\t%s\t%s\n", g.Name, g.Address, state)
	}
	fmt.Fprintf(table, "\nRedis: %s\n\nLINE\tHOST\tEPOCH\tSTATE\n", cmp.Or(view.Redis, "working"))
	for _, l := range view.Lines {
		state := map[bool]string{true: "solo: no standby, no takeover", false: "with a standby"}[l.Solo]
		if l.Held != "" {
			state = "ON HOLD: " + l.Held
		}
		if l.Cause != "" {
			state += " (" + l.Cause + ")"
		}
		fmt.Fprintf(table, "%s\t%s\t%d\t%s\n", l.Line, l.Host, l.Epoch, state)
	}
	return table.Flush()
}
