package gateway

import (
	"bytes"
	"context"
	"errors"
	"net/url"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/calls"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/phone"
	"github.com/vetel-rail/vetel/gateway/staff"
)

// phoneNewsEvery is how often the clients that have asked are told what has changed.
// A crowded line has its turn in one of crowdedNewsRounds, unless a text waits for its desk.
const (
	phoneNewsEvery    = 250 * time.Millisecond
	crowdedNewsRounds = 8
)

// phoneWatch is what one socket has asked to be told, and was told last.
type phoneWatch struct {
	state     bool
	simulated string
	lastState *api.Phone
	shown     []byte
}

type phoneWatchers struct {
	mu      sync.Mutex
	sockets map[*socket]*phoneWatch
}

func (w *phoneWatchers) change(c *socket, change func(*phoneWatch)) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.sockets[c] == nil {
		w.sockets[c] = &phoneWatch{}
	}
	change(w.sockets[c])
}

func (s *Server) openPhones() (err error) {
	s.telephone.watchers.sockets = map[*socket]*phoneWatch{}
	s.phones, err = phone.New(phone.Config{
		Listed: func(id string) string {
			person, _ := s.roster.Known(id)
			return person.Phone
		},
		Carrier: s.telephone.carrier, Settings: s.telephone.settings, Data: s.config.Data, People: s.everyone,
		SMSAfter: s.config.Phone.SMSAfter, CallAfter: s.config.Phone.CallAfter, Now: s.config.Now, Log: s.config.Log,
	})
	return err
}

func (s *Server) everyone(ctx context.Context) ([]staff.Person, error) {
	people, err := s.roster.List(ctx)
	for _, sample := range s.config.Samples {
		people = append(people, staff.Person{ID: sample.Person.ID, Name: sample.Person.Name, Roles: sample.Roles})
	}
	return people, err
}

func (s *Server) runPhones() {
	s.running.Go(func() { s.phones.Run(s.ctx) })
	tick := time.NewTicker(phoneNewsEvery)
	defer tick.Stop()
	for round := 0; ; round++ {
		select {
		case <-s.ctx.Done():
			return
		case <-tick.C:
			s.tellPhoneNews(round)
		}
	}
}

func (s *Server) tellPhoneNews(round int) {
	watching := s.tellSimulatedPhones()
	for i, book := range s.config.Lines {
		line := s.lines[book.ID]
		if sockets := watching[line]; sockets != nil {
			if crowded := line.Crowded(); !crowded || s.phoneOf(line).HadWaiting() || (round+i)%crowdedNewsRounds == 0 {
				s.tellPhoneState(line, sockets, crowded)
				runtime.Gosched() // commands go first
			}
		}
	}
}

// tellSimulatedPhones also returns the sockets that have asked for their line's phone state.
func (s *Server) tellSimulatedPhones() map[*live.Line][]*socket {
	w, watching := &s.telephone.watchers, map[*live.Line][]*socket{}
	w.mu.Lock()
	defer w.mu.Unlock()
	for c, watch := range w.sockets {
		if c.ctx.Err() != nil {
			delete(w.sockets, c)
			continue
		}
		if watch.simulated != "" {
			c.pushIfNew(&watch.shown, live.Encode(api.FrameSimPhone, "", s.screen(watch.simulated)))
		}
		if line := c.line.Load(); watch.state && line != nil {
			watching[line] = append(watching[line], c)
		}
	}
	return watching
}

func (s *Server) tellPhoneState(line *live.Line, sockets []*socket, crowded bool) {
	w := &s.telephone.watchers
	w.mu.Lock()
	defer w.mu.Unlock()
	view := s.phoneOf(line).View()
	for _, c := range sockets {
		holder, seated := line.Seat(c)
		if !seated {
			continue
		}
		state, watch := s.phoneState(view, holder), w.sockets[c]
		if reflect.DeepEqual(watch.lastState, &state) {
			continue
		}
		watch.lastState = &state
		if frame := live.Encode(api.FramePhone, "", state); crowded && !calls.IsDesk(holder.Post) {
			c.PushLater(frame)
		} else {
			c.Push(frame)
		}
	}
}

