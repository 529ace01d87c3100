package imports

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/vetel-rail/vetel/gateway/internal/whole"
	"github.com/vetel-rail/vetel/messaging/timetable"
)

// An archive has one writer, so a timetable from the command line waits in the data folder for the gateway.
const waitingPattern = "timetable-*.json"

// Waiting is an import that a gateway has yet to journal.
type Waiting struct {
	// File is the name of the file that was imported.
	File  string                          `json:"file"`
	Lines map[string]*timetable.Timetable `json:"lines"`
}

// Leave puts an import in a data folder, whole or not at all, under a name that sorts after those before it.
func (w Waiting) Leave(dir string) error {
	body, err := json.Marshal(w)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	return whole.Write(filepath.Join(dir, fmt.Sprintf("timetable-%020d-%.6s.json", time.Now().UnixNano(), rand.Text())), body, 0o600)
}

// WaitingIn returns the paths of the imports that wait in a data folder, oldest first.
func WaitingIn(dir string) []string {
	paths, _ := fs.Glob(os.DirFS(dir), waitingPattern) // the pattern is well formed
	for i, name := range paths {
		paths[i] = filepath.Join(dir, name)
	}
	return paths
}

// ReadWaiting reads what Leave has written.
func ReadWaiting(path string) (w Waiting, err error) {
	body, err := os.ReadFile(path)
	if err != nil {
		return w, err
	}
	if err := json.Unmarshal(body, &w); err != nil {
		return w, err
	}
	if len(w.Lines) == 0 {
		return w, errors.New("it has no timetable")
	}
	return w, nil
}
