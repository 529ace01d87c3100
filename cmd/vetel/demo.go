package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"path/filepath"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/demo"
	"github.com/vetel-rail/vetel/recorder"
)

const usualDemoPort = "8023"

type demoCommand struct {
	Listen    string `placeholder:"ADDR" help:"Address to listen on (default 127.0.0.1:8023, or a free port if that is taken). With --lan, it is this machine's on the LAN."`
	LAN       bool   `name:"lan" xor:"lan" help:"Let phones on this network in, over HTTPS: shows QR codes for a local CA and for a secret link."`
	Data      string `type:"path" placeholder:"DIR" help:"Folder of the archive (default: vetel/demo in your cache folder)."`
	NoMorning bool   `help:"Start a new folder with an empty record, and not with the sample morning."`
	Redis     string `xor:"lan" placeholder:"URL" help:"Keep sessions in Redis, such as redis://localhost:6379/0."`
}

func (demoCommand) Help() string {
	return `Open the address that is printed. Simulated colleagues hold the posts that nobody has taken, so one tab is enough. A new folder starts with a recorded morning, in synthetic speech, and a sample case about a near miss in it. The record is kept: stop or kill the demo, start it again, and the investigator finds everything.`
}

func (c demoCommand) Run(ctx context.Context, t terminal) error {
	if c.Data == "" {
		cache, err := os.UserCacheDir()
		if err != nil {
			cache = os.TempDir()
		}
		c.Data = filepath.Join(cache, "vetel", "demo")
	}
	resumed := recorder.Exists(c.Data)
	running, err := c.start(ctx, monitoringFlags{LogLevel: "info"}.logger(t.err))
	if err != nil {
		return err
	}
	fmt.Fprintf(t.out, "Vétel demo: open %s\n", running.URL())
	if resumed {
		fmt.Fprintf(t.out, "It goes on from the record in %s. To start afresh, give a new folder with --data.\n", c.Data)
	} else {
		fmt.Fprintf(t.out, "The record is kept in %s.\n", c.Data)
	}
	if link, ca := running.LAN(); link != "" {
		describeLocalCA(t.out, ca)
		fmt.Fprintf(t.out, "\nThen open the demo. Whoever has this link can use every sample account until the demo stops:\n  %s\n", link)
		printQR(t.out, link)
	}
	fmt.Fprintln(t.out, "Press Ctrl+C to stop.")
	<-ctx.Done()
	return running.Close()
}

func (c demoCommand) start(ctx context.Context, log *slog.Logger) (*demo.Demo, error) {
	config := demo.Config{Config: gateway.Config{Data: c.Data, Listen: c.Listen, Redis: c.Redis, Log: log}, Morning: !c.NoMorning}
	if config.HTTPS.LocalCA = c.LAN; c.Listen != "" {
		return demo.Start(ctx, config)
	}
	host := "127.0.0.1"
	if c.LAN {
		address, err := gateway.LANAddress()
		if err != nil {
			return nil, err
		}
		host = address.String()
	}
	config.Listen = net.JoinHostPort(host, usualDemoPort)
	running, err := demo.Start(ctx, config)
	if failed, ok := errors.AsType[*net.OpError](err); ok && failed.Op == "listen" {
		config.Listen = net.JoinHostPort(host, "0")
		return demo.Start(ctx, config)
	}
	return running, err
}
