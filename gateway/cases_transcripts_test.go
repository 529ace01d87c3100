package gateway

import (
	"bytes"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/voice/oggopus"
)

var packetToTranscribe = []byte{0xf8, 1, 2, 3}

// sealedTape records a transmission of these packets.
func (r *rig) sealedTape(payloads ...[]byte) uint64 {
	tape := r.archive.Record(live.TransmissionDraft(line23, api.Transmission{Holder: api.Holder{Post: cab}}))
	for _, payload := range payloads {
		tape.Write(recorder.Packet{Payload: payload})
	}
	tape.End(nil)
	return must(tape.Result()).Transmission
}

func withSpeechService(t *testing.T, serve http.HandlerFunc) func(*Config) {
	mock := httptest.NewServer(serve)
	t.Cleanup(mock.Close)
	return func(c *Config) { c.Transcription = Transcription{URL: mock.URL, Model: "minta-1"} }
}

func TestATypedTranscriptIsKeptCorrectedAndFound(t *testing.T) {
	t.Parallel()
	r := start(t)
	c, number := r.signIn("investigator", "office"), r.sealedTape(packetToTranscribe)
	add := func(asked api.NewTranscript) error { return errOf(c.Transcribe(r.ctx, line23, number, asked)) }
	check(add(api.NewTranscript{ID: "1", Text: "Vettem, indulok."}))
	check(add(api.NewTranscript{ID: "1", Text: "Vettem, indulok."}))
	check(add(api.NewTranscript{ID: "2", Text: "Vettem, fékezek."}))
	wantCode(t, add(api.NewTranscript{ID: "2", Text: "más"}), api.IDReused)
	wantCode(t, add(api.NewTranscript{ID: "3", Text: " "}), api.Malformed)
	wantCode(t, add(api.NewTranscript{ID: "3", Text: "x", Machine: true}), api.Malformed)
	wantCode(t, add(api.NewTranscript{ID: "3", Machine: true}), api.Conflict)

	list := must(c.Transcripts(r.ctx, line23, number))
	if all := list.Transcripts; len(all) != 2 || all[0].Text != "Vettem, indulok." || all[1].MachineMade || list.SpeechService {
		t.Errorf("got %+v", list)
	}
	want(t, "readings in the journal", len(r.caseworkEntries("searched")), 1)
	want(t, "found by its words", numbers(must(c.Search(r.ctx, line23, url.Values{"words": {"fekezek"}})).Entries), []uint64{number})
}

func TestTheSpeechServiceIsSentTheAudioOnceAndOnlyAfterTheJournal(t *testing.T) {
	t.Parallel()
	var gateway atomic.Pointer[rig]
	var requests atomic.Int32
	r := start(t, withSpeechService(t, func(w http.ResponseWriter, request *http.Request) {
		requests.Add(1)
		want(t, "entries before the audio left", len(gateway.Load().caseworkEntries("sent-for-transcription")), 1)
		want(t, "language", request.FormValue("language"), "hu")
		file, _, err := request.FormFile("file")
		check(err)
		want(t, "audio", must(oggopus.Read(bytes.NewReader(must(io.ReadAll(file))))), [][]byte{packetToTranscribe})
		must(io.WriteString(w, `{"text": " A 9721 számú vonat Bak állomásra megérkezett. "}`))
	}))
	gateway.Store(r)
	c, number := r.signIn("investigator", "office"), r.sealedTape(packetToTranscribe)
	wantCode(t, errOf(c.Transcribe(r.ctx, line23, r.sealedTape(), api.NewTranscript{ID: "0", Machine: true})), api.Conflict)
	head := r.head()
	var askers sync.WaitGroup
	for range 4 {
		askers.Go(func() { must(c.Transcribe(r.ctx, line23, number, api.NewTranscript{ID: "1", Machine: true})) })
	}
	askers.Wait()
	all := must(c.Transcripts(r.ctx, line23, number)).Transcripts
	if len(all) != 1 || !all[0].MachineMade || all[0].Model != "minta-1" || all[0].Text != "A 9721 számú vonat Bak állomásra megérkezett." {
		t.Errorf("got %+v", all)
	}
	want(t, "requests", requests.Load(), 1)
	want(t, "the line's own journal", r.head(), head)
	want(t, "found by its words", numbers(must(c.Search(r.ctx, line23, url.Values{"words": {"megerkezett"}})).Entries), []uint64{number})
}

func TestAFailingSpeechServiceIsNamedAndJournalled(t *testing.T) {
	t.Parallel()
	r := start(t, withSpeechService(t, func(w http.ResponseWriter, _ *http.Request) { http.Error(w, "too busy", http.StatusTooManyRequests) }))
	err := errOf(r.signIn("investigator", "office").Transcribe(r.ctx, line23, r.sealedTape(packetToTranscribe), api.NewTranscript{ID: "1", Machine: true}))
	if wantCode(t, err, api.Unavailable); !strings.Contains(err.Error(), `429 Too Many Requests: "too busy"`) {
		t.Errorf("got %v", err)
	}
	want(t, "failures and transcripts", []int{len(r.caseworkEntries("transcription-failed")), len(r.caseworkEntries(api.KindTranscript))}, []int{1, 0})
}
