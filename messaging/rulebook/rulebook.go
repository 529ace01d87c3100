// Package rulebook reads the YAML file that describes one line: its places, posts, forms, wording and rules.
//
// A loaded Rulebook is never changed, and is safe to share. Its JSON form is complete in itself: it is what
// the journal keeps and what the apps are built from.
package rulebook

import (
	"slices"
	"time"

	"github.com/vetel-rail/vetel/messaging/ledger"
)

// Rulebook is one line. docs/rulebooks.md describes each key.
type Rulebook struct {
	Format      int    `yaml:"format" json:"format"`
	ID          string `yaml:"id" json:"id"`
	Number      string `yaml:"number" json:"number"`
	Name        string `yaml:"name" json:"name"`
	Instruction string `yaml:"instruction" json:"instruction"`
	Language    string `yaml:"language" json:"language"`
	Timezone    string `yaml:"timezone" json:"timezone"`
	// Working is who grants what: ByDispatcher, ByLineClear or Interlocked.
	Working string `yaml:"working" json:"working"`
	// DoubleTrack gives each direction of the main line a track of its own.
	DoubleTrack bool `yaml:"doubleTrack" json:"doubleTrack,omitempty"`
	// Places are in the order that odd trains pass them.
	Places   []Place          `yaml:"places" json:"places"`
	Branches []Branch         `yaml:"branches" json:"branches,omitempty"`
	Posts    []string         `yaml:"posts" json:"posts"`
	Fields   map[string]Field `yaml:"fields" json:"fields"`
	Forms    []Form           `yaml:"forms" json:"forms"`
	Rules    map[string]Rule  `yaml:"rules" json:"rules"`
	// Districts gives each dispatcher's stations, on a line that has several dispatchers.
	Districts map[string][]string `yaml:"districts" json:"districts,omitempty"`

	// lexicon is a phrasebook that need have no wording, and formulas has that of one form.
	lexicon  func() *phrasebook
	formulas map[*Form]func() []*formula
	hash     string
	cautions []string
	location *time.Location
	network  *network
	// phrases may compile the wording on first use.
	phrases func() *phrasebook
}

// The ways of working a line.
const (
	// ByDispatcher: a dispatcher permits each crew from station to station.
	ByDispatcher = "dispatcher"
	// ByLineClear: the desk at the sending end asks, and the one at the receiving end grants.
	ByLineClear = "line-clear"
	// Interlocked: an interlocking keeps trains apart, and desks agree only at their borders.
	Interlocked = "interlocked"
)

// Branch is a single track that leaves the main line at From. With To it joins the line again.
type Branch struct {
	From   string  `yaml:"from" json:"from"`
	Places []Place `yaml:"places" json:"places,omitempty"`
	To     string  `yaml:"to" json:"to,omitempty"`
}

// Place is a station, or with Halt a named spot inside a section.
type Place struct {
	Name     string `yaml:"name" json:"name"`
	Chainage string `yaml:"chainage" json:"chainage,omitempty"`
	Halt     bool   `yaml:"halt" json:"halt,omitempty"`
	// Stop is a place with no signal, at which a permit may end.
	Stop bool `yaml:"stop" json:"stop,omitempty"`
	// Closes marks a block post that is a Stop while its attendant is away.
	Closes bool `yaml:"closes" json:"closes,omitempty"`
	// LockIn marks a place where a train can be shut away in a siding.
	LockIn bool `yaml:"lockIn" json:"lockIn,omitempty"`
	// ReportedBy is the post that reports arrivals here in place of the crew.
	ReportedBy string `yaml:"reportedBy" json:"reportedBy,omitempty"`
	// Tracks gives usable lengths in metres.
	Tracks map[string]int `yaml:"tracks" json:"tracks,omitempty"`
	// Enter is the track that each direction runs into. Without it, staff choose and nothing is checked.
	Enter map[ledger.Direction]string `yaml:"enter" json:"enter,omitempty"`
	// FarTrack is the track whose passengers cross another to reach the building.
	FarTrack string `yaml:"farTrack" json:"farTrack,omitempty"`
}

