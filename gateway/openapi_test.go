package gateway

import (
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/internal/openapi"
)

// pagesRoute serves the apps, and is no part of the API.
const pagesRoute = "GET /*"

var openAPI = sync.OnceValue(func() *openapi.Document { return must(openapi.Read("..")) })

func bearer(c *client.Client) http.Header {
	return http.Header{"Authorization": {"Bearer " + c.Session.Token}}
}

// roundTrip returns an answer whose body has been read.
func (r *rig) roundTrip(header http.Header, method, path, body string) (http.Response, []byte) {
	request := must(http.NewRequestWithContext(r.ctx, method, r.URL()+path, strings.NewReader(body)))
	request.Header = header
	response, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(request)
	check(err)
	defer response.Body.Close()
	return *response, must(io.ReadAll(response.Body))
}

// The table of rights is held to what is served, so this holds the document to that too.
func TestTheDocumentHasTheRoutesFramesAndRolesOfTheTable(t *testing.T) {
	t.Parallel()
	admitted := map[string][]string{}
	for _, row := range rights {
		if row.isFrame() || row.name == pagesRoute {
			continue
		}
		roles := admitted[row.documented()]
		for i, c := range callers {
			if row.cell(0) == 'o' && row.cell(i) == '+' {
				roles = append(roles, c.role)
			}
		}
		admitted[row.documented()] = roles
	}
	wantSameNames(t, "operations", slices.Collect(maps.Keys(openAPI().Operations)), slices.Collect(maps.Keys(admitted)))
	for route, op := range openAPI().Operations {
		wantSameNames(t, "roles of "+route, op.Roles, admitted[route])
	}
	var frames []string
	for _, frame := range openapi.ClientFrames {
		frames = append(frames, frame.Name)
	}
	wantSameNames(t, "frames", frames, rowNames(rightsRow.isFrame))
}

// tour uses a gateway, holds all that passes to the document, and notes what it has seen succeed.
type tour struct {
	*rig

	mu   sync.Mutex
	seen map[string]bool
}

func (o *tour) note(what string, fault error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.seen[what] = true; fault != nil {
		o.t.Errorf("%s: %v", what, fault)
	}
}

// exchange makes a request that must succeed.
func (o *tour) exchange(header http.Header, method, path, body string) []byte {
	o.t.Helper()
	response, answer := o.roundTrip(header, method, path, body)
	if response.StatusCode >= http.StatusBadRequest {
		o.t.Fatalf("%s %s: %s", method, path, answer)
	}
	route := openAPI().Route(response.Request)
	o.note(route, openAPI().CheckHTTP(&response, []byte(body), answer))
	for name := range response.Request.URL.Query() {
		o.note(route+"?"+name, nil)
	}
	return answer
}

// do takes a route under the API's root.
func (o *tour) do(as *client.Client, route, body string) []byte {
	o.t.Helper()
	method, path, _ := strings.Cut(route, " ")
	return o.exchange(bearer(as), method, api.Root+path, body)
}

// join is rig.seat with an eye on what the gateway pushes.
func (o *tour) join(sample, post string) *user {
	u := &user{Client: o.signIn(sample, "desk"), rig: o.rig, post: post, pushed: make(chan api.Frame, 1<<13)}
	u.socket = must(u.Connect(o.ctx, func(frame api.Frame) {
		o.note("pushed "+frame.Type, openAPI().CheckValue("GatewayFrame", []byte(encode(frame))))
		u.pushed <- frame
	}))
	o.t.Cleanup(u.socket.Close)
	o.note("GET /api/v1/socket", nil)
	o.send(u, api.FrameTake, api.Take{Line: line23, Post: post, After: new(uint64(0)), TakeOver: true})
	return u
}

// send sends a frame that must succeed, and must have a reply with data just if the document gives it one.
func (o *tour) send(u *user, frameType string, data any) []byte {
	o.t.Helper()
	var reply json.RawMessage
	if err := u.socket.Request(o.ctx, frameType, data, &reply); err != nil {
		o.t.Fatalf("%s: %v", frameType, err)
	}
	o.note("sent "+frameType, openAPI().CheckValue("ClientFrame", []byte(encode(api.Frame{Type: frameType, Data: []byte(encode(data))}))))
	o.note("sent "+frameType, openAPI().CheckReply(frameType, reply))
	listed := openapi.ClientFrames[slices.IndexFunc(openapi.ClientFrames, func(f openapi.Frame) bool { return f.Name == frameType })]
	want(o.t, "data in the reply to "+frameType, len(reply) > 0, listed.Reply != nil)
	return reply
}

// wantAllSeen fails for an operation, parameter or frame that the tour has not had a success with.
func (o *tour) wantAllSeen() {
	var all []string
	for route, op := range openAPI().Operations {
		all = append(all, route)
		for _, parameter := range op.Parameters {
			if parameter.In == "query" {
				all = append(all, route+"?"+parameter.Name)
			}
		}
	}
	for _, frame := range openapi.ClientFrames {
		all = append(all, "sent "+frame.Name)
	}
	for _, frame := range openapi.GatewayFrames {
		if frame.Name != api.FrameReply {
			all = append(all, "pushed "+frame.Name)
		}
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	wantSameNames(o.t, "the tour", slices.Collect(maps.Keys(o.seen)), all)
}
