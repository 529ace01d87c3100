package gateway

import (
	"context"
	"encoding/json"
	"errors"
	"sync"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/internal/cluster"
	"github.com/vetel-rail/vetel/gateway/internal/session"
	"github.com/vetel-rail/vetel/gateway/staff"
)

// The calls that gateways make of each other about people and timetables.
const (
	callSignedIn  = "signed-in"
	callSignedOut = "signed-out"
	callSession   = "session"
	callRoster    = "roster"
	callTimetable = "timetable"
)

const (
	rosterCopyEvery = 500 * time.Millisecond
	// peerPatience is how long a sign-in or a sign-out waits to be known to the other gateways.
	peerPatience = 500 * time.Millisecond
)

func (s *Server) peerCalls() map[string]func(context.Context, json.RawMessage) (any, error) {
	return map[string]func(context.Context, json.RawMessage) (any, error){
		callSignedIn: cluster.Handle(s.learnSignIn), callSignedOut: cluster.Handle(s.learnSignOut),
		callSession: cluster.Handle(s.tellSession), callRoster: cluster.Handle(s.tellRoster), callTimetable: cluster.Handle(s.takeTimetable),
	}
}

// toldSession is a session that has begun or ended at another gateway. Redis has it too, unless that is down.
type toldSession struct {
	Token   string          `json:"token"`
	Session session.Session `json:"session"`
}

// tellPeers goes on by itself for a gateway that is slow.
func (s *Server) tellPeers(call string, who caller) {
	node := s.group.node
	if node == nil {
		return
	}
	var telling sync.WaitGroup
	for _, peer := range node.Peers() {
		// One that does not hear of it asks Redis.
		telling.Go(func() { _ = node.Call(s.ctx, peer, call, toldSession{who.token, who.session}, nil) })
	}
	within(peerPatience, func() bool { telling.Wait(); return true })
}

// sessionOf takes the word of the gateway that has passed a request on, or else of the store. If that is down, or
// has lost its data, another gateway may remember the session.
func (s *Server) sessionOf(c *fiber.Ctx, token string) (session.Session, error) {
	ctx := c.UserContext()
	if vouched := passedOnOf(c).session; vouched != nil {
		return *vouched, s.learnSession(ctx, token, *vouched)
	}
	found, err := s.sessions.Get(ctx, s.sessionKey(token))
	if err == nil || s.group.node == nil {
		return found, err
	}
	for _, peer := range s.group.node.Peers() {
		if s.group.node.Call(ctx, peer, callSession, token, &found) == nil {
			return found, s.learnSession(ctx, token, found)
		}
	}
	return found, err
}

func (s *Server) tellSession(ctx context.Context, token string) (session.Session, error) {
	return s.sessions.Get(ctx, s.sessionKey(token))
}

func (s *Server) learnSignIn(ctx context.Context, told toldSession) (any, error) {
	return nil, s.learnSession(ctx, told.Token, told.Session)
}

// learnSession takes another gateway's word for a session.
func (s *Server) learnSession(ctx context.Context, token string, vouched session.Session) error {
	if _, err := s.personOf(vouched); err != nil {
		s.copyRosters() // the person, the password or the device may be new
	}
	return s.remembered.Remember(ctx, s.sessionKey(token), vouched)
}

func (s *Server) learnSignOut(ctx context.Context, told toldSession) (any, error) {
	who := caller{token: told.Token, session: told.Session, person: staff.Person{ID: told.Session.Person}}
	if person, err := s.knownPerson(who.person.ID); err == nil {
		who.person = person
	}
	return nil, errors.Join(s.remembered.Forget(ctx, s.sessionKey(told.Token)), s.endSession(who))
}

// rosterNews is a page of another gateway's changes to the roster.
type rosterNews struct {
	Batch staff.Batch  `json:"batch"`
	Next  staff.Cursor `json:"next"`
}

func (s *Server) tellRoster(ctx context.Context, since staff.Cursor) (news rosterNews, err error) {
	news.Batch, news.Next, err = s.roster.Changes(ctx, since)
	return news, err
}

// rosterCopy is how far this gateway has one other's changes.
type rosterCopy struct {
	mu    sync.Mutex
	since staff.Cursor
}

// copyRosters brings in what has changed in the rosters of the gateways that answer.
func (s *Server) copyRosters() {
	var copying sync.WaitGroup
	for _, peer := range s.group.node.Peers() {
		copying.Go(func() {
			if err := s.copyRoster(peer); err != nil && s.ctx.Err() == nil {
				s.config.Log.Warn("another gateway's roster could not be copied", "gateway", peer, "cause", err)
			}
		})
	}
	copying.Wait()
}

func (s *Server) copyRoster(peer string) error {
	stored, _ := s.group.rosters.LoadOrStore(peer, new(rosterCopy))
	own, _ := stored.(*rosterCopy)
	own.mu.Lock()
	defer own.mu.Unlock()
	for {
		var news rosterNews
		if err := s.group.node.Call(s.ctx, peer, callRoster, own.since, &news); err != nil || news.Next == own.since {
			return err
		}
		if err := s.roster.Merge(s.ctx, news.Batch); err != nil {
			return err
		}
		own.since = news.Next
		s.reviewRoster()
	}
}
