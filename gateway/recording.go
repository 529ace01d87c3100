package gateway

import (
	"encoding/json"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/switchboard"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/voice"
)

// recordingSink puts every transmission into the chain of its line or, while that is on hold, the gateway's own.
type recordingSink struct {
	server *Server
	// open is the set of recordings whose talker has not let go.
	open sync.Map
}

// Begin implements voice.Sink.
func (s *recordingSink) Begin(call voice.CallInfo, speaker voice.Speaker, listeners []voice.Speaker) voice.Transmission {
	others := slices.DeleteFunc(slices.Clone(s.server.boards[call.Line].Addressed(call.ID)), func(post string) bool { return post == speaker.Post })
	r := &recording{sink: s, line: call.Line, duplex: call.Duplex, about: api.Transmission{
		Holder: switchboard.HolderOf(speaker), Call: call.ID, CallKind: call.Kind, To: others, Listeners: switchboard.Holders(listeners),
	}}
	r.begin()
	s.open.Store(r, nil)
	return r
}

func (s *recordingSink) find(wanted func(*recording) bool) bool {
	for key := range s.open.Range {
		if r, _ := key.(*recording); wanted(r) {
			return true
		}
	}
	return false
}

// isOpen is true for a transmission of a conference, which only its speaker's silence would end.
func (s *recordingSink) isOpen(line string, transmission uint64) bool {
	return s.find(func(r *recording) bool { return r.duplex && r.line == line && r.current().Number() == transmission })
}

func (s *recordingSink) onAir(line string) bool {
	return s.find(func(r *recording) bool { return r.line == line })
}

type recording struct {
	sink   *recordingSink
	line   string
	duplex bool
	about  api.Transmission

	mu   sync.Mutex
	tape *recorder.Recording
	// skipped is how far into the transmission the tape began.
	skipped time.Duration
}

func (r *recording) begin() {
	r.tape = r.sink.server.archive.Record(r.sink.server.lines[r.line].TransmissionDraft(r.about))
}

func (r *recording) current() *recorder.Recording {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.tape
}

// Write implements voice.Transmission. A change of the line's term ends a tape, and the rest goes on a new one.
func (r *recording) Write(packet voice.Packet) {
	r.mu.Lock()
	defer r.mu.Unlock()
	select {
	case <-r.tape.Done():
		if _, err := r.tape.Result(); errors.Is(err, recorder.ErrNotOwner) {
			r.begin()
			r.skipped = packet.Offset
		}
	default:
	}
	packet.Offset -= r.skipped
	r.tape.Write(recorder.Packet(packet))
}

// Released implements voice.Releasable. The recording no longer counts as open, or logging it would open the microphone again.
func (r *recording) Released() {
	r.sink.open.Delete(r)
	r.current().Release()
}

// End implements voice.Transmission.
func (r *recording) End(heard []voice.Hearing) {
	r.sink.open.Delete(r)
	r.mu.Lock()
	defer r.mu.Unlock()
	audience := api.Audience{Heard: make([]api.Hearing, len(heard))}
	for i, spell := range heard {
		audience.Heard[i] = api.Hearing{
			Holder: switchboard.HolderOf(spell.Listener), FromMs: max(spell.From-r.skipped, 0).Milliseconds(), ToMs: max(spell.To-r.skipped, 0).Milliseconds(),
		}
	}
	details, _ := json.Marshal(audience) // it holds nothing that cannot be marshalled
	r.tape.End(details)
}
