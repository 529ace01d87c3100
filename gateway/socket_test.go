package gateway

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/fasthttp/websocket"

	"github.com/vetel-rail/vetel/gateway/api"
)

const takeCab = `{"type": "take", "data": {"line": "23", "post": "driver:9721", "after": 0}}`

func TestAClientThatStopsReadingDelaysNobody(t *testing.T) {
	t.Parallel()
	r := start(t)
	answer(r.dial(r.signIn("driver", "cab"), takeCab))
	stalled := r.openSockets()[0]
	desk, station := r.seat(lenti), r.seat(terminus)
	// No socket buffer takes this frame, so the writer stays in it.
	stalled.Push(make([]byte, 16<<20))

	permit := desk.send(desk.permit())
	await(station, api.FrameEntry, func(e api.Entry) bool { return e.Hash == permit.Hash })
	if stalled.waiting() == 0 || stalled.ctx.Err() != nil {
		t.Fatal("the client was not stalled while the others worked")
	}

	// It is dropped for its full queue, well before the stalled write would time out.
	soon, cancel := context.WithTimeout(r.ctx, deadAfter*2/3)
	defer cancel()
	for range queueLength {
		stalled.Push(ping)
	}
	desk.awaitAway(cab)
	want(t, "cause", context.Cause(stalled.ctx), errTooSlow)
	check(r.Close())
	want(t, "waited for the write's deadline", soon.Err(), nil)
}

func TestAHugeFrameClosesOnlyItsOwnSocket(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk, conn := r.seat(lenti), r.dial(r.signIn("driver", "cab"), takeCab)
	answer(conn)
	_ = conn.WriteMessage(websocket.TextMessage, make([]byte, maxDiscarded+1)) // the gateway may hang up first
	desk.awaitAway(cab)
	want(t, "entry", desk.send(desk.permit()).Number, r.head())
}

// Not parallel: it looks at every goroutine of the process.
func TestClientsLeavingDuringWritesLeakNothing(t *testing.T) {
	r := start(t)
	desk, driver := r.seat(lenti), r.signIn("driver", "cab")
	var writer sync.WaitGroup
	writer.Go(func() {
		for range 100 {
			desk.say("log", "visibility", "state=good")
		}
	})
	for i := range 30 {
		conn := r.dial(driver, fmt.Sprintf(`{"type": "take", "data": {"line": "23", "post": "driver:%d", "after": 0}}`, 1+i%3))
		for range i % 4 {
			_, _, err := conn.ReadMessage()
			check(err)
		}
		conn.Close()
	}
	writer.Wait()
	desk.socket.Close()

	stacks := make([]byte, 4<<20)
	for {
		running := stacks[:runtime.Stack(stacks, true)]
		if len(r.openSockets()) == 0 && !bytes.Contains(running, []byte("gateway.(*socket)")) {
			break
		}
		if r.ctx.Err() != nil {
			t.Fatalf("%d sockets are left:\n%s", len(r.openSockets()), running)
		}
		runtime.Gosched()
	}
	check(r.Close())
	for _, holder := range r.snapshot().Holders {
		want(t, holder.Post+" online", holder.Online, false)
	}
}

func TestAFaultyHandshakeIsRefusedWithItsCause(t *testing.T) {
	t.Parallel()
	r := start(t)
	request := must(http.NewRequestWithContext(r.ctx, http.MethodGet, r.URL()+api.Root+"/socket", nil))
	request.Header = http.Header{
		"Authorization": {"Bearer " + r.signIn("driver", "cab").Session.Token}, "Connection": {"Upgrade"}, "Upgrade": {"websocket"},
		"Sec-Websocket-Version": {"8"},
	}
	status, body := fetch(request)
	want(t, "the answer", []any{status, strings.Contains(string(body), "version 13")}, []any{http.StatusBadRequest, true})
}

// A browser takes a second close frame for a fault.
func TestAClientThatClosesIsAnsweredOnce(t *testing.T) {
	t.Parallel()
	r := start(t)
	conn := r.dial(r.signIn("driver", "cab"))
	check(conn.ReadJSON(new(api.Frame)))
	check(conn.WriteMessage(websocket.CloseMessage, websocket.FormatCloseMessage(websocket.CloseNormalClosure, "")))
	want(t, "close frames", bytes.Count(must(io.ReadAll(conn.NetConn())), []byte{0x88, 2}), 1)
}
