package morning

import (
	"cmp"
	"crypto/sha256"
	"embed"
	"encoding/csv"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"go.yaml.in/yaml/v3"

	"github.com/vetel-rail/vetel/messaging"
	"github.com/vetel-rail/vetel/messaging/timetable"
)

//go:generate go run remake.go

//go:embed story.yaml
var storyFile []byte

// speech has synthetic Hungarian speech, made with eSpeak NG, for each Utterance.
//
//go:embed speech
var speech embed.FS

// story is story.yaml, which describes itself.
type story struct {
	Cast             map[string]part
	Timetable, Later map[string][]string
	Case             sampleCase
	Script           string
	steps            []step
}

type part struct {
	Post, Name, Phone, Voice string
	Pitch                    int
}

type sampleCase struct {
	Investigator, Title, Label, Note string
	Opened, From, To, Transcribed    clock
}

// step is one line of the script.
type step struct {
	line         string
	at           clock
	part, action string
	// names are the arguments without a value.
	names   []string
	fields  map[string]string
	outcome messaging.Outcome
	words   string
}

// clock is a time of day, in seconds.
type clock int

// UnmarshalText reads hours and minutes, and seconds if there are any.
func (c *clock) UnmarshalText(text []byte) error {
	parsed, err := time.Parse(time.TimeOnly[:min(len(text), len(time.TimeOnly))], string(text))
	*c = clockOf(parsed)
	return err
}

func clockOf(t time.Time) clock { return clock(t.Hour()*3600 + t.Minute()*60 + t.Second()) }

func (c clock) on(day time.Time) time.Time {
	return time.Date(day.Year(), day.Month(), day.Day(), 0, 0, int(c), 0, day.Location())
}

func readStory() (s story, err error) {
	if err := yaml.Unmarshal(storyFile, &s); err != nil {
		return s, err
	}
	for line := range strings.Lines(s.Script) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		next, err := s.readStep(line)
		if err != nil {
			return s, fmt.Errorf("%q: %w", line, err)
		}
		s.steps = append(s.steps, next)
	}
	return s, nil
}

func (s story) readStep(line string) (step, error) {
	rest, words, _ := strings.Cut(line, " | ")
	rest, outcome, _ := strings.Cut(rest, " => ")
	reader := csv.NewReader(strings.NewReader(rest))
	reader.Comma = ' '
	terms, err := reader.Read()
	if err != nil {
		return step{}, err
	}
	if len(terms) < 3 || s.Cast[terms[1]].Post == "" || actions[terms[2]].do == nil {
		return step{}, errors.New("a step needs a time, one of the cast and an action")
	}
	next := step{
		line: line, part: terms[1], action: terms[2], fields: map[string]string{},
		outcome: cmp.Or(messaging.Outcome(outcome), messaging.OK), words: words,
	}
	for _, term := range terms[3:] {
		if name, value, is := strings.Cut(term, "="); is {
			next.fields[name] = value
		} else {
			next.names = append(next.names, term)
		}
	}
	if wanted := actions[next.action].names; len(next.names) != wanted {
		return next, fmt.Errorf("%s needs %d names after it", next.action, wanted)
	}
	return next, next.at.UnmarshalText([]byte(terms[0]))
}

// runsOf reads a timetable of the story's, whose times count from start.
func runsOf(trains map[string][]string, start clock) (runs []timetable.Run, err error) {
	for _, number := range slices.Sorted(maps.Keys(trains)) {
		run := timetable.Run{Number: number, Kind: "passenger"}
		for _, stop := range trains[number] {
			terms := strings.Fields(stop)
			var first, last clock
			if err := cmp.Or(first.UnmarshalText([]byte(terms[1])), last.UnmarshalText([]byte(terms[len(terms)-1]))); err != nil {
				return nil, err
			}
			run.Calls = append(run.Calls, timetable.Call{
				Place: terms[0], Arrival: new(timetable.Clock(start + first)), Departure: new(timetable.Clock(start + last)),
			})
		}
		run.Calls[0].Arrival, run.Calls[len(run.Calls)-1].Departure = nil, nil
		runs = append(runs, run)
	}
	return runs, nil
}

// Utterance is something that is said by radio.
type Utterance struct {
	Voice string
	Pitch int
	Words string
}

// File is the path of its recording. Other words or another voice have another path.
func (u Utterance) File() string {
	return fmt.Sprintf("speech/%.6x.opus", sha256.Sum256(fmt.Append(nil, u)))
}

func (p part) says(words string) Utterance { return Utterance{p.Voice, p.Pitch, words} }

// Utterances returns all that is said in the morning.
func Utterances() (all []Utterance, err error) {
	s, err := readStory()
	for _, next := range s.steps {
		if next.words != "" {
			all = append(all, s.Cast[next.part].says(next.words))
		}
	}
	return all, err
}
