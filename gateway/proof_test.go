package gateway

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/live"
	"github.com/vetel-rail/vetel/recorder"
)

func TestTheServedKeyIsThatOfTheDataFolder(t *testing.T) {
	t.Parallel()
	r := start(t)
	request := must(http.NewRequestWithContext(r.ctx, http.MethodGet, r.URL()+api.Root+"/proof-key", nil))
	request.Header.Set("Authorization", "Bearer "+r.signIn("driver", "cab").Session.Token)
	_, body := fetch(request)
	key := parse[api.ProofKey](body)
	want(t, "key", key.Key+"\n# fingerprint "+key.Fingerprint+"\n", string(must(os.ReadFile(filepath.Join(r.config.Data, recorder.PublicKeyFile)))))
}

func TestExpiryReachesTheLineAndItsAudioIsGone(t *testing.T) {
	t.Parallel()
	r := start(t)
	tape := r.archive.Record(live.TransmissionDraft(line23, api.Transmission{Holder: api.Holder{Post: cab}}))
	tape.Write(recorder.Packet{Payload: []byte{0x78, 1}})
	tape.End(nil)
	number := must(tape.Result()).Transmission

	r.advance(100 * 24 * time.Hour)
	keeper := *r.proof.keeper
	keeper.Audio, keeper.TrustClockUntil = must(ParseKeep("90d")), r.now()
	check(keeper.Tend(r.ctx))
	want(t, "applied", r.snapshot().Number, r.head())
	want(t, "last entry", must(r.archive.Entries(r.ctx, live.Chain(line23), r.head()-1, 1))[0].Kind, recorder.KindExpiry)

	r.crash()
	status, code := r.call(r.signIn("investigator", "desk").Session.Token, http.MethodGet, fmt.Sprintf("/lines/%s/transmissions/%d/audio", line23, number), "")
	want(t, "playback", fmt.Sprint(status, " ", code), "410 "+api.Expired)
	want(t, "expired", must(recorder.Verify(r.ctx, r.config.Data)).ExpiredAudio, 1)
}