// Field is one blank of the forms.
type Field struct {
	Kind    string      `yaml:"kind" json:"kind"`
	Label   ledger.Text `yaml:"label" json:"label"`
	Default string      `yaml:"default" json:"default,omitempty"`
	Options []Option    `yaml:"options" json:"options,omitempty"`
}

// Option is one value of a choice. Words are by language; the first is the one spoken.
type Option struct {
	Value string              `yaml:"value" json:"value"`
	Words map[string][]string `yaml:"words" json:"words,omitempty"`
}

// Form is one kind of message.
type Form struct {
	ID string `yaml:"id" json:"id"`
	// Act is what the message does to the ledger.
	Act      string      `yaml:"act" json:"act"`
	Title    ledger.Text `yaml:"title" json:"title"`
	Cite     string      `yaml:"cite" json:"cite,omitempty"`
	Routes   []Route     `yaml:"routes" json:"routes"`
	Fields   []string    `yaml:"fields" json:"fields"`
	Optional []string    `yaml:"optional" json:"optional,omitempty"`
	// ReadBack names the fields that the listener repeats before the message counts.
	ReadBack []string `yaml:"readBack" json:"readBack,omitempty"`
	// Fixed gives field values that the form always has.
	Fixed map[string]string `yaml:"fixed" json:"fixed,omitempty"`
	// Witnesses must confirm the message too, besides those that the rules ask for.
	Witnesses []string `yaml:"witnesses" json:"witnesses,omitempty"`
	// Grants names the form, with the act "ask", that this one answers. Without such a request it is refused.
	Grants string `yaml:"grants" json:"grants,omitempty"`
	// Opens and Closes name a kind of matter. Needs refuses the form unless such a matter is open. With Bars the
	// matter keeps trains out of its place.
	Opens  string `yaml:"opens" json:"opens,omitempty"`
	Closes string `yaml:"closes" json:"closes,omitempty"`
	Needs  string `yaml:"needs" json:"needs,omitempty"`
	Bars   bool   `yaml:"bars" json:"bars,omitempty"`
	// Then lists the messages that should follow.
	Then []FollowUp `yaml:"then" json:"then,omitempty"`
	// Urgent messages are delivered even when the journal cannot be written.
	Urgent  bool      `yaml:"urgent" json:"urgent,omitempty"`
	Wording []Wording `yaml:"wording" json:"wording"`

	// inherited marks a form whose wording is the standard one.
	inherited bool
}

// FollowUp is a message that another one calls for. From and To are each a post, a kind of crew post, "log",
// or the "speaker" or "listener" of the first message. It is called for only if its own form has that route.
type FollowUp struct {
	Form string `yaml:"form" json:"form"`
	From string `yaml:"from" json:"from"`
	To   string `yaml:"to" json:"to"`
	// When gives field values that the first message must have.
	When map[string]string `yaml:"when" json:"when,omitempty"`
	// Carry names the fields that it takes from the first message. With Check it must repeat them.
	Carry []string `yaml:"carry" json:"carry,omitempty"`
	Check bool     `yaml:"check" json:"check,omitempty"`
	// Minutes is how long it may take before an alarm.
	Minutes int `yaml:"minutes" json:"minutes,omitempty"`
}

// Route says who may say a form to whom. Each name is a post, or a kind of post such as "driver".
type Route struct {
	From []string `yaml:"from" json:"from"`
	To   []string `yaml:"to" json:"to"`
	// CommsFailed opens the route only while the train's driver cannot be reached.
	CommsFailed bool `yaml:"commsFailed" json:"commsFailed,omitempty"`
	// Direction opens the route only for trains that run that way.
	Direction ledger.Direction `yaml:"direction" json:"direction,omitempty"`
}

