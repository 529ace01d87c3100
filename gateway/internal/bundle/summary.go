package bundle

import (
	"encoding/json"
	"maps"
	"slices"
	"time"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

const (
	// The pages hold no more of a range than a browser handles with ease.
	mostShown      = 10_000
	mostShownBytes = 48 << 20
	// soundMargin is more than audio can lie before its entry, or beyond its duration.
	soundMargin = 2 * time.Second
	// longestTurn is how long the radio lets one transmission run.
	longestTurn = time.Minute
)

// Summary is what a bundle holds. All but the Manifest follows from the proved record.
type Summary struct {
	Manifest
	Fingerprint string `json:"fingerprint"`
	// Zone and Language are those of the first rulebook enclosed.
	Zone     string `json:"zone"`
	Language string `json:"language"`
	// Since is From, or the line's first entry if that is later. No entry is left out from then until before Until,
	// which is earlier than To only if the signed journal ends sooner.
	Since time.Time `json:"since"`
	Until time.Time `json:"until"`
	// Entries counts those of the range, which are numbered from First to Last.
	Entries uint64 `json:"entries"`
	First   uint64 `json:"first"`
	Last    uint64 `json:"last"`
	// Transmissions includes those that reach into the range.
	Transmissions int `json:"transmissions"`
	ExpiredBodies int `json:"expiredBodies"`
	ExpiredAudio  int `json:"expiredAudio"`
	// Unsealed are the transmissions whose end is not enclosed. They have only the audio that the checkpoint signs.
	Unsealed []uint64 `json:"unsealed,omitempty"`
	// Mix is nil if the range is too long for a WAV file.
	Mix *Mix `json:"mix,omitempty"`
	// PagesEndAt is the last entry in the pages, if they cannot hold the whole range.
	PagesEndAt uint64 `json:"pagesEndAt,omitempty"`
}

// Location is the line's time zone, or UTC if that is not known.
func (s Summary) Location() *time.Location {
	zone, err := time.LoadLocation(s.Zone)
	if err != nil || zone == time.Local {
		return time.UTC
	}
	return zone
}

func (s Summary) shows(number uint64) bool { return s.PagesEndAt == 0 || number <= s.PagesEndAt }

// tally makes a Summary of the entries as they pass.
type tally struct {
	Summary
	open                  map[uint64]time.Time
	firstSound, lastSound time.Time
	shownBytes            int
}

func newTally(m Manifest, fingerprint string) *tally {
	m.Sums, m.Bytes = "", 0 // they cannot be in a file that they cover
	return &tally{Summary: Summary{Manifest: m, Fingerprint: fingerprint, Since: m.From}, open: map[uint64]time.Time{}}
}

func (t *tally) add(e entry) {
	if e.Number == 1 && e.Time.After(t.From) {
		t.Since = e.Time
	}
	if t.holds(e.Time) {
		t.count(e)
	}
	if e.raw.BodyExpiredBy != 0 {
		t.ExpiredBodies++
	}
	if e.raw.AudioExpiredBy != 0 {
		t.ExpiredAudio++
	}
	if e.Kind == recorder.KindTransmission && !e.withheld() {
		t.Transmissions++
	}
	if e.hasAudio() {
		t.open[e.Number] = e.Time
	}
	if seal, ok := e.seal(); ok {
		t.end(seal.Transmission, time.Duration(seal.DurationMs)*time.Millisecond)
	}
	if e.is(api.KindRulebook) && t.Zone == "" {
		var version struct {
			Rulebook struct{ Timezone, Language string }
		}
		_ = json.Unmarshal(e.Data, &version) // without a zone, times are in UTC
		t.Zone, t.Language = version.Rulebook.Timezone, version.Rulebook.Language
	}
}

func (t *tally) count(e entry) {
	if t.Entries == 0 {
		t.First = e.Number
	} else if t.PagesEndAt == 0 && (t.Entries >= mostShown || t.shownBytes > mostShownBytes) {
		t.PagesEndAt = t.Last
	}
	t.Entries, t.Last, t.shownBytes = t.Entries+1, e.Number, t.shownBytes+len(e.Data)
}

func (t *tally) end(transmission uint64, length time.Duration) {
	began, open := t.open[transmission]
	delete(t.open, transmission)
	// One that a crash cut off is sealed only at the next start, and may have fallen silent long before the range.
	if !open || began.Add(length).Before(t.From) {
		return
	}
	if from := began.Add(-soundMargin); t.firstSound.IsZero() || from.Before(t.firstSound) {
		t.firstSound = from
	}
	if to := began.Add(length + soundMargin); to.After(t.lastSound) {
		t.lastSound = to
	}
}

func (t *tally) finish(until time.Time) Summary {
	t.Until, t.Unsealed = until.UTC(), slices.Sorted(maps.Keys(t.open))
	for _, number := range t.Unsealed {
		t.end(number, longestTurn)
	}
	// The mix runs to a bound that was asked for, and otherwise, or if that is too long, to the sound.
	from, to := t.firstSound, t.lastSound
	if from.IsZero() || !t.From.IsZero() && t.Since.Before(from) {
		from = t.Since
	}
	if !t.To.IsZero() && t.Until.After(to) {
		to = t.Until
	}
	if t.Mix = planMix(from, to); t.Mix == nil && !t.firstSound.IsZero() {
		t.Mix = planMix(t.firstSound, t.lastSound)
	}
	return t.Summary
}
