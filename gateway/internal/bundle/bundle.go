// Package bundle writes a line's record for a range of time as one ZIP with its proofs, and verifies such a ZIP.
// docs/export.md gives the format. Package gateway/bundle makes Report, Damage and the types in them public.
//
// Writing and verifying share the derivations, which make what people read and hear from the proved bytes alone.
// What they make is therefore part of the format: a change to it needs a new Format.
package bundle

import (
	_ "embed"
	"fmt"
	"io/fs"
	"time"

	"github.com/vetel-rail/vetel/apps"
)

// Format is the version of the bundle that this package writes and verifies.
const Format = 1

// The members of a bundle, besides those that are named after an entry.
const (
	manifestFile    = "manifest.txt"
	sumsFile        = "SHA256SUMS"
	keyFile         = "proof.pub"
	rangeFile       = "proof/range.json"
	rawEntriesFile  = "proof/entries.bin"
	rawAudioFile    = "proof/audio.bin"
	linesFile       = "entries.jsonl"
	tableFile       = "entries.csv"
	mixFile         = "mix.wav"
	pageDataFile    = "pages/record.js"
	readmeFile      = "README.txt"
	stateFile       = "unproved/state-at-start.json"
	transcriptsFile = "unproved/transcripts.jsonl"
	contextFile     = "unproved/context.js"
)

func audioFile(number uint64) string     { return fmt.Sprintf("audio/%08d.opus", number) }
func pageAudioFile(number uint64) string { return fmt.Sprintf("pages/audio/%d.js", number) }
func rulebookFile(number uint64) string  { return fmt.Sprintf("rulebooks/%08d.json", number) }

// fixedFiles are the same in every bundle that one version of the program writes.
var fixedFiles = []string{readmeFile, "replay.html", "report.html", "pages/bundle.js", "pages/bundle.css"}

//go:embed README.txt
var readme []byte

func fixedFile(name string) ([]byte, error) {
	if name == readmeFile {
		return readme, nil
	}
	return fs.ReadFile(apps.Files(), "bundle/"+name)
}

// mostTransmissions bounds the one thing that is kept until the end: the ZIP's directory, with a row for each file.
const mostTransmissions = 150_000

// Manifest says what a bundle is. It is signed with the archive's key.
type Manifest struct {
	Format int    `json:"format"`
	Line   string `json:"line"`
	// From is included and To is not. A zero time is no bound.
	From time.Time `json:"from,omitzero"`
	To   time.Time `json:"to,omitzero"`
	Made time.Time `json:"made"`
	// By names who asked for it.
	By string `json:"by"`
	// Sums is the hex SHA-256 of the list of files, and Bytes the size of all that it lists.
	Sums  string `json:"sums,omitempty"`
	Bytes int64  `json:"bytes,omitempty"`
}

func (m Manifest) holds(t time.Time) bool {
	return !t.Before(m.From) && (m.To.IsZero() || t.Before(m.To))
}

// Damage names a file of a bundle, and what is wrong with it.
type Damage struct{ File, Problem string }

func (d Damage) Error() string { return fmt.Sprintf("%+.100q is damaged: %s", d.File, d.Problem) }

func damage(file, problem string, args ...any) error {
	return Damage{file, fmt.Sprintf(problem, args...)}
}
