package bundle

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/inquiry"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/recorder/proof"
)

const (
	// lookBack is how long before the range a transmission that reaches into it is looked for.
	lookBack = 5 * longestTurn
	// audioWork is about how many entries take as long as one transmission's audio.
	audioWork = 100
	// surveyShare is the part of the progress that choosing takes.
	surveyShare = 0.05
)

// selection is what a plan encloses, read from the archive anew for each file.
type selection struct {
	*Plan
	// extras are the entries outside the range that it needs whole.
	extras map[uint64]bool
	// open are the transmissions whose seal has not been met; after the survey, those that the checkpoint has none for.
	open          map[uint64]bool
	transmissions int
	// expired counts what was gone when the first file was made, or is -1 before that.
	expired    int
	done, work float64
}

// survey reads the range once, for what it needs from outside.
func survey(ctx context.Context, p *Plan) (*selection, error) {
	s := &selection{Plan: p, extras: map[uint64]bool{}, open: map[uint64]bool{}, expired: -1}
	if err := s.takeEarlier(ctx); err != nil {
		return nil, err
	}
	seen, count := 0.0, float64(p.last+1-p.first)
	err := p.Archive.RawEntries(ctx, p.chain, p.first, p.last, func(raw recorder.RawEntry) error {
		seen++
		s.report(surveyShare * seen / count)
		return s.note(ctx, raw)
	})
	if err != nil {
		return nil, err
	}
	seals, err := p.Archive.Seals(ctx, p.chain, slices.Collect(maps.Keys(s.open)))
	for _, seal := range seals {
		if err == nil && seal.Number <= p.Checkpoint.Size {
			err = s.take(ctx, seal.Number)
		}
	}
	// Six or seven walks follow, of which two or three read the audio. One that is left out is made up for at the end.
	s.work = 7*(count+float64(len(s.extras))+1) + 3*audioWork*float64(s.transmissions)
	return s, err
}

// takeEarlier takes the rulebook in force, the emergency that stands, and the transmissions under way.
func (s *selection) takeEarlier(ctx context.Context) error {
	if s.first == 1 {
		return nil
	}
	query := recorder.Query{Chain: s.chain, Kinds: []string{api.KindRulebook}, Before: s.first, Newest: true, Limit: 1}
	earlier, err := s.Archive.Search(ctx, query)
	if err != nil {
		return err
	}
	standing, err := inquiry.Archive{Archive: s.Archive}.EmergencyAt(ctx, s.chain, s.first-1)
	if err != nil {
		return err
	}
	underWay, err := s.underWay(ctx)
	for _, e := range slices.Concat(earlier, standing, underWay) {
		err = cmp.Or(err, s.take(ctx, e.Number))
	}
	return err
}

func (s *selection) underWay(ctx context.Context) ([]recorder.Entry, error) {
	const most = 2000
	starts, err := s.Archive.Search(ctx, recorder.Query{
		Chain: s.chain, Kinds: []string{recorder.KindTransmission}, From: s.From.Add(-lookBack), Before: s.first, Newest: true, Limit: most,
	})
	if err != nil {
		return nil, err
	}
	numbers := make([]uint64, len(starts))
	for i, start := range starts {
		numbers[i] = start.Number
	}
	ends, err := s.Archive.Seals(ctx, s.chain, numbers)
	lengths := map[uint64]time.Duration{}
	for _, end := range ends {
		var seal recorder.Seal
		if json.Unmarshal(end.Data, &seal) == nil {
			lengths[seal.Transmission] = time.Duration(seal.DurationMs) * time.Millisecond
		}
	}
	return slices.DeleteFunc(starts, func(start recorder.Entry) bool {
		length, sealed := lengths[start.Number]
		return sealed && !start.Time.Add(length).After(s.From)
	}), err
}

// take encloses an entry whole, with what it needs in turn.
func (s *selection) take(ctx context.Context, number uint64) error {
	if number == 0 || s.whole(number) {
		return nil
	}
	if number > s.Checkpoint.Size {
		return errExpiring
	}
	s.extras[number] = true
	return s.Archive.RawEntries(ctx, s.chain, number, number, func(raw recorder.RawEntry) error { return s.note(ctx, raw) })
}

func (s *selection) whole(number uint64) bool {
	return number >= s.first && number <= s.last || s.extras[number]
}

