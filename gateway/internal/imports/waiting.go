package imports

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/whole"
	"github.com/vetel-rail/vetel/messaging/timetable"
)

// An archive has one writer, so an import from the command line waits in the data folder for the gateway, in a file
// whose name begins with one of these.
const (
	timetablePrefix = "timetable"
	staffPrefix     = "staff-import"
)

// Source says which file a command imported, and when.
type Source struct {
	File string `json:"file"`
	// SHA256 is empty for a folder.
	SHA256 string `json:"sha256,omitempty"`
	// Ran is in RFC 3339. The gateway may journal the import much later.
	Ran string `json:"ran,omitempty"`
}

// With returns the details of an entry, with those of the source.
func (s Source) With(details map[string]string) map[string]string {
	all := map[string]string{"file": s.File, "sha256": s.SHA256, "ran": s.Ran}
	maps.DeleteFunc(all, func(_, value string) bool { return value == "" })
	maps.Copy(all, details)
	return all
}

// Waiting is a timetable that a gateway has yet to journal.
type Waiting struct {
	Source
	Lines map[string]*timetable.Timetable `json:"lines"`
}

// StaffChange is an import that the roster has already, and that a gateway has yet to journal.
type StaffChange struct {
	Source
	Details map[string]string `json:"details"`
}

// Leave puts a timetable in a data folder.
func (w Waiting) Leave(dir string) error { return leave(dir, timetablePrefix, w) }

// Leave puts word of a change in a data folder.
func (c StaffChange) Leave(dir string) error { return leave(dir, staffPrefix, c) }

// leave writes a file whole or not at all, under a name that sorts after those before it.
func leave(dir, prefix string, content any) error {
	body, err := json.Marshal(content)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	return whole.Write(filepath.Join(dir, fmt.Sprintf("%s-%020d-%.6s.json", prefix, time.Now().UnixNano(), rand.Text())), body, 0o600)
}

// WaitingIn returns the paths of the timetables that wait in a data folder, oldest first.
func WaitingIn(dir string) []string { return leftIn(dir, timetablePrefix) }

// StaffChangesIn returns the paths of the changes that wait in a data folder, oldest first.
func StaffChangesIn(dir string) []string { return leftIn(dir, staffPrefix) }

func leftIn(dir, prefix string) []string {
	paths, _ := fs.Glob(os.DirFS(dir), prefix+"-*.json") // the pattern is well formed
	for i, name := range paths {
		paths[i] = filepath.Join(dir, name)
	}
	return paths
}

// ReadWaiting reads a timetable that was left.
func ReadWaiting(path string) (w Waiting, err error) {
	if err = readLeft(path, &w); err == nil && len(w.Lines) == 0 {
		err = errors.New("it has no timetable")
	}
	return w, err
}

// ReadStaffChange reads a change that was left.
func ReadStaffChange(path string) (c StaffChange, err error) {
	if err = readLeft(path, &c); err == nil && len(c.Details) == 0 {
		err = errors.New("it names no change")
	}
	return c, err
}

func readLeft(path string, content any) error {
	body, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return json.Unmarshal(body, content)
}
