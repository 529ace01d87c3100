package live

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

type gatherer struct {
	Follower
	queued, sent int
}

func (g *gatherer) Push([]byte)      { g.queued++; g.Flush() }
func (g *gatherer) PushLater([]byte) { g.queued++ }
func (g *gatherer) Flush()           { g.sent = g.queued }

func TestOnlyRoutineNewsOfOthersWaitsAndOnlyOnACrowdedLine(t *testing.T) {
	const desk = "dispatcher:A"
	witnessed := ledger.Effects{Exchanges: ledger.Patch[ledger.Exchange]{"1": {Witnesses: [][]string{{"driver:9003"}}}}}
	for name, c := range map[string]struct {
		drivers  int
		kind     string
		decision messaging.Decision
		atOnce   []string // nil for everyone
	}{
		"addressed":    {crowd, api.KindMessage, messaging.Decision{Listener: "driver:9001"}, []string{desk, "driver:9001"}},
		"witnessed":    {crowd, api.KindMessage, messaging.Decision{Effects: witnessed}, []string{desk, "driver:9003"}},
		"a receipt":    {crowd, api.KindAttempt, messaging.Decision{}, []string{}},
		"urgent":       {crowd, api.KindMessage, messaging.Decision{Urgent: true}, nil},
		"alarming":     {crowd, api.KindMessage, messaging.Decision{Alarms: []ledger.Alarm{{}}}, nil},
		"an emergency": {crowd, api.KindEmergency, messaging.Decision{}, nil},
		"no crowd":     {crowd - 1, api.KindAttempt, messaging.Decision{}, nil},
	} {
		l := &Line{Book: new(rulebook.Rulebook), seats: map[string]Follower{desk: new(gatherer)}, followers: map[Follower]bool{}}
		for i := range c.drivers {
			l.seats[fmt.Sprint("driver:", 9000+i)] = new(gatherer)
		}
		for _, f := range l.seats {
			l.followers[f] = true
		}
		var message *api.Message
		if c.kind == api.KindMessage {
			message = &api.Message{Decision: c.decision}
		}
		body, _ := json.Marshal(c.decision)
		l.feed(recorder.Entry{Kind: c.kind, Data: body}, message)
		for _, post := range slices.Sorted(maps.Keys(l.seats)) {
			g, _ := l.seats[post].(*gatherer)
			if atOnce := c.atOnce == nil || slices.Contains(c.atOnce, post); g.queued != 1 || (g.sent == 1) != atOnce {
				t.Errorf("%s: %s has %+v", name, post, *g)
			}
		}
	}
}

func TestEncodeAgreesWithPackageJSON(t *testing.T) {
	entry := api.Entry{Line: "null}", Number: 7, Time: time.Unix(1, 0).UTC(), Kind: api.KindMessage, Body: json.RawMessage(`{"a":null}`)}
	for _, data := range []any{entry, &entry, api.Entry{}, []string{"<é>"}, (*api.Entry)(nil)} {
		raw, _ := json.Marshal(data)
		want, _ := json.Marshal(api.Frame{Type: api.FrameReply, Ref: `"}`, Data: raw})
		if got := Encode(api.FrameReply, `"}`, data); string(got) != string(want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
