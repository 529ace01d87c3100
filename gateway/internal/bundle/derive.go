package bundle

import (
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
)

const bufferSize = 64 << 10

// sealReach is how many entries beyond the pages' last are looked through for the ends of their transmissions.
const sealReach = 2000

// sink takes one file at a time: into a ZIP, or to compare it with the file that a bundle has.
type sink func(name string, write func(io.Writer) error) error

func (s sink) bytes(name string, content []byte) error {
	return s(name, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// derivation makes some of the files that follow from the proved record, in one walk.
type derivation func(record walk) error

// derivations make all of those files, and do not depend on each other.
func derivations(ctx context.Context, s Summary, put sink) []derivation {
	file := func(name string, write func(context.Context, walk, Summary, io.Writer) error) derivation {
		return func(record walk) error {
			return put(name, func(w io.Writer) error { return write(ctx, record, s, w) })
		}
	}
	all := []derivation{
		file(linesFile, writeLines), file(tableFile, writeTable), file(pageDataFile, writePageData),
		func(record walk) error {
			return record(ctx, true, func(e entry) error { return putOwnFiles(e, s, put) })
		},
	}
	if s.Mix != nil {
		all = append(all, file(mixFile, writeMix))
	}
	return all
}

// derive makes them one after another, as a ZIP takes them.
func derive(ctx context.Context, record walk, s Summary, put sink) error {
	for _, d := range derivations(ctx, s, put) {
		if err := d(record); err != nil {
			return err
		}
	}
	return nil
}

// putOwnFiles makes the files that are named after an entry.
func putOwnFiles(e entry, s Summary, put sink) error {
	var version struct{ Rulebook json.RawMessage }
	if e.is(api.KindRulebook) && json.Unmarshal(e.Data, &version) == nil {
		return put.bytes(rulebookFile(e.Number), version.Rulebook)
	}
	if !e.hasAudio() {
		return nil
	}
	file, _, err := e.ogg()
	if err != nil {
		return err
	}
	if err := put.bytes(audioFile(e.Number), file); err != nil || !s.shows(e.Number) {
		return err
	}
	return put.bytes(pageAudioFile(e.Number), fmt.Appendf(nil, "vetelAudio(%d, %q);\n", e.Number, base64.StdEncoding.EncodeToString(file)))
}

// line is an entry as people and the pages get it.
type line struct {
	Line           string          `json:"line"`
	Number         uint64          `json:"number"`
	Time           time.Time       `json:"time"`
	Wall           time.Time       `json:"wall"`
	Kind           string          `json:"kind"`
	Hash           string          `json:"hash"`
	OutsideRange   bool            `json:"outsideRange,omitempty"`
	ExpiredBy      uint64          `json:"expiredBy,omitempty"`
	Audio          string          `json:"audio,omitempty"`
	AudioExpiredBy uint64          `json:"audioExpiredBy,omitempty"`
	Tags           []string        `json:"tags,omitempty"`
	Body           json.RawMessage `json:"body"`
}

func (s Summary) lineOf(e entry) line {
	l := line{
		Line: s.Line, Number: e.Number, Time: e.Time, Wall: e.Wall, Kind: e.Kind, Hash: e.Hash, OutsideRange: !s.holds(e.Time),
		ExpiredBy: e.raw.BodyExpiredBy, AudioExpiredBy: e.raw.AudioExpiredBy, Tags: e.Tags, Body: e.Data,
	}
	if len(l.Body) == 0 && l.ExpiredBy == 0 {
		l.Body = json.RawMessage("{}")
	}
	if e.hasAudio() {
		l.Audio = audioFile(e.Number)
	}
	return l
}

func writeLines(ctx context.Context, record walk, s Summary, w io.Writer) error {
	lines := json.NewEncoder(w)
	lines.SetEscapeHTML(false)
	return record(ctx, false, func(e entry) error {
		if e.withheld() {
			return nil
		}
		return lines.Encode(s.lineOf(e))
	})
}

// writeDatum adds a value to a script of data, which a page can load from a folder where it cannot fetch. The value
// stays JSON in a string, so none of it is ever read as code.
func writeDatum(w io.Writer, name string, value any) error {
	text, err := json.Marshal(value)
	if err != nil {
		return err
	}
	quoted, _ := json.Marshal(string(text)) // a string can always be marshalled
	_, err = fmt.Fprintf(w, "(self.%s ||= []).push(%s);\n", name, quoted)
	return err
}

var errEnough = errors.New("the rest is not needed")

func writePageData(ctx context.Context, record walk, s Summary, w io.Writer) error {
	if err := writeDatum(w, "vetelSummary", s); err != nil {
		return err
	}
	err := record(ctx, false, func(e entry) error {
		seal, isSeal := e.seal()
		switch {
		case !e.withheld() && (s.shows(e.Number) || isSeal && s.shows(seal.Transmission)):
			return writeDatum(w, "vetelEntries", s.lineOf(e))
		case s.PagesEndAt != 0 && e.Number > s.PagesEndAt+sealReach:
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}
