// Package checked remembers which rulebook files this program has found sound. Checking one takes a tenth of a
// second, which a gateway with hundreds of lines cannot spend at every start.
package checked

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"

	"github.com/vetel-rail/vetel/messaging/rulebook"
)

// FileName is the note in the data folder. It may be deleted at any time.
const FileName = "checked-rulebooks.json"

// Result is one file's rulebook and warnings, or why it has none.
type Result struct {
	Book     *rulebook.Rulebook
	Warnings []string
	Err      error
	digest   string
}

// note has the warnings of each sound file, by the digest of the program, the file's name and its content.
type note map[string][]string

// Load reads rulebook files, several at a time. It checks each in full unless the note in the data folder vouches
// for it, and brings the note up to date. Without a folder it checks them all.
func Load(files []string, data string) []Result {
	program, known := thisProgram(), note{}
	remembers := data != "" && program != "" && len(files) > 0
	if remembers {
		known = readNote(data)
	}
	results, room := make([]Result, len(files)), make(chan struct{}, runtime.GOMAXPROCS(0))
	var loading sync.WaitGroup
	for i, file := range files {
		room <- struct{}{}
		loading.Go(func() {
			results[i] = known.load(program, file)
			<-room
		})
	}
	loading.Wait()
	sound := note{}
	for _, r := range results {
		if r.Err == nil {
			sound[r.digest] = r.Warnings
		}
	}
	if remembers && !maps.EqualFunc(known, sound, slices.Equal) {
		sound.write(data)
	}
	return results
}

func (n note) load(program, file string) (r Result) {
	source, err := os.ReadFile(file)
	if err != nil {
		return Result{Err: err}
	}
	r.digest = fmt.Sprintf("%x", sha256.Sum256(append(fmt.Appendf(nil, "%s %q ", program, file), source...)))
	if warnings, sound := n[r.digest]; sound {
		r.Warnings = warnings
		r.Book, r.Err = rulebook.Reload(file, source)
	} else if r.Book, r.Err = rulebook.Load(file, source); r.Err == nil {
		r.Warnings = r.Book.Warnings()
	}
	return r
}

// thisProgram changes with each new build, whose checks may be stricter. It is empty if that cannot be known.
func thisProgram() string {
	path, _ := os.Executable() // then there is no such file
	info, err := os.Stat(path)
	if err != nil {
		return ""
	}
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
}

// readNote takes a note that is missing or damaged for an empty one.
func readNote(data string) (n note) {
	if text, err := os.ReadFile(filepath.Join(data, FileName)); err != nil || json.Unmarshal(text, &n) != nil {
		return nil
	}
	return n
}

// write may fail: the next start is then only slower.
func (n note) write(data string) {
	if text, err := json.Marshal(n); err == nil && os.MkdirAll(data, 0o700) == nil {
		_ = os.WriteFile(filepath.Join(data, FileName), text, 0o600)
	}
}
