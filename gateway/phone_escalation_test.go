package gateway

import (
	"fmt"
	"log/slog"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/standin"
	"github.com/vetel-rail/vetel/gateway/staff"
)

func TestAnUnconfirmedPermitGoesBySMSAndThenByACallThatTakesItsReadBack(t *testing.T) {
	f := startFallback(t)
	f.app()
	exchange := f.issue()
	f.pass(19 * time.Second)
	want(t, "before its time", attempts(f.desk.phoneState()), "waiting:")
	f.pass(time.Second)
	state := f.awaitAttempts("waiting: sms delivered")
	sms := f.mobile.Inbox()[0]
	wantParts(t, sms.Text, "MÉG NEM ÉRVÉNYES", fmt.Sprint(exchange, ". sz."), "06:00", "Rédics állomásig jöhet")
	want(t, "validity", sms.Validity, 2*time.Minute)
	want(t, "parts", state.Deliveries[0].Attempts[0].Parts, (len([]rune(sms.Text))+66)/67)

	f.mobile.Set(standin.Answers)
	f.pass(time.Minute)
	call := must(f.mobile.AwaitCall(f.ctx, 0))
	call.Press("1" + "9721*12*1*" + f.code + "#" + "*#" + "9721*13*1*" + f.code + "#")
	f.awaitAttempts("reached: sms delivered, call reached")
	check(f.twilio.Await(f.ctx, call.Over))
	check(call.Fault())
	wantParts(t, strings.Join(call.Said(), " "), "Még nem érvényes", "kilenc, hét, kettő, egy", "Lenti: egy, kettő", "Hibás: Meddig", "ÉRVÉNYES: ")
	want(t, "permit", f.permitStatus(), "in-force")
	wantParts(t, f.journal(), `"channel":"keypad"`, `"asSent":"9721*13*1*******"`)
}

func TestNothingIsSentThatTheAppHasConfirmedOrThatIsWithdrawn(t *testing.T) {
	f := startFallback(t)
	driver := f.app()
	f.issue()
	f.desk.say(cab, "withdraw")
	f.pass(20 * time.Second)
	state := f.awaitAttempts("waiting: sms delivered")
	want(t, "the permit's attempts", len(state.Deliveries[0].Attempts), 0)
	want(t, "the withdrawal is called not yet valid", strings.Contains(f.mobile.Inbox()[0].Text, "NEM ÉRVÉNYES"), false)
	wantCode(t, f.desk.request(api.FramePhoneSend, api.PhoneSend{Delivery: state.Deliveries[0].ID, Channel: api.BySMS}), api.NotFound)

	check(driver.request(api.FrameReceived, api.Received{Number: f.head()}))
	f.restart("reached")
	f.pass(5 * time.Minute)
	want(t, "attempts", attempts(f.desk.phoneState()), "reached: sms delivered, app reached")
	check(f.desk.request(api.FramePhoneSend, api.PhoneSend{Delivery: state.Deliveries[1].ID, Channel: api.BySMS}))
	f.awaitAttempts("reached: sms delivered, app reached, sms delivered")
}

func TestACallThatIsAnsweredLateDoesNotSpeakAWithdrawnPermit(t *testing.T) {
	f := startFallback(t).plain()
	f.issue()
	f.pass(time.Minute)
	call := must(f.mobile.AwaitCall(f.ctx, 0))
	f.desk.say(cab, "withdraw")
	call.Answer()
	check(f.twilio.Await(f.ctx, call.Over))
	want(t, "said", call.Said(), []string{"A közlemény már nem időszerű."})
}

func TestVoicemailIsNotReachedAndStatusNeverGoesBack(t *testing.T) {
	f := startFallback(t).plain()
	f.twilio.Break(standin.Faults{Duplicate: true, Disorder: true})
	f.mobile.Set(standin.Voicemail)
	f.issue()
	f.awaitAttempts("waiting: sms delivered")
	f.pass(time.Minute)
	f.awaitAttempts("waiting: sms delivered, call unconfirmed")
	want(t, "the permit is on voicemail", strings.Contains(fmt.Sprint(f.mobile.Calls()[0].Said()), "Rédics"), false)
	f.mobile.Set(standin.Busy)
	f.pass(time.Minute)
	f.awaitAttempts("unreached: sms delivered, call unconfirmed, call busy")
	check(f.twilio.Await(f.ctx, f.twilio.Idle))
	f.restart("busy")
	want(t, "after a restart", attempts(f.desk.phoneState()), "unreached: sms delivered, call unconfirmed, call busy")
	want(t, "entries of delivered, and of sent", [2]int{strings.Count(f.journal(), `"delivered"`), strings.Count(f.journal(), `"sent"`)}, [2]int{1, 0})
}

