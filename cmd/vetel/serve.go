package main

import (
	"context"
	"fmt"
	"log/slog"

	"github.com/vetel-rail/vetel/gateway"
)

type serveCommand struct {
	linesFolder
	phoneFlags
	groupFlags
	accessFlags
	pushFlags
	proofFlags
	transcriptionFlags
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
	return `There are no sample accounts: add people with "vetel staff add". The gateway speaks plain HTTP. Put an HTTPS proxy in front of it for any other machine, since passwords cross it and browsers give no microphone without HTTPS.

    vetel staff add --data /var/lib/vetel --id d001 --name "Minta Anna" --role dispatcher
    vetel serve --data /var/lib/vetel`
}

func (c serveCommand) Run(ctx context.Context, t terminal) error {
	books, err := c.books(t)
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
		Phone: phone, Lines: books, Log: slog.New(slog.NewTextHandler(t.err, nil)),
	}
	for _, flags := range []interface{ apply(*gateway.Config) error }{c.groupFlags, c.accessFlags, c.pushFlags, c.proofFlags, c.transcriptionFlags} {
		if err := flags.apply(&config); err != nil {
			return err
		}
	}
	server, err := gateway.Start(ctx, config)
	if err != nil {
		return err
	}
	fmt.Fprintf(t.out, "Vétel is serving at %s (voice on UDP %s)\n", server.URL(), server.VoiceAddr())
	fmt.Fprintln(t.out, describePhone(phone))
	if people, err := listStaff(ctx, c.Data); err == nil && len(people) == 0 {
		fmt.Fprintf(t.out, "Nobody can sign in yet. Add someone with: vetel staff add --data %q --id ID --name NAME --role ROLE\n", c.Data)
	}
	<-ctx.Done()
	return server.Close()
}
