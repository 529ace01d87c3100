// Package gateway is the edge of Vétel: the HTTP API, the WebSocket, sign-in and the pages. It joins the line's
// rules, the radio service and the archive.
package gateway

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/phone"
	"github.com/vetel-rail/vetel/gateway/internal/phonecall"
	"github.com/vetel-rail/vetel/gateway/internal/session"
	"github.com/vetel-rail/vetel/gateway/internal/switchboard"
	"github.com/vetel-rail/vetel/gateway/internal/workers"
	"github.com/vetel-rail/vetel/gateway/staff"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/voice"
)

// Config says how a gateway runs. Data and Listen are needed.
type Config struct {
	// Data is the folder of the archive and the roster.
	Data string
	// Listen is the TCP address. Port 0 picks a free one.
	Listen string
	HTTPS  HTTPS
	// PublicURL is the https address by which people reach the gateway. By default it follows from HTTPS and Listen.
	PublicURL string
	// MetricsFrom may read /metrics, besides programs on loopback.
	MetricsFrom []netip.Prefix
	// DiskWarning is the percentage of free space under which the gateway warns: 10 by default.
	DiskWarning int
	// VoiceListen is the one UDP address for voice. By default it is the same as the TCP address.
	VoiceListen string
	// VoiceTCP is a TCP address for voice, for clients whose network blocks UDP. By default there is none.
	VoiceTCP string
	// TURN is given to clients. By default there are no relays.
	TURN TURN
	// PublicIP is the address that clients reach voice at, behind a NAT.
	PublicIP string
	// Redis is the URL by which gateways share sessions and lines. Without it, sessions are kept in this process.
	Redis string
	Group Group
	// Phone is the fallback through Twilio. By default it is off.
	Phone         Phone
	Access        Access
	Push          Push
	Proof         Proof
	Transcription Transcription
	// Lines are the rulebooks. By default they are the built-in ones.
	Lines []*rulebook.Rulebook
	// Samples are accounts without a password. A gateway that has any listens on loopback only, or with HTTPS
	// admits only those who have its LANLink.
	Samples []api.Sample
	// Rehearsal is set for a drill, and never in service.
	Rehearsal *Rehearsal
	Now       func() time.Time
	Log       *slog.Logger
}

// Rehearsal lets a drill play what it cannot bring about: its commands may claim a channel and a caller.
type Rehearsal struct {
	// RecorderDown makes voice count as unrecorded.
	RecorderDown atomic.Bool
}

// Server is a running gateway.
type Server struct {
	config   Config
	archive  *recorder.Archive
	roster   *staff.Roster
	sessions session.Store
	voice    *voice.Server
	lines    map[string]*live.Line
	boards   map[string]*switchboard.Switchboard
	sink     recordingSink
	disk     disk
	group    group
	entrance entrance
	readings readings
	underWay underWay
	beats    beats
	// remembered is sessions, if that is in Redis.
	remembered *session.Remembering

	accounts  accounts
	bookshelf bookshelf
	nudges    nudges
	casework  casework
	proof     proof

	telephone telephone
	phones    *phone.Service

	// phoneCalls is nil while phone fallback is off.
	phoneCalls *phonecall.Service
	listener   net.Listener
	app        *fiber.App

	// ctx ends when the server stops; running counts its goroutines.
	ctx     context.Context
	stop    context.CancelFunc
	running sync.WaitGroup
	workers *workers.Pool
	closed  sync.Once

	mu      sync.Mutex
	sockets map[*socket]struct{}
}

// Start opens the data folder and serves until Close.
func Start(ctx context.Context, config Config) (*Server, error) {
	if config.Now == nil {
		config.Now = time.Now
	}
	if config.Lines == nil {
		config.Lines = rulebook.Builtin()
	}
	config.Log = cmp.Or(config.Log, slog.New(slog.DiscardHandler))
	s := &Server{config: config, lines: map[string]*live.Line{}, boards: map[string]*switchboard.Switchboard{}, sockets: map[*socket]struct{}{}}
	s.sink.server, s.disk.dir = s, config.Data
	s.ctx, s.stop = context.WithCancel(context.WithoutCancel(ctx))
	s.workers = workers.New(s.ctx)
	s.readings.started, s.readings.signed = time.Now(), map[string]uint64{}
	for _, step := range []func(context.Context) error{
		s.checkEntrance, s.claimFolder, s.listen, s.openInner, s.openSessions, s.openCarrier, s.openData, s.secure, s.openPhoneCalls, s.openFeatures,
	} {
		if err := step(ctx); err != nil {
			return nil, errors.Join(err, s.Close())
		}
	}
	s.app = s.newApp()
	s.tendLines()
	if err := s.startGroup(ctx); err != nil {
		return nil, errors.Join(err, s.Close())
	}
	s.app.Handler() // builds the routing tree, once for both listeners
	for _, listener := range s.listeners() {
		s.running.Go(func() {
			if err := s.app.Server().Serve(listener); err != nil && s.ctx.Err() == nil {
				config.Log.Error("the gateway stopped serving", "cause", err)
			}
		})
	}
	s.running.Go(s.pulse)
	s.running.Go(s.runPhones)
	s.runFeatures()
	return s, nil
}

