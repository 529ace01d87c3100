package messaging

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/vetel-rail/vetel/messaging/internal/sentence"
	"github.com/vetel-rail/vetel/messaging/ledger"
	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// Reading values and rendering words take most of a decision's time, and the same ones come up again and again:
// each post's steps are worked out anew after every message. All are pure functions of a rulebook, so their recent
// results are kept.

// memoSize bounds the entries of a memo, and longestKey the bytes of what is worth keeping.
const (
	memoSize   = 1 << 12
	longestKey = 400
)

type memoKey struct{ rulebook, kind, given string }

// memo keeps results until it is full, and then begins again. It is safe for concurrent use.
type memo[T any] struct {
	mu      sync.RWMutex
	results map[memoKey]T
}

func (m *memo[T]) get(key memoKey, compute func() (T, error)) (T, error) {
	m.mu.RLock()
	result, known := m.results[key]
	m.mu.RUnlock()
	if known {
		return result, nil
	}
	result, err := compute()
	if err != nil || len(key.given) > longestKey {
		return result, err
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.results == nil || len(m.results) >= memoSize {
		m.results = map[memoKey]T{}
	}
	m.results[key] = result
	return result, nil
}

var (
	readPosts  memo[string]
	readValues memo[string]
	sayings    memo[rulebook.Said]
	answers    memo[ledger.Text]
	sentences  memo[ledger.Text]
)

// wordedBook is a rulebook that remembers its recent wording.
type wordedBook struct{ *rulebook.Rulebook }

func (b wordedBook) Post(typed string) (string, error) {
	return readPosts.get(memoKey{rulebook: b.Hash(), given: typed}, func() (string, error) { return b.Rulebook.Post(typed) })
}

func (b wordedBook) Value(field, typed string) (string, error) {
	return readValues.get(memoKey{b.Hash(), field, typed}, func() (string, error) { return b.Rulebook.Value(field, typed) })
}

func (b wordedBook) Say(form *rulebook.Form, speaker, listener string, given map[string]string) (rulebook.Said, error) {
	said, err := sayings.get(memoKey{b.Hash(), form.ID, spell(given, speaker, listener)}, func() (rulebook.Said, error) {
		return b.Rulebook.Say(form, speaker, listener, given)
	})
	said.Words, said.Fields, said.Answer = maps.Clone(said.Words), slices.Clone(said.Fields), slices.Clone(said.Answer)
	return said, err
}

func (b wordedBook) SayBack(form *rulebook.Form, speaker, listener string, given map[string]string) (ledger.Text, error) {
	words, err := answers.get(memoKey{b.Hash(), form.ID, spell(given, speaker, listener)}, func() (ledger.Text, error) {
		return b.Rulebook.SayBack(form, speaker, listener, given)
	})
	return maps.Clone(words), err
}

// sentence fills one of the system's own sentences from the given values, and from the message itself.
func (t *turn) sentence(sentenceKey string, given values) ledger.Text {
	all := values{"speaker": postInWords(t.Speaker), "listener": postInWords(t.Listener), "train": t.Train}
	if t.form != nil {
		all["form"] = t.form.Title
	}
	for name, value := range t.Fields {
		all[name] = value
	}
	maps.Copy(all, given)
	return sentence.Say(sentenceKey, all)
}

// postInWords is shared: do not change it.
func postInWords(post string) ledger.Text {
	words, _ := sentences.get(memoKey{given: post}, func() (ledger.Text, error) { return sentence.Post(post), nil })
	return words
}

// say is sentence, remembered.
func (t *turn) say(sentenceKey string, given values) ledger.Text {
	form, spelt := "", make(map[string]string, len(given))
	if t.form != nil {
		form = t.form.ID
	}
	for name, value := range given {
		switch value := value.(type) {
		case string:
			spelt[name] = value
		case ledger.Text:
			spelt[name] = spell(value)
		default:
			spelt[name] = fmt.Sprint(value)
		}
	}
	key := memoKey{t.book.Hash(), sentenceKey, spell(t.Fields, t.Speaker, t.Listener, t.Train, form, spell(spelt))}
	text, _ := sentences.get(key, func() (ledger.Text, error) { return t.sentence(sentenceKey, given), nil })
	return maps.Clone(text)
}

// spell writes strings and a map so that different ones never look alike.
func spell(pairs map[string]string, first ...string) string {
	var out strings.Builder
	out.Grow(160)
	write := func(s string) {
		out.WriteString(key(len(s)))
		out.WriteByte(':')
		out.WriteString(s)
	}
	for _, s := range first {
		write(s)
	}
	names := make([]string, 0, 12)
	for name := range pairs {
		names = append(names, name)
	}
	slices.Sort(names)
	for _, name := range names {
		write(name)
		write(pairs[name])
	}
	return out.String()
}
