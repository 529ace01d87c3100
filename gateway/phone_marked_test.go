package gateway

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
)

// waitingReport is one report of a handheld's outbox, as a command and as its text without the code.
type waitingReport struct {
	command api.Command
	text    string
}

// waitingRun has the departure at 06:03 and the arrival at 06:11 of a train with a permit, as of 06:20.
func waitingRun(t *testing.T) (f *fallback, driver *user, departure, arrival waitingReport) {
	f = startFallback(t)
	driver = f.app()
	permit := sendOff(f.desk, driver)
	f.advance(20 * time.Minute)
	report := func(form, place, typed string, made time.Time) waitingReport {
		command := driver.command(lenti, form, "place="+place)
		command.ID, command.Exchange, command.Made = "mintaabc", permit, made
		for seconds := made.Unix(); len(command.ID) < 15; seconds /= 26 {
			command.ID = string(rune('a'+seconds%26)) + command.ID
		}
		return waitingReport{command, fmt.Sprintf("@%s #%d !%s place=%s id:%s ", lenti, permit, form, typed, command.ID)}
	}
	// The phone has dropped the accent.
	return f, driver, report("departed", "Lenti", "Lenti", dawn.Add(3*time.Minute)), report("arrived", "Rédics", "Redics", dawn.Add(11*time.Minute))
}

// reportsOf lists the driver's reports on the record.
func (f *fallback) reportsOf() (reports []string) {
	for line := range strings.Lines(f.journal()) {
		if body, is := strings.CutPrefix(line, "message "); is {
			if m := parse[api.Message]([]byte(body)); m.Speaker == cab && m.Form != messaging.ReadBack {
				reports = append(reports, fmt.Sprint(m.Form, " ", m.Fields["time"], " ", m.Channel, " ", m.Outcome))
			}
		}
	}
	return reports
}

func (f *fallback) crashAndSeat() *user {
	f.crash()
	f.twilio.Forward(f.URL())
	f.desk = f.seat(lenti)
	return f.seat(cab)
}

func TestReportsThatCameByTextCountOnceWhenTheOutboxSendsThemAfterARestart(t *testing.T) {
	f, _, departure, arrival := waitingRun(t)
	wantParts(t, f.text(departure.text+"\n"+arrival.text+f.code), "Rögzítve")
	want(t, "the section", f.sectionHolders(), nil)
	driver := f.crashAndSeat()
	for _, report := range []waitingReport{departure, arrival} {
		want(t, "the first answer", must(driver.send(report.command).Message()).Channel, messaging.SMS)
	}
	want(t, "reports", f.reportsOf(), []string{"departed 06:03 sms ok", "arrived 06:11 sms ok"})
}

func TestALateTextOfAReportThatTheOutboxHasSentCountsNoMore(t *testing.T) {
	f, driver, departure, arrival := waitingRun(t)
	driver.send(departure.command)
	f.crashAndSeat()
	wantParts(t, f.text(departure.text+arrival.text+f.code), "Már megérkezett")
	wantParts(t, f.text(arrival.text), "Már megérkezett")
	want(t, "reports", f.reportsOf(), []string{"departed 06:03 app ok", "arrived 06:11 sms ok"})
	wantParts(t, f.journal(), `"event":"repeat"`)
}

func TestATextWithoutTheCodeDoesNotStandInForTheOutboxsReport(t *testing.T) {
	for name, confirmed := range map[string]bool{"the outbox is first": false, "the desk is first": true} {
		t.Run(name, func(t *testing.T) {
			f, driver, departure, arrival := waitingRun(t)
			driver.send(departure.command)
			f.text(arrival.text)
			want(t, "the section", f.sectionHolders(), []string{"9721"})
			counted := "arrived 06:11 app ok"
			if confirmed {
				f.confirm(true)
				counted = "arrived 06:11 sms ok"
			}
			driver.send(arrival.command)
			want(t, "reports", f.reportsOf()[1:], []string{"arrived 06:11 sms alarm", counted})
			want(t, "the section", f.sectionHolders(), nil)
			want(t, "waiting", len(f.desk.phoneState().Waiting), 0)
		})
	}
}

func TestATextThatWasEditedIsAReportOfItsOwn(t *testing.T) {
	f, driver, departure, _ := waitingRun(t)
	driver.send(departure.command)
	f.text(strings.Replace(departure.text, "!departed place=Lenti", "!arrived place=Redics", 1) + f.code)
	want(t, "reports", f.reportsOf(), []string{"departed 06:03 app ok", "arrived 06:03 sms ok"})
}

func TestATextThatNamesAnotherPermitFreesNothing(t *testing.T) {
	f, driver, departure, arrival := waitingRun(t)
	driver.send(departure.command)
	arrival.text = strings.Replace(arrival.text, fmt.Sprint("#", arrival.command.Exchange), "#99", 1)
	f.text(arrival.text + f.code)
	want(t, "reports", f.reportsOf()[1:], []string{"arrived 06:11 sms alarm"})
	want(t, "the section", f.sectionHolders(), []string{"9721"})
}

func TestAnUrgentReportCountsOnceByBothWays(t *testing.T) {
	f, driver, departure, _ := waitingRun(t)
	danger := driver.command(lenti, "danger", "text=kidőlt fa")
	danger.ID, danger.Made = departure.command.ID, departure.command.Made
	driver.send(danger)
	f.text(fmt.Sprintf(`@%s !danger text="kidolt fa" id:%s %s`, lenti, danger.ID, f.code))
	want(t, "reports", len(f.reportsOf()), 1)
}