func (s *selection) note(ctx context.Context, raw recorder.RawEntry) (err error) {
	e := entry{raw: raw}
	if e.Entry, err = raw.Decode(); err != nil {
		return err
	}
	if e.is(recorder.KindTransmission) {
		s.open[e.Number] = true
	}
	if e.hasAudio() {
		if s.transmissions++; s.transmissions > mostTransmissions {
			return api.Errorf(api.TooLarge, "the range has more than %d transmissions; export it in parts", mostTransmissions)
		}
	}
	if seal, ok := e.seal(); ok {
		err = s.take(ctx, seal.Transmission)
		delete(s.open, seal.Transmission)
	}
	return errors.Join(err, s.take(ctx, raw.BodyExpiredBy), s.take(ctx, raw.AudioExpiredBy))
}

func (s *selection) report(done float64) {
	if s.Progress != nil {
		s.Progress(done)
	}
}

// walk implements the type of that name. It fails if retention has made it differ from an earlier walk.
func (s *selection) walk(ctx context.Context, withAudio bool, visit func(entry) error) error {
	expired := 0
	for _, span := range s.spans() {
		err := s.Archive.RawEntries(ctx, s.chain, span.First, span.Last, func(raw recorder.RawEntry) error {
			e, err := s.enclose(ctx, raw, withAudio)
			if err != nil {
				return err
			}
			expired += int(min(e.raw.BodyExpiredBy, 1) + min(e.raw.AudioExpiredBy, 1))
			s.done++
			s.report(surveyShare + (0.99-surveyShare)*min(s.done/s.work, 1))
			return visit(e)
		})
		if err != nil {
			return err
		}
	}
	if s.expired >= 0 && expired != s.expired {
		return errExpiring
	}
	s.expired = expired
	return nil
}

// spans returns the run and the extras outside it, in order.
func (s *selection) spans() []recorder.Span {
	spans := []recorder.Span{{First: s.run.First, Last: s.run.Last}}
	for number := range s.extras {
		if number < s.run.First || number > s.run.Last {
			spans = append(spans, recorder.Span{First: number, Last: number})
		}
	}
	slices.SortFunc(spans, func(a, b recorder.Span) int { return cmp.Compare(a.First, b.First) })
	return spans
}

func (s *selection) enclose(ctx context.Context, raw recorder.RawEntry, withAudio bool) (e entry, err error) {
	if e.Entry, err = raw.Decode(); err != nil {
		return e, err
	}
	if e.raw = raw; !s.whole(e.Number) {
		e.raw = recorder.RawEntry{Header: raw.Header}
		e.Key, e.Tags, e.Words, e.Data = "", nil, "", nil
	}
	for _, by := range []uint64{e.raw.BodyExpiredBy, e.raw.AudioExpiredBy} {
		if by != 0 && !s.whole(by) {
			return e, errExpiring
		}
	}
	if e.Number <= s.run.First || e.Number > s.run.Last {
		alone, err := s.Archive.Prove(ctx, s.Checkpoint, e.Number, e.Number)
		if err != nil {
			return e, err
		}
		e.path = alone.Path
	}
	if withAudio && e.hasAudio() {
		s.done += audioWork
		e.chunks, err = s.audio(ctx, e.Number)
	}
	return e, err
}

// audio returns all of a sealed transmission, and of another as much as the checkpoint signs.
func (s *selection) audio(ctx context.Context, transmission uint64) (chunks [][]byte, err error) {
	room := longestAudio
	err = s.Archive.RawAudio(ctx, s.chain, transmission, func(chunk []byte) error {
		if room -= chunkCost(chunk); room < 0 {
			return fmt.Errorf("transmission %d has more than %d MiB of audio, which no radio sends", transmission, longestAudio>>20)
		}
		chunks = append(chunks, chunk)
		return nil
	})
	if errors.Is(err, recorder.ErrExpired) {
		return nil, errExpiring
	}
	if s.open[transmission] {
		chunks = chunks[:min(len(chunks), signedAudio(s.Checkpoint, transmission).Chunks)]
	}
	return chunks, err
}

// signedAudio has no chunks if the checkpoint signs none of the transmission.
func signedAudio(c proof.Checkpoint, transmission uint64) proof.OpenAudio {
	for _, open := range c.Audio {
		if open.Transmission == transmission {
			return open
		}
	}
	return proof.OpenAudio{}
}
