package daytest

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/voice/oggopus"
)

var (
	hours = flag.Int("hours", 3, "the length of the day in railway time, from 3 to 24")
	seed  = flag.Uint64("seed", 1, "chooses the delays, mistakes, gaps and crew changes")
)

const (
	admin, investigator = "admin", "investigator"
	// overtime is how long after the day's end a late train may still come home.
	overtime = 2 * time.Hour
	// patience is the real time that one minute's work may take.
	patience = 2 * time.Minute
)

// day is what the lines share. They work each minute at the same time, and the clock leaps when all are done.
type day struct {
	t       *testing.T
	gateway *process
	length  time.Duration
	now     time.Time
	lines   []*line
	// speech is one synthetic word, made with eSpeak NG.
	speech [][]byte
	// importing keeps within the gateway's limit on uploads at once.
	importing sync.Mutex
}

func TestADayOnFiveLinesEndsWithEveryTrainHome(t *testing.T) {
	if *hours < 3 || *hours > 24 {
		t.Fatalf("-hours must be from 3 to 24, not %d", *hours)
	}
	d := &day{t: t, length: time.Duration(*hours) * time.Hour, now: dayBegins}
	file, err := os.Open("testdata/over.opus")
	d.must(err)
	defer file.Close()
	d.speech, err = oggopus.Read(file)
	d.must(err)
	d.gateway, err = startGateway(t, d.plan())
	d.must(err)

	d.onEveryLine((*line).open)
	for d.now.Sub(dayBegins) < d.length || slices.ContainsFunc(d.lines, func(l *line) bool { return !l.quiet() }) {
		if d.now.Sub(dayBegins) > d.length+overtime {
			d.onEveryLine((*line).checkHome)
		}
		d.now = d.now.Add(time.Minute)
		d.must(d.gateway.leap(d.now))
		d.onEveryLine((*line).minute)
	}
	d.onEveryLine((*line).audit)

	d.must(d.gateway.stop())
	report, err := recorder.Verify(t.Context(), d.gateway.data)
	d.must(err)
	if report.Unsigned > 0 || report.Unsealed > 0 {
		t.Errorf("the archive has %d unsigned entries and %d unsealed transmissions", report.Unsigned, report.Unsealed)
	}
	t.Logf("seed %d, %v of railway time; the archive verifies with %d entries and %d transmissions\n%s",
		*seed, d.now.Sub(dayBegins), report.Entries, report.Transmissions, d.table())
}

func (d *day) must(err error) {
	if d.t.Helper(); err != nil {
		d.t.Fatal(err)
	}
}

// plan makes the lines, and returns accounts for all whom they could need.
func (d *day) plan() (accounts []api.Sample) {
	for i, s := range services {
		book, err := rulebook.Find(rulebook.Builtin(), s.line)
		d.must(err)
		l := &line{
			day: d, service: s, book: book, random: rand.New(rand.NewPCG(*seed, uint64(i))), trains: s.trains(book, d.length),
			relief: map[string]time.Time{}, tried: map[string]int{}, counts: map[string]int{},
		}
		for range 4*len(l.trains) + 5*len(l.posts()) {
			l.accounts = append(l.accounts, account(len(accounts)+len(l.accounts)))
		}
		d.lines, accounts = append(d.lines, l), append(accounts, l.accounts...)
	}
	for _, role := range []string{admin, investigator} {
		accounts = append(accounts, api.Sample{Person: api.Person{ID: role, Name: "Minta Mária"}, Roles: []string{role}})
	}
	return accounts
}

func (d *day) onEveryLine(work func(*line)) {
	ctx, cancel := context.WithTimeout(d.t.Context(), patience)
	defer cancel()
	var working sync.WaitGroup
	for _, l := range d.lines {
		l.ctx = ctx
		working.Go(func() { work(l) })
	}
	if working.Wait(); d.t.Failed() {
		d.t.FailNow()
	}
}

func (d *day) table() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%-36s", "line")
	for _, l := range d.lines {
		fmt.Fprintf(&text, "%7s", l.book.Number)
	}
	fmt.Fprintf(&text, "%7s", "all")
	for _, event := range slices.Concat(everywhere, elsewhere) {
		sum := 0
		fmt.Fprintf(&text, "\n%-36s", event)
		for _, l := range d.lines {
			sum += l.counts[event]
			fmt.Fprintf(&text, "%7d", l.counts[event])
		}
		fmt.Fprintf(&text, "%7d", sum)
	}
	return text.String()
}
