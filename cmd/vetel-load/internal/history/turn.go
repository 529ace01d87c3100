package history

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

// turn is a part of the morning that leaves the line clear, and so can be repeated.
type turn struct {
	began  time.Time
	length time.Duration
	steps  []step
	// digests turns the morning's hashes of audio into those of the speech that takes its place.
	digests map[string]string
	// counted is the highest number of an exchange or an alarm.
	counted int
}

// step is one entry of a turn.
type step struct {
	recorder.Entry
	key, words, data stencil
	tags             []stencil
	audio            []recorder.Packet
	seals            uint64
}

func (s step) onLine() bool { return strings.HasPrefix(s.Chain, linePrefix) }

// newTurn has the scratch archive seal the turn's speech in a chain of this name, to learn its hashes.
func (m *morning) newTurn(ctx context.Context, scratch *recorder.Archive, chain string, entries []recorder.Entry) (*turn, error) {
	t := &turn{began: entries[0].Time, length: entries[len(entries)-1].Time.Sub(entries[0].Time), digests: map[string]string{}}
	for _, e := range entries {
		t.steps = append(t.steps, step{Entry: e})
	}
	if err := t.respeak(ctx, m.speech, scratch, chain); err != nil {
		return nil, err
	}
	names := []string{m.book.ID}
	for _, person := range m.people {
		names = append(names, person.ID, person.Name)
	}
	t.cut(newCutter(names, m.trains))
	return t, nil
}

// respeak gives each transmission its share of the audio that the turn is due, snapshots included.
func (t *turn) respeak(ctx context.Context, with speech, scratch *recorder.Archive, chain string) error {
	seals, spoken := map[int]recorder.Seal{}, 0.0
	for i, s := range t.steps {
		if s.Kind == recorder.KindTransmissionEnd {
			var seal recorder.Seal
			if err := json.Unmarshal(s.Data, &seal); err != nil {
				return err
			}
			seals[i], spoken = seal, spoken+float64(seal.DurationMs)
		}
	}
	due := audioPerEntry * time.Duration(len(t.steps)+len(t.steps)/snapshotEvery+1)
	for i, seal := range seals {
		end := &t.steps[i]
		start := &t.steps[slices.IndexFunc(t.steps, func(s step) bool { return s.onLine() && s.Number == seal.Transmission })]
		start.audio = with.lasting(time.Duration(float64(due) * float64(seal.DurationMs) / spoken))
		length := time.Duration(len(start.audio)) * packetLength
		end.seals, end.Time = seal.Transmission, start.Time.Add(length)
		var err1, err2 error
		end.Data, err1 = heardFor(seal.Details, length)
		t.digests[seal.Audio], err2 = digestOf(ctx, scratch, chain, start.audio)
		if err := errors.Join(err1, err2); err != nil {
			return err
		}
	}
	return nil
}

func heardFor(details json.RawMessage, length time.Duration) (json.RawMessage, error) {
	var audience api.Audience
	if err := json.Unmarshal(details, &audience); err != nil {
		return nil, err
	}
	for i, hearing := range audience.Heard {
		audience.Heard[i].FromMs, audience.Heard[i].ToMs = hearing.FromMs*length.Milliseconds()/max(hearing.ToMs, 1), length.Milliseconds()
	}
	return json.Marshal(audience)
}

func digestOf(ctx context.Context, scratch *recorder.Archive, chain string, audio []recorder.Packet) (string, error) {
	number := scratch.Head(chain) + 1
	err := scratch.Backfill([]recorder.Past{
		{Draft: recorder.Draft{Chain: chain, Kind: recorder.KindTransmission}, Time: played, Audio: audio},
		{Draft: recorder.Draft{Chain: chain, Kind: recorder.KindTransmissionEnd}, Time: played, Seals: number},
	})
	if err != nil {
		return "", err
	}
	ends, err := scratch.Seals(ctx, chain, []uint64{number})
	if err != nil {
		return "", err
	}
	var seal recorder.Seal
	err = json.Unmarshal(ends[0].Data, &seal)
	return seal.Audio, err
}

// cut makes the stencils, and drops the steps that refer to an entry that is not in the turn.
func (t *turn) cut(c cutter) {
	kept, has := t.steps[:0], map[string]bool{}
	for _, s := range t.steps {
		s.key, s.words, s.data = c.cut(s.Key), c.cut(s.Words), c.cut(string(s.Data))
		if slices.ContainsFunc(s.data, func(p piece) bool { return p.blank == entry && !has[p.value] }) {
			continue
		}
		for _, tag := range s.Tags {
			s.tags = append(s.tags, c.cut(tag))
		}
		for _, p := range s.data {
			if number, _ := strconv.Atoi(p.value); p.blank == counter {
				t.counted = max(t.counted, number)
			}
		}
		if kept = append(kept, s); s.onLine() {
			has[strconv.FormatUint(s.Number, 10)] = true
		}
	}
	t.steps = kept
}
