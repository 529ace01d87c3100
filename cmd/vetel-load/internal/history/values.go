package history

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/vetel-rail/vetel/recorder"
)

const (
	// Each desk is shared by deskStaff people, and a line's trains by crews.
	deskStaff, crews = 6, 60
	// One turn in extraEvery has trains that are not in the daily plan, and so have rare numbers.
	extraEvery = 10
)

// values fills the blanks of one turn.
type values struct {
	line  *line
	shift time.Duration
	// chosen and entries say what stands for each of the morning's texts and entry numbers.
	chosen  map[string]string
	entries map[uint64]uint64
}

func (l *line) newValues(t *turn) values {
	m := l.morning
	v := values{l, l.next.Sub(t.began), map[string]string{m.book.ID: l.book.ID, m.book.Hash(): l.book.Hash()}, map[uint64]uint64{}}
	for old, fresh := range t.digests {
		v.chosen[old] = fresh
	}
	first := 1000*(l.index+1) + 10*l.next.Hour() + 1
	if l.dice.IntN(extraEvery) == 0 {
		first = 10_001 + 10*l.dice.IntN(8000)
	}
	for i, number := range m.trains {
		v.chosen[number] = strconv.Itoa(first + i)
	}
	desks, crew := len(m.people)-len(m.trains), l.dice.IntN(crews)
	for i, person := range m.people {
		number := i*deskStaff + l.turns/6%deskStaff
		if i >= desks {
			number = desks*deskStaff + (crew+i)%crews
		}
		number += 100 * l.index
		v.chosen[person.ID], v.chosen[person.Name] = fmt.Sprintf("p%03d", number), m.nameOf(number)
	}
	return v
}

// nameOf puts a sample's name together from those of the morning's people.
func (m *morning) nameOf(number int) string {
	n := len(m.people)
	word := func(person, position int) string { return strings.Fields(m.people[person%n].Name)[position] }
	return word(number, 0) + " " + word(number/n, 1) + " " + word(number/n/n, 1)
}

func (v values) fill(s step) recorder.Past {
	past := recorder.Past{
		Draft: recorder.Draft{Chain: s.Chain, Kind: s.Kind, Key: string(s.key.fill(v.of)), Words: string(s.words.fill(v.of)), Data: s.data.fill(v.of)},
		Time:  s.Time.Add(v.shift), Audio: s.audio, Seals: v.entries[s.seals],
	}
	for _, tag := range s.tags {
		past.Tags = append(past.Tags, string(tag.fill(v.of)))
	}
	return past
}

// of is given only what a cutter has matched, which always parses.
func (v values) of(b blank, old string) string {
	switch b {
	case instant:
		at, _ := time.Parse(time.RFC3339, old)
		return at.Add(v.shift).Format(time.RFC3339Nano)
	case entry:
		number, _ := strconv.ParseUint(old, 10, 64)
		return strconv.FormatUint(v.entries[number], 10)
	case counter:
		number, _ := strconv.Atoi(old)
		return strconv.Itoa(v.line.counted + number)
	}
	if _, known := v.chosen[old]; !known {
		v.chosen[old] = v.scramble(old)
	}
	return v.chosen[old]
}

func (v values) scramble(id string) string {
	alphabet := "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567"
	if strings.ToLower(id) == id {
		alphabet = "0123456789abcdef"
	}
	return strings.Map(func(rune) rune { return rune(alphabet[v.line.dice.IntN(len(alphabet))]) }, id)
}
