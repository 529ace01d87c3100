package demo

import (
	"context"
	"crypto/rand"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

const (
	lenti = "dispatcher:Lenti"
	cab   = "driver:9721"
)

// stage is a demo whose director moves only when the test gives it a turn.
type stage struct {
	*Demo
	t       *testing.T
	ctx     context.Context
	config  gateway.Config
	elapsed atomic.Int64
}

func newStage(t *testing.T) *stage {
	t.Parallel()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	s := &stage{t: t, ctx: ctx}
	s.config = gateway.Config{Data: t.TempDir(), Listen: "127.0.0.1:0", Now: func() time.Time {
		return time.Date(2026, 3, 2, 5, 0, 0, 0, time.UTC).Add(time.Duration(s.elapsed.Load()))
	}}
	s.Demo = must(open(ctx, Config{Config: s.config}))
	t.Cleanup(func() {
		cancel()
		if err := s.Close(); err != nil {
			t.Error(err)
		}
	})
	return s
}

func (s *stage) crash() {
	s.server.Abort()
	s.director.dismissAll()
	s.Demo = must(open(s.ctx, Config{Config: s.config}))
}

func (s *stage) line() view { return must(s.director.look(s.ctx)) }

// turn gives the director one turn, and then lets time pass.
func (s *stage) turn(then time.Duration) {
	s.t.Helper()
	if err := s.director.turn(s.ctx); err != nil {
		s.t.Fatal(err)
	}
	s.elapsed.Add(int64(then))
}

// until gives turns, five seconds apart, until the line is as wanted.
func (s *stage) until(what string, done func(view) bool) {
	s.t.Helper()
	for turns := 0; !done(s.line()); turns++ {
		if turns == 300 {
			s.t.Fatalf("never happened: %s\n%+v", what, s.line())
		}
		s.turn(5 * time.Second)
	}
}

// messages returns what the investigator finds.
func (s *stage) messages(query string) (found []api.Message) {
	reader := must(client.SignIn(s.ctx, s.URL(), api.SignIn{Sample: "investigator"}))
	for _, entry := range must(reader.Search(s.ctx, "23", must(url.ParseQuery("kind=message,alarm&limit=1000&"+query)))).Entries {
		found = append(found, must(entry.Message()))
	}
	return found
}

// wantCleanRecord checks that nothing was refused or raised an alarm, and that only colleagues are marked simulated.
func (s *stage) wantCleanRecord() {
	s.t.Helper()
	for _, m := range s.messages("") {
		if m.Outcome != messaging.OK || m.Person.Simulated != strings.HasPrefix(m.Person.ID, "simulated-") {
			s.t.Errorf("%+v: %s: %s %v %v", m.Person, m.Words["en"], m.Outcome, m.Reasons, m.Alarms)
		}
	}
}

type person struct {
	*client.Socket
	stage *stage
	post  string
}

func (s *stage) sit(post string) person {
	session := must(client.SignIn(s.ctx, s.URL(), api.SignIn{Sample: rulebook.PostKind(post), Device: "tab"}))
	socket := must(session.Connect(s.ctx, nil))
	s.t.Cleanup(socket.Close)
	must(socket.Take(s.ctx, api.Take{Line: "23", Post: post}))
	return person{socket, s, post}
}

func (p person) say(listener, form string, fields map[string]string) {
	command := api.Command{ID: rand.Text(), Post: p.post, Listener: listener, Form: form, Fields: fields}
	must(p.Send(p.stage.ctx, command))
}

// askForPermit signs train 9721 on at the start of the line, and asks for the first section.
func (s *stage) askForPermit() {
	driver := s.sit(cab)
	driver.say(lenti, "register", map[string]string{"place": "Zalaegerszeg", "length": "48"})
	driver.say(lenti, "request", map[string]string{"to": "Bak"})
}

func driversPermit(line view) (ledger.Permit, bool) {
	permits := line.State.Permits.Rows()
	if i := slices.IndexFunc(permits, func(p ledger.Permit) bool { return p.Holder == cab }); i >= 0 {
		return permits[i], true
	}
	return ledger.Permit{}, false
}

func permitted(line view) bool {
	_, ok := driversPermit(line)
	return ok
}

func empty(line view) bool { return len(line.State.Trains) == 0 }

// must is for the steps that a test builds on, and not for what it asserts.
func must[Value any](value Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return value
}
