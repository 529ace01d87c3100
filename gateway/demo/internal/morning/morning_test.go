package morning

import (
	"context"
	"encoding/json"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/casebook"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

var book = must(rulebook.Find(rulebook.Builtin(), "23"))

func must[Value any](value Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return value
}

func want[Value any](t *testing.T, what string, got, wanted Value) {
	t.Helper()
	if !reflect.DeepEqual(got, wanted) {
		t.Errorf("%s: got %+v, want %+v", what, got, wanted)
	}
}

func TestTheMorning(t *testing.T) {
	t.Parallel()
	ctx, dir := t.Context(), t.TempDir()
	// An interrupted start has left its folder. It is too early for today's morning, and yesterday the clocks changed.
	must(0, os.MkdirAll(filepath.Join(dir, unfinished, "half"), 0o700))
	now := time.Date(2026, 10, 26, 8, 0, 0, 0, book.Location())
	must(0, Record(ctx, dir, book, now))
	must(0, Record(ctx, dir, book, now.AddDate(0, 0, 1)))
	archive := must(recorder.Open(dir, recorder.Options{}))
	defer archive.Close()
	entries := must(archive.Entries(ctx, live.Chain(book.ID), 0, 0))
	want(t, "the first entry", entries[0].Time.Format(time.RFC3339), "2026-10-25T04:20:00Z")
	want(t, "the last entry", entries[len(entries)-1].Time.Format(time.RFC3339), "2026-10-25T08:05:00Z")

	t.Run("ends with an empty line", func(t *testing.T) {
		end := must(live.At(ctx, archive, book.ID, uint64(len(entries))))
		s := end.State
		left := len(end.Holders) + len(s.Trains) + len(s.Holds) + len(s.Permits) + len(s.Exchanges) + len(s.Alarms) + len(s.Tasks)
		if left > 0 {
			t.Errorf("it leaves %+v", end)
		}
	})
	t.Run("has its incidents, and says what its messages say", func(t *testing.T) { checkMessages(t, entries) })
	t.Run("has a case with a transcript", func(t *testing.T) {
		cases := must(casebook.New(archive, func(chain string) bool { return chain != live.Chain(book.ID) }).Cases(ctx, book.ID))
		want(t, "cases, ranges and notes", []int{len(cases), len(cases[0].Ranges), len(cases[0].Notes)}, []int{1, 1, 1})
		want(t, "transcripts", len(must(archive.Search(ctx, recorder.Query{Kinds: []string{api.KindTranscript}, Words: "veszhivas"}))), 1)
	})
}

func checkMessages(t *testing.T, entries []recorder.Entry) {
	t.Helper()
	words, seen := map[clock]string{}, map[string]int{}
	for _, next := range must(readStory()).steps {
		words[next.at] = next.words
	}
	for _, entry := range entries {
		var m api.Message
		switch entry.Kind {
		case api.KindTransmission:
			must(0, json.Unmarshal(entry.Data, &m))
			want(t, "a speaker is marked as simulated", m.Person.Simulated, true)
		case api.KindMessage, api.KindAlarm:
			must(0, json.Unmarshal(entry.Data, &m))
			seen[string(m.Outcome)]++
			seen[string(m.Channel)]++
		}
		for _, alarm := range m.Alarms {
			seen[alarm.Code]++
		}
		for _, audio := range m.Audio {
			want(t, "the spoken words", words[clockOf(entries[audio.Transmission-1].Time.In(book.Location()))], m.Words[book.Language])
		}
	}
	for _, incident := range []string{"refused", "mismatch", "sms", "voice", "no-read-back", "left-without-permit", "section-conflict"} {
		if seen[incident] == 0 {
			t.Errorf("it has no %s, only %v", incident, seen)
		}
	}
}

func TestAnInterruptedMorningLeavesNothing(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	dir := t.TempDir()
	if err := Record(ctx, dir, book, time.Now()); err == nil || len(must(os.ReadDir(dir))) > 0 {
		t.Errorf("got %v and %v, want an error and an empty folder", err, must(os.ReadDir(dir)))
	}
}

func TestTheSpeechIsCurrentAndSmall(t *testing.T) {
	t.Parallel()
	said, size := map[string]bool{}, 0
	for _, u := range must(Utterances()) {
		said[u.File()] = true
	}
	files := must(fs.Glob(speech, "speech/*"))
	want(t, "the files, which go generate remakes", files, slices.Sorted(maps.Keys(said)))
	for _, file := range files {
		size += len(must(speech.ReadFile(file)))
	}
	if size > 500_000 {
		t.Errorf("the speech takes %d bytes", size)
	}
}

func BenchmarkRecord(b *testing.B) {
	for b.Loop() {
		must(0, Record(b.Context(), b.TempDir(), book, time.Now()))
	}
}
