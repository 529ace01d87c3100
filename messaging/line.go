package messaging

import (
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// Line is a rulebook with the present state of its track. It is not safe for concurrent use: the commands of one
// line are decided one at a time, so that two desks cannot both win a section.
type Line struct {
	book  *rulebook.Rulebook
	state ledger.State
	plan  plan
}

// NewLine returns an empty line. Apply the effects of its journal to bring it up to date.
func NewLine(book *rulebook.Rulebook) *Line {
	return &Line{book: book, state: ledger.New()}
}

// State returns a copy of the ledger.
func (l *Line) State() ledger.State { return l.state.Clone() }

// Copy returns a line that stands as this one does now, and can be used beside it.
func (l *Line) Copy() *Line {
	return &Line{book: l.book, state: l.state.Clone(), plan: l.plan}
}

// Apply changes the ledger. Call it once for each decision, in order, after that decision is durable.
func (l *Line) Apply(effects ledger.Effects) { l.state.Apply(effects) }

// Decide judges a message against the ledger and changes nothing. The error, a *rulebook.Error, is for input
// that is no message at all, such as an unknown form or place; a refusal is a Decision.
func (l *Line) Decide(m Message) (Decision, error) {
	t, end := l.newTurn(m.Time)
	defer end()
	if err := t.hear(m); err != nil {
		return Decision{}, err
	}
	return t.close(), nil
}
