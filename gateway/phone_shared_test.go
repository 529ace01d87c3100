package gateway

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
)

// shared gives the driver's number to a second person, who takes a post later, and returns that one's code.
func (f *fallback) shared() string {
	return f.desk.signOnPhone(api.PhoneSignOn{Post: "driver:9722", Number: cabNumber, Person: "m002"}).Code
}

func TestATextFromASharedNumberIsNobodysWithoutACode(t *testing.T) {
	f := startFallback(t).plain()
	f.hire("m002", "driver")
	n := fmt.Sprint(f.issue())
	f.advance(time.Second)
	theirs := f.shared()
	for _, text := range []string{n + " 9721 Redics allomas", "!request to=Lenti", n + " 9721 Redics allomas 000000"} {
		before := f.journal()
		wantParts(t, f.text(text), "saját kódjával")
		_, note, _ := strings.Cut(strings.TrimPrefix(f.journal(), before), api.KindPhoneIn)
		note, _, _ = strings.Cut(note, "\n")
		wantParts(t, note, `"event":"shared-number"`, strings.TrimSuffix(text, "000000"))
		want(t, "it names a holder", strings.Contains(note, "holder"), false)
	}
	want(t, "waiting", len(f.desk.phoneState().Waiting), 0)
	wantParts(t, f.text(n+" 9721 Redics allomas "+theirs), "Elutasítva")
	want(t, "permit", f.permitStatus(), "pending")
	wantParts(t, f.text(n+" 9721 Redics allomas "+f.code), "ÉRVÉNYES: ")
}

func TestADangerReportFromASharedNumberGoesThroughForEachTrainThatItMayMean(t *testing.T) {
	f := startFallback(t).plain()
	f.hire("m002", "driver")
	f.shared()
	wantParts(t, f.text("!stopped chainage=612+40 reason=fa"), "Rögzítve")
	want(t, "unverified messages", strings.Count(f.journal(), `"unverified":true`), 2)
	wantParts(t, f.journal(), `"event":"shared-number"`, `"unverified":true,"speaker":"driver:9722"`)
	f.text("!stopped chainage=613+00 reason=fa train=9721")
	want(t, "unverified messages", strings.Count(f.journal(), `"unverified":true`), 3)
	want(t, "those of its driver", strings.Count(f.journal(), `"unverified":true,"speaker":"driver:9721"`), 2)
}

func TestWrongCodesFromASharedNumberLockEachOfItsPostsAcrossARestart(t *testing.T) {
	f := startFallback(t).plain()
	f.hire("m002", "driver")
	theirs := f.shared()
	for range 5 {
		f.text("ok 123 000000")
	}
	f.restart("sent")
	for _, code := range []string{f.code, theirs} {
		wantParts(t, f.text("ok 123 "+code), "Túl sok hibás kód")
	}
}

func TestACallFromASharedNumberHasNoName(t *testing.T) {
	t.Parallel()
	r := start(t, withStandIn)
	desk := r.seat(lenti)
	r.seat(cab).carrying(cabNumber)
	r.seat(terminus).carrying(cabNumber)
	_, call := desk.pickUp(cabNumber)
	want(t, "the caller", call.Caller, api.Holder{Post: api.Unidentified, Device: call.Caller.Device, ByPhone: cabNumber})
}

func TestAReportFromASharedNumberBlocksTrackForEachTrainThatItMayMean(t *testing.T) {
	f := startFallback(t).plain()
	f.hire("m002", "driver")
	f.shared()
	wantParts(t, f.text("!arrived place=Lenti train=9721"), "saját kódjával")
	want(t, "unverified messages", strings.Count(f.journal(), `"unverified":true`), 1)
	wantParts(t, f.journal(), `"unverified":true,"speaker":"driver:9721"`, `"outcome":"alarm"`, `"status":"occupied"`)
	f.text("!arrived place=Bak")
	want(t, "unverified messages", strings.Count(f.journal(), `"unverified":true`), 3)
	wantParts(t, f.journal(), `"unverified":true,"speaker":"driver:9722"`)
	want(t, "waiting", len(f.desk.phoneState().Waiting), 0)
}
