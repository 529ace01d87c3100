package live

import (
	"errors"

	"github.com/vetel-rail/vetel/gateway/api"
	"github.com/vetel-rail/vetel/recorder"
)

// fold gives an entry to every fold of the journal, and returns its body if that is a message. It needs mu.
func (l *Line) fold(stored recorder.Entry) (*api.Message, error) {
	l.foldKept(stored)
	if stored.Kind != api.KindMessage && stored.Kind != api.KindAlarm {
		return nil, errors.Join(l.foldEvent(stored), l.foldHandover(stored), l.options.Applied(stored.Kind, stored.Data), l.options.Folded(l.Entry(stored)))
	}
	// The ledger takes what was stored, not what was decided, so that it is the same after a restart.
	message, err := l.Entry(stored).Message()
	if err != nil {
		return nil, err
	}
	l.ledger.Apply(message.Effects)
	l.answers.fold(stored.Number, message)
	if message.Urgent {
		l.urgent = append(l.urgent[max(0, len(l.urgent)-recent):], stored)
	}
	if err := l.options.Applied(stored.Kind, stored.Data); err != nil {
		return nil, err
	}
	if l.options.FoldedMessage == nil {
		return &message, l.options.Folded(l.Entry(stored))
	}
	l.options.FoldedMessage(l.Entry(stored), message)
	return &message, nil
}

func (l *Line) foldEvent(stored recorder.Entry) error {
	switch stored.Kind {
	case api.KindSnapshot:
		l.lastSnapshot = stored.Number
	case api.KindPostTaken, api.KindPostLeft:
		return foldHolder(l.holders, stored)
	case api.KindTimetable:
		return l.foldTimetable(stored)
	case api.KindRulebook:
		return foldRulebook(&l.rulebook, stored)
	}
	return nil
}