// Wording is one way to say a form. The first that fits the posts and the fields is used.
type Wording struct {
	// When gives field values that these words stand for.
	When map[string]string `yaml:"when" json:"when,omitempty"`
	From []string          `yaml:"from" json:"from,omitempty"`
	To   []string          `yaml:"to" json:"to,omitempty"`
	// Ours marks words that the instruction does not prescribe.
	Ours bool        `yaml:"ours" json:"ours,omitempty"`
	Text ledger.Text `yaml:"text" json:"text"`
	// Answer is the wording of the read-back, where it is not the same words again.
	Answer ledger.Text `yaml:"answer" json:"answer,omitempty"`
}

// Rule switches one check on, and gives its section in the instruction and its settings.
type Rule struct {
	Cite    string `yaml:"cite" json:"cite,omitempty"`
	Minutes int    `yaml:"minutes" json:"minutes,omitempty"`
	Metres  int    `yaml:"metres" json:"metres,omitempty"`
	// Except lists places where the rule does not apply.
	Except []string `yaml:"except" json:"except,omitempty"`
	// Legs lists the moves that the rule applies to.
	Legs []RuleLeg `yaml:"legs" json:"legs,omitempty"`
	// Posts witness a permit that a desk holds, and Crew one that a crew holds. Instead names who may stand in
	// for a closed post.
	Posts   []string            `yaml:"posts" json:"posts,omitempty"`
	Crew    []string            `yaml:"crew" json:"crew,omitempty"`
	Instead map[string][]string `yaml:"instead" json:"instead,omitempty"`
	// Radios lists the kinds of radio that stand in for a phone number.
	Radios []string `yaml:"radios" json:"radios,omitempty"`
}

// RuleLeg is one move that a rule names, with the desks that agree on it where the rule has any.
type RuleLeg struct {
	From   string `yaml:"from" json:"from"`
	To     string `yaml:"to" json:"to"`
	Asks   string `yaml:"asks" json:"asks,omitempty"`
	Grants string `yaml:"grants" json:"grants,omitempty"`
	// BothWays adds the same move the other way, with the two desks swapped.
	BothWays bool `yaml:"bothWays" json:"bothWays,omitempty"`
	// Witness must consent to this move.
	Witness string `yaml:"witness" json:"witness,omitempty"`
	// WhenFailed makes it a border only while its interlocking has failed.
	WhenFailed bool `yaml:"whenFailed" json:"whenFailed,omitempty"`
}

// Moves returns the rule's legs, with each BothWays leg also the other way.
func (r Rule) Moves() []RuleLeg {
	moves := slices.Clone(r.Legs)
	for _, l := range r.Legs {
		if l.BothWays {
			l.From, l.To, l.Asks, l.Grants = l.To, l.From, l.Grants, l.Asks
			moves = append(moves, l)
		}
	}
	return moves
}

// Hash identifies this version of the rulebook: the SHA-256 of its JSON form, in hex.
func (b *Rulebook) Hash() string { return b.hash }

// Warnings returns what Load found allowed but probably unsafe, each as "name:line: warning: cause".
func (b *Rulebook) Warnings() []string { return slices.Clone(b.cautions) }

// Location is the line's time zone.
func (b *Rulebook) Location() *time.Location { return b.location }

// Form returns the form with this id, or nil.
func (b *Rulebook) Form(id string) *Form {
	return first(b.Forms, func(f *Form) bool { return f.ID == id })
}

// Has reports whether the form has this field, required or not.
func (f *Form) Has(field string) bool {
	return slices.Contains(f.Fields, field) || slices.Contains(f.Optional, field)
}

// Leg returns the rule's entry for a move, or nil.
func (r Rule) Leg(leg ledger.Leg) *RuleLeg {
	return first(r.Moves(), func(l *RuleLeg) bool { return l.From == leg.From && l.To == leg.To })
}

func first[T any](items []T, match func(*T) bool) *T {
	for i := range items {
		if match(&items[i]) {
			return &items[i]
		}
	}
	return nil
}
