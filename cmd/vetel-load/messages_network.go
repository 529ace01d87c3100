package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

// network is a gateway with many lines, and someone at each of their posts.
type network struct {
	*gateway
	lines   []*workedLine
	poller  *poller
	startUp time.Duration
	// failed ends when any client does.
	failed context.Context
	fail   context.CancelCauseFunc
}

func startNetwork(ctx context.Context, c messagesCommand, shown *progress) (_ *network, err error) {
	n := &network{gateway: new(gateway)}
	n.failed, n.fail = context.WithCancelCause(ctx)
	if n.poller, err = startPoller(); err != nil {
		return nil, err
	}
	if n.dir, err = os.MkdirTemp("", "vetel-load"); err != nil {
		return nil, errors.Join(err, n.poller.close())
	}
	defer func() {
		if err != nil {
			err = errors.Join(err, n.close())
		}
	}()
	for i := range c.Lines {
		n.lines = append(n.lines, newWorkedLine(i, (c.Handhelds+i)/c.Lines, c.Steps))
	}
	shown.say("enrolling %d people", len(n.posts()))
	if err := errors.Join(n.writeRulebooks(), n.enrol(ctx)); err != nil {
		return nil, err
	}
	shown.say("starting the gateway")
	if n.startUp, err = n.start(ctx, c.options); err != nil {
		return nil, err
	}
	shown.say("connecting")
	if err := n.connect(); err != nil {
		return nil, err
	}
	return n, wait(ctx, settling)
}

func (n *network) posts() (all []*postHolder) {
	for _, line := range n.lines {
		all = append(all, line.posts...)
	}
	return all
}

func (n *network) writeRulebooks() error {
	id := modelLine().ID
	for _, line := range n.lines {
		source := bytes.Replace(rulebook.BuiltinSource(id), []byte("id: "+id), []byte("id: "+line.id), 1)
		if err := os.WriteFile(filepath.Join(n.dir, line.id+".yaml"), source, 0o600); err != nil {
			return err
		}
	}
	return nil
}

// enrol gives each post a person of its own, with an enrolled device.
func (n *network) enrol(ctx context.Context) (err error) {
	roster, err := staff.Open(n.data())
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, roster.Close()) }()
	var listing staff.Listing
	for _, p := range n.posts() {
		listing.People = append(listing.People, staff.Person{ID: p.person, Name: "Minta Sample", Roles: []string{rulebook.PostKind(p.post)}, Lines: []string{p.line.id}})
	}
	if _, err := roster.Import(ctx, listing, false); err != nil {
		return err
	}
	for _, p := range n.posts() {
		code, err := roster.NewCode(ctx, p.person, time.Now())
		if err != nil {
			return err
		}
		if p.key, err = roster.Enrol(ctx, staff.Enrolment{Code: code}, time.Now()); err != nil {
			return err
		}
	}
	return nil
}

func (n *network) connect() error {
	const atOnce = 32
	web := &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: atOnce}}
	defer web.CloseIdleConnections()
	posts := n.posts()
	// Each goroutine takes a run of posts, so that they seldom wait for the same line.
	return staggered(n.failed, atOnce, 0, func(ctx context.Context, part int) error {
		for _, p := range posts[part*len(posts)/atOnce : (part+1)*len(posts)/atOnce] {
			token, err := n.signIn(ctx, web, p.key)
			if err == nil {
				err = p.connect(ctx, n.poller, n.url, token, n.fail)
			}
			if err != nil {
				return fmt.Errorf("connect %s on %s: %w", p.post, p.line.id, err)
			}
		}
		return nil
	})
}

func (n *network) signIn(ctx context.Context, web *http.Client, key string) (token string, err error) {
	body, _ := json.Marshal(api.DeviceKey{Key: key}) // it is one string
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, n.url+api.Root+"/device-sessions", bytes.NewReader(body))
	if err != nil {
		return "", err
	}
	response, err := web.Do(request)
	if err != nil {
		return "", err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return "", fmt.Errorf("the sign-in was answered %s", response.Status)
	}
	var session api.Session
	err = json.NewDecoder(response.Body).Decode(&session)
	return session.Token, err
}

// work has every line send its share of the messages. In the warm-up each stops at another point of its script,
// so that the lines are not in step afterwards.
func (n *network) work(c messagesCommand, length time.Duration, measured bool) error {
	began, every := time.Now(), time.Second*time.Duration(c.Lines)/time.Duration(c.Rate)
	return staggered(n.failed, c.Lines, 0, func(ctx context.Context, i int) error {
		line, count := n.lines[i], int(length/every)
		if measured {
			line.measureFrom(began)
		} else {
			count -= line.random.IntN(count/2 + 1)
		}
		return line.work(ctx, began, every, count)
	})
}

// awaitDelivery returns once every client has every message of its line.
func (n *network) awaitDelivery() error {
	for _, p := range n.posts() {
		for p.last.Load() < p.line.lastAcknowledged() {
			if err := wait(n.failed, 10*time.Millisecond); err != nil {
				return fmt.Errorf("%s on %s lacks entries: %w", p.post, p.line.id, context.Cause(n.failed))
			}
		}
	}
	return wait(n.failed, settling)
}

func (n *network) totals() (delays []time.Duration, outcomes, forms map[string]int) {
	outcomes, forms = map[string]int{}, map[string]int{}
	for _, line := range n.lines {
		line.mu.Lock()
		delays = append(delays, line.delays...)
		line.mu.Unlock()
		for _, a := range line.acknowledged[line.warmUp:] {
			outcomes[a.outcome]++
			forms[a.form]++
		}
	}
	return delays, outcomes, forms
}

func (n *network) kill() error {
	if err := n.command.Process.Kill(); err != nil {
		return err
	}
	_ = n.stop() // it says that the process was killed
	n.process = nil
	return nil
}

// start returns how long the gateway takes until it serves.
func (n *network) start(ctx context.Context, o options) (time.Duration, error) {
	began := time.Now()
	err := n.serve(ctx, o)
	return time.Since(began), err
}

// audit kills the gateway, so that it stores nothing more, and looks for each acknowledged message in the archive.
func (n *network) audit(ctx context.Context) (_ figures, err error) {
	if err := n.kill(); err != nil {
		return nil, err
	}
	archive, err := recorder.Open(n.data(), recorder.Options{})
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, archive.Close()) }()
	missing, receipts := 0, 0
	for _, line := range n.lines {
		entries, err := archive.Entries(ctx, "line/"+line.id, 0, 0)
		if err != nil {
			return nil, err
		}
		for _, a := range line.acknowledged {
			if a.number > uint64(len(entries)) || entries[a.number-1].Hash != a.hash {
				missing++
			}
		}
		for _, entry := range entries {
			if entry.Kind == api.KindAttempt {
				receipts++
			}
		}
	}
	return figures{
		{"receipts", receipts, "journalled besides the messages, with those of the warm-up"},
		{"archive_missing", missing, "acknowledged messages that the archive lacks after a kill (target: 0)"},
	}, nil
}

func (n *network) close() error {
	err := n.gateway.close()
	n.fail(nil)
	return errors.Join(err, n.poller.close())
}
