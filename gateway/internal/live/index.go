package live

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
	"github.com/vetel-rail/vetel/recorder"
)

// Filters are the names that an entry is tagged by, and can be searched by.
var Filters = []string{"train", "post", "person", "form", "outcome", "thread", "mark", "place", "channel"}

// The marks of an unusual entry.
const (
	markRefused    = "refused"
	markMismatch   = "mismatch"
	markAlarm      = "alarm"
	markCorrection = "correction"
	markGap        = "gap" // the recorder gives it to a seal too, as recorder.TagGap
	markEmergency  = "emergency"
)

// Marks are the values of the filter "mark".
var Marks = []string{markRefused, markMismatch, markAlarm, markCorrection, markGap, markEmergency}

// These keep within the archive's limits, so that its index never keeps an entry out of the journal.
const (
	mostTags   = 200
	longestTag = 200
)

// Tag is the label under which the archive finds entries with this value.
func Tag(filter, value string) string { return filter + ":" + strings.ToLower(value) }

// index collects the tags and words by which an entry is found.
type index struct{ tags, words []string }

func (x *index) tag(filter string, values ...string) {
	for _, value := range values {
		tag := Tag(filter, value)
		fits := len(x.tags) < mostTags && len(tag) <= longestTag && !strings.ContainsRune(tag, 0)
		if value != "" && fits && !slices.Contains(x.tags, tag) {
			x.tags = append(x.tags, tag)
		}
	}
}

func (x *index) text(text ledger.Text) {
	for _, language := range slices.Sorted(maps.Keys(text)) {
		x.words = append(x.words, text[language])
	}
}

func (x *index) draft(kind string) recorder.Draft {
	return recorder.Draft{Kind: kind, Tags: x.tags, Words: strings.TrimSpace(strings.Join(x.words, "\n"))}
}

func messageDraft(kind string, m api.Message) recorder.Draft {
	x := index{words: []string{m.Received, m.Person.Name}}
	x.tag("train", m.Train, m.Fields["other"], m.Fields["new"])
	x.tag("post", m.Speaker, m.Listener)
	x.tag("person", m.Person.ID)
	x.tag("form", m.Form)
	x.tag("outcome", string(m.Outcome))
	if m.ConfirmedBy != nil {
		x.holder(*m.ConfirmedBy)
	}
	if m.Thread != 0 {
		x.tag("thread", strconv.Itoa(m.Thread))
	}
	x.tag("channel", string(m.Channel))
	x.marks(m)
	x.places(m)
	x.text(m.Words)
	for _, reason := range m.Reasons {
		x.tag("train", reason.Train)
	}
	for _, alarm := range m.Alarms {
		x.tag("train", alarm.Trains...)
		x.text(alarm.Text)
	}
	draft := x.draft(kind)
	if m.Command.ID != "" {
		draft.Key = commandKey(m)
	}
	return draft
}

func (x *index) markIf(mark string, applies bool) {
	if applies {
		x.tag("mark", mark)
	}
}

func (x *index) marks(m api.Message) {
	recorderOff := slices.ContainsFunc(m.Reasons, func(r messaging.Reason) bool { return r.Code == "unrecorded" })
	x.markIf(markRefused, m.Outcome == messaging.Refused)
	x.markIf(markMismatch, m.Outcome == messaging.Mismatch)
	x.markIf(markAlarm, m.Outcome == messaging.Alarm || len(m.Alarms) > 0)
	x.markIf(markCorrection, m.Correction)
	x.markIf(markGap, recorderOff || m.AudioFault != "" || !m.Unrecorded.IsZero())
	x.markIf(markEmergency, m.Urgent)
}

// places tags those that a message names, and those where it takes track. Of a form's values only names and free
// text have capitals, and a tag that is no place's is never asked for.
func (x *index) places(m api.Message) {
	for _, field := range slices.Sorted(maps.Keys(m.Fields)) {
		if value := m.Fields[field]; field != "name" && field != "text" && strings.ContainsFunc(value, unicode.IsUpper) {
			x.tag("place", value)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(m.Effects.Holds)) {
		if hold := m.Effects.Holds[key]; hold != nil {
			x.tag("place", hold.Place, hold.Leg.From, hold.Leg.To)
		}
	}
}

// commandKey keeps the ids of the person who sent a command apart from another's.
func commandKey(m api.Message) string {
	sender := m.Person
	if m.ConfirmedBy != nil {
		sender = m.ConfirmedBy.Person
	}
	return sender.ID + " " + m.Command.ID
}

func (x *index) holder(holder api.Holder) {
	x.words = append(x.words, holder.Post, holder.Person.Name)
	x.tag("train", rulebook.PostTrain(holder.Post))
	x.tag("post", holder.Post)
	x.tag("person", holder.Person.ID)
}

func holderDraft(kind string, holder api.Holder) recorder.Draft {
	var x index
	x.holder(holder)
	x.markIf(markGap, kind == api.KindEarlyDelivery)
	return x.draft(kind)
}

// speaking tags someone in a call, with the channel that they are on.
func (x *index) speaking(holder api.Holder) {
	x.holder(holder)
	if holder.ByPhone != "" {
		x.tag("channel", string(messaging.Phone))
	} else if holder.Post != "" || holder.Person.ID != "" {
		x.tag("channel", string(messaging.Voice))
	}
}

// TransmissionDraft is the entry that opens a recording.
func TransmissionDraft(line string, transmission api.Transmission) recorder.Draft {
	var x index
	x.speaking(transmission.Holder)
	x.markIf(markEmergency, transmission.CallKind == api.CallEmergency)
	for _, post := range transmission.To {
		x.tag("post", post)
		x.tag("train", rulebook.PostTrain(post))
	}
	if slices.ContainsFunc(transmission.Listeners, func(h api.Holder) bool { return h.ByPhone != "" }) {
		x.tag("channel", string(messaging.Phone))
	}
	draft := x.draft(api.KindTransmission)
	draft.Chain = Chain(line)
	draft.Data, _ = json.Marshal(transmission) // it holds nothing that cannot be marshalled
	return draft
}