// URL is where the pages and the API are: the public address, but for sample accounts always one on loopback.
func (s *Server) URL() string {
	switch e := &s.entrance; {
	case e.inner != nil:
		return "http://" + e.inner.Addr().String()
	case len(s.config.Samples) == 0:
		return e.origin.String()
	}
	return "http://" + s.Addr().String()
}

// Addr is the TCP address that is listened on.
func (s *Server) Addr() net.Addr { return s.listener.Addr() }

// ProofFingerprint is that of the key which signs the archive.
func (s *Server) ProofFingerprint() string { return s.archive.Key().Fingerprint() }

func (s *Server) listeners() []net.Listener {
	return slices.DeleteFunc([]net.Listener{s.listener, s.entrance.inner}, func(l net.Listener) bool { return l == nil })
}

// VoiceAddr is the UDP address of voice.
func (s *Server) VoiceAddr() net.Addr { return s.voice.Addr() }

// claimFolder opens what the data folder has already, so that another gateway on it, or a newer schema, is what the
// operator is told of, and not the busy port that follows from it. It creates nothing.
func (s *Server) claimFolder(context.Context) (err error) {
	if recorder.Exists(s.config.Data) {
		err = s.openArchive()
	}
	if err == nil && staff.Exists(s.config.Data) {
		s.roster, err = staff.Open(s.config.Data)
	}
	return err
}

func (s *Server) openArchive() (err error) {
	if s.archive == nil {
		s.archive, err = recorder.Open(s.config.Data, s.archiveOptions())
	}
	if errors.Is(err, recorder.ErrLocked) {
		return fmt.Errorf("%w: a gateway is serving this folder already; stop it, or give this one a folder of its own", err)
	}
	return err
}

func (s *Server) listen(ctx context.Context) (err error) {
	address := s.entrance.address
	if s.listener, err = new(net.ListenConfig).Listen(ctx, "tcp", address.String()); err != nil {
		return fmt.Errorf("cannot listen on %s: %w", s.config.Listen, err)
	}
	host, _, _ := net.SplitHostPort(address.String())
	s.voice, err = voice.Listen(voice.Config{
		Listen:    cmp.Or(s.config.VoiceListen, net.JoinHostPort(host, strconv.Itoa(address.Port))),
		TCPListen: s.config.VoiceTCP, PublicIP: s.config.PublicIP, Sink: &s.sink, Now: s.config.Now, Log: s.config.Log,
	})
	return err
}

func (s *Server) openSessions(ctx context.Context) error {
	if s.config.Redis == "" {
		s.sessions = session.NewMemory(s.config.Now)
		return nil
	}
	store, err := session.NewRedis(ctx, s.config.Redis, s.config.Now)
	if err == nil {
		s.remembered = session.Remember(store, s.config.Now)
		s.sessions = s.remembered
	}
	return err
}

func (s *Server) openData(ctx context.Context) (err error) {
	if err := s.openArchive(); err != nil {
		return err
	}
	if err := s.joinGroup(ctx); err != nil {
		return err
	}
	if err := s.openPhones(); err != nil {
		return err
	}
	if s.roster == nil {
		if s.archive.Head(s.ownChain()) > 0 {
			s.config.Log.Error("the roster is missing from a folder that has been served, so nobody can sign in; restore staff.db from a backup")
		}
		if s.roster, err = staff.Open(s.config.Data); err != nil {
			return err
		}
	}
	return s.openLines(ctx)
}

// Abort stops the gateway as a crash would: nothing more is written to the archive.
func (s *Server) Abort() {
	s.archive.Abort()
	if s.group.node != nil {
		_ = s.group.node.Close()
	}
	_ = s.shutDown(false) // what cannot be closed after an abort is already lost
}

// Close answers the commands under way and tells clients to connect again. It then seals the recordings in progress,
// gives up its leases, signs a last checkpoint and closes the data folder.
func (s *Server) Close() error { return s.shutDown(true) }

func (s *Server) shutDown(gently bool) (err error) {
	s.closed.Do(func() {
		if gently {
			s.drain()
		}
		s.mu.Lock()
		s.stop()
		s.mu.Unlock()
		s.closeCarrier()
		for _, listener := range s.listeners() {
			listener.Close()
		}
		s.hangUp()
		s.running.Wait()
		if s.phoneCalls != nil {
			s.phoneCalls.Close()
		}
		for _, board := range s.boards {
			board.Close()
		}
		if s.voice != nil {
			err = errors.Join(err, s.voice.Close())
		}
		if s.sessions != nil {
			err = errors.Join(err, s.sessions.Close())
		}
		if s.roster != nil {
			err = errors.Join(err, s.roster.Close())
		}
		if s.archive != nil {
			for _, line := range s.lines {
				err = errors.Join(err, line.Finish())
			}
			if s.group.node != nil {
				s.group.node.Leave()
			}
			err = errors.Join(err, s.archive.Close())
		}
	})
	return err
}
