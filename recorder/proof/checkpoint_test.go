package proof

import (
	"bytes"
	"reflect"
	"strings"
	"testing"
	"time"

	"golang.org/x/mod/sumdb/note"
	"golang.org/x/mod/sumdb/tlog"
)

const sampleText = `vetel/line/pr%C3%B3ba%201
12
AQAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=
time 2026-03-02T06:00:00.000000005Z
pending 1
audio 11 40 AgAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=
`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sampleKey() (private string, key Key) {
	private, public, _ := note.GenerateKey(bytes.NewReader(make([]byte, 32)), "vetel")
	return private, must(ParseKey(public))
}

func signed(text string) string {
	private, _ := sampleKey()
	return string(must(note.Sign(&note.Note{Text: text}, must(note.NewSigner(private)))))
}

func TestTheSignedTextNeverChanges(t *testing.T) {
	_, key := sampleKey()
	want := Checkpoint{"line/próba 1", 12, tlog.Hash{1}, time.Date(2026, 3, 2, 6, 0, 0, 5, time.UTC), 1, []OpenAudio{{11, 40, tlog.Hash{2}}}, signed(sampleText)}
	if got, err := OpenCheckpoint(want.Note, key); err != nil || !reflect.DeepEqual(got, want) || want.Text() != sampleText {
		t.Errorf("got %+v, %v, from %s", got, err, want.Text())
	}
}

func TestNothingElsePassesForACheckpoint(t *testing.T) {
	_, key := sampleKey()
	for _, change := range [][2]string{{"vetel/", "other/"}, {"\n12\n", "\n0\n"}, {"\n12\n", "\n012\n"}, {"AQAA", "A"}, {"time", "tine"}, {"audio 11", "video 11"}} {
		if _, err := OpenCheckpoint(signed(strings.Replace(sampleText, change[0], change[1], 1)), key); err == nil {
			t.Errorf("it was accepted with %q", change[1])
		}
	}
	for _, text := range []string{"", "\n\n", strings.Replace(signed(sampleText), "\n12\n", "\n13\n", 1)} {
		if _, err := OpenCheckpoint(text, key); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestKeysAreReadAsTheyAreHandedAround(t *testing.T) {
	private, key := sampleKey()
	for _, text := range []string{key.String(), key.File(), "\ufeff# from the railway\r\n " + key.String() + "\r\n"} {
		if got, err := ParseKey(text); err != nil || got.Fingerprint() != key.Fingerprint() {
			t.Errorf("%q gave %v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{private: "private key", "": "not a public key", key.String()[:30]: "not a public key"} {
		if _, err := ParseKey(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
