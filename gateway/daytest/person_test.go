package daytest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"sync"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/voice/radio"
)

// account makes the nth sample person. Names come round again, but never for two in a row.
func account(n int) api.Sample {
	family := []string{"Minta", "Próba", "Példa", "Teszt"}
	given := []string{"Anna", "Béla", "Dóra", "Ernő", "Géza", "Ilona", "Ottó", "Réka", "Vera"}
	return api.Sample{
		Person: api.Person{ID: fmt.Sprintf("%04d", 1000+n), Name: family[n%len(family)] + " " + given[n%len(given)]},
		Roles:  []string{"driver", "conductor", "attendant", "station", "dispatcher"},
	}
}

// person is one member of staff on one device.
type person struct {
	api.Person
	post   string
	client *client.Client
	phone  api.PhoneCode
	// socket is nil during a gap, and radio until it is needed.
	socket *client.Socket
	radio  *radio.Client
	gap    gap
	screen screen

	// steps were fetched when the line had this version.
	steps   []messaging.Step
	version int
}

// screen is what a person's own socket has told them. The first snapshot is the only one that it believes.
type screen struct {
	grown chan struct{}

	mu sync.Mutex
	known
}

type known struct {
	state ledger.State
	// last is the newest entry, said the person's own newest transmission, and sealed the newest that has ended.
	last, said, sealed uint64
	alarms             int
	fault              error
}

func (p *person) notice(frame api.Frame) {
	s := &p.screen
	s.mu.Lock()
	defer s.mu.Unlock()
	var err error
	switch {
	case frame.Type == api.FrameSnapshot && s.last == 0:
		var snapshot api.Snapshot
		err = json.Unmarshal(frame.Data, &snapshot)
		s.state, s.last = snapshot.State.Clone(), snapshot.Number
	case frame.Type == api.FrameEntry && s.last != 0:
		err = s.fold(frame.Data, p.post)
	}
	if err != nil {
		s.fault = err
	}
	select {
	case s.grown <- struct{}{}:
	default:
	}
}

func (k *known) fold(data []byte, post string) error {
	var entry struct {
		Number uint64
		Kind   string
		Body   struct {
			Post         string
			Transmission uint64
			Effects      ledger.Effects
		}
	}
	if err := json.Unmarshal(data, &entry); err != nil {
		return err
	}
	if entry.Number != k.last+1 {
		return fmt.Errorf("entry %d came after %d", entry.Number, k.last)
	}
	k.last = entry.Number
	k.state.Apply(entry.Body.Effects)
	switch {
	case entry.Kind == api.KindAlarm:
		k.alarms++
	case entry.Kind == api.KindTransmission && entry.Body.Post == post:
		k.said = entry.Number
	case entry.Kind == api.KindTransmissionEnd:
		k.sealed = entry.Body.Transmission
	}
	return nil
}

func (p *person) knows() known {
	p.screen.mu.Lock()
	defer p.screen.mu.Unlock()
	k := p.screen.known
	k.state = k.state.Clone()
	return k
}

// await returns once a person's screen shows something.
func (l *line) await(p *person, shown func(known) bool) {
	for {
		k := p.knows()
		if l.check(k.fault); shown(k) {
			return
		}
		select {
		case <-p.screen.grown:
		case <-p.socket.Done():
			l.failf("%s was cut off", p.post)
		case <-l.ctx.Done():
			l.failf("%s waits in vain", p.post)
		}
	}
}

func (l *line) signIn(sample string) *client.Client {
	session, err := client.SignIn(l.ctx, l.gateway.url, api.SignIn{Sample: sample, Device: "device-" + sample})
	l.check(err)
	return session
}

// hire signs in somebody new for a post, with another name than the one whom they relieve.
func (l *line) hire(post, relieved string) *person {
	p := &person{Person: l.accounts[0].Person, post: post}
	if l.accounts = l.accounts[1:]; p.Name == relieved {
		return l.hire(post, relieved)
	}
	p.client, p.screen.grown = l.signIn(p.ID), make(chan struct{}, 1)
	l.t.Cleanup(p.disconnect)
	return p
}

// seat takes the post, and gives the person's mobile number.
func (l *line) seat(p *person) *person {
	l.connect(p)
	l.check(p.socket.Request(l.ctx, api.FramePhoneSignOn, api.PhoneSignOn{Number: "+3630555" + p.ID}, &p.phone))
	return p
}

func (l *line) connect(p *person) {
	take := api.Take{Line: l.book.ID, Post: p.post}
	if last := p.knows().last; last != 0 {
		take.After = &last
	}
	var err error
	p.socket, err = p.client.Connect(l.ctx, p.notice)
	l.check(err)
	_, err = p.socket.Take(l.ctx, take)
	l.check(err)
	l.version++
}

func (p *person) disconnect() {
	if p.radio != nil {
		p.radio.Close()
	}
	if p.socket != nil {
		p.socket.Close()
	}
	p.socket, p.radio = nil, nil
}

func (l *line) dismiss(p *person) {
	p.disconnect()
	l.check(p.client.SignOut(l.ctx))
}

// offered returns a person's steps, and confirms what their screen shows.
func (l *line) offered(p *person) []messaging.Step {
	if version := l.version + p.knows().alarms; version != p.version {
		offer, err := p.socket.Steps(l.ctx)
		l.check(err)
		l.await(p, func(k known) bool { return k.last >= offer.Number })
		l.check(p.socket.Request(l.ctx, api.FrameReceived, api.Received{Number: offer.Number}, nil))
		p.steps, p.version = offer.Steps, version
	}
	return p.steps
}

// request uses one of the line's routes. A body that is a string is sent as it is, and any other as JSON.
func (l *line) request(by *client.Client, method, path string, body, answer any) {
	var sent bytes.Buffer
	if file, raw := body.(string); raw {
		sent.WriteString(file)
	} else if body != nil {
		l.check(json.NewEncoder(&sent).Encode(body))
	}
	request, err := http.NewRequestWithContext(l.ctx, method, l.gateway.url+api.Root+"/lines/"+l.book.ID+path, &sent)
	l.check(err)
	request.Header.Set("Authorization", "Bearer "+by.Session.Token)
	response, err := http.DefaultClient.Do(request)
	l.check(err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	if l.check(err); response.StatusCode != http.StatusOK {
		l.failf("%s %s: %s %s", method, path, response.Status, data)
	}
	l.check(json.Unmarshal(data, answer))
}
