package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"path/filepath"
	"time"

	"github.com/vetel-rail/vetel/cmd/vetel-load/internal/history"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/staff"
)

// pause keeps one investigator within the gateway's limit on requests.
const pause = 10 * time.Millisecond

// archiveRun measures a finished archive.
type archiveRun struct {
	archiveCommand
	history.Summary
	shown   *progress
	figures figures

	gateway    *process
	url, token string
}

// archivePart is one thing to measure.
type archivePart struct {
	name    string
	measure func(context.Context) error
}

func (r *archiveRun) note(name string, value any, meaning string) {
	r.figures = append(r.figures, figure{name, value, meaning})
}

func (r *archiveRun) noteTimes(name string, times []time.Duration, meaning string) {
	r.note(name+"_p50_ms", milliseconds(percentile(times, 50)), meaning)
	r.note(name+"_p95_ms", milliseconds(percentile(times, 95)), "")
	r.note(name+"_worst_ms", milliseconds(percentile(times, 100)), "")
}

func (r *archiveRun) measure(ctx context.Context) (_ figures, err error) {
	if r.Vetel, err = filepath.Abs(r.Vetel); err != nil {
		return nil, err
	}
	stolenSince := watchStolen()
	r.note("entries", r.Entries, fmt.Sprintf("on %d lines, two thirds of them on %s, which is the one measured", len(r.Lines), r.Lines[0]))
	r.note("audio_hours", round(r.Audio.Hours()), "")
	r.note("days", round(r.To.Sub(r.From).Hours()/24), "")
	if r.has("start") || r.has("search") || r.has("replay") || r.has("figures") {
		if err := r.serve(ctx); err != nil {
			return nil, err
		}
	}
	err = r.measureParts(ctx, archivePart{"verify", r.verify}, archivePart{"export-day", r.exportDay}, archivePart{"export-line", r.exportLine})
	return append(r.figures, stolenSince()), err
}

func (r *archiveRun) measureParts(ctx context.Context, parts ...archivePart) error {
	for _, part := range parts {
		if !r.has(part.name) {
			continue
		}
		r.shown.say("measuring %s", part.name)
		if err := part.measure(ctx); err != nil {
			return fmt.Errorf("%s: %w", part.name, err)
		}
	}
	return nil
}

// serve measures what needs a running gateway.
func (r *archiveRun) serve(ctx context.Context) (err error) {
	r.shown.say("starting the gateway")
	investigator, err := r.enrol(ctx)
	if err != nil {
		return err
	}
	began := time.Now()
	var greeting string
	r.gateway, greeting, err = startProcess(ctx, r.Vetel, "serve", "--data", history.Data(r.Dir), "--lines", history.Rulebooks(r.Dir), "--listen", "127.0.0.1:0")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, r.gateway.stop()) }()
	if r.url, err = loopbackURL(greeting); err != nil {
		return err
	}
	if _, err := r.fetch(ctx, "/readyz"); err != nil {
		return err
	}
	r.note("start_ms", milliseconds(time.Since(began)), "from running vetel serve until /readyz says so; target under 3000")
	session, err := client.SignIn(ctx, r.url, investigator)
	if err != nil {
		return err
	}
	r.token = session.Session.Token
	return r.measureParts(ctx, archivePart{"search", r.search}, archivePart{"replay", r.replay}, archivePart{"figures", r.supervise})
}

// enrol adds an investigator for this run, so that no password is kept.
func (r *archiveRun) enrol(ctx context.Context) (api.SignIn, error) {
	who := api.SignIn{ID: rand.Text(), Password: rand.Text()}
	roster, err := staff.Open(history.Data(r.Dir))
	if err != nil {
		return who, err
	}
	person := staff.Person{ID: who.ID, Name: "Sample Investigator", Roles: []string{staff.Investigator}}
	return who, errors.Join(roster.Add(ctx, person, who.Password), roster.Close())
}

func (r *archiveRun) linePath(rest string, query url.Values) string {
	return api.Root + "/lines/" + r.Lines[0] + rest + "?" + query.Encode()
}

func (r *archiveRun) fetch(ctx context.Context, path string) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, r.url+path, nil)
	if err != nil {
		return nil, err
	}
	if r.token != "" {
		request.Header.Set("Authorization", "Bearer "+r.token)
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("GET %s: %s: %s", path, response.Status, body)
	}
	return body, err
}

// timing is what some requests took, by the clock and in the gateway's processor time.
type timing struct{ wall, cpu []time.Duration }

// time adds how long it takes to fetch some paths in turn, each to its last byte, and returns the first's answer.
func (r *archiveRun) time(ctx context.Context, into *timing, paths ...string) (first []byte, err error) {
	if err := wait(ctx, pause*time.Duration(len(paths))); err != nil {
		return nil, err
	}
	cpu, err := r.gateway.cpuDuring(func() error {
		began := time.Now()
		for _, path := range paths {
			body, err := r.fetch(ctx, path)
			if err != nil {
				return err
			}
			if first == nil {
				first = body
			}
		}
		into.wall = append(into.wall, time.Since(began))
		return nil
	})
	into.cpu = append(into.cpu, cpu)
	return first, err
}

func (r *archiveRun) noteTiming(name string, t timing, meaning string) {
	r.noteTimes(name, t.wall, meaning)
	r.note(name+"_cpu_p95_ms", milliseconds(percentile(t.cpu, 95)), "the gateway's processor time")
}
