package casebook

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

func transmissionTag(line string, number uint64) string {
	return live.Tag("transmission", fmt.Sprintf("%s/%d", line, number))
}

// Transcripts returns those of one transmission, oldest first.
func (b Book) Transcripts(ctx context.Context, line string, transmission uint64) ([]api.TranscriptEntry, error) {
	query := recorder.Query{Kinds: []string{api.KindTranscript}, Tags: []string{transmissionTag(line, transmission)}}
	entries, err := read(ctx, b, query, func(e *api.TranscriptEntry) *api.Recorded { return &e.Recorded })
	seen := map[[2]string]bool{}
	return slices.DeleteFunc(entries, func(e api.TranscriptEntry) bool {
		request := [2]string{e.Person.ID, e.ID}
		copied := seen[request]
		seen[request] = true
		return copied
	}), err
}

// HasTranscript checks a transcript that is asked for, and reports whether the journal has it already. A
// machine-made one has no text yet.
func (b Book) HasTranscript(ctx context.Context, asked api.Transcript) (bool, error) {
	if err := live.CheckID("id", asked.ID); err != nil {
		return false, err
	}
	if asked.MachineMade && asked.Text != "" {
		return false, api.Errorf(api.Malformed, "give a text or ask the machine, not both")
	}
	if err := checkText("the text", asked.Text, api.MaxCaseText, !asked.MachineMade); err != nil {
		return false, err
	}
	earlier, err := b.Transcripts(ctx, asked.Line, asked.Transmission)
	for _, first := range earlier {
		if first.ID != asked.ID || first.Person.ID != asked.Person.ID {
			continue
		}
		if first.MachineMade != asked.MachineMade || !asked.MachineMade && first.Text != asked.Text {
			return false, errReused(asked.ID)
		}
		return true, nil
	}
	return false, err
}

// TranscriptDraft is the entry of a transcript, by whose words a search finds the transmission.
func TranscriptDraft(t api.Transcript) recorder.Draft {
	body, _ := json.Marshal(t) // it holds nothing that cannot be marshalled
	return recorder.Draft{
		Kind: api.KindTranscript, Words: t.Text, Data: body,
		Tags: []string{live.Tag("line", t.Line), transmissionTag(t.Line, t.Transmission), live.Tag("person", t.Person.ID)},
	}
}
