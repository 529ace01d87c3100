package morning

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/switchboard"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/voice"
	"github.com/vetel-rail/vetel/voice/oggopus"
)

// Each packet of the speech lasts this long, and has this many samples at 48 kHz.
const (
	packetLength  = 20 * time.Millisecond
	packetSamples = 960
)

type transmission struct {
	number uint64
	words  string
}

// say records a step's words on the call that the speaker is tuned to, and returns once they are sealed.
func (st *stage) say(ctx context.Context, p *player, next step) error {
	file, err := speech.ReadFile(p.says(next.words).File())
	if err != nil {
		return err
	}
	packets, err := oggopus.Read(bytes.NewReader(file))
	if err != nil {
		return err
	}
	length := time.Duration(len(packets)) * packetLength
	heard, err := st.audience(p, next, length)
	if err != nil {
		return err
	}
	var listeners []voice.Speaker
	for _, hearing := range heard {
		if hearing.From == 0 {
			listeners = append(listeners, hearing.Listener)
		}
	}
	before := st.feed.last()
	tape := st.backstage.Sink().Begin(st.tunedTo(p), switchboard.SpeakerOf(p.holder), listeners)
	for i, payload := range packets {
		tape.Write(voice.Packet{Offset: time.Duration(i) * packetLength, Sequence: uint16(i), Timestamp: uint32(i * packetSamples), Payload: payload})
	}
	st.now.Store(new(st.clock().Add(length)))
	tape.End(heard)
	_, seal, err := await(ctx, &st.feed, before, api.KindTransmissionEnd, func(recorder.Seal) bool { return true })
	st.spoken[next.at] = transmission{seal.Transmission, next.words}
	return err
}

// audience is everyone else who has a link and is tuned to the same call.
func (st *stage) audience(speaker *player, next step, length time.Duration) (heard []voice.Hearing, err error) {
	latecomer, tail, _ := strings.Cut(next.fields["tail"], ":")
	for _, name := range slices.Sorted(maps.Keys(st.onDuty)) {
		p, lasting := st.onDuty[name], length
		if name == latecomer {
			lasting, err = time.ParseDuration(tail)
		}
		if p != speaker && p.socket != nil && st.tunedTo(p) == st.tunedTo(speaker) {
			heard = append(heard, voice.Hearing{Listener: switchboard.SpeakerOf(p.holder), From: length - lasting, To: length})
		}
	}
	return heard, err
}

func (st *stage) tunedTo(p *player) voice.CallInfo {
	switch {
	case st.emergency.ID != "":
		return voice.CallInfo{Line: st.book.ID, ID: st.emergency.ID, Kind: api.CallEmergency}
	case slices.ContainsFunc(st.call.Parties, func(party api.Party) bool { return party.Post == p.Post }):
		return voice.CallInfo{Line: st.book.ID, ID: st.call.ID, Kind: st.call.Kind}
	}
	return voice.CallInfo{Line: st.book.ID, ID: api.CallOpen, Kind: api.CallOpen}
}

func (st *stage) ring(ctx context.Context, p *player, next step) (err error) {
	st.call, err = p.socket.Call(ctx, api.Dial{To: []string{st.story.Cast[next.names[0]].Post}})
	return err
}

func (st *stage) answer(ctx context.Context, p *player, _ step) error {
	return p.socket.Answer(ctx, st.call.ID)
}

func (st *stage) hangUp(ctx context.Context, p *player, _ step) error {
	id := st.call.ID
	st.call = api.Call{}
	return p.socket.HangUp(ctx, id)
}

func (st *stage) raise(ctx context.Context, p *player, _ step) (err error) {
	st.emergency, err = p.socket.RaiseEmergency(ctx, api.Raise{Stop: true})
	for _, other := range st.onDuty {
		if other != p && other.socket != nil {
			err = errors.Join(err, other.socket.GotEmergency(ctx, st.emergency.Ref()))
		}
	}
	return err
}

func (st *stage) confirm(ctx context.Context, p *player, _ step) error {
	return p.socket.ConfirmEmergency(ctx, st.emergency.Ref())
}

func (st *stage) end(ctx context.Context, p *player, _ step) error {
	alert := st.emergency.Ref()
	st.emergency = api.Emergency{}
	return p.socket.EndEmergency(ctx, alert)
}
