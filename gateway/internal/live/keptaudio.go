package live

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

// TransmissionDraft opens a recording in the line's chain or, while the line is on hold, in the gateway's own.
func (l *Line) TransmissionDraft(transmission api.Transmission) recorder.Draft {
	draft := TransmissionDraft(l.Book.ID, transmission)
	if !l.Decides() {
		draft.Chain, draft.Tags = l.options.OwnChain, append(draft.Tags, Tag("line", l.Book.ID))
	}
	return draft
}

// mergeTransmission copies a transmission that a gateway has kept into the line's chain, where searches and
// exports find it. The copy says when it was spoken. It needs the turn.
func (l *Line) mergeTransmission(end recorder.Entry) error {
	ctx := context.Background()
	var seal recorder.Seal
	var transmission api.Transmission
	if err := json.Unmarshal(end.Data, &seal); err != nil {
		return err
	}
	packets, err := l.archive.Audio(ctx, end.Chain, seal.Transmission)
	if errors.Is(err, recorder.ErrExpired) {
		return nil
	}
	start, readErr := l.archive.Entries(ctx, end.Chain, seal.Transmission-1, 1)
	if err := errors.Join(err, readErr, l.checkCurrent()); err != nil {
		return err
	}
	if err := json.Unmarshal(start[0].Data, &transmission); err != nil {
		return err
	}
	transmission.Kept = start[0].Time
	draft := TransmissionDraft(l.Book.ID, transmission)
	draft.Epoch, draft.Tags = l.epoch, append(draft.Tags, originTag(end))
	tape := l.archive.Record(draft)
	for _, packet := range packets {
		tape.Write(packet)
	}
	tape.End(seal.Details, slices.DeleteFunc(slices.Clone(end.Tags), func(tag string) bool { return tag == Tag("line", l.Book.ID) })...)
	_, err = tape.Result()
	return err
}