func (c *socket) pushIfNew(last *[]byte, frame []byte) {
	if !bytes.Equal(*last, frame) {
		*last = frame
		c.Push(frame)
	}
}

func (s *Server) phoneOf(line *live.Line) *phone.Line { return s.phones.Line(line.Book.ID) }

func (s *Server) phoneState(view phone.View, holder api.Holder) api.Phone {
	state := view.For(holder)
	state.Simulated = s.telephone.standin != nil
	return state
}

func (r request) phone(line *live.Line, holder api.Holder) (any, error) {
	// The next news is sent even if it seems old: it may overtake this reply.
	defer r.server.telephone.watchers.change(r.socket, func(w *phoneWatch) { w.state, w.lastState = true, nil })
	return r.server.phoneState(r.server.phoneOf(line).View(), holder), nil
}

// onPhone handles a frame for the holder of a post, or only for a desk.
func onPhone[Data any](deskOnly bool, handle func(request, *phone.Line, api.Holder, Data) (any, error)) handler {
	return withData(func(r request, data Data) (any, error) {
		line, holder, err := r.seat()
		if err != nil {
			return nil, err
		}
		if deskOnly && !calls.IsDesk(holder.Post) {
			return nil, errDeskOnly
		}
		return handle(r, r.server.phoneOf(line), holder, data)
	})
}

var errDeskOnly = api.Errorf(api.Forbidden, "only a desk or the controller may do that")

func (r request) received(line *phone.Line, holder api.Holder, got api.Received) (any, error) {
	if !r.Hidden() {
		line.Received(holder, got.Number)
	}
	return nil, nil
}

func (r request) phoneSignOn(line *phone.Line, holder api.Holder, asked api.PhoneSignOn) (any, error) {
	if asked == (api.PhoneSignOn{Number: asked.Number}) {
		return line.GiveNumber(holder, holder, asked.Number)
	}
	if !calls.IsDesk(holder.Post) {
		return nil, errDeskOnly
	}
	id := strings.TrimSpace(asked.Person)
	person, found := r.server.sample(id)
	if id != "" && !found {
		var err error
		if person, err = r.server.roster.Get(r.ctx, id); errors.Is(err, staff.ErrUnknown) {
			return nil, api.Errorf(api.NotFound, "%v", err)
		} else if err != nil {
			return nil, r.server.unavailable("the roster", err)
		}
	}
	return line.SignOn(holder, asked, person)
}

func (request) phoneSignOff(line *phone.Line, _ api.Holder, asked api.PhoneSignOff) (any, error) {
	return nil, line.SignOff(asked.Post)
}

func (request) phoneSend(line *phone.Line, desk api.Holder, asked api.PhoneSend) (any, error) {
	return nil, line.Send(desk, asked)
}

func (request) phoneConfirm(line *phone.Line, desk api.Holder, asked api.PhoneConfirm) (any, error) {
	entry, err := line.Confirm(desk, asked)
	if entry == nil {
		return nil, err
	}
	return entry, err
}

func (s *Server) takeText(_ *fiber.Ctx, form url.Values) (string, error) { return s.phones.Text(form) }

func (s *Server) takeStatus(c *fiber.Ctx, form url.Values) (string, error) {
	s.phones.Status(signedQuery(c), form)
	return "", nil
}

func (s *Server) speakMessage(c *fiber.Ctx, form url.Values) (string, error) {
	return s.phones.Speak(signedQuery(c), form)
}

func signedQuery(c *fiber.Ctx) url.Values {
	query, _ := url.ParseQuery(string(c.Request().URI().QueryString())) // the gateway wrote it itself
	return query
}
