package drill

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/vetel-rail/vetel/gateway"
	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/client"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// maxPosts is how many posts a drill may use.
const maxPosts = 500

// players returns the sample people of a drill. Each post gets one of its own, and all have one name.
func players() []api.Sample {
	roles := slices.DeleteFunc(staff.Roles(), func(role string) bool { return !staff.Person{Roles: []string{role}}.Operates() })
	samples := make([]api.Sample, maxPosts)
	for i := range samples {
		samples[i] = api.Sample{Person: api.Person{ID: playerID(i), Name: "Minta", Simulated: true}, Roles: roles}
	}
	return samples
}

const playerPrefix = "drill-"

func playerID(n int) string { return playerPrefix + strconv.Itoa(n+1) }

// stage is the gateway that a drill is played on, with a client for each post that has spoken.
type stage struct {
	book *rulebook.Rulebook
	data string
	out  io.Writer

	// day and minute are the drill's time as written; now is the same for the gateway's goroutines.
	day    time.Time
	minute int
	now    atomic.Pointer[time.Time]

	server *gateway.Server
	seats  map[string]seat
	// people maps each post to its player.
	people    map[string]string
	rehearsal gateway.Rehearsal
	phone     gateway.Phone
	sent      int
	// alarmsShown is the number of the last alarm that was printed.
	alarmsShown int
}

type seat struct {
	*client.Client
	socket *client.Socket
	// lastText is the latest entry that an SMS has made.
	lastText *atomic.Pointer[api.Entry]
}

func newStage(book *rulebook.Rulebook, s script, options Options) *stage {
	st := &stage{book: book, data: options.Data, out: options.Out, day: s.date, seats: map[string]seat{}, people: map[string]string{}}
	for _, step := range s.steps {
		if first, timed := step.action.(message); timed {
			st.minute = first.minute
			break
		}
	}
	st.phone = phoneFor(s)
	st.advance(st.minute)
	return st
}

// advance sets the clock. A time before the last one is on the next day.
func (st *stage) advance(minute int) {
	if minute < st.minute {
		st.day = st.day.AddDate(0, 0, 1)
	}
	st.minute = minute
	st.now.Store(new(time.Date(st.day.Year(), st.day.Month(), st.day.Day(), 0, minute, 0, 0, st.book.Location())))
}

func (st *stage) clock() time.Time { return *st.now.Load() }

func (st *stage) start(ctx context.Context) error {
	server, err := gateway.Start(ctx, gateway.Config{
		Data: st.data, Listen: "127.0.0.1:0", Lines: []*rulebook.Rulebook{st.book}, Samples: players(),
		Rehearsal: &st.rehearsal, Now: st.clock, Phone: st.phone,
	})
	if err == nil {
		st.server = server
	}
	return err
}

func (st *stage) close() error {
	st.disconnect()
	return st.server.Close()
}

func (st *stage) disconnect() {
	for _, s := range st.seats {
		if s.socket != nil {
			s.socket.Close()
		}
	}
	clear(st.seats)
}

// seat returns the client of a post, signing it in if it has no session. The post "" only looks on.
func (st *stage) seat(ctx context.Context, post string) (seat, error) {
	if s, ok := st.seats[post]; ok {
		if st.clock().Before(s.Session.Expires) {
			return s, nil
		}
		st.disconnect()
	}
	if st.people[post] == "" {
		if len(st.people) == maxPosts {
			return seat{}, fmt.Errorf("a drill may use at most %d posts", maxPosts)
		}
		st.people[post] = playerID(len(st.people))
	}
	c, err := client.SignIn(ctx, st.server.URL(), api.SignIn{Sample: st.people[post], Device: "drill"})
	if err != nil {
		return seat{}, err
	}
	s := seat{Client: c, lastText: new(atomic.Pointer[api.Entry])}
	if post != "" {
		if s.socket, err = c.Connect(ctx, s.noteText); err != nil {
			return seat{}, err
		}
		if _, err := s.socket.Take(ctx, api.Take{Line: st.book.ID, Post: post}); err != nil {
			s.socket.Close()
			return seat{}, err
		}
	}
	st.seats[post] = s
	return s, nil
}

func (st *stage) state(ctx context.Context) (ledger.State, error) {
	s, err := st.seat(ctx, "")
	if err != nil {
		return ledger.State{}, err
	}
	snapshot, err := s.State(ctx, st.book.ID)
	return snapshot.State, err
}

// send submits a command from its post, and prints what was said and what came of it.
func (st *stage) send(ctx context.Context, command api.Command) (api.Message, error) {
	s, err := st.seat(ctx, command.Post)
	if err != nil {
		return api.Message{}, err
	}
	st.sent++
	command.ID = "step-" + strconv.Itoa(st.sent)
	entry, reply, err := st.submit(ctx, s, command)
	if err != nil {
		return api.Message{}, err
	}
	m, err := entry.Message()
	if err != nil {
		return m, err
	}
	state, err := st.state(ctx)
	st.print(m, state)
	if reply != "" {
		fmt.Fprintf(st.out, "        answered by SMS: %s\n", reply)
	}
	return m, err
}

func (st *stage) submit(ctx context.Context, s seat, command api.Command) (entry api.Entry, reply string, err error) {
	if command.Via != messaging.SMS {
		entry, err = s.socket.Send(ctx, command)
		return entry, "", err
	}
	if entry, reply, err = st.text(ctx, s, command); err == nil {
		err = st.passOn(ctx, s, command.Post, entry)
	}
	return entry, reply, err
}

func (st *stage) print(m api.Message, state ledger.State) {
	words := m.Received
	if words == "" {
		words = m.Words[st.book.Language]
	}
	note := func(format string, args ...any) { fmt.Fprintf(st.out, "        "+format+"\n", args...) }
	fmt.Fprintf(st.out, "%s %s > %s: %s\n", st.clock().Format("15:04"), m.Speaker, m.Listener, words)
	for _, reason := range m.Reasons {
		if reason.Cite != "" {
			reason.Code += " (" + reason.Cite + ")"
		}
		note("refused, %s: %s", reason.Code, reason.Text["en"])
	}
	for _, warning := range m.Warnings {
		note("warning, %s: %s", warning.Code, warning.Text["en"])
	}
	for _, field := range m.Mismatch {
		note("mismatch: %s", field)
	}
	for _, alarm := range state.Alarms.Rows() {
		if alarm.Number > st.alarmsShown {
			st.alarmsShown = alarm.Number
			note("alarm %d, %s: %s", alarm.Number, alarm.Code, alarm.Text["en"])
		}
	}
}
