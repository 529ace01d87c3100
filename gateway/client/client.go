// Package client is a Go client of a gateway's public API.
//
// A Config says where the gateways are, and whom to trust. It gives a Client, which is one session, or a Link, which
// keeps a program on a line through lost connections, restarts and failovers. A Socket is one bare connection.
//
// An error that a gateway sent is an *api.Error.
package client

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"sync/atomic"

	"github.com/vetel-rail/vetel/gateway/api"
)

// Client is one signed-in session. It is safe for concurrent use.
type Client struct {
	Session  api.Session
	gateways *gateways
	// signedOut tells a Link that the end of its session was meant.
	signedOut atomic.Bool
}

// SignIn opens a session with the one gateway at a URL such as "http://127.0.0.1:8023".
func SignIn(ctx context.Context, gateway string, credentials api.SignIn) (*Client, error) {
	return Config{Gateways: []string{gateway}}.SignIn(ctx, credentials)
}

// Resume returns a client for a session that is open already at one gateway.
func Resume(gateway string, session api.Session) *Client {
	return Config{Gateways: []string{gateway}}.Resume(session)
}

// SignOut ends the session and leaves its posts.
func (c *Client) SignOut(ctx context.Context) error {
	c.signedOut.Store(true)
	return c.Do(ctx, http.MethodDelete, "/session", nil, nil)
}

// Lines returns the lines that the person is qualified for.
func (c *Client) Lines(ctx context.Context) (lines []api.Line, err error) {
	err = c.Do(ctx, http.MethodGet, "/lines", nil, &lines)
	return lines, err
}

// State returns a line as it stands.
func (c *Client) State(ctx context.Context, line string) (snapshot api.Snapshot, err error) {
	err = c.Do(ctx, http.MethodGet, linePath(line)+"/state", nil, &snapshot)
	return snapshot, err
}

// Send submits a command over HTTP, for a post that this person and device hold.
func (c *Client) Send(ctx context.Context, line string, command api.Command) (entry api.Entry, err error) {
	err = c.Do(ctx, http.MethodPost, linePath(line)+"/commands", command, &entry)
	return entry, err
}

// Search returns a page of a line's journal. It is for investigators.
func (c *Client) Search(ctx context.Context, line string, filters url.Values) (page api.Entries, err error) {
	err = c.Do(ctx, http.MethodGet, linePath(line)+"/entries?"+filters.Encode(), nil, &page)
	return page, err
}

// Audio returns a transmission as an Ogg Opus file. It is for investigators.
func (c *Client) Audio(ctx context.Context, line string, transmission uint64) ([]byte, error) {
	return c.download(ctx, fmt.Sprintf("%s/transmissions/%d/audio", linePath(line), transmission))
}

// Recent returns the transmissions that this person lately said, heard or missed, newest first.
func (c *Client) Recent(ctx context.Context, line string) ([]api.Replay, error) {
	var replays api.Replays
	err := c.Do(ctx, http.MethodGet, linePath(line)+"/recent", nil, &replays)
	return replays.Transmissions, err
}

// Replay returns one of those as an Ogg Opus file.
func (c *Client) Replay(ctx context.Context, line string, transmission uint64) ([]byte, error) {
	return c.download(ctx, fmt.Sprintf("%s/recent/%d/audio", linePath(line), transmission))
}

func linePath(line string) string { return "/lines/" + url.PathEscape(line) }

// Do calls any JSON route, by its path and query below api.Root. The body and the answer may each be nil. A request
// that one gateway leaves unanswered is repeated at the next, so it may have been carried out already.
func (c *Client) Do(ctx context.Context, method, path string, body, answer any) error {
	return c.do(ctx, request{method: method, path: path, body: body}, answer)
}

func (c *Client) do(ctx context.Context, r request, answer any) error {
	data, err := c.gateways.fetch(ctx, c.Session.Token, r)
	if err != nil || answer == nil || len(data) == 0 {
		return err
	}
	return json.Unmarshal(data, answer)
}

func (c *Client) download(ctx context.Context, path string) ([]byte, error) {
	return c.gateways.fetch(ctx, c.Session.Token, request{method: http.MethodGet, path: path})
}
