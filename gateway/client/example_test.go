package client_test

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
)

// A program holds a dispatcher's post, and logs where a train stands.
func Example() {
	address, stop := sampleGateway()
	defer stop()
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()

	// A real program names every gateway of its group, and signs in with an ID and a Password.
	link, err := client.Config{Gateways: []string{address}}.Link(ctx, client.LinkOptions{
		SignIn: api.SignIn{Sample: "d001", Device: "desk-1"},
		Line:   "redics-zalaegerszeg",
		Post:   "dispatcher:Lenti",
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	defer link.Close()

	entry, err := link.Send(ctx, api.Command{Listener: "log", Form: "stock", Fields: map[string]string{"train": "9721", "place": "Lenti"}})
	if err != nil {
		fmt.Println(err)
		return
	}
	// A refusal is no error, but an entry with reasons.
	message, err := entry.Message()
	fmt.Println(message.Speaker, message.Form, message.Train, message.Outcome, err)
	// Output: dispatcher:Lenti stock 9721 ok <nil>
}

func sampleGateway() (address string, stop func()) {
	data, err := os.MkdirTemp("", "vetel")
	if err != nil {
		panic(err)
	}
	server, err := gateway.Start(context.Background(), gateway.Config{
		Data: data, Listen: "127.0.0.1:0",
		Samples: []api.Sample{{Person: api.Person{ID: "d001", Name: "Minta Anna"}, Roles: []string{"dispatcher"}}},
	})
	if err != nil {
		panic(err)
	}
	return server.URL(), func() { server.Close(); os.RemoveAll(data) }
}
