package demo

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// How long a colleague takes. A person's request waits longest, so that they can open the console and grant it themselves.
const (
	answerAfter  = time.Second
	grantAfter   = 3 * time.Second
	personsAfter = 10 * time.Second
	departAfter  = 4 * time.Second
	arriveAfter  = 15 * time.Second
)

// colleague is a simulated holder of one post.
type colleague struct {
	post   string
	socket *client.Socket
	// The socket's goroutine sets these. heard is what a real person has just finished saying.
	displaced atomic.Bool
	heard     atomic.Pointer[api.Transmission]
	calls     atomic.Pointer[api.Calls]
	emergency atomic.Pointer[api.Emergency]

	speakers  map[uint64]api.Transmission
	following bool
	talking   sync.WaitGroup
}

func seat(ctx context.Context, url, line, post string) (*colleague, error) {
	session, err := client.SignIn(ctx, url, api.SignIn{Sample: simulatedID(rulebook.PostKind(post)), Device: "demo"})
	if err != nil {
		return nil, err
	}
	c := &colleague{post: post, speakers: map[uint64]api.Transmission{}}
	if c.socket, err = session.Connect(ctx, c.notice); err != nil {
		return nil, err
	}
	if _, err := c.socket.Take(ctx, api.Take{Line: line, Post: post, TakeOver: true}); err != nil {
		c.socket.Close()
		return nil, err
	}
	return c, nil
}

func (c *colleague) notice(frame api.Frame) {
	switch frame.Type {
	case api.FrameDisplaced:
		c.displaced.Store(true)
	case api.FrameSnapshot:
		c.following = true
	case api.FrameCalls:
		if own := new(api.Calls); json.Unmarshal(frame.Data, own) == nil {
			c.calls.Store(own)
		}
	case api.FrameEmergency:
		emergency := new(api.Emergency)
		if json.Unmarshal(frame.Data, emergency) != nil || emergency.ID == "" || emergency.EndedBy != nil {
			emergency = nil
		}
		c.emergency.Store(emergency)
	case api.FrameEntry:
		var entry api.Entry
		if c.following && json.Unmarshal(frame.Data, &entry) == nil {
			c.listen(entry)
		}
	}
}

func (c *colleague) lost() bool {
	select {
	case <-c.socket.Done():
		return true
	default:
		return c.displaced.Load()
	}
}

func (c *colleague) dismiss(ctx context.Context) {
	_ = c.socket.Leave(ctx) // it fails only if the post or the connection is gone already
	c.disconnect()
}

func (c *colleague) disconnect() {
	c.socket.Close()
	c.talking.Wait()
}

// act sends the first step that the procedure expects, that would not be refused, and that has waited long enough.
func (d *director) act(ctx context.Context, c *colleague, line view) error {
	if c.stopped() {
		return nil
	}
	offered, err := c.socket.Steps(ctx)
	if err != nil || offered.Number != line.Number {
		d.waits.keep()
		return unlessYielded(err)
	}
	for _, step := range offered.Steps {
		// Any simulated desk hands a key to a train that has yet to run, to spare a newcomer the step.
		firstKey := step.Form == "key-issue" && line.State.Trains[step.Train].LastArrival.Speaker == ""
		if !step.Due && !firstKey || len(step.Reasons) > 0 {
			continue
		}
		if wait, willing := d.patience(step, line); willing && d.waits.over(fmt.Sprint(c.post, step.Form, step.Exchange, step.Fields), wait) {
			d.waits.keep()
			_, err := c.socket.Send(ctx, d.command(c.post, step, line))
			return unlessYielded(err)
		}
	}
	return nil
}

// patience says how long to wait with a step. A simulated train does not get the section that a person has asked for.
func (d *director) patience(step messaging.Step, line view) (wait time.Duration, willing bool) {
	switch step.Form {
	case "permit":
		train := line.State.Trains[step.Train]
		move := ledger.Leg{From: train.Position.Place, To: step.Fields["to"]}
		requests := line.peoplesRequests()
		if own := slices.IndexFunc(requests, func(e ledger.Exchange) bool { return e.Train == step.Train }); own >= 0 {
			return answerAfter, d.now().Sub(requests[own].Opened) >= personsAfter
		}
		return grantAfter, !slices.ContainsFunc(requests, func(e ledger.Exchange) bool {
			return move == ledger.Leg{From: e.Fields["to"], To: line.State.Trains[e.Train].Position.Place}
		})
	case "departed":
		return departAfter, true
	case "arrived":
		return arriveAfter, true
	case "register":
		return 0, d.starts[step.Train] != ""
	case "key-issue":
		return 0, true
	}
	return answerAfter, true
}

func (d *director) command(post string, step messaging.Step, line view) api.Command {
	known := map[string]string{"place": d.starts[step.Train], "length": "48", "kind": "passenger", "key": strconv.Itoa(len(line.State.Trains))}
	if step.Form == messaging.ReadBack || step.Form == messaging.Witness {
		known = line.State.Exchanges[strconv.Itoa(step.Exchange)].Fields
	}
	fields := map[string]string{}
	maps.Copy(fields, step.Fields)
	for _, field := range step.Ask {
		fields[field] = known[field]
	}
	return api.Command{ID: rand.Text(), Post: post, Listener: step.Listener, Form: step.Form, Fields: fields, Exchange: step.Exchange}
}
