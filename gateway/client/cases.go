package client

import (
	"context"
	"fmt"
	"net/http"
	"net/url"

	"github.com/vetel-rail/vetel/gateway/api"
)

// Cases returns a line's cases without their notes and history. Cases and transcripts are for investigators.
func (c *Client) Cases(ctx context.Context, line string) ([]api.Case, error) {
	var list api.Cases
	err := c.Do(ctx, http.MethodGet, linePath(line)+"/cases", nil, &list)
	return list.Cases, err
}

// Case returns one case in full.
func (c *Client) Case(ctx context.Context, line, id string) (found api.Case, err error) {
	err = c.Do(ctx, http.MethodGet, casePath(line, id), nil, &found)
	return found, err
}

// OpenCase opens a case on a line.
func (c *Client) OpenCase(ctx context.Context, line string, asked api.NewCase) (opened api.Case, err error) {
	err = c.Do(ctx, http.MethodPost, linePath(line)+"/cases", asked, &opened)
	return opened, err
}

// ChangeCase adds to a case, and returns it as it then stands.
func (c *Client) ChangeCase(ctx context.Context, line, id string, change api.CaseChange) (changed api.Case, err error) {
	err = c.Do(ctx, http.MethodPost, casePath(line, id)+"/changes", change, &changed)
	return changed, err
}

// Transcripts returns those of a transmission.
func (c *Client) Transcripts(ctx context.Context, line string, transmission uint64) (list api.Transcripts, err error) {
	err = c.Do(ctx, http.MethodGet, transcriptsPath(line, transmission), nil, &list)
	return list, err
}

// Transcribe adds a transcript, and returns all those of its transmission.
func (c *Client) Transcribe(ctx context.Context, line string, transmission uint64, asked api.NewTranscript) (list api.Transcripts, err error) {
	err = c.do(ctx, request{method: http.MethodPost, path: transcriptsPath(line, transmission), body: asked, slow: asked.Machine}, &list)
	return list, err
}

// Figures measures a run of days, written as 2026-03-02, on every line of a supervisor or an investigator.
func (c *Client) Figures(ctx context.Context, from, to string) (figures api.Figures, err error) {
	err = c.Do(ctx, http.MethodGet, "/figures?"+url.Values{"from": {from}, "to": {to}}.Encode(), nil, &figures)
	return figures, err
}

func casePath(line, id string) string { return linePath(line) + "/cases/" + url.PathEscape(id) }

func transcriptsPath(line string, transmission uint64) string {
	return fmt.Sprintf("%s/transmissions/%d/transcripts", linePath(line), transmission)
}
