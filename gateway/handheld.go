package gateway

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/nudge"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

const (
	nudgeEvery = 500 * time.Millisecond
	// projectContact stands in for an operator who has given no address.
	projectContact = "https://github.com/vetel-rail/vetel"
)

// Push says how Web Push nudges are sent.
type Push struct {
	Off bool
	// Services are the only hosts that are posted to, each with its port if that is not 443; "*." stands for any
	// subdomain. By default they are those of Chrome, Firefox, Safari and Edge.
	Services []string
	// Contact is an https or e-mail address at which a push service can reach the operator.
	Contact string
	// Transport replaces the network on the way to the services.
	Transport http.RoundTripper
}

// nudges has no sender while Web Push is off.
type nudges struct{ sender *nudge.Sender }

var handheldFeature = feature{
	frames: map[string]handler{
		api.FrameVisibility: withData(request.visibility),
		api.FrameOutlook:    atSeat(request.outlook),
		api.FramePush:       withData(request.subscribe),
	},
	open: (*Server).openNudges,
	run:  (*Server).runNudges,
}

func (r request) visibility(page api.Visibility) (any, error) {
	line, holder, err := r.seat()
	if err != nil {
		return nil, err
	}
	r.server.phoneOf(line).SetHidden(holder.Post, page.Hidden)
	if r.hidden.Swap(page.Hidden) != page.Hidden {
		line.SightChanged()
	}
	return nil, nil
}

func (r request) outlook(line *live.Line, holder api.Holder) (any, error) {
	outlook := line.Outlook(holder)
	if sender := r.server.nudges.sender; sender != nil {
		outlook.PushKey = sender.PublicKey()
	}
	outlook.Dispatcher = dispatcherOf(line, holder.Post)
	for _, desk := range line.Holders() {
		if desk.Post == outlook.Dispatcher {
			person, _ := r.server.knownPerson(desk.Person.ID) // someone who is not on the roster has no number there
			outlook.DispatcherNumber = person.Phone
		}
	}
	return outlook, nil
}

// dispatcherOf returns the desk of a post's district or, where that is not known, the line's first dispatcher.
func dispatcherOf(line *live.Line, post string) string {
	if desk, err := line.Callee(post, api.MyDispatcher); err == nil {
		return desk
	}
	if i := slices.IndexFunc(line.Book.Posts, func(desk string) bool { return rulebook.PostKind(desk) == "dispatcher" }); i >= 0 {
		return line.Book.Posts[i]
	}
	return ""
}

func (r request) subscribe(asked api.PushSubscription) (any, error) {
	line, holder, err := r.seat()
	if err != nil {
		return nil, err
	}
	if r.server.nudges.sender == nil {
		return nil, api.Errorf(api.Unavailable, "Web Push is off")
	}
	return nil, r.server.nudges.sender.Subscribe(line.Book.ID, holder, asked)
}

func (s *Server) openNudges(context.Context) (err error) {
	push := s.config.Push
	if push.Off || s.config.Rehearsal != nil {
		return nil
	}
	if len(push.Services) == 0 {
		push.Services = nudge.Known()
	}
	s.nudges.sender, err = nudge.New(nudge.Config{
		Data: s.config.Data, Services: push.Services, Transport: push.Transport, Log: s.config.Log,
		Contact: cmp.Or(strings.TrimPrefix(push.Contact, "mailto:"), projectContact),
	})
	return err
}

func (s *Server) runNudges() {
	if s.nudges.sender == nil {
		return
	}
	defer s.nudges.sender.Wait()
	s.every(nudgeEvery, s.tendNudges)
}

func (s *Server) tendNudges() {
	for id, line := range s.lines {
		if sender := s.nudges.sender; sender.Wanted(id) {
			sender.Tend(s.ctx, id, line.Holders, s.phoneOf(line).Unseen(line.Holders()))
		}
	}
}
