package main

import (
	"context"
	"fmt"
	"io"
	"net/netip"

	"github.com/vetel-rail/vetel/gateway"
)

type serveCommand struct {
	linesFolder
	httpsFlags
	accessFlags
	monitoringFlags
	phoneFlags
	groupFlags
	pushFlags
	proofFlags
	transcriptionFlags
	Config       string   `type:"path" placeholder:"FILE" env:"VETEL_CONFIG" help:"YAML file whose keys are these options' names. A flag overrides a variable, and that the file."`
	Data         string   `required:"" type:"path" placeholder:"DIR" env:"VETEL_DATA" help:"Folder of the archive and the roster. It is created if need be."`
	Listen       string   `default:"127.0.0.1:8023" placeholder:"ADDR" env:"VETEL_LISTEN" help:"TCP address of the pages and the API (default ${default})."`
	VoiceListen  string   `placeholder:"ADDR" env:"VETEL_VOICE_LISTEN" help:"The one UDP address for voice (default: the same as --listen)."`
	PublicIP     string   `placeholder:"IP" env:"VETEL_PUBLIC_IP" help:"Address at which clients reach voice, behind a NAT."`
	VoiceTCP     string   `name:"voice-tcp" placeholder:"ADDR" env:"VETEL_VOICE_TCP" help:"TCP address for voice, for networks that block UDP (default: none)."`
	Turn         []string `placeholder:"URL" env:"VETEL_TURN" help:"A TURN server that clients may use, such as turns:relay.example.org:443. May be repeated."`
	TurnSecret   string   `placeholder:"SECRET" env:"VETEL_TURN_SECRET" help:"Secret shared with the TURN servers, from which each session's credential is made."`
	TurnUser     string   `placeholder:"NAME" env:"VETEL_TURN_USER" help:"Fixed TURN account, in place of a secret."`
	TurnPassword string   `placeholder:"PASSWORD" env:"VETEL_TURN_PASSWORD" help:"Password of that account."`
}

func (serveCommand) Help() string {
	return `The first start prints a link that makes the first administrator. Other machines need HTTPS: give a certificate, an ACME domain, a trusted proxy or, for a trial, --local-ca. docs/operator.md is the manual.

    vetel serve --data /var/lib/vetel --listen :443 --acme-domain vetel.example.org
    vetel serve --config /etc/vetel/vetel.yaml`
}

func (c serveCommand) Run(ctx context.Context, t terminal) error {
	books, _, err := c.loadFor(t, c.Data)
	if err != nil {
		return err
	}
	phone, err := c.phone()
	if err != nil {
		return err
	}
	config := gateway.Config{
		Data: c.Data, Listen: c.Listen, VoiceListen: c.VoiceListen, PublicIP: c.PublicIP,
		VoiceTCP: c.VoiceTCP, TURN: gateway.TURN{URLs: c.Turn, Secret: c.TurnSecret, Username: c.TurnUser, Password: c.TurnPassword},
		Phone: phone, Lines: books, Log: c.logger(t.err),
	}
	for _, flags := range []interface{ apply(*gateway.Config) error }{
		c.httpsFlags, c.accessFlags, c.monitoringFlags, c.groupFlags, c.pushFlags, c.proofFlags, c.transcriptionFlags,
	} {
		if err := flags.apply(&config); err != nil {
			return err
		}
	}
	server, err := gateway.Start(ctx, config)
	if err != nil {
		return err
	}
	describeServing(t.out, server, config)
	config.Log.Info("serving", "url", server.URL(), "listen", server.Addr().String(), "voice", server.VoiceAddr().String(), "data", c.Data, "lines", len(books))
	<-ctx.Done()
	config.Log.Info("stopping")
	if err := server.Close(); err != nil {
		config.Log.Error("stopped, but not cleanly", "cause", err)
		return errReported
	}
	config.Log.Info("stopped")
	return nil
}

// describeServing is for the operator's eyes. The administrator's link is a secret, and so is kept out of the log.
func describeServing(out io.Writer, server *gateway.Server, config gateway.Config) {
	at := server.URL()
	if !config.HTTPS.On() {
		at = "http://" + server.Addr().String()
	}
	fmt.Fprintf(out, "Vétel is serving at %s (voice on UDP %s)\n", at, server.VoiceAddr())
	if !config.HTTPS.On() && config.PublicURL != "" {
		fmt.Fprintf(out, "Its public address is %s\n", server.URL())
	}
	proxied := len(config.Access.TrustedProxies) > 0
	if proxied && config.PublicURL == "" {
		fmt.Fprintln(out, "Give --public-url to have the proxy's address in the links printed here.")
	}
	if voice, err := netip.ParseAddrPort(server.VoiceAddr().String()); err == nil && voice.Addr().IsLoopback() && (proxied || config.PublicURL != "") {
		fmt.Fprintln(out, "Warning: voice is on loopback, so other machines get no sound. Give --voice-listen.")
	}
	fmt.Fprintln(out, describePhone(config.Phone))
	fmt.Fprintf(out, "The proof key's fingerprint is %s. Keep it somewhere else: it shows that a record is this gateway's.\n", server.ProofFingerprint())
	ca, trial := server.LocalCA()
	if trial {
		describeLocalCA(out, ca)
	}
	if link := server.FirstAdminLink(); link != "" {
		fmt.Fprintf(out, "\nThere is no administrator yet. Open this link to become the first. It works once, for 24 hours:\n  %s\n", link)
		if trial {
			printQR(out, link)
		}
	}
}
