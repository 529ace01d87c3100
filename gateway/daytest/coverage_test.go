package daytest

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/gateway/internal/standin"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// gap is a time without data coverage. Texts still get through.
type gap struct {
	until time.Time
	// permit is the exchange that was put to the person meanwhile.
	permit int
	// outbox has the reports that wait, and way says how they will arrive.
	outlook api.Outlook
	outbox  []api.Command
	way     string
}

func (l *line) loseLink(p *person, lasting time.Duration) {
	if rulebook.PostKind(p.post) == "driver" && lasting > time.Minute {
		lasting *= 3 // long enough, at times, for a whole section
	}
	p.gap = gap{until: l.now.Add(lasting)}
	l.check(p.socket.Request(l.ctx, api.FrameOutlook, nil, &p.gap.outlook))
	p.disconnect()
	l.counts[gaps]++
}

func (l *line) actInGap(p *person) {
	if !l.now.Before(p.gap.until) {
		if p.gap.permit != 0 {
			l.readBackText(p)
		}
		l.regainLink(p)
		return
	}
	// A driver goes on with the reports that the handheld has foreseen.
	if stage := len(p.gap.outbox); stage > 0 && stage < len(p.gap.outlook.Stages) && rulebook.PostKind(p.post) == "driver" {
		for _, step := range p.gap.outlook.Stages[stage] {
			if step.Form == "arrived" && l.willing(p, step, nil) {
				l.keep(p, step)
				return
			}
		}
	}
}

// keep puts a report in the outbox, under a mark as the handheld makes it.
func (l *line) keep(p *person, step messaging.Step) {
	if !slices.Contains(p.gap.outlook.Reports, step.Form) {
		l.failf("%s may not keep %s in an outbox", p.post, step.Form)
	}
	l.move(l.train(step.Train), step)
	mark := make([]byte, 15)
	for i := range mark {
		mark[i] = byte('a' + l.random.IntN(26))
	}
	for i, seconds := 6, l.now.Unix(); i >= 0; i, seconds = i-1, seconds/26 {
		mark[i] = byte('a' + seconds%26)
	}
	command := l.command(p, step)
	command.ID, command.Made = string(mark), l.now
	p.gap.outbox = append(p.gap.outbox, command)
	l.version++
}

func (l *line) regainLink(p *person) {
	if p.gap.way == lateBySMS {
		l.text(p, spell(p.gap.outbox), "Rögzítve")
	}
	l.connect(p)
	for _, report := range p.gap.outbox {
		l.send(p, report, messaging.OK)
	}
	if p.gap.way == repeatedBySMS {
		l.text(p, spell(p.gap.outbox), "Már megérkezett")
	}
}

func spell(reports []api.Command) string {
	var words []string
	for _, report := range reports {
		words = append(words, "@"+report.Listener)
		if report.Exchange != 0 {
			words = append(words, "#"+strconv.Itoa(report.Exchange))
		}
		words = append(words, "!"+report.Form)
		for _, name := range slices.Sorted(maps.Keys(report.Fields)) {
			words = append(words, fmt.Sprintf("%s=%q", name, report.Fields[name]))
		}
		words = append(words, "id:"+report.ID)
	}
	return strings.Join(words, " ")
}

// readBackText waits for a permit's SMS, and answers in the short form from nothing but its words.
func (l *line) readBackText(p *person) {
	permit := regexp.MustCompile(fmt.Sprintf(`(?s)^MÉG NEM ÉRVÉNYES\. %d\. sz\. .*?\d: (.*?)\s*Válasz:`, p.gap.permit))
	var found []string
	l.check(l.gateway.twilio.Await(l.ctx, func() bool {
		return slices.ContainsFunc(l.gateway.twilio.Phone(p.phone.Number).Inbox(), func(sms standin.SMS) bool {
			found = permit.FindStringSubmatch(sms.Text)
			return found != nil
		})
	}))
	phrase, err := l.book.Understand(found[1])
	l.check(err)
	answer := func(read fields, reply string) {
		words := []string{strconv.Itoa(p.gap.permit)}
		for _, field := range l.book.Form("permit").ReadBack {
			words = append(words, read[field])
		}
		l.text(p, strings.Join(words, " "), reply)
	}
	if l.chance(wrongBySMS, 5) {
		answer(misheard(api.Command{Fields: phrase.Fields}).Fields, "Hibás")
	}
	answer(phrase.Fields, "ÉRVÉNYES: |A válasz helyes")
}

// text sends an SMS with the person's code, and expects a reply that begins in a certain way.
func (l *line) text(p *person, words, reply string) {
	mobile := l.gateway.twilio.Phone(p.phone.Number)
	before := len(mobile.Inbox())
	_, err := mobile.Text(l.ctx, words+" "+p.phone.Code)
	l.check(err)
	got, wanted := mobile.Inbox()[before:], regexp.MustCompile("^("+reply+")")
	if !slices.ContainsFunc(got, func(sms standin.SMS) bool { return wanted.MatchString(sms.Text) }) {
		l.failf("%s texts %q and gets %+v, not %q", p.post, words, got, reply)
	}
	l.version++
}