func TestAFailureIsShownAndOnlyOneThatMayPassIsTriedAgain(t *testing.T) {
	for status, passes := range map[int]bool{401: false, 429: true, 500: true, 503: true} {
		t.Run(fmt.Sprint(status), func(t *testing.T) {
			log := must(os.Create(filepath.Join(t.TempDir(), "log")))
			defer log.Close()
			f := startFallback(t, func(c *Config) { c.Log = slog.New(slog.NewTextHandler(log, nil)) }).plain()
			f.twilio.Break(standin.Faults{Status: status})
			f.issue()
			state := f.awaitAttempts("waiting: sms failed, call failed")
			wantParts(t, state.Trouble, fmt.Sprint("HTTP ", status))
			wantParts(t, state.Deliveries[0].Attempts[0].Cause, fmt.Sprint("HTTP ", status))
			f.twilio.Break(standin.Faults{})
			f.pass(15 * time.Second)
			if !passes {
				want(t, "attempts", attempts(f.desk.phoneState()), "waiting: sms failed, call failed")
			} else {
				want(t, "trouble", f.awaitAttempts("waiting: sms failed, call failed, sms delivered, call ringing").Trouble, "")
			}
			written := string(must(os.ReadFile(log.Name()))) + f.journal() + fmt.Sprintf("%+v", f.config.Phone)
			want(t, "a secret is written", strings.Contains(written, f.config.Phone.Token) || strings.Contains(written, f.config.Phone.Account), false)
		})
	}
}

func TestAStalledCarrierHoldsNothingUpAndItsAttemptOutlivesACrash(t *testing.T) {
	f := startFallback(t).plain()
	f.twilio.Break(standin.Faults{Stall: true})
	f.issue()
	check(f.twilio.Await(f.ctx, func() bool { return f.twilio.Requests() == 1 }))
	f.desk.say("log", "stock", "train=9724", "place=Bak")
	f.pass(3 * time.Second)
	want(t, "trouble", f.desk.phoneState().Trouble, "Twilio is slow to answer")
	f.restart("queued")
	f.twilio.Break(standin.Faults{})
	f.awaitAttempts("waiting: sms delivered")
	wantParts(t, f.text(toRedics+" "+f.code), "ÉRVÉNYES: ")
}

func TestAnEmergencyPassesTheQueueTheRateLimitAndABrokenJournal(t *testing.T) {
	f := startFallback(t).plain()
	station := f.seat(terminus)
	station.signOnPhone(api.PhoneSignOn{Number: "+36305550124"})
	f.issue()
	for err := error(nil); err == nil; {
		_, _, err = f.phones.Dialable(line23, cab)
	}
	f.pass(time.Minute)
	wantParts(t, encode(f.desk.phoneState().Deliveries), "too much has been sent")

	mend := f.breakJournal()
	defer mend()
	check(f.desk.request(api.FrameEmergency, api.Raise{Stop: true}))
	check(station.request(api.FrameEmergencyGot, await[api.Emergency](station, api.FrameEmergency, nil).Ref()))
	call := must(f.mobile.AwaitCall(f.ctx, 0))
	call.Answer()
	call.Press("1")
	f.awaitAttempts("reached: sms delivered, call reached")
	wantParts(t, fmt.Sprint(f.mobile.Inbox()), "Minden vonat azonnal álljon meg")
	wantParts(t, call.Said()[0], "Minden vonat azonnal álljon meg")
	want(t, "confirmed by a key", f.cabHasConfirmed(), true)
	want(t, "texts to one who is connected", len(f.twilio.Phone("+36305550124").Inbox()), 0)
}

// cabHasConfirmed reads the roll of receipts, which raising the emergency again returns.
func (f *fallback) cabHasConfirmed() bool {
	return slices.ContainsFunc(f.desk.raise(false).Receipts, func(r api.Receipt) bool { return r.Post == cab && !r.Confirmed.IsZero() })
}

