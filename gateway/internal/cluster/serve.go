package cluster

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"fmt"
	"maps"
	"time"

	"github.com/gofiber/fiber/v2"
	"github.com/gofiber/fiber/v2/middleware/recover"
)

// The calls that gateways make of each other, and that an operator's command makes of its own.
const (
	callStatus  = "status"
	callFence   = "fence"
	callSegment = "segment"
	callView    = "view"
	callSolo    = "solo"
	callForget  = "forget"
)

// largestRequest is above any upload that a gateway passes on.
const largestRequest = 64 << 20

// Handle makes a function into one of Host.Calls.
func Handle[Asked, Answer any](answer func(context.Context, Asked) (Answer, error)) func(context.Context, json.RawMessage) (any, error) {
	return func(ctx context.Context, body json.RawMessage) (any, error) {
		var asked Asked
		if err := json.Unmarshal(body, &asked); err != nil {
			return nil, err
		}
		return answer(ctx, asked)
	}
}

func (n *Node) servePeers() {
	calls := map[string]func(context.Context, json.RawMessage) (any, error){
		callStatus: Handle(n.answerStatus), callFence: Handle(n.answerFence), callSegment: Handle(n.answerSegment),
		callView: Handle(n.answerView), callSolo: Handle(n.answerSolo), callForget: Handle(n.answerForget),
	}
	maps.Copy(calls, n.host.Calls)
	app := fiber.New(fiber.Config{
		DisableStartupMessage: true, BodyLimit: largestRequest, ReadBufferSize: 32 << 10,
		ReadTimeout: 30 * time.Second, IdleTimeout: 2 * time.Minute,
	})
	app.Server().KeepHijackedConns = true // Relayed closes its own
	// Connections that the others keep open outlive the listener.
	app.Use(recover.New(), func(c *fiber.Ctx) error {
		if n.ctx.Err() == nil {
			return c.Next()
		}
		c.Context().SetConnectionClose()
		return fmt.Errorf("the gateway %s is stopping", n.Name())
	})
	app.Post(callPrefix+":name", func(c *fiber.Ctx) error {
		call := calls[c.Params("name")]
		if call == nil {
			return fmt.Errorf("the gateway %s knows no call %q", n.Name(), c.Params("name"))
		}
		answer, err := call(n.ctx, c.BodyRaw())
		if err != nil {
			return err
		}
		return c.JSON(answer)
	})
	app.Use(func(c *fiber.Ctx) error {
		n.host.Relayed(c.Context())
		return nil
	})
	context.AfterFunc(n.ctx, func() { n.listener.Close() })
	if err := app.Listener(tls.NewListener(n.listener, n.link.tls)); err != nil && n.ctx.Err() == nil {
		n.config.Log.Error("the gateway stopped serving the others", "cause", err)
	}
}
