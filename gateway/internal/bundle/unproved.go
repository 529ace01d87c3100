package bundle

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/inquiry"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/gateway/internal/shelf"
	"github.com/vetel-rail/vetel/recorder"
)

const (
	mostGraphs = 31
	// mostFolded bounds the memory of a day's graph, which is folded from the day before.
	mostFolded     = 20_000
	transcriptPage = 200
)

// unprovedFiles rest on entries that the bundle does not enclose, so only the manifest's signature vouches for them.
var unprovedFiles = []string{stateFile, transcriptsFile, contextFile}

// transcript is labelled in itself, as it may be copied out of its folder.
type transcript struct {
	Proved bool      `json:"proved"`
	Time   time.Time `json:"time"`
	api.Transcript
}

func (s *selection) putUnproved(ctx context.Context, summary Summary, put sink) error {
	var start any = map[string]bool{"expired": true}
	if known, err := (inquiry.Archive{Archive: s.Archive}).LineAt(ctx, s.Book.ID, s.first-1); err == nil {
		start = known
	} else if !errors.Is(err, recorder.ErrExpired) {
		return err
	}
	if err := put(stateFile, func(w io.Writer) error { return json.NewEncoder(w).Encode(start) }); err != nil {
		return err
	}
	err := put(transcriptsFile, func(w io.Writer) error {
		return s.eachTranscript(ctx, func(t transcript) error { return json.NewEncoder(w).Encode(t) })
	})
	if err != nil {
		return err
	}
	return put(contextFile, func(w io.Writer) error { return s.writeContext(ctx, summary, start, w) })
}

func (s *selection) writeContext(ctx context.Context, summary Summary, start any, w io.Writer) error {
	if err := writeDatum(w, "vetelStart", start); err != nil {
		return err
	}
	err := s.eachTranscript(ctx, func(t transcript) error {
		if !summary.shows(t.Transmission) {
			return nil
		}
		return writeDatum(w, "vetelTranscripts", t)
	})
	if err != nil {
		return err
	}
	last := s.last
	if summary.PagesEndAt != 0 {
		last = summary.PagesEndAt
	}
	return s.writeGraphs(ctx, summary.Since, last, w)
}

func (s *selection) eachTranscript(ctx context.Context, visit func(transcript) error) error {
	query := recorder.Query{Kinds: []string{api.KindTranscript}, Tags: []string{live.Tag("line", s.Book.ID)}, Limit: transcriptPage}
	for _, query.Chain = range s.Gateways {
		for query.After = 0; ; {
			page, err := s.Archive.Search(ctx, query)
			if err != nil {
				return err
			}
			for _, stored := range page {
				query.After = stored.Number
				t := transcript{Time: stored.Time}
				if err = json.Unmarshal(stored.Data, &t.Transcript); err == nil && s.whole(t.Transmission) {
					err = visit(t)
				}
				if err != nil {
					return err
				}
			}
			if len(page) < transcriptPage {
				break
			}
		}
	}
	return nil
}

// endingAt is a journal that knows nothing after an entry.
type endingAt struct {
	*recorder.Archive
	last uint64
}

func (j endingAt) Head(string) uint64 { return j.last }

// writeGraphs writes the train graph of the first day, and of each later one with an entry, as it stood after the last.
func (s *selection) writeGraphs(ctx context.Context, within time.Time, last uint64, w io.Writer) error {
	for range mostGraphs {
		year, month, day := within.In(s.Book.Location()).Date()
		midnight := func(days int) time.Time { return time.Date(year, month, day+days, 0, 0, 0, 0, s.Book.Location()) }
		began, early := s.lastBefore(ctx, midnight(-1))
		ended, late := s.lastBefore(ctx, midnight(1))
		if err := errors.Join(early, late); err != nil {
			return err
		}
		if min(ended, last) <= began+mostFolded {
			if err := s.writeGraph(ctx, within, last, w); err != nil {
				return err
			}
		}
		if ended >= last {
			break
		}
		next, err := s.Archive.Entries(ctx, s.chain, ended, 1)
		if len(next) == 0 {
			return err
		}
		within = next[0].Time
	}
	return nil
}

func (s *selection) writeGraph(ctx context.Context, within time.Time, last uint64, w io.Writer) (failure error) {
	err := new(shelf.Shelf).Read(ctx, endingAt{s.Archive, last}, s.Book, within, func(day *shelf.Day) {
		failure = writeDatum(w, "vetelGraphs", day.Graph(0))
	})
	return errors.Join(err, failure)
}