func TestATextWithTheCodeConfirmsOnlyTheAlertThatItNames(t *testing.T) {
	f := startFallback(t).plain()
	alerted := func(stop bool, words string) (answer string) {
		f.desk.raise(stop)
		check(f.twilio.Await(f.ctx, func() bool {
			answer = regexp.MustCompile(words + `.*?(OK \d{3} )`).FindString(fmt.Sprint(f.mobile.Inbox()))
			return answer != ""
		}))
		return answer[len(answer)-len("OK 123 "):]
	}
	first := alerted(false, "Azonnal")
	wantParts(t, f.text(first), "Helyes kód nélkül")
	want(t, "without the code", f.cabHasConfirmed(), false)
	second := alerted(true, "Minden vonat")
	wantParts(t, f.text(first+f.code), "nem a mostani")
	want(t, "by a late text", f.cabHasConfirmed(), false)
	wantParts(t, f.text(strings.ToLower(second)+f.code), "nyugtázta")
	want(t, "confirmed", f.cabHasConfirmed(), true)
}

func TestNumbersComeFromTodaysSignOnOrTheRoster(t *testing.T) {
	f := startFallback(t)
	driver := f.seat(cab)
	driver.say(lenti, "register", "place=Lenti", "phone=06-30-555-0123")
	f.desk.say("log", "stock", "train=9724", "place=Bak")
	own := driver.phoneState()
	want(t, "own rows", []string{own.Posts[0].Number, own.Posts[0].Source, fmt.Sprint(len(own.Posts), len(own.Code))}, []string{cabNumber, "sign-on", "1 6"})
	want(t, "the desk sees the driver's code", strings.Contains(encode(f.desk.phoneState()), `"`+own.Code+`"`), false)
	want(t, "unreachable", f.desk.phoneState().Unreachable, []string{"9724"})

	check(f.roster.Add(f.ctx, staff.Person{ID: "m1", Name: "Minta Béla", Roles: []string{"driver"}, Phone: "+36305550125"}, password))
	wantCode(t, f.desk.request(api.FramePhoneSignOn, api.PhoneSignOn{Post: cab, Person: "m1", TakeOver: true}), api.PostHeld)
	wantCode(t, f.desk.request(api.FramePhoneSignOn, api.PhoneSignOn{Post: terminus, Person: "m1"}), api.Forbidden)
	wantCode(t, f.desk.request(api.FramePhoneSignOn, api.PhoneSignOn{Post: "driver:9724", Name: "Minta", Number: "+1 202 555 0123"}), api.BadField)
	f.desk.signOnPhone(api.PhoneSignOn{Post: "driver:9724", Person: "m1"})
	want(t, "unreachable", f.desk.phoneState().Unreachable, []string{})

	f.phones.ReadRoster(f.ctx)
	f.advance(25 * time.Hour)
	wantCode(t, errOf2(f.phones.Dialable(line23, cab)), api.NobodyThere)
	check(errOf2(f.phones.Dialable(line23, "driver:9724")))
	check(f.roster.Remove(f.ctx, "m1"))
	f.phones.ReadRoster(f.ctx)
	wantCode(t, errOf2(f.phones.Dialable(line23, "driver:9724")), api.NobodyThere)
}

func errOf2(_ string, _ api.Holder, err error) error { return err }

func TestNothingIsSentOutsideTheAllowedCountries(t *testing.T) {
	f := startFallback(t)
	f.seat(cab).signOnPhone(api.PhoneSignOn{Number: "+1 202 555 0123"})
	f.issue()
	f.pass(time.Hour)
	state := f.desk.phoneState()
	want(t, "attempts", attempts(state), "unreached:")
	want(t, "barred", state.Posts[1].Barred, true)
}

func TestWithoutAnAccountFallbackSaysThatItIsOff(t *testing.T) {
	t.Parallel()
	r := start(t)
	desk := r.seat(lenti)
	desk.send(desk.permit())
	state := desk.phoneState()
	want(t, "state", fmt.Sprint(state.On, state.Code, state.Unreachable, attempts(state)), "false[9721]waiting:")
	wantCode(t, desk.request(api.FrameSimPhone, api.SimAction{Number: cabNumber}), api.UnknownFrame)
}
