package bundle

import (
	"strings"
	"testing"
	"time"

	"github.com/vetel-rail/vetel/recorder"
	"github.com/vetel-rail/vetel/recorder/proof"
)

// copyNow returns a file with a copy of the chain's present checkpoint.
func (r *railway) copyNow() string {
	return save(r.t, proof.AppendCopy(nil, must(r.Checkpoint(r.t.Context(), chain))))
}

func TestCopiesThatCannotBeComparedAreNoAgreement(t *testing.T) {
	t.Parallel()
	r, other := newRailway(t, t.TempDir()), newRailway(t, t.TempDir())
	early, foreignEarly := r.copyNow(), other.copyNow()
	for _, at := range []float64{10, 20, 30} {
		r.at(at).say("Állj")
		other.at(at).say("Mehet")
	}
	f := r.export(second(25), second(35))
	for copies, part := range map[string]string{
		early:           "no copied checkpoint can be compared",
		foreignEarly:    "line 1 of " + foreignEarly + " is signed by another key",
		other.copyNow(): "That copy is signed by another key",
	} {
		_, err := f.verify(t, copies)
		wantError(t, err, part)
	}
	signed := must(r.Checkpoint(t.Context(), chain))
	signed.Note = strings.Replace(signed.Note, signed.Root.String(), must(other.Checkpoint(t.Context(), chain)).Root.String(), 1)
	damaged := save(t, proof.AppendCopy(nil, signed))
	_, err := f.verify(t, r.copyNow(), damaged)
	wantError(t, err, "the copy in line 1 of "+damaged+" is damaged")
}

func TestOnlyACopyPastTheRangeVouchesForItsEnd(t *testing.T) {
	t.Parallel()
	r := newRailway(t, t.TempDir())
	r.at(10).say("Állj")
	within := r.copyNow()
	r.at(100).say("Mehet")
	r.at(105).say("Vétel")
	past := r.copyNow()
	r.at(500).say("Vétel")
	for _, from := range []float64{5, 15} { // the second range is empty
		f := r.export(second(from), second(20))
		want(t, "a copy within", must(f.verify(t, within)).Copies, Copies{Compared: 1})
		want(t, "and one past it", must(f.verify(t, within, past)).Copies, Copies{Compared: 2, ReachEnd: true})
	}
	r.at(505)
	want(t, "the whole line", must(r.export(time.Time{}, time.Time{}).verify(t, r.copyNow())).Copies, Copies{Compared: 1, ReachEnd: true})
}

func TestAnExpiryThatNoCopyCoversIsCounted(t *testing.T) {
	t.Parallel()
	r := newRailway(t, t.TempDir())
	r.at(10).say("Mehet")
	r.at(30).say("Vétel")
	before := r.copyNow()
	r.at(900).expire(recorder.Spans{{First: 2, Last: 2}}, nil)
	f := r.export(second(5), second(20))
	want(t, "without a copy of it", must(f.verify(t, before)).Copies, Copies{Compared: 1, ReachEnd: true, UncoveredExpiries: 1})
	want(t, "with one", must(f.verify(t, before, r.copyNow())).Copies, Copies{Compared: 2, ReachEnd: true})
}
